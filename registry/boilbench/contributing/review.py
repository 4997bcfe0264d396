"""Validating datasets, and warning of what a reviewer would look for."""

from __future__ import annotations

import subprocess
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from functools import cache
from pathlib import Path

import numpy as np
import pandas as pd

from boilbench.datasets.card import Card
from boilbench.datasets.catalog import (
    CARD_NAME,
    POINTS_NAME,
    Dataset,
    dataset_folders,
    open_dataset,
)
from boilbench.datasets.loading import is_available, load_dataset
from boilbench.datasets.wanted import sweep_points
from boilbench.points.conditions import parse_conditions
from boilbench.points.points import Points
from boilbench.publishing.leaderboard import JSON_NAME, Leaderboard, parse_leaderboard
from boilbench.registry import all_correlations
from boilbench.scoring.plausibility import back_calculations, doubts
from boilbench.support.errors import BoilbenchError, UsageError, suggestion
from boilbench.support.locations import dataset_roots, workspace
from boilbench.tasks import Task

NO_CITATION = "No citation was given"
_FEWEST_DUPLICATES = 3
_DUPLICATE_DIGITS = 4  # survives conversion between units
_DEFAULT_BASES = ("origin/main", "main")


@dataclass
class Finding:
    id: str
    outcome: str = ""
    error: str | None = None
    warnings: list[str] = field(default_factory=list)


def folders_to_validate(names: Sequence[str]) -> list[Path]:
    """Each name is an id, a dataset's folder or file, or a folder of datasets."""
    registered = dataset_folders()
    if not names:
        # Points that lack a card would otherwise be passed over without a word.
        strays = [p.parent for root in dataset_roots() for p in root.glob(f"[!_.]*/{POINTS_NAME}")]
        by_id = {folder.name: folder for folder in strays} | registered
        return [by_id[id] for id in sorted(by_id)]
    folders = []
    for name in names:
        path = Path(name)
        if path.is_file() and path.name in (CARD_NAME, POINTS_NAME):
            folders.append(path.parent)
        elif path.is_dir():
            folders += sorted(card.parent for card in path.glob(f"[!_.]*/{CARD_NAME}")) or [path]
        elif name in registered:
            folders.append(registered[name])
        elif path.is_file():
            raise UsageError(f"{name} is not part of a dataset; `score --data` checks a lone file.")
        else:
            raise UsageError(f"{name}: no such dataset or path.{suggestion(name, registered)}")
    return folders


class Reviewer:
    def __init__(self, published: Leaderboard | None) -> None:
        self._published = published
        self._task_in = cache(_task_if_sound)
        self._fingerprints_in = cache(_fingerprints_if_sound)

    def review(self, folder: Path) -> Finding:
        finding = Finding(folder.resolve().name)
        try:
            dataset = open_dataset(folder)
            _check_card(dataset)
            finding.warnings += self._card_warnings(dataset.card)
            if dataset.card.status == "wanted":
                finding.outcome = "wanted"
            elif not is_available(dataset):
                finding.outcome = "card only; skipped its points, which `boilbench fetch` downloads"
            else:
                loaded = load_dataset(dataset)
                finding.outcome = f"{len(loaded.every_row)} rows, {len(loaded.scored)} scored"
                finding.warnings += [note.for_a_card() for note in doubts(loaded.scored)[0]]
                finding.warnings += back_calculations(loaded.scored)
                finding.warnings += self._duplicates(dataset, loaded.every_row)
        except BoilbenchError as error:
            finding.outcome, finding.error = "FAILED", str(error)
        return finding

    def _card_warnings(self, card: Card) -> Iterator[str]:
        if card.citation.text == NO_CITATION:
            yield "it has no citation; add one to its card"
        before = self._published.dataset(card.id) if self._published else None
        if before and before["sha256"] != card.checksum and card.version <= before["version"]:
            yield f"its points changed, but its version is still {card.version}"

    def _duplicates(self, dataset: Dataset, points: Points) -> Iterator[str]:
        own = _fingerprints(points)
        for id, folder in dataset_folders().items():
            if id == dataset.id or self._task_in(folder) is not points.task:
                continue
            if (other := self._fingerprints_in(folder)) is not None:
                count = int(own.isin(other).sum())
                if count >= min(_FEWEST_DUPLICATES, len(points)):
                    yield f"{count} of its points duplicate points of {id}"


def _check_card(dataset: Dataset) -> None:
    card, known = dataset.card, all_correlations()
    try:
        parse_conditions(dataset.task, card.conditions)
        for sweep in card.wanted.sweeps if card.wanted else ():
            sweep_points(dataset, sweep)
        for id in (score.correlation for score in card.reported):
            if id not in known:
                raise BoilbenchError(f"reported: '{id}' is not registered.{suggestion(id, known)}")
    except BoilbenchError as error:
        raise BoilbenchError(f"{dataset.card_path}: {error}") from None


def _task_if_sound(folder: Path) -> Task | None:
    try:
        return open_dataset(folder).task
    except BoilbenchError:
        return None  # its own review says why


def _fingerprints_if_sound(folder: Path) -> pd.Index[str] | None:
    try:
        dataset = open_dataset(folder)
        return _fingerprints(load_dataset(dataset).every_row) if is_available(dataset) else None
    except BoilbenchError:
        return None


def _fingerprints(points: Points) -> pd.Index[str]:
    """The target, its abscissa and, where a task requires them, its other numbers."""
    task = points.task
    sole = [names[0] for names in task.metadata["requires"] if len(names) == 1]
    numbers = [name for name in sole if points.frame[name].dtype.kind == "f"]
    columns = np.column_stack([points.column(n) for n in (task.target, task.abscissa, *numbers)])
    return pd.Index(
        [" ".join(f"{v:.{_DUPLICATE_DIGITS}g}" for v in row) for row in columns.tolist()]
    )


def leaderboard_at(revision: str | None) -> Leaderboard | None:
    """As committed there. By default on the main branch, and None if there is no such thing."""
    for candidate in [revision] if revision else _DEFAULT_BASES:
        name = f"{candidate}:./leaderboard/{JSON_NAME}"
        try:
            shown = subprocess.run(
                ["git", "show", "--end-of-options", name], cwd=workspace(), capture_output=True
            )
        except FileNotFoundError:
            break
        if shown.returncode == 0:
            return parse_leaderboard(shown.stdout, name)
    if revision:
        raise UsageError(f"git finds no leaderboard at '{revision}'.")
    return None
