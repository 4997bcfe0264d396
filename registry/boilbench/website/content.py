"""What the pages are made from: the results table, the cards, and whatever points are here."""

from __future__ import annotations

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from boilbench.datasets.card import Paper
from boilbench.datasets.catalog import Dataset, all_papers
from boilbench.datasets.loading import Loaded, is_available, load_dataset
from boilbench.properties.fluids.catalog import find_components, system_name
from boilbench.publishing.leaderboard import Leaderboard, compute, stored_leaderboard
from boilbench.registry import built_in_correlations
from boilbench.report.scores import grouped
from boilbench.scoring.ranking import Score, score_overall
from boilbench.scoring.results import Record
from boilbench.tasks import Task
from boilbench.tasks.correlation import Correlation


@dataclass(frozen=True)
class FoundingSystem:
    name: str
    papers: list[Paper]
    own: list[Dataset]  # from its papers
    beside: list[Dataset]  # of the same fluids, from other laboratories


@dataclass(frozen=True)
class Content:
    leaderboard: Leaderboard
    datasets: dict[str, Dataset]

    @classmethod
    def compute(cls) -> Content:
        computed = compute(stored_leaderboard())
        return cls(computed.leaderboard, {d.id: d for d in computed.datasets})

    @cached_property
    def loaded(self) -> dict[str, Loaded]:
        return {id: load_dataset(d) for id, d in self.datasets.items() if is_available(d)}

    def scores(self, **equal: str | None) -> list[Record]:
        rows = self.leaderboard.scores
        return [row for row in rows if all(row[key] == value for key, value in equal.items())]

    def datasets_of(self, task: Task) -> list[Dataset]:
        return [dataset for dataset in self.datasets.values() if dataset.task is task]

    def correlations_of(self, task: Task) -> list[Correlation]:
        return [entry for entry in built_in_correlations().values() if entry.task is task]

    def size(self, dataset: Dataset) -> int:
        if dataset.id in self.loaded:
            return len(self.loaded[dataset.id].scored)
        return dataset.card.remote.n if dataset.card.remote else 0

    def fluid(self, dataset: Dataset) -> str:
        """In one spelling, however the card has it. Several fluids make one entry."""
        names = [dataset.card.conditions.get("fluid")]
        if dataset.id in self.loaded and "fluid" in (frame := self.loaded[dataset.id].scored.frame):
            names = list(frame["fluid"].dropna().unique())
        systems = {system_name(find_components(name)) for name in names if name}
        return ", ".join(sorted(systems)) or "unnamed fluid"

    def fluids(self, datasets: list[Dataset]) -> list[str]:
        return sorted(set(map(self.fluid, datasets)), key=str.casefold)

    def rankings_by_fluid(self, task: Task, method: str | None) -> dict[str, list[Record]]:
        """The overall rank's rules on one fluid's datasets, with the worst of them as `worst`."""
        rows = [
            row | {"fluid": self.fluid(self.datasets[row["dataset"]])}
            for row in self.scores(task=task.id, method=method, status="measured")
            if row["rank"]
        ]
        rankings = {}
        for (fluid,), own in grouped(rows, "fluid").items():
            scores = [Score({**row, **_nan_for_none(row)}) for row in own]
            overall = [s.record for s in score_overall(self.correlations_of(task), scores, "aad")]
            ranked = [row for row in overall if "rank" in row and row["n_scored"]]
            for row in ranked:
                counted = [
                    r for r in own if r["correlation"] == row["correlation"] and not r["fitted"]
                ]
                row |= {"worst": max(r["aad"] or 0 for r in counted), "tied": False}
            if ranked:
                rankings[fluid] = sorted(ranked, key=lambda row: row["rank"])
        return dict(sorted(rankings.items(), key=lambda item: -item[1][0]["of_datasets"]))

    def founding_systems(self) -> list[FoundingSystem]:
        """A paper's dataset is of the system named for its fluid, else of the paper's last."""
        papers = all_papers()
        own: dict[str, list[Dataset]] = {name: [] for paper in papers for name in paper.systems}
        for paper in papers:
            for dataset in self.datasets_from(paper):
                fluid = self.fluid(dataset)
                own[fluid if fluid in paper.systems else paper.systems[-1]].append(dataset)
        others = [dataset for dataset in self.datasets.values() if not dataset.card.paper]
        systems = [
            FoundingSystem(
                name,
                [paper for paper in papers if name in paper.systems],
                datasets,
                [other for other in others if self.fluid(other) in map(self.fluid, datasets)],
            )
            for name, datasets in own.items()
        ]
        return sorted(systems, key=lambda system: (-len(system.papers), system.name.casefold()))

    def datasets_from(self, paper: Paper) -> list[Dataset]:
        return [dataset for dataset in self.datasets.values() if dataset.card.paper == paper.id]


def _nan_for_none(row: Record) -> Record:
    return {name: np.nan for name in ("aad", "rms", "bias", "within_30") if row[name] is None}
