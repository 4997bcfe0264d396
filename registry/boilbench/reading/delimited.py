"""From text to cells: finding what separates the columns."""

from __future__ import annotations

import csv
import io
import itertools
import re
from collections.abc import Iterable, Iterator

from boilbench.reading.headers import join_words, parse_header
from boilbench.reading.numbers import is_number
from boilbench.reading.sheet import Row, Sheet
from boilbench.support.errors import BoilbenchError, DataError, Fault
from boilbench.support.limits import MAX_COLUMNS, MAX_ROWS

_SAMPLE_LINES = 300
_LONGEST_LINE = 100_000
_ROOM_FOR_HEADERS = 100
_DECLARED = re.compile(r'"?sep=(.)"?[ ,;]*(?=\n)', re.IGNORECASE)
# A quoted or bracketed phrase is one word, whatever spaces it holds.
_WORD = re.compile(r'"([^"]*)"|((?:\[[^\[\]]*\]|\((?:[^()]|\([^()]*\))*\)|\S)+)')
_INVISIBLE = dict.fromkeys(map(ord, "\u200b\u200e\u200f\u2060\ufeff"))


def split_text(source: str, text: str, decimal: str | None) -> Sheet:
    if max(text.count("\n"), text.count("\r")) > MAX_ROWS + _ROOM_FOR_HEADERS:
        raise BoilbenchError(f"more than {MAX_ROWS:,} rows")
    text = text.replace("\r\r\n", "\n").replace("\r\n", "\n").replace("\r", "\n")
    if not text.isascii():
        text = text.translate(_INVISIBLE)
    if declared := _DECLARED.match(text):
        text = text[declared.end() :]
    lines = (line for line in _lines(source, text) if line.strip())
    sample = list(itertools.islice(lines, _SAMPLE_LINES))
    delimiter = declared[1] if declared else _delimiter(sample, decimal)
    return Sheet(source, list(_rows(source, _lines(source, text), delimiter)), delimiter)


def _lines(source: str, text: str) -> Iterator[str]:
    for number, line in enumerate(io.StringIO(text), 1):
        if len(line) > _LONGEST_LINE:
            raise DataError(source, [Fault(f"longer than {_LONGEST_LINE:,} characters", number)])
        yield line


def _delimiter(lines: list[str], decimal: str | None) -> str:
    """A comma may be a decimal mark and a space part of a name, so those two come last."""
    lines = [line for line in lines if not line.startswith("# ")] or lines
    numeric = {mark: _numeric_rows(lines, mark) for mark in ("\t", ";", "|", ",", " ")}
    most = max(map(len, numeric.values()))
    for mark in "\t;|":
        if numeric[mark] and 2 * len(numeric[mark]) >= most:
            return mark
    if by_header := _comma_or_space(lines):
        return by_header
    aligned = sum(count > 1 for count in numeric[" "])
    by_comma = sum(count > 1 for count in numeric[","])
    # `1,5 2,25` splits at commas too, into one cell more and with `5 2` among them.
    run_together = sum(bool(re.search(r"\d,[\deE+-]+ +[-+]?\d", line)) for line in lines)
    if aligned and (aligned > by_comma or (2 * run_together > by_comma and aligned == by_comma)):
        return " "
    if numeric[","] and not (decimal == "," and '"' not in "".join(lines)):
        return ","
    if numeric[" "]:
        return " "
    return next(
        (mark for mark in "\t;" if any(mark in line for line in lines) or decimal == ","), ","
    )


def _comma_or_space(lines: list[str]) -> str | None:
    """The one that parts some line into several known headers."""
    known = {}
    for mark in ", ":
        rows = (
            _words(line) if mark == " " else line.replace('"', "").split(mark) for line in lines
        )
        texts = (cells for cells in rows if not any(is_number(cell.strip()) for cell in cells))
        counts = (sum(bool(parse_header(cell)) for cell in cells) for cells in texts)
        known[mark] = max(counts, default=0)
    best = max(known, key=lambda mark: known[mark])
    return best if known[best] > 1 else None


def _numeric_rows(lines: list[str], delimiter: str) -> list[int]:
    """For each line that splits into several cells with a number among them, how many numbers."""
    split = (
        line.split() if delimiter == " " else next(csv.reader([line], delimiter=delimiter))
        for line in lines
    )
    # `5,` would pass for a number, but is the first cell of `5, 3`.
    counts = (
        sum(is_number(cell.strip()) and not cell.endswith(",") for cell in cells)
        for cells in split
        if len(cells) > 1
    )
    return [count for count in counts if count]


def _rows(source: str, lines: Iterable[str], delimiter: str) -> Iterator[Row]:
    for row in _aligned(lines) if delimiter == " " else _separated(source, lines, delimiter):
        if len(row.cells) > MAX_COLUMNS and row.width > MAX_COLUMNS:
            raise DataError(source, [Fault(f"more than {MAX_COLUMNS:,} columns", row.number)])
        if any(row.cells):
            yield row


def _separated(source: str, lines: Iterable[str], delimiter: str) -> Iterator[Row]:
    padded = (
        re.sub(rf'" +(?={re.escape(delimiter)}|$)', '"', s) if '" ' in s else s for s in lines
    )
    reader = csv.reader(padded, delimiter=delimiter, skipinitialspace=True, strict=True)
    start = 1
    try:
        for cells in reader:
            if reader.line_num > start and any(_swallowed_row(cell, delimiter) for cell in cells):
                raise csv.Error("a quoted cell runs on into the next row")
            yield Row(start, [cell.strip() for cell in cells])
            start = reader.line_num + 1
    except csv.Error as error:
        raise DataError(source, [Fault(f"check its quotation marks: {error}", start)]) from None


def _swallowed_row(cell: str, delimiter: str) -> bool:
    return any(
        delimiter in line and any(is_number(part) for part in line.split(delimiter))
        for line in cell.split("\n")[1:]
    )


def _aligned(lines: Iterable[str]) -> Iterator[Row]:
    return (Row(number, [*_words(line)]) for number, line in enumerate(lines, 1))


def _words(line: str) -> list[str]:
    words = [quoted or bare for quoted, bare in _WORD.findall(line)]
    if not any(map(is_number, words)):
        return [] if set(line) <= set("-=+ \t\n") else join_words([word for word in words if word])
    return [line.strip()] if line.lstrip().startswith("# ") else words
