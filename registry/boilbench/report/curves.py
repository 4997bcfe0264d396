"""What a plot shows, as numbers in display units, apart from how it is drawn."""

from __future__ import annotations

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass

import numpy as np

from boilbench.arrays import Array, Indices
from boilbench.datasets.card import Sweep
from boilbench.datasets.catalog import Dataset
from boilbench.datasets.wanted import sweep_points
from boilbench.points.points import Points
from boilbench.quantities.units import conversion
from boilbench.quantities.vocabulary import quantities
from boilbench.tasks.correlation import Correlation
from boilbench.tasks.evaluation import evaluate

_SUPERSCRIPTS = str.maketrans("23", "²³")
_LOG_SPAN = 20  # the ratio of largest to smallest above which an axis is logarithmic


def pretty_unit(unit: str) -> str:
    """`kW/m^2/K` as `kW/(m² K)`."""
    unit = re.sub(r"\^([23])", lambda power: power[1].translate(_SUPERSCRIPTS), unit)
    top, *bottom = re.sub(r"\bum\b", "µm", unit).replace("*", " ").split("/")
    return f"{top}/({' '.join(bottom)})" if len(bottom) > 1 else "/".join([top, *bottom])


def display_unit(name: str) -> str:
    unit = quantities()[name].display or quantities()[name].unit
    return "-" if unit in (None, "1") else pretty_unit(str(unit))


def axis_label(name: str) -> str:
    label = quantities()[name].label
    return f"{label[0].upper()}{label[1:]}, {name} [{display_unit(name)}]"


def in_display_units(name: str, values: Array) -> Array:
    quantity = quantities()[name]
    scale, offset = conversion(quantity.display or quantity.unit, quantity)
    return (values - offset) / scale


def displayed(points: Points, name: str) -> Array:
    return in_display_units(name, points.column(name))


def wants_log_axis(values: Array) -> bool:
    known = values[np.isfinite(values)]
    return bool(len(known) and known.min() > 0 and known.max() > _LOG_SPAN * known.min())


def label_of(correlation: Correlation) -> str:
    return correlation.id + " (unchecked)" * correlation.unchecked


def varying_inputs(points: Points) -> list[str]:
    """The numbers that differ between rows, other than the result itself."""
    names = dict.fromkeys([points.task.abscissa, *points.frame.select_dtypes("number")])
    columns = {name: points.column(name) for name in names if name not in points.task.results}
    return [name for name, v in columns.items() if len(np.unique(v[np.isfinite(v)])) > 1]


def abscissa_of(points: Points) -> str:
    """The task's usual one, unless these points vary something else instead."""
    varying = varying_inputs(points)
    return varying[0] if varying else str(points.frame.select_dtypes("number").columns[-1])


def views_of(points: Points) -> list[tuple[str, str]]:
    """What to plot across and up: the task's curve if the points follow it, and the target."""
    abscissa, curve = abscissa_of(points), points.task.metadata.get("curve", ())
    return [*([(curve[0], curve[1])] if abscissa in curve else []), (abscissa, points.task.target)]


def curves_in(points: Points, abscissa: str) -> list[Indices] | None:
    """Rows that differ only in the abscissa, in its order. None if the points form no curves."""
    frame = points.frame.drop(columns=[abscissa, "row_id", *points.task.results], errors="ignore")
    groups = frame.groupby(list(frame), dropna=False, observed=True, sort=False).indices
    if len(groups) > len(points) / 2:
        return None
    along = points.column(abscissa)
    return [rows[np.argsort(along[rows])] for rows in map(np.asarray, groups.values())]


@dataclass(frozen=True)
class PredictedCurves:
    """Predictions over a wanted dataset's conditions. None of it is a measurement."""

    sweep: Sweep
    abscissa: Array
    predictions: dict[str, Array]  # by label


def predicted_curves(
    dataset: Dataset, correlations: Sequence[Correlation]
) -> Iterator[PredictedCurves]:
    for sweep in dataset.card.wanted.sweeps if dataset.card.wanted else ():
        points = sweep_points(dataset, sweep)
        predictions = {
            label_of(entry): in_display_units(dataset.task.target, prediction.values)
            for entry in correlations
            if (prediction := evaluate(entry, points.groups)).applicable
        }
        yield PredictedCurves(sweep, displayed(points, sweep.against), predictions)
