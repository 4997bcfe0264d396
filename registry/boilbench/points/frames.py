"""A user's DataFrame as a table, with no conversion that could change what a cell means."""

from __future__ import annotations

import logging
from numbers import Real
from typing import Any

import numpy as np
import pandas as pd

from boilbench.points.table import Table
from boilbench.quantities.vocabulary import find_quantity, quantities
from boilbench.support.errors import MAX_FAULTS_SHOWN, DataError, Fault, UsageError, suggestion

_SOURCE = "data"
_OWN_COLUMNS = ("excluded", "in_range")  # added by `load` and `predict`


def table_from_frame(points: Any) -> Table:
    """From a DataFrame, or anything that makes one. Numbers are SI unless a header has `[unit]`."""
    frame = _as_frame(points)
    data: dict[str, Any] = {}
    units: dict[str, str | None] = {}
    faults: list[Fault] = []
    for position, header in enumerate(map(str, frame.columns)):
        name, _, unit = header.removesuffix("]").partition("[")
        quantity = find_quantity(name.strip())
        if quantity is None:
            if header not in _OWN_COLUMNS:
                hint = suggestion(header, quantities())
                logging.getLogger("boilbench").warning("Column '%s' is ignored.%s", header, hint)
            continue
        if quantity.name in data:
            raise DataError(_SOURCE, [Fault(f"a second column for {quantity.name}", None, header)])
        column = frame.iloc[:, position]
        data[quantity.name] = column.array if quantity.is_text else _numbers(column, faults)
        if not quantity.is_text:
            units[quantity.name] = unit or quantity.unit
    return Table(_SOURCE, pd.DataFrame(data, index=frame.index, copy=False), units, faults)


def _as_frame(points: Any) -> pd.DataFrame:
    if isinstance(points, pd.DataFrame):
        return points
    try:
        one_point = isinstance(points, pd.Series) or (
            isinstance(points, dict) and all(np.ndim(value) == 0 for value in points.values())
        )
        return pd.DataFrame([points] if one_point else points)
    except (TypeError, ValueError) as error:
        raise UsageError(f"The points must be a DataFrame or a dict of columns: {error}") from None


def _numbers(column: pd.Series[Any], faults: list[Fault]) -> Any:
    if column.dtype.kind in "fiu":
        return column.to_numpy(float, na_value=np.nan)
    values = np.full(len(column), np.nan)
    for position, (row, cell) in enumerate(column.items()):
        if isinstance(cell, Real) and not isinstance(cell, bool):
            values[position] = cell
        elif cell is not None and cell is not pd.NA and len(faults) <= MAX_FAULTS_SHOWN:
            faults.append(Fault(f"{cell!r:.40} is not a number", row, str(column.name)))
    return values
