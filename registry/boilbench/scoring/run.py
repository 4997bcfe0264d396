"""Filling the results table for a selection and its points."""

from __future__ import annotations

from dataclasses import dataclass

import pandas as pd

from boilbench.datasets.catalog import Dataset
from boilbench.datasets.wanted import paper_correlations
from boilbench.scoring.gathering import Gathered
from boilbench.scoring.metrics import RANK_KEYS
from boilbench.scoring.ranking import Score, blank_record, score_overall, score_points
from boilbench.scoring.results import Record, results_table
from boilbench.scoring.selection import Selection
from boilbench.support.errors import UsageError


@dataclass(frozen=True)
class Results:
    table: pd.DataFrame
    selection: Selection
    gathered: Gathered


def run(selection: Selection, gathered: Gathered, rank_by: str = "aad") -> Results:
    if rank_by not in RANK_KEYS:
        raise UsageError(f"Cannot rank by '{rank_by}': choose one of {', '.join(RANK_KEYS)}.")
    records: list[Record] = []
    for task in selection.tasks:
        correlations = selection.correlations_of(task)
        sources = [source for source in gathered.sources if source.points.task is task]
        scores: list[Score] = []
        for source in sources:
            scored = score_points(correlations, source.points, source.id, source.status, rank_by)
            records += [_with_reported(score.record, source.dataset) for score in scored]
            scores += scored
        measured = sum(source.status == "measured" for source in sources)
        if measured > 1 or not selection.datasets_named:
            records += [score.record for score in score_overall(correlations, scores, rank_by)]
    selected = {correlation.id for correlation in selection.correlations}
    for dataset in gathered.wanted:
        records += [
            _with_reported(blank_record(entry, dataset.id, "wanted"), dataset)
            | {"outcome": "wanted", "reason": "its points await digitising"}
            for entry in paper_correlations(dataset)
            if entry.id in selected
        ]
    return Results(results_table(records), selection, gathered)


def _with_reported(record: Record, dataset: Dataset | None) -> Record:
    for reported in dataset.card.reported if dataset else ():
        if reported.correlation == record["correlation"]:
            return record | reported.as_columns()
    return record
