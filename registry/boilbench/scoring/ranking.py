"""The order of rivals, and the range of ranks that the bootstrap allows each."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from boilbench.arrays import Array
from boilbench.scoring.bootstrap import rank_ranges
from boilbench.scoring.metrics import with_failures
from boilbench.scoring.results import Score

_TIE_DIGITS = 9  # scores that differ only by floating-point noise rank by id, on any machine


@dataclass(frozen=True)
class Entrant:
    score: Score
    error: float  # the measure that ranks, with failures counted
    replicates: Array | None = None  # of that error, on draws that all rivals share
    datasets: tuple[str, ...] = ()
    par: float = 0.0  # the lowest errors on those datasets, which tell easy ones from hard


def charged(scores: Sequence[Score], rank_by: str) -> tuple[Array, Array]:
    """The two parts of `with_failures`, for each score."""
    values = np.array([getattr(score, rank_by) or 0.0 for score in scores])
    return with_failures(rank_by, values, np.array([s.n_scored / s.n for s in scores]))


def rank(entrants: Sequence[Entrant], rank_by: str) -> list[Score]:
    """Best first. Fewer datasets rank below more, and one that predicts nothing comes last."""

    def position(entrant: Entrant) -> tuple[bool, int, float, str]:
        behind = round(entrant.error - entrant.par, _TIE_DIGITS)
        return not entrant.score.n_scored, -len(entrant.datasets), behind, entrant.score.correlation

    ordered = sorted(entrants, key=position)
    # Only those on the very same datasets as the first can be compared draw by draw.
    tested = {
        place: np.round(entrant.replicates, _TIE_DIGITS)
        for place, entrant in enumerate(ordered, 1)
        if entrant.replicates is not None
        and entrant.score.n_scored
        and entrant.datasets == ordered[0].datasets
    }
    ranges = {}
    if len(tested) > 1:
        places = list(tested)
        for place, (low, high) in zip(
            places, rank_ranges(np.array([*tested.values()])), strict=True
        ):
            ranges[place] = min(places[low - 1], place), max(places[high - 1], place)
    scores = []
    for place, entrant in enumerate(ordered, 1):
        best, worst = ranges.get(place, (None, None))
        scores.append(
            replace(
                entrant.score,
                rank=place,
                ranked_by=rank_by,
                rank_error=entrant.error,
                rank_low=best,
                rank_high=worst,
                tied=place in tested and (best or place) == 1,
            )
        )
    return scores
