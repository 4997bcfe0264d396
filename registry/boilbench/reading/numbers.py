"""From cells to numbers, with a decimal mark that the whole file agrees on."""

from __future__ import annotations

import re
from collections.abc import Iterator, Mapping, Sequence

import numpy as np

from boilbench.arrays import Array
from boilbench.reading.sheet import Cell, Sheet, warn
from boilbench.support.errors import MAX_FAULTS_SHOWN, DataError, Fault

_BLANKS = ("", "-", "–", "—", "na", "n/a", "nan", "null", "none")
_SPACES = " \xa0\u202f\u2009'’"
_OTHER = {".": ",", ",": "."}
_NAMES = {".": "point", ",": "comma"}
_NOT_PLAIN = re.compile(r"[^0-9eE+\-.\n]")


def _pattern(mark: str) -> str:
    grouped = "|".join(
        rf"[1-9]\d{{0,2}}(?:[{separator}]\d{{3}})+" for separator in (_OTHER[mark], _SPACES)
    )
    return rf"[-+−]?(?:(?:{grouped}|\d+)(?:[{mark}]\d*)?|[{mark}]\d+)(?:[eE][-+−]?\d+)?"


_NUMBER = {mark: re.compile(_pattern(mark), re.ASCII) for mark in _OTHER}
# Lines that are a number under one mark only, and lines that are a different number under each.
_PROOF = {
    mark: re.compile(rf"^(?!{_pattern(_OTHER[mark])}$){_pattern(mark)}$", re.ASCII | re.MULTILINE)
    for mark in _OTHER
}
_EITHER = re.compile(r"[-+−]?[1-9]\d{0,2}([.,])\d{3}", re.ASCII)


def is_number(cell: Cell) -> bool:
    """Under either decimal mark."""
    return isinstance(cell, float) or any(number.fullmatch(cell) for number in _NUMBER.values())


def read_numbers(
    sheet: Sheet, rows: Sequence[int], columns: Mapping[str, Sequence[Cell]], decimal: str | None
) -> tuple[dict[str, Array], list[Fault]]:
    """A blank is NaN; so is a cell that is no number, which is a fault as well."""
    mark = decimal or _decimal_mark(sheet, rows, columns)
    faults: list[Fault] = []
    return {
        name: _column(cells, rows, name, mark, faults) for name, cells in columns.items()
    }, faults


def _decimal_mark(sheet: Sheet, rows: Sequence[int], columns: Mapping[str, Sequence[Cell]]) -> str:
    text = "\n".join(cell for cells in columns.values() for cell in cells if isinstance(cell, str))
    proofs = {mark: proof.search(text) for mark, proof in _PROOF.items() if _may_prove(mark, text)}
    proven = [mark for mark, proof in proofs.items() if proof]
    if len(proven) > 1:
        return max(proven, key=lambda mark: len(_PROOF[mark].findall(text)))  # the rest are faults
    mark = proven[0] if proven else "."
    # Unquoted, a comma between the columns cannot be a decimal mark too.
    settled = bool(proven) or (sheet.delimiter == "," and "," not in text)
    doubtful = _OTHER[mark] if settled else ".,"
    if any(sign in text for sign in doubtful):
        for row, name, cell in _ambiguous(rows, columns, doubtful):
            whole = re.sub("[.,]", "", cell)
            if not settled:
                cause = (
                    f"'{cell}' is ambiguous: {cell.replace(',', '.')} or {whole}? "
                    "Give the decimal mark with --decimal . or --decimal ,"
                )
                raise DataError(sheet.source, [Fault(cause, row, name)])
            reason = f"other cells have a decimal {_NAMES[mark]} (--decimal overrides that)"
            warn(
                sheet.source, f"row {row}, column {name}: '{cell}' is read as {whole}, as {reason}."
            )
            break
    return mark


def _may_prove(mark: str, text: str) -> bool:
    """Spares a long file a slow search. Only repeated grouping proves a mark that is absent."""
    other = re.escape(_OTHER[mark])
    return mark in text or bool(re.search(rf"{other}\d{{3}}{other}", text))


def _ambiguous(
    rows: Sequence[int], columns: Mapping[str, Sequence[Cell]], marks: str
) -> Iterator[tuple[int, str, str]]:
    for name, cells in columns.items():
        for row, cell in zip(rows, cells, strict=True):
            if isinstance(cell, str) and (match := _EITHER.fullmatch(cell)) and match[1] in marks:
                yield row, name, cell


def _column(
    cells: Sequence[Cell], rows: Sequence[int], name: str, mark: str, faults: list[Fault]
) -> Array:
    try:
        # float() alone would also take `inf` and `1_0`.
        if mark == "." and not _NOT_PLAIN.search("\n".join(map(str, cells))):
            return np.array(list(map(float, cells)))
    except ValueError:
        pass
    plain = str.maketrans(mark + "−", ".-", _OTHER[mark] + _SPACES)
    values = np.full(len(cells), np.nan)
    for position, cell in enumerate(cells):
        if isinstance(cell, float):
            values[position] = cell
        elif _NUMBER[mark].fullmatch(cell):
            values[position] = float(cell.translate(plain))
        elif cell.casefold() not in _BLANKS and len(faults) <= MAX_FAULTS_SHOWN:
            hint = f" with a decimal {_NAMES[mark]} (--decimal)" if is_number(cell) else ""
            faults.append(Fault(f"'{cell:.40}' is not a finite number{hint}", rows[position], name))
    return values
