"""The CSV layouts in which WebPlotDigitizer and Engauge write several curves."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterable, Sequence
from typing import TypeAlias

from boilbench.points.table import Table
from boilbench.quantities.vocabulary import quantities
from boilbench.reading.headers import Header, named_columns, parse_header
from boilbench.reading.layout import build_table
from boilbench.reading.numbers import is_number
from boilbench.reading.options import ReadOptions
from boilbench.reading.sheet import Row, Sheet, as_text, warn
from boilbench.support.errors import BoilbenchError, DataError, Fault

Curve: TypeAlias = tuple[str, list[Row]]  # its name, and rows of x and y

_FEWEST_SHARED = 3
_TITLE_ROWS = 10


def table_from_curves(sheet: Sheet, options: ReadOptions) -> Table | None:
    """None if the sheet is an ordinary table."""
    for top, row in enumerate(sheet.rows[:_TITLE_ROWS]):
        labels = [as_text(cell).casefold() for cell in row.cells[: row.width]]
        if labels == ["x", "y"] * (len(labels) // 2) and len(options.columns) <= 2:
            return curves_as_table(sheet, _side_by_side(sheet, top), options)
        if labels[:3] == ["x", "y", "x"]:
            cause = "its X and Y columns must come in pairs, and --column name just the two axes"
            raise DataError(sheet.source, [Fault(cause, row.number)])
        if labels[0] == "x" and len(labels) > 1:
            others_known = any(parse_header(as_text(cell)) for cell in row.cells[1:])
            if len(options.columns) == 2 or not (options.columns or others_known):
                return curves_as_table(sheet, _engauge(sheet, top), options)
        if any(map(is_number, row.cells)) and top:  # the first row may name curves by number
            break
    return None


def curves_as_table(sheet: Sheet, curves: Sequence[Curve], options: ReadOptions) -> Table:
    if len(options.columns) != 2:
        raise BoilbenchError(
            "a digitiser's file does not say what its axes are. Name both, the horizontal one "
            'first, as in --column "dT [K]" --column "q [kW/m^2]"'
        )
    headers = {at + 1: header for at, header in named_columns(options.columns).items()}
    names = distinct_names(name for name, _ in curves)
    rows = [
        Row(row.number, [name, *row.cells])
        for name, (_, points) in zip(names, curves, strict=True)
        for row in points
    ]
    if any(names):
        headers = {0: Header(quantities()["series"], None), **headers}
    return build_table(sheet, rows, headers, options.decimal)


def distinct_names(names: Iterable[str]) -> list[str]:
    """Two curves with one name are still two series."""
    seen: Counter[str] = Counter()
    distinct = []
    for name in names:
        seen[name] += 1
        distinct.append(name if seen[name] == 1 else f"{name} ({seen[name]})".strip())
    return distinct


def _require_width(sheet: Sheet, row: Row, width: int) -> None:
    if row.width > width:
        raise DataError(sheet.source, [Fault(f"has {row.width} cells under {width}", row.number)])


def _side_by_side(sheet: Sheet, top: int) -> list[Curve]:
    names, width = sheet.rows[top - 1] if top else Row(0, []), sheet.rows[top].width
    curves: list[Curve] = [(as_text(names.cell(at)), []) for at in range(0, width, 2)]
    for row in sheet.rows[top + 1 :]:
        _require_width(sheet, row, width)
        for index, (_, points) in enumerate(curves):
            pair = [row.cell(2 * index), row.cell(2 * index + 1)]
            if pair != ["", ""]:
                points.append(Row(row.number, pair))
    return curves


def _engauge(sheet: Sheet, top: int) -> list[Curve]:
    """Each row that starts with `x` heads a block, whose curves share the first column."""
    if any(is_number(cell) for row in sheet.rows[:top] for cell in row.cells):
        raise DataError(
            sheet.source, [Fault("holds numbers above the header", sheet.rows[0].number)]
        )
    curves: list[Curve] = []
    block: list[Curve] = []
    for row in sheet.rows[top:]:
        if as_text(row.cells[0]).casefold() == "x":
            block = [(as_text(name), []) for name in row.cells[1 : row.width]]
            curves += block
            continue
        _require_width(sheet, row, len(block) + 1)
        for at, (_, points) in enumerate(block, 1):
            # An x with no value at all stays, for validation to report.
            if row.cell(at) != "" or row.width == at == 1:
                points.append(Row(row.number, [row.cells[0], row.cell(at)]))
    _warn_of_interpolation(sheet.source, curves)
    return curves


def _warn_of_interpolation(source: str, curves: Sequence[Curve]) -> None:
    uses = Counter(x for _, points in curves for x in {row.cells[0] for row in points})
    shared = sum(count > 1 for count in uses.values())
    if shared >= _FEWEST_SHARED and 2 * shared > len(uses):
        warn(
            source,
            "its curves share their x values, so Engauge may have interpolated points that "
            "nobody measured. In its export settings, choose raw Xs and Ys.",
        )
