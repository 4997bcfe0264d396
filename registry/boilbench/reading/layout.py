"""Finding the table in a sheet: past a title, under a header and perhaps a row of units."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from itertools import chain, islice
from typing import Any

import numpy as np
import pandas as pd

from boilbench.points.table import Table
from boilbench.quantities.units import conversion
from boilbench.quantities.vocabulary import quantities
from boilbench.reading.headers import Header, is_unit, named_columns, parse_header, unbracketed
from boilbench.reading.numbers import is_number, read_numbers
from boilbench.reading.options import ReadOptions
from boilbench.reading.sheet import Row, Sheet, as_text, warn
from boilbench.support.errors import (
    MAX_FAULTS_SHOWN,
    BoilbenchError,
    DataError,
    Fault,
    UnknownUnit,
    suggestion,
)
from boilbench.support.escaping import unguard_cell

_HEADER_DEPTH = 100
_SUMMARY_DEPTH = 6
_SUMMARIES = ("total", "sum", "mean", "average", "avg", "median", "min", "max", "std", "stdev")
_NAME_THEM = 'name the columns in order with --column "NAME [UNIT]"'


def table_from_sheet(sheet: Sheet, options: ReadOptions) -> Table:
    if not sheet.rows:
        raise BoilbenchError("the file is empty")
    if options.columns:
        headers, width = named_columns(options.columns), len(options.columns)
        start = _first_point(sheet, headers, width)
    else:
        top = find_header(sheet)
        if top is None:
            raise BoilbenchError(f"no row names a known column; {_NAME_THEM}")
        _report_title(sheet, sheet.rows[:top])
        headers, start = _read_headers(sheet, top)
        width = sheet.rows[top].width
    rows, faults = _points(sheet, start, headers, width)
    return build_table(sheet, rows, headers, options.decimal, faults)


def build_table(
    sheet: Sheet,
    rows: Sequence[Row],
    headers: dict[int, Header],
    decimal: str | None,
    faults: Sequence[Fault] = (),
) -> Table:
    numbers = [row.number for row in rows]
    cells = {h.quantity.name: [row.cell(at) for row in rows] for at, h in headers.items()}
    units = {h.quantity.name: h.unit for h in headers.values() if not h.quantity.is_text}
    values, unreadable = read_numbers(sheet, numbers, {n: cells[n] for n in units}, decimal)
    data: dict[str, Any] = {
        name: values[name] if name in units else [unguard_cell(as_text(c)) or None for c in column]
        for name, column in cells.items()
    }
    for name, unit in units.items():
        # A spreadsheet shows 0.25 as 25 %, so a header may promise percent over fractions.
        if "%" in (unit or "") and 0 < np.nanmax(values[name], initial=0) <= 1:
            warn(sheet.source, f"no {name} exceeds 1 %; if these are fractions, drop the % sign.")
    return Table(sheet.source, pd.DataFrame(data, index=numbers), units, [*faults, *unreadable])


def find_header(sheet: Sheet) -> int | None:
    """The row without numbers that names the most quantities; of two adjacent ones, the lower."""
    counts = [
        0 if any(map(is_number, row.cells)) else sum(bool(parse_header(str(c))) for c in row.cells)
        for row in sheet.rows[:_HEADER_DEPTH]
    ]
    if not any(counts):
        return None
    top = counts.index(max(counts))
    return top + (counts[top + 1 : top + 2] == [counts[top]])


def _report_title(sheet: Sheet, rows: Sequence[Row]) -> None:
    for row in rows:
        numbers = sum(map(is_number, row.cells))
        if 2 * numbers > max(row.width, 2) and not str(row.cells[0]).startswith("#"):
            cause = "holds numbers above the header; remove it, or start it with #"
            raise DataError(sheet.source, [Fault(cause, row.number)])
    if rows:
        warn(sheet.source, f"the text down to row {rows[-1].number} is passed over.")


def _first_point(sheet: Sheet, headers: dict[int, Header], width: int) -> int:
    numeric = [at for at, header in headers.items() if not header.quantity.is_text]
    for index, row in enumerate(sheet.rows[:_HEADER_DEPTH]):
        if any(is_number(row.cell(at)) for at in numeric) and not _is_comment(row, headers):
            if row.width > width or (len(row.cells) < width and sheet.delimiter):
                cause = f"has {row.width} columns, but --column names {width}; - skips a column"
                raise DataError(sheet.source, [Fault(cause, row.number)])
            _report_title(sheet, sheet.rows[:index])
            _report_overridden(sheet, sheet.rows[:index], headers)
            return index
    raise BoilbenchError("no row has a number in the columns that --column names")


def _report_overridden(sheet: Sheet, above: Sequence[Row], headers: dict[int, Header]) -> None:
    for row in above:
        for at, named in headers.items():
            own = parse_header(as_text(row.cell(at)))
            if own is None or own.quantity.name in ("x", "y"):
                continue
            if own.quantity is not named.quantity or _units_differ(own, named.unit):
                warn(sheet.source, f"--column overrides the header '{row.cell(at)}'.")


def _units_differ(header: Header, other: str | None) -> bool:
    if not (header.unit and other) or header.quantity.is_text:
        return False
    try:
        return conversion(header.unit, header.quantity) != conversion(other, header.quantity)
    except BoilbenchError:
        return True


def _read_headers(sheet: Sheet, top: int) -> tuple[dict[int, Header], int]:
    """The known columns by position, and where the points start."""
    row = sheet.rows[top]
    found = {at: h for at, cell in enumerate(row.cells) if (h := parse_header(str(cell)))}
    below = sheet.rows[top + 1] if top + 1 < len(sheet.rows) else None
    units_row = below if below and _holds_units(below, found) else None
    headers: dict[int, Header] = {}
    faults = []
    for at, text in enumerate(map(str, row.cells[: row.width])):
        try:
            header = _with_unit(
                text, found.get(at), as_text(units_row.cell(at)) if units_row else ""
            )
            if header and header.quantity in [other.quantity for other in headers.values()]:
                raise BoilbenchError(f"a second column for {header.quantity.name}")
        except BoilbenchError as error:
            faults.append(Fault(f"{error}; correct it, or {_NAME_THEM}", row.number, text))
            continue
        if header:
            headers[at] = header
        elif text:
            hint = "" if at in found else suggestion(text.split("[")[0].strip(), quantities())
            warn(sheet.source, f"the column '{text:.60}' is ignored.{hint}")
    if faults:
        raise DataError(sheet.source, faults)
    return headers, top + 1 + bool(units_row)


def _holds_units(row: Row, headers: dict[int, Header]) -> bool:
    cells = [(row.cell(at), h) for at, h in headers.items() if not h.quantity.is_text]
    if any(is_number(cell) and as_text(cell) != "1" for cell, _ in cells):
        return False
    if cells and all(unbracketed(as_text(cell)) == "-" for cell, _ in cells):
        return True
    return any(
        not is_number(cell)
        and cell not in ("", "-")
        and is_unit(unbracketed(str(cell)), h.quantity)
        for cell, h in cells
    )


def _with_unit(text: str, header: Header | None, below: str) -> Header | None:
    if header is None or header.quantity.is_text:
        return header
    quantity, below = header.quantity, unbracketed(below)
    if below != "-" and _units_differ(header, below):
        raise BoilbenchError(f"the unit '{below}' below it contradicts the header")
    unit = header.unit or below or None
    try:
        conversion(unit, quantity)
    except UnknownUnit:
        # `t [s]` and `Q [W]` are not T and q in another letter case.
        if (
            len(quantity.name) == 1
            and text[:1] == quantity.name.swapcase()
            and not text[1:2].isalpha()
        ):
            return None
        raise
    return Header(quantity, unit)


def _is_comment(row: Row, headers: dict[int, Header]) -> bool:
    """A series may be called `#1`, and `#N/A` is a broken value, so only `# ` starts one."""
    first = row.cells[0]
    if not isinstance(first, str) or not (first.startswith("# ") or first == "#"):
        return False
    return row.width == 1 or (0 in headers and not headers[0].quantity.is_text)


def _points(
    sheet: Sheet, start: int, headers: dict[int, Header], width: int
) -> tuple[list[Row], list[Fault]]:
    repeats = [row.cells for row in sheet.rows[max(0, start - 2) : start]]
    rows = [r for r in sheet.rows[start:] if r.cells not in repeats and not _is_comment(r, headers)]
    while width > 1 and len(rows) > 1 and _is_footnote(sheet, rows[-1]):
        warn(sheet.source, f"the text in row {rows.pop().number} is passed over.")
    misshapen = _misshapen(sheet, rows, max(headers, default=0) + 1, width)
    faults = list(islice(chain(misshapen, _summaries(rows)), MAX_FAULTS_SHOWN + 1))
    if len(faults) > MAX_FAULTS_SHOWN:
        raise DataError(sheet.source, faults)
    broken = {fault.row for fault in faults}
    return [row for row in rows if row.number not in broken] if broken else rows, faults


def _is_footnote(sheet: Sheet, row: Row) -> bool:
    prose = " ".join(map(as_text, row.cells)).strip()
    lone = row.width == 1 or (sheet.delimiter == " " and not any(map(is_number, row.cells)))
    return lone and (prose[:1].isalpha() or prose[:1] in "*#(")


def _summaries(rows: Sequence[Row]) -> Iterator[Fault]:
    """A spreadsheet's closing rows can look like points. A series may be called `mean`, though."""
    labels = [as_text(row.cells[0]).casefold().rstrip(":") for row in rows[-_SUMMARY_DEPTH:]]
    for row, label in zip(rows[-_SUMMARY_DEPTH:], labels, strict=True):
        if label in _SUMMARIES and labels.count(label) == 1 and len(rows) > 1:
            yield Fault(f"'{row.cells[0]}' is a summary, not a point; remove the row", row.number)


def _misshapen(sheet: Sheet, rows: Sequence[Row], needed: int, width: int) -> Iterator[Fault]:
    """Which cell a short row lacks is unknowable, so its others may be in the wrong columns."""
    shortest = {None: 0, " ": width}.get(sheet.delimiter, needed)
    hint = "; is a decimal comma splitting a number?" if sheet.delimiter == "," else ""
    for row in rows:
        size = len(row.cells)
        if size < shortest or (size > width and row.width > width):
            cause = f"has {row.width} cells under {width} headers{hint * (size > width)}"
            yield Fault(cause, row.number)
