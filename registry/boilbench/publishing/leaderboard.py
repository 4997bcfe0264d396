"""The leaderboard's content: every built-in correlation on every dataset."""

from __future__ import annotations

import json
import logging
from dataclasses import dataclass, replace
from pathlib import Path

from boilbench.datasets import files
from boilbench.datasets.card import OVERALL, Card
from boilbench.datasets.catalog import Dataset, all_datasets
from boilbench.registry import built_in_correlations
from boilbench.scoring.gathering import Gathered, gather
from boilbench.scoring.results import COLUMNS, Record, Score, in_order
from boilbench.scoring.run import run
from boilbench.scoring.selection import Selection
from boilbench.support.errors import BoilbenchError
from boilbench.support.locations import workspace
from boilbench.tasks import all_tasks

RESULTS_FORMAT = 1
JSON_NAME = "leaderboard.json"
_DECIMALS = 5  # enough that rounding again for display agrees with the terminal
# The first release wrote the format without these, and can still read it with them.
_LATER_COLUMNS = (
    *("range_stated", "n_in_range", "aad_in_range", "rms_in_range", "leader_aad", "log_error"),
    *("ranked_by", "rank_error", "rank_low", "rank_high", "n_independent"),
)


@dataclass(frozen=True)
class Leaderboard:
    datasets: list[Record]  # id, task, status, version and sha256
    scores: list[Score]

    def dataset(self, id: str) -> Record | None:
        return next((entry for entry in self.datasets if entry["id"] == id), None)


@dataclass(frozen=True)
class Computed:
    leaderboard: Leaderboard
    datasets: list[Dataset]
    skipped: list[str]  # remote datasets whose rows could not be computed, and so were carried over

    @property
    def cards(self) -> dict[str, Card]:
        return {dataset.id: dataset.card for dataset in self.datasets}


def leaderboard_folder() -> Path:
    return workspace() / "leaderboard"


def parse_leaderboard(content: str | bytes, source: str) -> Leaderboard:
    try:
        stored = json.loads(content)
        if stored["format"] != RESULTS_FORMAT:
            raise BoilbenchError(f"{source}: format {stored['format']} needs a newer boilbench")
        datasets = [{name: entry[name] for name in _DATASET_KEYS} for entry in stored["datasets"]]
        return Leaderboard(datasets, [_migrated(row) for row in stored["scores"]])
    except BoilbenchError:
        raise
    except (ValueError, KeyError, TypeError, RecursionError) as error:
        raise BoilbenchError(
            f"{source} is stale or damaged ({type(error).__name__}: {error}). Restore it from "
            "version control, or delete it, then run `boilbench publish`."
        ) from None


def _migrated(row: Record) -> Score:
    """Every stored value stays as it is; what an earlier release did not compute is unknown."""
    complete: Record = dict.fromkeys(_LATER_COLUMNS) | row
    return Score(**{name: complete[name] for name in COLUMNS})


def stored_leaderboard() -> Leaderboard | None:
    path = leaderboard_folder() / JSON_NAME
    return parse_leaderboard(path.read_bytes(), str(path)) if path.is_file() else None


_DATASET_KEYS = ("id", "task", "status", "version", "sha256")


def dataset_entry(card: Card) -> Record:
    values = (card.id, card.task, card.status, card.version, card.checksum)
    return dict(zip(_DATASET_KEYS, values, strict=True))


def compute(stored: Leaderboard | None) -> Computed:
    """Without the network. Rows that need an absent remote file are taken from `stored`."""
    tasks, datasets = list(all_tasks().values()), all_datasets()
    selection = Selection(tasks, list(built_in_correlations().values()), datasets, [], False)
    results = run(selection, _without_incomplete_tasks(gather(selection)))
    absent = results.gathered.unfetched
    carried = {(dataset.card.task, dataset.id) for dataset in absent}
    published = [d for d in absent if stored and stored.dataset(d.id)]
    carried |= {(d.card.task, OVERALL) for d in published if d.card.status == "measured"}
    rows = [row for row in results.scores if _place(row) not in carried]
    rows += [row for row in (stored.scores if stored else []) if _place(row) in carried]
    entries = [dataset_entry(dataset.card) for dataset in datasets if dataset not in absent]
    # Carried rows keep the version and hash that they were computed from.
    entries += [entry for d in absent if stored and (entry := stored.dataset(d.id))]
    leaderboard = Leaderboard(
        sorted(entries, key=lambda entry: entry["id"]),
        [_rounded(row) for row in in_order(rows)],
    )
    skipped = sorted(dataset.id for dataset in absent)
    _report_skipped(skipped, leaderboard)
    return Computed(leaderboard, datasets, skipped)


def _without_incomplete_tasks(gathered: Gathered) -> Gathered:
    """A rank needs the whole field, so a dataset waits until its task's files are here too."""
    absent = {name for name, file in files.support_files().items() if not files.find_local(file)}
    waiting = [s for s in gathered.sources if absent & set(s.points.task.files.values())]
    return Gathered(
        [source for source in gathered.sources if source not in waiting],
        gathered.wanted,
        gathered.unfetched + [source.dataset for source in waiting if source.dataset],
    )


def _report_skipped(skipped: list[str], leaderboard: Leaderboard) -> None:
    outcomes = {
        "their published scores are kept, unchecked": [
            i for i in skipped if leaderboard.dataset(i)
        ],
        "they have no published scores": [i for i in skipped if not leaderboard.dataset(i)],
    }
    for outcome, ids in outcomes.items():
        if ids:
            logging.getLogger("boilbench").warning(
                "Skipped, as remote files are absent: %s; %s. `boilbench fetch` downloads them.",
                ", ".join(ids),
                outcome,
            )


def _place(score: Score) -> tuple[str, str]:
    return score.task, score.dataset


def _rounded(score: Score) -> Score:
    numbers = {name: v for name, v in score.as_record().items() if isinstance(v, float)}
    rounded: Record = {name: round(value, _DECIMALS) + 0.0 for name, value in numbers.items()}
    return replace(score, **rounded)
