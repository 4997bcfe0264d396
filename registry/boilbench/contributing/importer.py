"""Writing a dataset folder from a user's file: a new one, a wanted one, or one more figure."""

from __future__ import annotations

import hashlib
import os
import re
import shutil
import tempfile
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import Any

from boilbench.contributing.merging import agrees, joined, with_columns, without_column
from boilbench.contributing.review import NO_CITATION
from boilbench.datasets.card import CARD_FORMAT, ID_PATTERN, Card, parse_model
from boilbench.datasets.catalog import (
    CARD_NAME,
    POINTS_NAME,
    Dataset,
    dataset_folders,
    find_dataset,
    open_dataset,
)
from boilbench.datasets.loading import load_dataset
from boilbench.datasets.points_file import format_points, read_points
from boilbench.points.conditions import parse_conditions, require_column, tasks_that_fit
from boilbench.points.table import Table
from boilbench.points.validation import for_task, validate
from boilbench.support.errors import BoilbenchError, UsageError
from boilbench.support.locations import workspace
from boilbench.support.writing import replace_folder
from boilbench.support.yaml_files import dump
from boilbench.tasks import Task, all_tasks, find_task

_PROVENANCE = "digitiser-v{version}.json"


@dataclass(frozen=True)
class Submission:
    """What the contributor says about the points."""

    id: str
    task: str | None = None
    conditions: dict[str, str] = field(default_factory=dict)
    title: str | None = None
    citation: str | None = None
    doi: str | None = None
    licence: str | None = None
    origin: str | None = None
    figure: str | None = None
    by: str | None = None
    doubt: str | None = None
    append: bool = False
    overwrite: bool = False


def import_table(table: Table, submission: Submission) -> Dataset:
    """The folder is built and validated elsewhere, and moved in whole or not at all."""
    target = _target(submission.id)
    existing = _existing(submission, target)
    task = _task(table, submission, existing)
    table = for_task(table, task)
    if "row_id" in table.frame:  # the dataset gives its rows their ids
        table = without_column(table, "row_id")
    parse_conditions(task, submission.conditions)
    typed = {require_column(task, name): text for name, text in submission.conditions.items()}
    if existing is None:
        validate(task, table, typed)
        points, conditions = table, typed
    else:
        points, conditions = _merge(existing, with_columns(table, typed), submission)
    content = format_points(points).encode()
    card = _card(submission, existing, task, table)
    card |= {"conditions": conditions, "sha256": hashlib.sha256(content).hexdigest()}
    card["assumed"] = {k: v for k, v in card.get("assumed", {}).items() if k in conditions}
    checked = parse_model(Card, card, "the new card")
    with tempfile.TemporaryDirectory() as scratch:
        folder = Path(scratch) / submission.id
        if existing:
            stale = [] if submission.append else [_PROVENANCE.format(version="*")]
            shutil.copytree(
                existing.folder,
                folder,
                ignore=shutil.ignore_patterns(*stale),
                copy_function=shutil.copyfile,
            )
            folder.chmod(0o755)  # the source may be a read-only installation
        folder.mkdir(exist_ok=True)
        (folder / POINTS_NAME).write_bytes(content)
        (folder / CARD_NAME).write_bytes(
            dump(checked.model_dump(mode="json", exclude_defaults=True)).encode()
        )
        if table.provenance:
            (folder / _PROVENANCE.format(version=checked.version)).write_bytes(table.provenance)
        try:
            load_dataset(open_dataset(folder))
        except BoilbenchError as error:
            raise BoilbenchError(str(error).replace(scratch + os.sep, "")) from None
        replace_folder(folder, target)
    return open_dataset(target)


def _target(id: str) -> Path:
    if not re.fullmatch(ID_PATTERN, id) or len(id) > 80:
        raise UsageError(
            f"'{id[:90]}' is not a valid id: use up to 80 lower-case letters, digits and hyphens, "
            "as in author2024-fluid."
        )
    target = workspace() / "datasets" / id
    if target.is_symlink():
        raise BoilbenchError(f"{target} is a link, and import writes only inside datasets/.")
    return target


