"""What can be said and drawn for a dataset whose points nobody has digitised."""

from __future__ import annotations

import shlex

import numpy as np
import pandas as pd

from boilbench.datasets.card import Figure, Sweep
from boilbench.datasets.catalog import Dataset, find_paper
from boilbench.datasets.files import find_support_file
from boilbench.points.conditions import parse_conditions
from boilbench.points.frames import table_from_frame
from boilbench.points.points import Points
from boilbench.points.validation import validate
from boilbench.quantities.vocabulary import quantities
from boilbench.registry import all_correlations
from boilbench.tasks.correlation import Correlation

_SWEEP_POINTS = 61


def import_command(dataset: Dataset, figure: Figure) -> str:
    """The command for one figure; the digitiser fills in what is in capitals."""
    words = ["boilbench", "import", "FILE", "--id", dataset.id, "--figure", figure.name]
    known = {figure.x, figure.y, figure.curves, *figure.conditions, *dataset.card.conditions}
    # Otherwise it must be joined with another figure's points, in a table with its own headers.
    stands_alone = all(known & set(names) for names in dataset.task.metadata["requires"])
    if stands_alone:
        words += ["--column", _with_unit(figure.x), "--column", _with_unit(figure.y)]
        words += ["--series-as", _with_unit(figure.curves)] if figure.curves else []
    for name, value in figure.conditions.items():
        words += ["--set", f"{name}={value}"]
    if dataset.card.wanted and figure is not dataset.card.wanted.figures[0]:
        words.append("--append" if stands_alone else "--overwrite")
    return shlex.join([*words, "--by", "YOUR NAME"])


def _with_unit(name: str) -> str:
    return f"{name} [UNIT]" if name in quantities() else name


def how_to_supply(dataset: Dataset) -> str:
    figures = dataset.card.wanted.figures if dataset.card.wanted else []
    return "\n".join(
        [
            f"{dataset.id} is wanted: its points exist only in figures that nobody has digitised.",
            f"Source: {dataset.card.citation}",
            "To supply them, digitise the markers with WebPlotDigitizer or Engauge, then run",
            *(f"  {import_command(dataset, figure)}" for figure in figures),
            f"`boilbench show {dataset.id}` describes each figure.",
        ]
    )


def paper_correlations(dataset: Dataset) -> list[Correlation]:
    """Those that its paper tests, in the paper's order."""
    card = dataset.card
    ids = find_paper(card.paper).correlations if card.paper else []
    ids = [*ids, *(score.correlation for score in card.reported)]
    known = all_correlations()
    return [
        known[id] for id in dict.fromkeys(ids) if id in known and known[id].task is dataset.task
    ]


def sweep_points(dataset: Dataset, sweep: Sweep) -> Points:
    """Conditions to predict at. They hold no measurement."""
    columns = {}
    for name, ends in {sweep.against: (sweep.start, sweep.stop), **sweep.linear}.items():
        start, stop = (parse_conditions(dataset.task, {name: end})[name] for end in ends)
        columns[name] = np.linspace(float(start), float(stop), _SWEEP_POINTS)
    conditions = {**dataset.card.conditions, **sweep.conditions}
    shared = {name: value for name, value in conditions.items() if name not in columns}
    table = table_from_frame(pd.DataFrame(columns))
    return validate(dataset.task, table, shared, measured=False, find_file=find_support_file)
