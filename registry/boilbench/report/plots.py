"""Figures for a dataset: curves and parity, residuals, or predictions where it is wanted."""

from __future__ import annotations

import io
import math
from collections.abc import Iterator, Sequence
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.ticker import LogLocator, NullFormatter, StrMethodFormatter

from boilbench.arrays import Array
from boilbench.datasets.catalog import Dataset
from boilbench.points.points import Points
from boilbench.report import curves
from boilbench.report.curves import displayed
from boilbench.scoring.metrics import relative_errors
from boilbench.support.errors import BoilbenchError
from boilbench.tasks.correlation import Correlation
from boilbench.tasks.evaluation import evaluate

# Okabe and Ito's palette, less its yellow; markers and dashes tell the rest apart.
_COLOURS = ("#0072B2", "#D55E00", "#009E73", "#CC79A7", "#E69F00", "#56B4E9", "#555555")
_MARKERS = "s^DvPX<>"
_DASHES = ("-", "--", ":", "-.")
_PANEL_INCHES = (4.6, 4.0)
_MANY_POINTS = 2000
_BAND = 0.3


def _panels(count: int, title: str) -> tuple[Figure, list[Axes]]:
    columns = 2 if count == 4 else min(count, 3)
    rows = math.ceil(count / columns)
    size = (_PANEL_INCHES[0] * max(columns, 1.5), _PANEL_INCHES[1] * rows + 0.8)
    figure = Figure(figsize=size, layout="constrained")
    figure.suptitle(_literal(title), wrap=True)
    panels = [figure.add_subplot(rows, columns, index + 1) for index in range(count)]
    for panel in panels:
        panel.grid(alpha=0.25)
    return figure, panels


def _literal(text: str) -> str:
    """Matplotlib reads dollars as maths, and hides a label that starts with an underscore."""
    return (" " * text.startswith("_") + text).replace("$", r"\$")