def _existing(submission: Submission, target: Path) -> Dataset | None:
    id = submission.id
    if submission.append and submission.overwrite:
        raise UsageError("Choose one of --append and --overwrite.")
    if id not in dataset_folders():
        if submission.append:
            find_dataset(id)  # raises, with the nearest id
        if target.exists() and not submission.overwrite:
            raise BoilbenchError(f"{target} exists already; --overwrite replaces it.")
        return None
    dataset = find_dataset(id)
    if dataset.card.remote:
        raise BoilbenchError(f"{id} is a remote dataset, so its points are not kept here.")
    if dataset.card.status != "wanted" and not (submission.append or submission.overwrite):
        raise BoilbenchError(
            f"{id} exists already: --append adds these points, --overwrite replaces its own."
        )
    return dataset


def _task(table: Table, submission: Submission, existing: Dataset | None) -> Task:
    if existing and submission.task not in (None, existing.card.task):
        raise UsageError(f"{existing.id} belongs to {existing.card.task}, not {submission.task}.")
    if existing or submission.task:
        return existing.task if existing else find_task(str(submission.task))
    fitting = tasks_that_fit([*table.frame, *submission.conditions])
    if len(fitting) != 1:
        raise UsageError(f"Name the task (--task): one of {', '.join(all_tasks())}.")
    return fitting[0]


def _merge(existing: Dataset, new: Table, submission: Submission) -> tuple[Table, dict[str, str]]:
    """The points to store, and the conditions that still hold for all of them."""
    card, task = existing.card, existing.task
    shared, varying = dict(card.conditions), {}
    for name in card.conditions.keys() & set(new.frame):
        if agrees(task, new, name, card.conditions[name]):
            new = without_column(new, name)
        elif card.status == "wanted" and name not in card.assumed:
            raise BoilbenchError(
                f"{new.source}: {name} differs from the card's {card.conditions[name]}. "
                f"If the card is wrong, correct {existing.card_path} first."
            )
        else:
            varying[name] = shared.pop(name)
    validate(task, new, shared)  # now, while faults still point into the user's own file
    if not submission.append or card.status == "wanted":
        return _labelled(new, submission.figure), shared
    load_dataset(existing)  # altered points must not get a fresh checksum
    old = with_columns(
        for_task(read_points(existing.points_path), task), dict(sorted(varying.items()))
    )
    if "series" not in old.frame:
        old = _labelled(old, (card.origin and card.origin.location) or f"v{card.version}")
    return joined(old, _labelled(new, submission.figure or f"v{card.version + 1}")), shared


def _labelled(table: Table, figure: str | None) -> Table:
    """Curves from two figures may share a name, and must stay two series."""
    if figure is None:
        return table
    names = table.frame.get("series", [None] * len(table.frame))
    labels = [f"{figure}: {name}" if isinstance(name, str) else figure for name in names]
    rest = table.frame.drop(columns="series", errors="ignore")
    rest.insert(0, "series", labels)
    return replace(table, frame=rest)


def _card(
    submission: Submission, existing: Dataset | None, task: Task, table: Table
) -> dict[str, Any]:
    card: dict[str, Any] = {
        "format": CARD_FORMAT,
        "id": submission.id,
        "version": 0,
        "task": task.id,
        "title": submission.id,
        "citation": {"text": NO_CITATION},
    }
    if existing:
        card = existing.card.model_dump(exclude_defaults=True)
    stated = {"title": submission.title, "licence": submission.licence, "doubt": submission.doubt}
    card |= {name: value for name, value in stated.items() if value}
    if submission.citation:
        card["citation"] = {"text": submission.citation}
    if submission.doi:
        card["citation"]["doi"] = re.sub(r"^(https?://(dx\.)?doi\.org/|doi:)", "", submission.doi)
    digitised = table.provenance or "wanted" in card or (submission.figure or "").startswith("Fig")
    origin = card.get("origin", {}) if submission.append else {}
    origin["kind"] = (
        submission.origin or origin.get("kind") or ("digitised-figure" if digitised else "unstated")
    )
    for key, addition in (("location", submission.figure), ("by", submission.by)):
        if addition and addition not in origin.get(key, "").split("; "):
            origin[key] = "; ".join(filter(None, [origin.get(key), addition]))
    status = "provisional" if card.get("doubt") else "measured"
    return card | {"version": card["version"] + 1, "status": status, "origin": origin}
