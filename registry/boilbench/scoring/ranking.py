"""Scores on one dataset, the overall score of a task, and the rules that rank both."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from boilbench.arrays import Array
from boilbench.datasets.card import OVERALL
from boilbench.points.points import Points
from boilbench.scoring import bootstrap
from boilbench.scoring.metrics import RANK_KEYS, relative_errors, summarise
from boilbench.scoring.results import Record
from boilbench.tasks.correlation import Correlation
from boilbench.tasks.evaluation import evaluate

_TIE_DIGITS = 9  # scores that differ only by floating-point noise rank by id, on any machine


@dataclass(frozen=True)
class Score:
    record: Record
    replicates: Array | None = None


def blank_record(correlation: Correlation, dataset: str, status: str | None) -> Record:
    return {
        "task": correlation.task.id,
        "method": correlation.method,
        "dataset": dataset,
        "status": status,
        "correlation": correlation.id,
        "fitted": dataset in correlation.fitted_on,
        "unchecked": correlation.unchecked,
    }


def score_points(
    correlations: Sequence[Correlation], points: Points, dataset: str, status: str, rank_by: str
) -> list[Score]:
    resampler = bootstrap.Resampler.of(points)
    scores = []
    for correlation in correlations:
        prediction = evaluate(correlation, points.groups)
        record = blank_record(correlation, dataset, status)
        record |= {"n": len(points), "reason": prediction.reason}
        if not prediction.applicable:
            scores.append(Score(record | {"outcome": "skipped"}))
            continue
        errors = relative_errors(prediction.values, points.measured)
        record |= summarise(errors)
        record["outcome"] = "scored" if record["n_scored"] == len(points) else "failed"
        record["out_of_range"] = 100 * np.count_nonzero(~prediction.in_range) / len(points)
        record["resampled"] = resampler.basis if resampler else None
        scores.append(Score(record, resampler.aad(errors) if resampler else None))
    _rank(scores, rank_by)
    return scores


def score_overall(
    correlations: Sequence[Correlation], scores: Sequence[Score], rank_by: str
) -> list[Score]:
    """The mean over a task's measured datasets, without those that a correlation was fitted on."""
    usable = [s for s in scores if s.record["status"] == "measured" and "rank" in s.record]
    overall = []
    for correlation in correlations:
        rivals = [score for score in usable if score.record["method"] == correlation.method]
        datasets = sorted({score.record["dataset"] for score in rivals})
        own = [score for score in rivals if score.record["correlation"] == correlation.id]
        counted = [score for score in own if not score.record["fitted"]]
        record = blank_record(correlation, OVERALL, None)
        record |= {"n_datasets": len(counted), "of_datasets": len(datasets)}
        if counted:
            overall.append(_average(record, counted))
        elif datasets:
            reason = "was fitted on all its datasets" if own else "applies to no measured dataset"
            overall.append(Score(record | {"outcome": "skipped", "reason": reason}))
    _rank(overall, rank_by)
    return overall


def _average(record: Record, counted: Sequence[Score]) -> Score:
    parts = [score.record for score in counted]
    for name in ("n", "n_scored"):
        record[name] = sum(part[name] for part in parts)
    for name in (*RANK_KEYS, "out_of_range"):
        known = [part[name] for part in parts if not np.isnan(part[name])]
        record[name] = float(np.mean(known)) if known else np.nan
    record["outcome"] = "scored" if record["n_scored"] == record["n"] else "failed"
    record["reason"] = next((part["reason"] for part in parts if part["reason"]), None)
    record["covers"] = [part["dataset"] for part in parts]
    if len(counted) == 1:
        return Score(record | {"resampled": parts[0]["resampled"]}, counted[0].replicates)
    # Laboratories differ more than series do, so each replicate draws the datasets as well.
    weights = bootstrap.draw_counts(len(counted), (len(counted),))
    within = np.column_stack(
        [
            np.full(bootstrap.REPLICATES, score.record["aad"])
            if score.replicates is None
            else score.replicates
            for score in counted
        ]
    )
    weights[np.isnan(within)] = 0
    with np.errstate(invalid="ignore"):
        replicates = (weights * np.nan_to_num(within)).sum(axis=1) / weights.sum(axis=1)
    return Score(record | {"resampled": "datasets"}, replicates)


def _rank(scores: Sequence[Score], rank_by: str) -> None:
    """Failures rank last; then fewer datasets rank below more; only then does the error count."""

    def key(score: Score) -> tuple[bool, int, float, str]:
        record = score.record
        error = round(RANK_KEYS[rank_by](record[rank_by]), _TIE_DIGITS)
        return (
            record["outcome"] == "failed",
            -record.get("n_datasets", 1),
            np.inf if np.isnan(error) else error,
            record["correlation"],
        )

    ranked = sorted((s for s in scores if s.record["outcome"] != "skipped"), key=key)
    for method in {score.record["method"] for score in ranked}:
        league = [score for score in ranked if score.record["method"] == method]
        leader = league[0]
        for rank, score in enumerate(league, 1):
            record = score.record
            record["rank"] = rank
            record["aad_low"], record["aad_high"] = bootstrap.interval(score.replicates)
            same_points = record["outcome"] == "scored" and (
                record.get("covers") == leader.record.get("covers")
            )
            record["tied"] = same_points and bootstrap.indistinguishable(
                score.replicates, leader.replicates
            )
