"""Markers are taken from the drawing, however a program paints them, and nothing else is."""

import json

import matplotlib
import numpy as np
import pytest
from matplotlib.figure import Figure
from matplotlib.patches import PathPatch
from matplotlib.textpath import TextPath
from matplotlib.transforms import Affine2D

from drawn_figures import (
    assert_same_points,
    curves,
    frame,
    labels,
    on_page,
    plotted,
    points_of,
    saved,
    text,
    written_pdf,
)


@pytest.mark.parametrize(
    ("markers", "style"),
    [
        ("os^vD", {}),
        ("o^<>d", {"color": "k", "mfc": "none"}),
        ("*phPX", {"color": "k"}),
        ("x+1", {"color": "k"}),
        ("osD^", {"color": "k", "fillstyle": "left"}),
        ("os^", {"ls": "-", "legend": {"numpoints": 2, "frameon": False, "ncols": 3}}),
        ("os^", {"legend": {"markerscale": 2, "frameon": False}}),
    ],
)
def test_series_are_told_by_their_look_and_named_from_the_legend(
    digitise, tmp_path, markers, style
):
    series = curves(len(markers))
    figure, _ = plotted(series, markers, **style)
    assert_same_points(points_of(digitise(saved(figure, tmp_path))), series)


@pytest.mark.parametrize("seed", range(4))
def test_any_scatter_comes_back(digitise, tmp_path, seed):
    rng = np.random.default_rng(seed)
    spans = 10.0 ** rng.integers(-6, 7, (2, 1))
    series = {name: rng.uniform(-1, 3, (2, rng.integers(1, 40))) * spans for name in "ABC"}
    markers = rng.choice(list("os^vD*x+"), 3, replace=False)
    figure, _ = plotted(series, markers, ms=rng.uniform(2, 9))
    assert_same_points(points_of(digitise(saved(figure, tmp_path))), series)


def test_error_bars_fits_arrows_and_notes_are_no_points(digitise, tmp_path):
    series = curves()
    figure, axes = plotted(series)
    for x, y in series.values():
        axes.errorbar(x, y, xerr=0.5, yerr=25, fmt="none", capsize=2)
        axes.plot(x, y * 1.02, ":k")
    axes.annotate("onset", (10, 600), (14, 850), arrowprops={"arrowstyle": "-|>"})
    axes.text(18, 40, "p = 1.0 bar + x")
    axes.grid()
    assert_same_points(points_of(digitise(saved(figure, tmp_path))), series)


def test_a_last_point_with_its_curve_s_name_beside_it_is_kept_and_flagged(digitise, tmp_path):
    series = curves()
    figure, axes = plotted(series)
    axes.get_legend().remove()
    axes.set_xlim(0, 35)
    for name, (x, y) in series.items():
        axes.text(x[-1] + 1, y[-1], name, va="center")
    outcome = digitise(saved(figure, tmp_path))
    assert_same_points(points_of(outcome), series, named=False)
    assert "3 may be a key of the legend" in outcome.err


def test_outlined_letters_and_the_keys_beside_them_are_no_points(digitise, tmp_path):
    series = curves(2)
    figure, axes = plotted(series, "os", color="k")
    axes.get_legend().remove()
    for marker, height in (("o", 850), ("s", 750)):
        axes.plot(4, height, marker, color="k", zorder=5)
        letters = Affine2D().scale(0.12, 6).translate(5.5, height - 22)
        outline = letters.transform_path(TextPath((0, 0), "Wood 100.0 x", size=9))
        axes.add_patch(PathPatch(outline, fc="k", lw=0, zorder=6))
    assert_same_points(points_of(digitise(saved(figure, tmp_path))), series, named=False)


def test_panels_and_an_inset_keep_their_own_points(digitise, tmp_path):
    figure = Figure(figsize=(8, 3.5))
    left, right = figure.subplots(1, 2)
    panels = [
        left,
        right,
        right.inset_axes((0.2, 0.62, 0.4, 0.33), xticks=(0, 15, 30), xlim=(0, 30)),
    ]
    for seed, axes in enumerate(panels):
        axes.plot(*curves(1, seed=seed)["1 bar"], "o", label="1 bar")
    figure.legend(*left.get_legend_handles_labels(), loc="upper center")
    path = saved(figure, tmp_path)
    for seed in range(3):
        found = points_of(digitise(path, f"--plot {seed + 1}"))
        assert_same_points(found, curves(1, seed=seed), tolerance=0.004)


def test_markers_coloured_by_a_third_quantity_are_one_series(digitise, tmp_path):
    series = curves(1, n=15)
    figure = Figure()
    x, y = series["1 bar"]
    figure.colorbar(figure.subplots().scatter(x, y, c=y, s=20 + 3 * x))
    assert_same_points(points_of(digitise(saved(figure, tmp_path))), series, named=False)