def _legend(figure: Figure) -> None:
    entries: dict[str, Any] = {}
    for panel in figure.axes:
        handles, labels = panel.get_legend_handles_labels()
        entries |= dict(zip(labels, handles, strict=True))
    columns = int(figure.get_figwidth() // 3.0)
    figure.legend(
        entries.values(), entries, loc="outside lower center", ncols=columns, frameon=False
    )


def _scatter_style(index: int, size: int) -> dict[str, Any]:
    many = size > _MANY_POINTS
    return {
        "color": _COLOURS[index % len(_COLOURS)],
        "marker": _MARKERS[index % len(_MARKERS)],
        "markersize": 1.5 if many else 4,
        "markeredgewidth": 0,
        "linestyle": "none",
        "alpha": 0.35 if many else 0.75,
        "rasterized": many,
    }


def _line_style(index: int) -> dict[str, Any]:
    return {"color": _COLOURS[index % len(_COLOURS)], "linestyle": _DASHES[index % len(_DASHES)]}


def _scale(panel: Axes, side: str, values: Array) -> None:
    if curves.wants_log_axis(values):
        panel.set(**{f"{side}scale": "log"})
        axis = panel.xaxis if side == "x" else panel.yaxis
        narrow = np.nanmax(values) < 500 * np.nanmin(values)
        axis.set_major_locator(LogLocator(subs=(1, 2, 5) if narrow else (1,)))
        axis.set_major_formatter(StrMethodFormatter("{x:g}"))
        axis.set_minor_formatter(NullFormatter())


def _predicted(points: Points, correlations: Sequence[Correlation]) -> Iterator[tuple[str, Points]]:
    for entry in correlations:
        values = evaluate(entry, points.groups).values
        failed = int(np.isnan(values).sum())
        label = curves.label_of(entry) + (f", {failed} failed" if failed else "")
        yield _literal(label), points.with_target(values)


def overview(title: str, points: Points, correlations: Sequence[Correlation]) -> Figure:
    abscissa, views = curves.abscissa_of(points), curves.views_of(points)
    figure, panels = _panels(len(views) + 1, title)
    predicted = list(_predicted(points, correlations))
    lines = curves.curves_in(points, abscissa)
    for panel, (across, up) in zip(panels, views, strict=False):
        x, y = displayed(points, across), displayed(points, up)
        style = _scatter_style(0, len(points)) | {"color": "black", "marker": "o"}
        panel.plot(x, y, label="measured", zorder=3, **style)
        for index, (_, prediction) in enumerate(predicted):
            along, value = displayed(prediction, across), displayed(prediction, up)
            if lines is None:
                panel.plot(along, value, **_scatter_style(index, len(points)))
            for rows in lines or ():
                panel.plot(along[rows], value[rows], linewidth=1.2, **_line_style(index))
        panel.set(xlabel=curves.axis_label(across), ylabel=curves.axis_label(up))
        _scale(panel, "x", x)
        _scale(panel, "y", y)
    _parity(panels[-1], points, predicted)
    _legend(figure)
    return figure


def _parity(panel: Axes, points: Points, predicted: Sequence[tuple[str, Points]]) -> None:
    target = points.task.target
    measured = displayed(points, target)
    values = [displayed(prediction, target) for _, prediction in predicted]
    for index, ((label, _), value) in enumerate(zip(predicted, values, strict=True)):
        panel.plot(measured, value, label=label, **_scatter_style(index, len(points)))
    everything = np.concatenate([measured, *values])
    # A few wild predictions must not squeeze all the others into a corner.
    low = max(np.nanmin(everything), measured.min() / 10) / 1.1
    ends = np.array([low, min(np.nanmax(everything), measured.max() * 10) * 1.1])
    panel.plot(ends, ends, color="black", linewidth=0.8)
    panel.fill_between(ends, *np.outer([1 - _BAND, 1 + _BAND], ends), color="0.9", label="±30 %")
    for side in "xy":
        _scale(panel, side, ends)
    unit = curves.display_unit(target)
    panel.set(xlabel=f"Measured {target} [{unit}]", ylabel=f"Predicted {target} [{unit}]")
    panel.set(xlim=ends, ylim=ends)


def residuals(title: str, points: Points, correlations: Sequence[Correlation]) -> Figure:
    """The relative error against each input that varies."""
    names = curves.varying_inputs(points) or [curves.abscissa_of(points)]
    figure, panels = _panels(len(names), title)
    predicted = list(_predicted(points, correlations))
    for panel, name in zip(panels, names, strict=True):
        x = displayed(points, name)
        for index, (label, prediction) in enumerate(predicted):
            errors = 100 * relative_errors(prediction.measured, points.measured)
            panel.plot(x, errors, label=label, **_scatter_style(index, len(points)))
        panel.axhspan(-100 * _BAND, 100 * _BAND, color="0.9", zorder=0, label="±30 %")
        panel.axhline(0, color="black", linewidth=0.8)
        if panel.get_ylim()[1] > 300:
            panel.set_yscale("symlog", linthresh=100, linscale=2)
            panel.set_ylim(bottom=-105)
            panel.yaxis.set_major_formatter(StrMethodFormatter("{x:g}"))
        panel.set(xlabel=curves.axis_label(name), ylabel="(predicted − measured) / measured [%]")
        _scale(panel, "x", x)
    _legend(figure)
    return figure


def predictions(dataset: Dataset, correlations: Sequence[Correlation]) -> Figure:
    sweeps = list(curves.predicted_curves(dataset, correlations))
    if not any(sweep.predictions for sweep in sweeps):
        raise BoilbenchError(
            f"{dataset.id} has no points, and no conditions to predict these over."
        )
    figure, panels = _panels(len(sweeps), f"{dataset.id}: predictions only, no measured points")
    for panel, predicted in zip(panels, sweeps, strict=True):
        for index, (label, values) in enumerate(predicted.predictions.items()):
            panel.plot(predicted.abscissa, values, label=_literal(label), **_line_style(index))
        target = dataset.task.target
        panel.set_title(_literal(predicted.sweep.title), fontsize="medium")
        panel.set_xlabel(curves.axis_label(predicted.sweep.against))
        panel.set_ylabel(f"Predicted {target} [{curves.display_unit(target)}]")
        panel.set_ylim(bottom=0)
    _legend(figure)
    return figure


def image(figure: Figure, suffix: str) -> bytes:
    content = io.BytesIO()
    figure.savefig(content, format=suffix.lstrip("."), dpi=130)
    return content.getvalue()
