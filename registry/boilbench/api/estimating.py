"""The best-supported value for the user's case, and how wrong it may be."""

from __future__ import annotations

import logging
from collections.abc import Mapping
from numbers import Real
from typing import Any

import numpy as np
import pandas as pd

from boilbench.api.cases import case_points, lacking
from boilbench.api.exchange import read_input
from boilbench.api.predicting import as_frame, outcome_columns, regime_columns, split_columns
from boilbench.estimating.answering import DEFAULT_LEVEL, Estimate, estimate_at
from boilbench.estimating.cautions import cautions
from boilbench.points.conditions import Conditions
from boilbench.points.table import Table
from boilbench.points.task_choice import infer_task
from boilbench.support.errors import UsageError
from boilbench.tasks import find_task

_NEAREST = 3


def estimate(
    points: Any = None,
    *,
    task: str | None = None,
    conditions: Conditions | None = None,
    level: float = DEFAULT_LEVEL,
    use: Mapping[str, str] | None = None,
    **values: Any,
) -> pd.DataFrame:
    """Return the best-supported correlation's value and band, then those of all the others.

    points: a DataFrame, a dict of columns or of one point's values, or the path of a file.
    task: inferred from what is given, unless you name it.
    conditions: values for all rows, as SI numbers or text with a unit: `{"p": "1 atm"}`.
    level: the share of a new laboratory's points that the band should hold, as 80 or 0.8.
    use: the header of the column that holds a quantity, where several could: `{"x_e": "x_mean"}`.
    values: conditions or columns as keywords: `fluid="water", p="1 atm", q=[1e5, 2e5]`.

    The rows with `chosen` come first, one for each point. The band runs from `h_low` to `h_high`,
    named after the task's target, and is NaN where the measurements support none. Read `regime`
    before you use a value.

    >>> table = boilbench.estimate(fluid="water", p="1 atm", q="100 kW/m^2")
    >>> best = table.iloc[0]
    >>> best["correlation"], round(best["h"]), best["regime"]
    ('cooper1984', 9531, 'nucleate')
    """
    table, shared = read_input(points, conditions, use, values)
    result = estimate_in_full(table or Table.of_one_point("conditions"), task, shared, level)
    for caution in cautions(result):
        logging.getLogger("boilbench").warning("%s", caution)
    return estimate_table(result)


def estimate_in_full(
    table: Table, task: str | None, conditions: Conditions, level: float
) -> Estimate:
    """Return what `estimate` finds, with the evidence that a report needs."""
    percent = _in_percent(level)
    found = find_task(task) if task else infer_task(table, conditions, measured=False)
    points = case_points(found, table, conditions)
    if lacks := lacking(found, list(map(str, points.frame))):
        other = "" if task else " If you meant another task, name it with --task."
        raise UsageError(f"{found.id} needs {'; '.join(lacks)} (--set).{other}")
    return estimate_at(points, percent)


def _in_percent(level: float) -> float:
    if not isinstance(level, Real) or not (0 < float(level) < 100 and level != 1):
        raise UsageError(f"The level is a share below 100 %, such as 80 or 0.8, not {level!r:.40}.")
    return round(100.0 * level if level < 1 else float(level), 9)


def estimate_table(result: Estimate) -> pd.DataFrame:
    """Return a row for each answer. A point without an answer keeps its place among the chosen."""
    contest, task = result.contest, result.asked.task
    answers, entries = result.answers, result.contest.evidence.correlations
    correlations, points = answers
    ids = np.array([entry.id for entry in entries], object)[correlations]
    scores = [result.record.overall.get(entry.id) for entry in entries]
    leading = {
        "correlation": np.where(np.isnan(result.values), np.nan, ids),
        task.target: result.values,
        **result.band,
        "level": result.level,
    }
    outcome = outcome_columns(result.points, result.asked, points)
    conditions, later = split_columns(result.asked, outcome)
    regime, later_regime = regime_columns(task, result.check_of_all, ["regime", "q_chf"])
    laboratories = contest.of_supports(lambda support: support.testing_laboratories)
    lowest, highest = contest.spread
    return as_frame(
        {
            **leading,
            **{name: own for name, own in conditions.items() if name not in leading},
            **regime,
            "in_range": contest.in_range[answers],
            "unchecked": np.array([entry.unchecked for entry in entries])[correlations],
            "laboratories": laboratories[answers].astype(int),
            "aad": np.array([score.aad if score else np.nan for score in scores])[correlations],
            "chosen": np.arange(len(points)) < len(result.asked),
            "task": task.id,
            "point": points,
            **{name: [own[at] for at in points] for name, own in _lists(result).items()},
            "supported": contest.supported[answers],
            "in_sample": contest.of_supports(lambda support: support.in_sample)[answers] > 0,
            f"{task.target}_spread_low": lowest[points],
            f"{task.target}_spread_high": highest[points],
            "n_near": result.nearby.counts[points].astype(int),
            "laboratories_near": result.nearby.laboratories[points].astype(int),
            "ratio_near": result.nearby.ratios[answers],
            **later_regime,
            **later,
        },
        pd.RangeIndex(len(points)),
    )


def _lists(result: Estimate) -> dict[str, list[list[str]]]:
    nearness, rows = result.nearness, range(len(result.asked))
    ids = np.array([cluster.source.id for cluster in nearness.clusters], object)
    nearest = ids[nearness.nearest(_NEAREST)]
    return {
        "outside": [[name for name, out in nearness.outside.items() if out[at]] for at in rows],
        "nearest": [list(dict.fromkeys(nearest[:, at])) for at in rows],
    }
