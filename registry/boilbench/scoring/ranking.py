"""Scores on one dataset, the overall score of a task, and the rules that rank both."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace

import numpy as np

from boilbench.arrays import Array
from boilbench.datasets.card import OVERALL
from boilbench.points.points import Points
from boilbench.scoring import bootstrap
from boilbench.scoring.metrics import RANK_KEYS, relative_errors, summarise
from boilbench.scoring.results import Score
from boilbench.tasks.correlation import Correlation
from boilbench.tasks.evaluation import evaluate

_TIE_DIGITS = 9  # scores that differ only by floating-point noise rank by id, on any machine


@dataclass(frozen=True)
class Entrant:
    """A score, with what ranking it takes."""

    score: Score
    replicates: Array | None = None
    covers: tuple[str, ...] = ()  # the datasets behind an overall score


def blank_score(correlation: Correlation, dataset: str, status: str | None) -> Score:
    return Score(
        task=correlation.task.id,
        method=correlation.method,
        dataset=dataset,
        status=status,
        correlation=correlation.id,
        outcome="skipped",
        fitted=dataset in correlation.fitted_on,
        unchecked=correlation.unchecked,
    )


def score_points(
    correlations: Sequence[Correlation], points: Points, dataset: str, status: str, rank_by: str
) -> list[Entrant]:
    resampler = bootstrap.Resampler.of(points)
    entrants = []
    for correlation in correlations:
        prediction = evaluate(correlation, points.groups)
        score = blank_score(correlation, dataset, status)
        score = replace(score, n=len(points), reason=prediction.reason)
        if not prediction.applicable:
            entrants.append(Entrant(score))
            continue
        errors = relative_errors(prediction.values, points.measured)
        summary = summarise(errors)
        score = replace(
            score,
            **summary,
            outcome="scored" if summary["n_scored"] == len(points) else "failed",
            out_of_range=100 * int(np.count_nonzero(~prediction.in_range)) / len(points),
            resampled=resampler.basis if resampler else None,
        )
        entrants.append(Entrant(score, resampler.aad(errors) if resampler else None))
    return _ranked(entrants, rank_by)


def score_overall(
    correlations: Sequence[Correlation], entrants: Sequence[Entrant], rank_by: str
) -> list[Score]:
    """The mean over a task's measured datasets, without those that a correlation was fitted on."""
    usable = [e for e in entrants if e.score.status == "measured" and e.score.rank]
    overall = []
    for correlation in correlations:
        rivals = [entrant for entrant in usable if entrant.score.method == correlation.method]
        datasets = {entrant.score.dataset for entrant in rivals}
        own = [entrant for entrant in rivals if entrant.score.correlation == correlation.id]
        counted = [entrant for entrant in own if not entrant.score.fitted]
        score = blank_score(correlation, OVERALL, None)
        score = replace(score, n_datasets=len(counted), of_datasets=len(datasets))
        if counted:
            overall.append(_average(score, counted))
        elif datasets:
            reason = "was fitted on all its datasets" if own else "applies to no measured dataset"
            overall.append(Entrant(replace(score, reason=reason)))
    return [entrant.score for entrant in _ranked(overall, rank_by)]


def _mean(values: Iterable[float | None]) -> float | None:
    known = [value for value in values if value is not None]
    return float(np.mean(known)) if known else None


def _average(score: Score, counted: Sequence[Entrant]) -> Entrant:
    parts = [entrant.score for entrant in counted]
    score = replace(
        score,
        n=sum(part.n for part in parts),
        n_scored=sum(part.n_scored for part in parts),
        aad=_mean(part.aad for part in parts),
        rms=_mean(part.rms for part in parts),
        bias=_mean(part.bias for part in parts),
        within_30=_mean(part.within_30 for part in parts),
        out_of_range=_mean(part.out_of_range for part in parts),
        outcome="scored" if all(part.outcome == "scored" for part in parts) else "failed",
        reason=next((part.reason for part in parts if part.reason), None),
    )
    covers = tuple(part.dataset for part in parts)
    if len(counted) == 1:
        return Entrant(replace(score, resampled=parts[0].resampled), counted[0].replicates, covers)
    # Laboratories differ more than series do, so each replicate draws the datasets as well.
    weights = bootstrap.draw_counts(len(counted), (len(counted),))
    within = np.column_stack(
        [
            np.full(bootstrap.REPLICATES, entrant.score.aad, float)
            if entrant.replicates is None
            else entrant.replicates
            for entrant in counted
        ]
    )
    weights[np.isnan(within)] = 0
    with np.errstate(invalid="ignore"):
        replicates = (weights * np.nan_to_num(within)).sum(axis=1) / weights.sum(axis=1)
    return Entrant(replace(score, resampled="datasets"), replicates, covers)


def _ranked(entrants: Sequence[Entrant], rank_by: str) -> list[Entrant]:
    """Failures rank last; then fewer datasets rank below more; only then does the error count."""

    def key(entrant: Entrant) -> tuple[bool, int, float, str]:
        score, error = entrant.score, getattr(entrant.score, rank_by)
        return (
            score.outcome == "failed",
            -len(entrant.covers),
            np.inf if error is None else round(RANK_KEYS[rank_by](error), _TIE_DIGITS),
            score.correlation,
        )

    ranked = [entrant for entrant in entrants if entrant.score.outcome == "skipped"]
    field = sorted((e for e in entrants if e.score.outcome != "skipped"), key=key)
    for method in dict.fromkeys(entrant.score.method for entrant in field):
        league = [entrant for entrant in field if entrant.score.method == method]
        leader = league[0]
        for rank, entrant in enumerate(league, 1):
            low, high = bootstrap.interval(entrant.replicates)
            same_points = entrant.score.outcome == "scored" and entrant.covers == leader.covers
            tied = same_points and bootstrap.indistinguishable(
                entrant.replicates, leader.replicates
            )
            score = replace(entrant.score, rank=rank, aad_low=low, aad_high=high, tied=tied)
            ranked.append(replace(entrant, score=score))
    return ranked
