"""The overall scores of rivals, which follow from their scores on each dataset."""

from __future__ import annotations

import math
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import replace
from statistics import fmean

import numpy as np

from boilbench.arrays import Array
from boilbench.datasets.card import OVERALL
from boilbench.scoring.bootstrap import FEWEST_LABORATORIES, FEWEST_POINTS, draw_counts, interval
from boilbench.scoring.ranking import Entrant, charged, rank
from boilbench.scoring.results import Score
from boilbench.scoring.trials import Trial, aad_on


def in_overall(scores: Iterable[Score]) -> list[Score]:
    """The scores on measured datasets, without tiny datasets where there are larger ones."""
    measured = [score for score in scores if score.status == "measured" and score.rank]
    return [score for score in measured if score.n >= FEWEST_POINTS] or measured


def score_overall(
    scores: Sequence[Score], laboratories: Mapping[str, str], rank_by: str
) -> list[Score]:
    """Datasets count equally, except any that a correlation was fitted on. Best first."""
    usable = sorted(in_overall(scores), key=lambda score: score.dataset)
    if not usable:
        return []
    parts, penalties = charged(usable, rank_by)
    lowest: dict[str, float] = {}
    for score, error in zip(usable, (np.abs(parts) + penalties).tolist(), strict=True):
        lowest[score.dataset] = min(lowest.get(score.dataset, math.inf), error)
    entrants, skipped = [], []
    draws: dict[tuple[str, ...], Array] = {}
    for id, example in {score.correlation: score for score in scores}.items():
        own = [score for score in usable if score.correlation == id]
        counted = [score for score in own if not score.fitted]
        blank = Score(
            task=example.task,
            method=example.method,
            dataset=OVERALL,
            correlation=id,
            outcome="skipped",
            unchecked=example.unchecked,
            range_stated=example.range_stated,
            n_datasets=len(counted),
            of_datasets=len(lowest),
        )
        if not counted:
            reason = (
                "was fitted on all its datasets" if own else "applies to no dataset that counts"
            )
            skipped.append(replace(blank, reason=reason))
            continue
        datasets = tuple(score.dataset for score in counted)
        origins = [laboratories[dataset] for dataset in datasets]
        if datasets not in draws:
            draws[datasets] = _draw_laboratories(origins)
        average = replace(_average(blank, counted), n_independent=len(set(origins)))
        entrant = _enter(average, counted, draws[datasets], rank_by)
        entrants.append(
            replace(entrant, datasets=datasets, par=fmean(map(lowest.__getitem__, datasets)))
        )
    return rank(entrants, rank_by) + skipped


def _draw_laboratories(origins: Sequence[str]) -> Array:
    """[replicate, dataset]: how often it is drawn. A laboratory brings all of its datasets."""
    numbers = {name: number for number, name in enumerate(dict.fromkeys(origins))}
    return draw_counts(len(numbers), (len(numbers),))[:, [numbers[name] for name in origins]]


def _mean(values: Iterable[float | None]) -> float | None:
    known = [value for value in values if value is not None]
    return fmean(known) if known else None


def _average(blank: Score, parts: Sequence[Score]) -> Score:
    return replace(
        blank,
        n=sum(part.n for part in parts),
        n_scored=sum(part.n_scored for part in parts),
        aad=_mean(part.aad for part in parts),
        rms=_mean(part.rms for part in parts),
        bias=_mean(part.bias for part in parts),
        within_30=_mean(part.within_30 for part in parts),
        log_error=_mean(part.log_error for part in parts),
        out_of_range=_mean(part.out_of_range for part in parts),
        n_in_range=sum(part.n_in_range or 0 for part in parts) if blank.range_stated else None,
        aad_in_range=_mean(part.aad_in_range for part in parts),
        rms_in_range=_mean(part.rms_in_range for part in parts),
        outcome="failed" if any(part.n_failed for part in parts) else "scored",
        reason=next((part.reason for part in parts if part.reason), None),
    )


def _enter(score: Score, counted: Sequence[Score], draws: Array, rank_by: str) -> Entrant:
    parts, penalties = charged(counted, rank_by)
    error = float(abs(parts.mean()) + penalties.mean())
    laboratories = score.n_independent or 0
    if laboratories < 2 or counted[0].n < FEWEST_POINTS:
        return Entrant(score, error)
    known = np.array([part.aad is not None for part in counted], float)
    with np.errstate(invalid="ignore"):
        low, high = interval(draws @ [part.aad or 0.0 for part in counted] / (draws @ known))
    score = replace(score, aad_low=low, aad_high=high, resampled="laboratories")
    if laboratories < FEWEST_LABORATORIES:
        return Entrant(score, error)
    return Entrant(score, error, (np.abs(draws @ parts) + draws @ penalties) / draws.sum(axis=1))


def beside_the_leader(ranking: Sequence[Score], trials: Sequence[Trial]) -> list[Score]:
    """Gives each that covers only a part the error of rank 1 there, with the same weights."""
    if not ranking or not ranking[0].rank:
        return list(ranking)
    first = ranking[0]
    datasets = {score.dataset for score in in_overall(trial.score for trial in trials)}
    trials = [trial for trial in trials if trial.score.dataset in datasets]
    leaders = {t.score.dataset: t for t in trials if t.score.correlation == first.correlation}

    def compared(score: Score) -> Score:
        own = [trial for trial in trials if trial.score.correlation == score.correlation]
        own = [trial for trial in own if trial.score.n_covered and not trial.score.fitted]
        if not own or (score.n_covered == score.n and score.n_datasets == score.of_datasets):
            return score
        errors = []
        for trial in own:
            leader = leaders[trial.score.dataset]
            if leader.errors is None or leader.score.fitted:
                return score  # rank 1 has no fair score on these points
            errors.append(aad_on(trial.covered, leader.errors))
        return replace(score, leader_aad=fmean(errors))

    return [first, *map(compared, ranking[1:])]
