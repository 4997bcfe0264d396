"""Joining new points to a dataset's, when their units and conditions differ."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import replace

import numpy as np
import pandas as pd

from boilbench.points.conditions import parse_conditions
from boilbench.points.table import Table
from boilbench.properties.fluids.catalog import find_components
from boilbench.quantities.units import convert, split_value
from boilbench.quantities.vocabulary import quantities
from boilbench.support.errors import BoilbenchError
from boilbench.tasks import Task


def with_columns(table: Table, conditions: Mapping[str, str]) -> Table:
    """Conditions written out on every row, in the units that they were typed in."""
    frame, units = table.frame.copy(), dict(table.units)
    for name, text in conditions.items():
        if name in frame:
            raise BoilbenchError(f"{table.source}: {name} is both a column and set; remove one")
        if quantities()[name].is_text:
            frame[name] = text
        else:
            frame[name], units[name] = split_value(text, quantities()[name])
    return replace(table, frame=frame, units=units)


def without_column(table: Table, name: str) -> Table:
    units = {other: unit for other, unit in table.units.items() if other != name}
    return replace(table, frame=table.frame.drop(columns=name), units=units)


def agrees(task: Task, table: Table, name: str, condition: str) -> bool:
    """Every row of a column says what the condition says."""
    expected, column = parse_conditions(task, {name: condition})[name], table.in_si()[name]
    if not isinstance(expected, str):
        return bool(np.allclose(column, expected, rtol=1e-3, atol=0))
    if name == "fluid" and column.notna().all():
        return all(find_components(each) == find_components(expected) for each in column.unique())
    return bool((column == expected).all())


def joined(old: Table, new: Table) -> Table:
    """Old rows come first, unchanged, so their row ids hold. New ones take their units."""
    frame = new.frame.copy()
    for name in old.units.keys() & new.units.keys():
        units, quantity = (new.units[name], old.units[name]), quantities()[name]
        frame[name] = [convert(value, *units, quantity) for value in frame[name]]
    both = pd.concat([old.frame, frame], ignore_index=True)
    values = both.drop(columns="series", errors="ignore")
    if values.duplicated().iloc[len(old.frame) :].all():
        raise BoilbenchError(f"{new.source}: all of these points are in the dataset already")
    return replace(old, frame=both, units={**new.units, **old.units})
