"""Exclusion rules, on a card or typed. They are parsed as comparisons, never evaluated as code."""

from __future__ import annotations

import operator
import re

import numpy as np

from boilbench.arrays import Array, Indices, Mask
from boilbench.points.conditions import parse_conditions, require_column
from boilbench.points.points import Points
from boilbench.quantities.vocabulary import quantities
from boilbench.support.errors import BoilbenchError, MissingInput

_OPERATORS = {
    "<=": operator.le,
    ">=": operator.ge,
    "==": operator.eq,
    "!=": operator.ne,
    "<": operator.lt,
    ">": operator.gt,
}
_AS_PRINTED = {"≤": "<=", "≥": ">=", "≠": "!=", "=": "=="}
_COMPARISON = re.compile(
    rf"([^<>=!≤≥≠]*[^<>=!≤≥≠ ]) *({'|'.join([*_OPERATORS, *_AS_PRINTED])}) *([^\s<>].*)"
)
_ROUNDING = 1e-12  # 5 W/cm² must equal 50 kW/m²
_MAX_RULE_LENGTH = 1000


def comparisons(rule: str) -> list[tuple[str, str, str]]:
    """The name, operator and value of each."""
    found = []
    for comparison in rule.split(" and "):
        parts = _COMPARISON.fullmatch(comparison.strip()) if len(rule) < _MAX_RULE_LENGTH else None
        if parts is None:
            raise BoilbenchError("write comparisons such as `q < 50 kW/m^2`, joined by `and`")
        found.append((parts[1], _AS_PRINTED.get(parts[2], parts[2]), parts[3]))
    return found


def names_rows(rule: str) -> bool:
    """Such a rule holds for one file only."""
    return any(name == "row" for name, _, _ in comparisons(rule))


def rows_matching(rule: str, points: Points) -> Mask:
    """`row` is the row of the file; any other name is a column, given or derived.

    Raises MissingInput if no row has that column.
    """
    matches = np.ones(len(points), bool)
    for comparison in comparisons(rule):
        matches &= _compare(points, *comparison)
    return matches


def rules_for_rows(rows: Indices) -> list[str]:
    """One for each run of consecutive rows."""
    return [
        f"row == {first}" if first == last else f"row >= {first} and row <= {last}"
        for first, last in runs_of(rows).tolist()
    ]


def runs_of(rows: Indices) -> Indices:
    """The first and last of each run of consecutive numbers."""
    rows = np.unique(rows)
    starts = np.diff(rows, prepend=rows[:1] - 2) > 1
    return np.column_stack([rows[starts], rows[np.roll(starts, -1)]])


def _compare(points: Points, name: str, symbol: str, text: str) -> Mask:
    compare, frame = _OPERATORS[symbol], points.frame
    if name == "row":
        if not (text.isdecimal() and len(text) < 16):
            raise BoilbenchError(f"'{text}' is not a row number")
        if frame.index.dtype.kind not in "iu":
            raise BoilbenchError("`row` needs an index of whole numbers")
        return np.asarray(compare(frame.index, int(text)))
    column = require_column(points.task, name)
    quantity = quantities()[column]
    if quantity.is_text:
        if symbol not in ("==", "!="):
            raise BoilbenchError(f"{column} is text: use == or !=")
        if column not in frame:
            raise MissingInput(f"the points have no {column}")
        return np.asarray(compare(frame[column].astype(object), text.strip("'\"")), bool)
    is_plain_zero = text == "0" and (quantity.unit != "K" or quantity.difference)
    limit = 0.0 if is_plain_zero else float(parse_conditions(points.task, {name: text})[column])
    values = _numbers(points, column)
    # A difference of two temperatures carries the rounding of both.
    slack = _ROUNDING * (abs(limit) + 1e3 * quantity.difference)
    return np.asarray(compare(np.where(np.abs(values - limit) <= slack, limit, values), limit))


def _numbers(points: Points, column: str) -> Array:
    """The points are not validated yet, so any group of them may be beyond deriving."""
    if column in points.frame and not np.isnan(given := points.frame[column].to_numpy()).any():
        return np.asarray(given)
    values, causes = np.full(len(points), np.nan), []
    for rows, inputs in points.groups:
        try:
            values[rows] = inputs[column]
        except BoilbenchError as error:
            causes.append(str(error))
    if len(causes) == len(points.groups) and column not in points.frame:
        why = "" if causes[0] == f"needs {column}" else f" ({causes[0]})"
        raise MissingInput(f"the points have no {column}{why}")
    return values
