"""One correlation's values at the user's points."""

from __future__ import annotations

import logging
from collections.abc import Mapping
from typing import Any

import numpy as np
import pandas as pd

from boilbench.api.frames import as_table, plain_frame
from boilbench.datasets.files import find_support_file
from boilbench.points.conditions import Conditions
from boilbench.points.validation import validate
from boilbench.scoring.gathering import fetch_support_files
from boilbench.scoring.selection import (
    CorrelationLike,
    resolve_one,
)
from boilbench.support.errors import BoilbenchError
from boilbench.tasks.evaluation import evaluate

_log = logging.getLogger("boilbench")


def predict(
    correlation: CorrelationLike,
    points: Any,
    *,
    conditions: Conditions | None = None,
    constants: Mapping[str, float] | None = None,
) -> pd.DataFrame:
    """The points with the task's target (such as `h`) predicted, and `in_range`.

    correlation: an id or a function.
    points: a DataFrame, a dict of columns or of one point's values, or the path of a file.
    conditions: values for all rows, as SI numbers or text with a unit: `{"p": "1 atm"}`.
    constants: replacements for the correlation's own, such as those from `fit`.

    Where some points fail they get NaN and a warning; if all do, it raises.
    """
    entry = resolve_one(correlation).with_constants(constants or {})
    task = entry.task
    valid = validate(
        task, as_table(points), conditions, measured=False, find_file=find_support_file
    )
    fetch_support_files([entry], required=True)
    prediction = evaluate(entry, valid.groups)
    failed = int(np.isnan(prediction.values).sum())
    if failed == len(valid):
        raise BoilbenchError(f"No prediction from {entry.id}: {prediction.reason}.")
    if failed:
        _log.warning(
            "%s fails on %d of %d points: %s.", entry.id, failed, len(valid), prediction.reason
        )
    predicted = valid.with_target(prediction.values)
    frame = plain_frame(predicted, [*task.metadata.get("reports", []), *task.results])
    return frame.assign(in_range=prediction.in_range)