def test_like_chooses_a_series(digitise, tmp_path):
    series = curves()
    figure, axes = plotted(series)
    figure.set_dpi(72)
    path = saved(figure, tmp_path)
    x, y = axes.transData.transform(np.array(series["2 bar"])[:, 4])
    found = points_of(digitise(path, f"--like {x},{3.4 * 72 - y}"))
    assert_same_points(found, {"2 bar": series["2 bar"]})


def test_a_covered_marker_is_flagged(digitise, tmp_path):
    series = curves(2)
    series["2 bar"][0][2], series["2 bar"][1][2] = np.array(series["1 bar"])[:, 2] + 0.05
    with matplotlib.rc_context({"pdf.fonttype": 42}):
        outcome = digitise(saved(plotted(series, "os")[0], tmp_path))
    assert_same_points(points_of(outcome), series)
    assert json.loads((tmp_path / "out/extraction.json").read_text())["n_doubtful"] == 1


SQUARE = "-2 -2 4 4 re"
PAINTED = {
    "fill, then edge": f"1 0 0 rg {SQUARE} f {SQUARE} S",
    "as a ring with edges": f"{SQUARE} -1.6 -1.6 3.2 3.2 re f* {SQUARE} S -1.6 -1.6 3.2 3.2 re S",
    "four times over": f"{SQUARE} B " * 4,
    "side by side": "-2 -2 m 2 -2 l S 2 -2 m 2 2 l S 2 2 m -2 2 l S -2 2 m -2 -2 l S",
    "with a dot": f"{SQUARE} S 1 J 0 0 m 0 0 l S",
    "on a white ground": "1 g -3 -3 6 6 re f -2 0 m 2 0 l S 0 -2 m 0 2 l S",
    "in two triangles": "-2 -2 m 2 -2 l 2 2 l f -2 -2 m 2 2 l -2 2 l f",
    "in filled bars": "-3 -0.3 6 0.6 re f -0.3 -3 0.6 6 re f",
    "as a round cap": "4 w 1 J 0 0 m 0 0 l S",
    "about its centroid": "0 4 m -3.464 -2 l 3.464 -2 l h S",
    "as a glyph": "BT /Z 8 Tf -3.16 -2.77 Td (l) Tj ET",
}


@pytest.mark.parametrize("marker", PAINTED.values(), ids=PAINTED)
def test_other_programs_ways_of_painting(digitise, tmp_path, marker):
    series = curves(1)
    x, y = series["1 bar"]
    x[3], y[3] = x[2] + 0.1, y[2] + 2  # overlapping
    places = [*on_page(x, y), (80, 230)]
    content = "".join(f"q 1 0 0 1 {a} {b} cm {marker} Q\n" for a, b in places)
    page = frame() + labels() + content + text(90, 227, "1 bar")
    found = points_of(digitise(written_pdf(tmp_path / "a.pdf", page)))
    assert_same_points(found, series, tolerance=0.01)


def test_a_key_that_follows_its_series_with_the_name_on_its_left(digitise, tmp_path):
    series = curves(2)
    page = frame() + labels()
    for (name, points), paint, height in zip(series.items(), "Sf", (235, 225), strict=True):
        page += text(75, height - 3, name)
        places = [*on_page(*points), (112, height)]
        page += "".join(f"{x - 2} {y - 2} 4 4 re {paint}\n" for x, y in places)
    assert_same_points(points_of(digitise(written_pdf(tmp_path / "a.pdf", page))), series)


def test_a_point_measured_twice_is_kept_twice(digitise, tmp_path):
    x, y = curves(1)["1 bar"]
    series = {"1 bar": (np.append(x, x[0]), np.append(y, y[0]))}
    outcome = digitise(saved(plotted(series, "o")[0], tmp_path))
    assert_same_points(points_of(outcome), series)
    assert "1 drawn twice" in outcome.err


def test_short_series_at_the_same_x_are_no_legend(digitise, tmp_path):
    series = {f"{n} bar": ([5, 25], [100 * n, 500 + 100 * n]) for n in (1, 2, 3)}
    figure, axes = plotted(series)
    axes.get_legend().remove()
    assert_same_points(points_of(digitise(saved(figure, tmp_path))), series, named=False)


def test_a_line_of_dots_is_data_only_where_there_is_no_other(digitise, tmp_path):
    series, line = curves(1), {"line": (np.linspace(2, 12, 30), np.linspace(300, 500, 30))}
    dots = "".join(f"{x - 1} {y - 1} 2 2 re f\n" for x, y in on_page(*line["line"]))
    markers = "".join(f"{x - 2} {y - 2} 4 4 re S\n" for x, y in on_page(*series["1 bar"]))
    for content, expected in ((dots, line), (dots + markers, series)):
        found = points_of(digitise(written_pdf(tmp_path / "a.pdf", frame() + labels() + content)))
        assert_same_points(found, expected, named=False)
