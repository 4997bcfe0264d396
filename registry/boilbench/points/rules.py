"""A card's exclusion rules. They are parsed as comparisons, never evaluated as code."""

from __future__ import annotations

import operator
import re

import numpy as np
import pandas as pd

from boilbench.arrays import Mask
from boilbench.points.conditions import parse_conditions
from boilbench.support.errors import BoilbenchError
from boilbench.tasks import Task

_OPERATORS = {
    "<=": operator.le,
    ">=": operator.ge,
    "==": operator.eq,
    "!=": operator.ne,
    "<": operator.lt,
    ">": operator.gt,
}
_COMPARISON = re.compile(rf"(\w+) *({'|'.join(_OPERATORS)}) *(\S.*)")
_ROUNDING = 1e-12  # 5 W/cm² must equal 50 kW/m²
_MAX_RULE_LENGTH = 1000


def rows_matching(rule: str, task: Task, frame: pd.DataFrame) -> Mask:
    """`row` is the row of the file; any other name is a column of `frame`, which is in SI."""
    matches = np.ones(len(frame), bool)
    for comparison in rule.split(" and "):
        parts = _COMPARISON.fullmatch(comparison.strip()) if len(rule) < _MAX_RULE_LENGTH else None
        if parts is None:
            raise BoilbenchError("write comparisons such as `q < 50 kW/m^2`, joined by `and`")
        matches &= _compare(task, frame, *parts.groups())
    return matches


def _compare(task: Task, frame: pd.DataFrame, name: str, symbol: str, text: str) -> Mask:
    compare = _OPERATORS[symbol]
    if name == "row":
        if not text.isdecimal():
            raise BoilbenchError(f"'{text}' is not a row number")
        return np.asarray(compare(frame.index, int(text)))
    [(column, limit)] = parse_conditions(task, {name: text}).items()
    if column not in frame:
        raise BoilbenchError(f"the points have no {column}")
    if isinstance(limit, str):
        if symbol not in ("==", "!="):
            raise BoilbenchError(f"{column} is text: use == or !=")
        return np.asarray(compare(frame[column].astype(object), limit.strip("'\"")), bool)
    values = frame[column].to_numpy()
    values = np.where(np.isclose(values, limit, rtol=_ROUNDING, atol=0), limit, values)
    return np.asarray(compare(values, limit))
