"""Filling the results table for a selection and its points."""

from __future__ import annotations

from dataclasses import dataclass, replace
from functools import cached_property

import pandas as pd

from boilbench.datasets.catalog import Dataset
from boilbench.datasets.wanted import paper_correlations
from boilbench.scoring.gathering import Gathered
from boilbench.scoring.metrics import RANK_KEYS
from boilbench.scoring.ranking import Entrant, blank_score, score_overall, score_points
from boilbench.scoring.results import Score, in_order, results_table
from boilbench.scoring.selection import Selection
from boilbench.support.errors import UsageError
from boilbench.tasks.correlation import Correlation


@dataclass(frozen=True)
class Results:
    scores: list[Score]
    selection: Selection
    gathered: Gathered

    @cached_property
    def table(self) -> pd.DataFrame:
        return results_table(self.scores)


def run(selection: Selection, gathered: Gathered, rank_by: str = "aad") -> Results:
    if rank_by not in RANK_KEYS:
        raise UsageError(f"Cannot rank by '{rank_by}': choose one of {', '.join(RANK_KEYS)}.")
    scores: list[Score] = []
    for task in selection.tasks:
        correlations = selection.correlations_of(task)
        sources = [source for source in gathered.sources if source.points.task is task]
        entrants: list[Entrant] = []
        for source in sources:
            scored = score_points(correlations, source.points, source.id, source.status, rank_by)
            scores += [_with_reported(entrant.score, source.dataset) for entrant in scored]
            entrants += scored
        measured = sum(source.status == "measured" for source in sources)
        if measured > 1 or not selection.datasets_named:
            scores += score_overall(correlations, entrants, rank_by)
    selected = {correlation.id for correlation in selection.correlations}
    for dataset in gathered.wanted:
        scores += [_awaited(e, dataset) for e in paper_correlations(dataset) if e.id in selected]
    return Results(in_order(scores), selection, gathered)


def _awaited(correlation: Correlation, dataset: Dataset) -> Score:
    score = _with_reported(blank_score(correlation, dataset.id, "wanted"), dataset)
    return replace(score, outcome="wanted", reason="its points await digitising")


def _with_reported(score: Score, dataset: Dataset | None) -> Score:
    for paper in dataset.card.reported if dataset else ():
        if paper.correlation == score.correlation:
            return replace(
                score,
                reported_rms=paper.rms,
                reported_aad=paper.aad,
                reported_largest=paper.largest,
            )
    return score
