"""Finds a plot's markers by their look, from one example a series or by itself."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from boilbench.digitising.geometry import Box, Marker, Position
from boilbench.digitising.raster.discovery import LARGEST_MARKER, blobs, further_looks, series_among
from boilbench.digitising.raster.ink import Pixels, Sheet, darkness, inked
from boilbench.digitising.raster.legend import legend_keys, outside_text
from boilbench.digitising.raster.lines import without_rules
from boilbench.digitising.raster.looks import Look
from boilbench.digitising.raster.matching import Match
from boilbench.digitising.raster.outlines import fit_outline
from boilbench.digitising.raster.scene import Scene
from boilbench.digitising.raster.text import text_lines
from boilbench.digitising.raster.twins import follow_curves
from boilbench.support.errors import UsageError

WORKING_SIZE = 1600  # pixels along a plot's longer side, at most
WORKING_MARKER = 20  # pixels across a marker, at most: more only take longer
SMALLEST_PLOT = 20
POOREST_EXAMPLE = 0.6


@dataclass(frozen=True)
class _Reading:
    """A plot explained: the looks of the examples, other looks, and where all of them are."""

    looks: list[Look]
    others: list[Look]
    keys: list[Match]
    points: list[Match]
    first_twin: list[int]  # for each example, the first one with the same marker


def find_markers(image: Pixels, frame: Box, examples: Sequence[Position] = ()) -> list[Marker]:
    """The markers in a frame, series by series and from left to right."""
    height, width = image.shape[:2]
    plot = frame.intersection(Box(0, 0, width, height))
    if plot is None or min(plot.width, plot.height) < SMALLEST_PLOT:
        return []
    side = max(plot.width, plot.height)
    step = max(1, side / WORKING_SIZE)
    looks = [_example(image, at, step, 0, LARGEST_MARKER * side) for at in examples]
    region = plot.grown(0.03 * side)
    sizes = [step * size for size in [look.size for look in looks] or _sizes(image, region, step)]
    if not sizes:
        return []
    if (coarser := float(np.median(sizes)) / WORKING_MARKER) > 1.15 * step:
        step = coarser
        pairs = zip(examples, sizes, strict=False)
        looks = [_example(image, at, step, 0.6 * size, 1.25 * size) for at, size in pairs]
    sheet = Sheet.cut(image, region, step)
    scene = Scene(sheet, plot, float(np.median(sizes)) / step)
    inside = plot.grown(3 + 0.01 * side)  # the corners of a skewed frame stand out of its box
    reading = _read(scene, looks, inside)
    if examples:
        series = _by_example(reading, scene, [sheet.from_image(*at) for at in examples])
    else:
        series = _by_legend(reading)
    return [
        Marker(*sheet.to_image(*match.point), f"series {number}", _doubt(match) or doubt)
        for number, (matches, doubt) in enumerate(series, 1)
        for match in sorted(matches, key=lambda match: match.x)
    ]


def _example(image: Pixels, at: Position, step: float, smallest: float, largest: float) -> Look:
    """The look of the marker at a position, whose size in the image is within limits."""
    height, width = image.shape[:2]
    if Box(0, 0, width, height).holds(*at):
        sheet = Sheet.cut(image, Box(*at, *at).grown(3 * largest), step)
        radii = smallest / 2 / step, largest / 2 / step
        outline = fit_outline(darkness(sheet.ink), sheet.from_image(*at), *radii)
        if outline and outline.fit >= POOREST_EXAMPLE:
            return Look.seen(sheet.ink, outline)
    raise UsageError(
        f"The example at {at[0]:g},{at[1]:g} is on no marker. Give the middle of a marker that "
        "stands clear of the others, or of its glyph in the legend."
    )


def _sizes(image: Pixels, region: Box, step: float) -> list[float]:
    """The sizes of the likeliest markers, for want of examples."""
    loose = without_rules(inked(darkness(Sheet.cut(image, region, step).ink)))
    found = blobs(loose, text_lines(loose, []), Box(0, 0, *loose.shape[::-1]))
    return [max(box.width, box.height) for box in found[:15]]


def _read(scene: Scene, looks: list[Look], inside: Box) -> _Reading:
    """Matches the looks along with all others in the plot, whose markers they must not take."""
    matches = scene.match(looks)
    text = text_lines(scene.loose, matches)
    others = further_looks(scene, text, looks, matches)
    if others:
        matches = scene.match([*looks, *others])
    matches = outside_text(matches, text_lines(scene.loose, matches))
    series = series_among([*looks, *others], matches, scene.frame)
    others = [look for look in others if look in series]
    for index, look in enumerate(looks):
        # A legend may draw its glyphs in another size than the markers.
        if look not in series:
            looks[index] = next((other for other in others if other.is_kind_of(look)), look)
    first_twin = [
        next(i for i, other in enumerate(looks) if other.is_twin_of(look)) for look in looks
    ]
    others = [scene.improved(look, matches) for look in others if look not in looks]
    looks = [scene.improved(look, matches) for look in looks]
    matches = scene.match([*looks, *others])
    text = text_lines(scene.loose, matches)
    matches = outside_text(matches, text)
    keys = legend_keys(matches, text, scene.inked)
    points = [m for m in matches if m not in keys and inside.holds(*scene.sheet.to_image(m.x, m.y))]
    return _Reading(looks, others, keys, points, first_twin)


def _by_example(
    reading: _Reading, scene: Scene, examples: list[Position]
) -> list[tuple[list[Match], str | None]]:
    """The matches of each example, and any doubt about them all."""
    looks, first_twin = reading.looks, reading.first_twin
    series: list[tuple[list[Match], str | None]] = []
    for index, first in enumerate(first_twin):
        twins = [i for i, other in enumerate(first_twin) if other == first]
        own = [m for m in reading.points if any(m.look is looks[i] for i in twins)]
        if len(twins) == 1:
            series.append((own, None))
            continue
        owners = follow_curves([(m.x, m.y) for m in own], [examples[i] for i in twins], scene.inked)
        own = [
            replace(m, lead=1)
            for m, owner in zip(own, owners, strict=True)
            if twins[owner] == index
        ]
        series.append((own, "same marker as another series"))
    return series


def _by_legend(reading: _Reading) -> list[tuple[list[Match], str | None]]:
    """The matches of the legend's looks in its order, and then of other looks that repeat."""
    listed = list(dict.fromkeys(key.look for key in reading.keys))
    series = []
    for look in dict.fromkeys([*listed, *reading.others]):
        own = [match for match in reading.points if match.look is look]
        if own and (look in listed or sum(match.is_clear for match in own) >= 3):
            series.append((own, "not in the legend" if listed and look not in listed else None))
    return series


def _doubt(match: Match) -> str | None:
    if match.shown < 0.5:
        return "half hidden"
    if match.unlike > 0.2:
        return "unlike the others"
    return "may be of another series" if match.lead < 0.04 else None
