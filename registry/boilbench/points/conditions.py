"""Values that hold for every row, as a card's `conditions` and `--set` give them."""

from __future__ import annotations

from collections.abc import Collection, Mapping
from numbers import Real

from boilbench.quantities.units import value_in_si
from boilbench.quantities.vocabulary import find_quantity, quantities
from boilbench.support.errors import BoilbenchError, UsageError, suggestion
from boilbench.tasks import Task, all_tasks

Conditions = Mapping[str, str | float]


def column_name(task: Task, name: str) -> str | None:
    """The task's own name for a symbol or long name, if its points can have that column."""
    quantity = find_quantity(name)
    column = task.column_for(quantity.name) if quantity else None
    return column if column in task.columns else None


def require_column(task: Task, name: str) -> str:
    if column := column_name(task, name):
        return column
    raise UsageError(f"'{name}' is not a column of {task.id}.{suggestion(name, task.columns)}")


def tasks_that_fit(names: Collection[str]) -> list[Task]:
    """Those whose measurement is among these names, and that have a use for every one."""
    fitting = []
    for task in all_tasks().values():
        columns = {column_name(task, name) for name in names}
        count, measurement = task.measurement
        complete = all(columns & set(group) for group in task.metadata["requires"])
        telltales = task.metadata.get("inferred_only_with")
        told = not telltales or any(
            (quantity := find_quantity(name)) and quantity.name in telltales for name in names
        )
        if None not in columns and len(columns & set(measurement)) >= count and complete and told:
            fitting.append(task)
    return fitting


def parse_conditions(task: Task, conditions: Conditions) -> dict[str, float | str]:
    """In SI. Text carries its unit; a plain number is SI already."""
    parsed: dict[str, float | str] = {}
    for name, value in conditions.items():
        column = require_column(task, name)
        quantity = quantities()[column]
        if column in parsed:
            raise UsageError(f"{column} is set twice.")
        if quantity.is_text:
            parsed[column] = str(value).strip()
        elif isinstance(value, Real) and not isinstance(value, bool):
            parsed[column] = float(value)
        else:
            try:
                parsed[column] = value_in_si(str(value), quantity)
            except BoilbenchError as error:
                raise BoilbenchError(f"{name}={value}: {error}") from None
    return parsed
