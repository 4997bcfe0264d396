"""The one results table that feeds the terminal, the leaderboard and every page."""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from typing import Any

import pandas as pd

from boilbench.datasets.card import OVERALL
from boilbench.tasks import all_tasks

# name: (dtype, meaning)
COLUMNS: dict[str, tuple[str, str]] = {
    "task": ("object", "the task"),
    "method": ("object", "the way of predicting, where a task ranks several apart"),
    "dataset": ("object", f"the dataset, or `{OVERALL}` for the task's overall ranking"),
    "status": ("object", "the dataset's: measured, provisional, wanted, or private for your own"),
    "correlation": ("object", "the correlation"),
    "outcome": ("object", "scored, failed (on some points), skipped (see reason) or wanted"),
    "rank": ("Int64", "within the dataset and method; 1 is best"),
    "n": ("int64", "points to predict"),
    "n_scored": ("int64", "points with a finite, positive prediction"),
    "rms": ("float64", "root-mean-square error, %"),
    "aad": ("float64", "average absolute deviation, %"),
    "bias": ("float64", "mean error, %"),
    "within_30": ("float64", "share of scored points within 30 %, %"),
    "aad_low": ("float64", "lower end of the 95 % interval on AAD"),
    "aad_high": ("float64", "upper end of the 95 % interval on AAD"),
    "resampled": ("object", "what the interval draws: datasets, series or blocks"),
    "tied": ("bool", "the leader, or not distinguishable from it"),
    "out_of_range": ("float64", "share of points outside the correlation's stated range, %"),
    "n_datasets": ("Int64", "overall rows: the datasets that count for this correlation"),
    "of_datasets": ("Int64", "overall rows: the datasets in the ranking"),
    "fitted": ("bool", "the correlation was fitted on this dataset"),
    "unchecked": ("bool", "its form has not been compared with a source"),
    "reason": ("object", "why it was skipped, or what first failed"),
    "reported_rms": ("float64", "RMS error as the paper reports it, %"),
    "reported_aad": ("float64", "AAD as the paper reports it, %"),
    "reported_largest": ("float64", "largest error as the paper reports it, %"),
}
_DEFAULTS = {"n": 0, "n_scored": 0, "tied": False, "fitted": False, "unchecked": False}

Record = dict[str, Any]


def results_table(records: Iterable[Mapping[str, Any]]) -> pd.DataFrame:
    """In a fixed order: by task, the overall ranking first, then by dataset and rank."""
    tasks = list(all_tasks())

    def position(record: Mapping[str, Any]) -> tuple[Any, ...]:
        task = all_tasks()[record["task"]]
        method = list(task.methods).index(record["method"]) if record.get("method") else 0
        dataset = "" if record["dataset"] == OVERALL else record["dataset"]
        rank = record.get("rank") or float("inf")
        return tasks.index(task.id), dataset, method, rank, record["correlation"]

    ordered = sorted(records, key=position)
    return pd.DataFrame(
        {
            name: pd.Series([row.get(name, _DEFAULTS.get(name)) for row in ordered], dtype=dtype)
            for name, (dtype, _) in COLUMNS.items()
        }
    )


def records_of(frame: pd.DataFrame) -> list[Record]:
    """Plain Python values, with None for whatever is missing."""
    plain = frame.astype(object).where(frame.notna(), None)
    return [{str(name): value for name, value in row.items()} for row in plain.to_dict("records")]
