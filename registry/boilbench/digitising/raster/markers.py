"""Finds a plot's markers by their look, from one example a series or by itself."""

from collections.abc import Sequence

import numpy as np

from boilbench.digitising.geometry import Box, Marker, Position
from boilbench.digitising.raster.discovery import blobs, further_looks
from boilbench.digitising.raster.ink import Pixels, Sheet, darkness
from boilbench.digitising.raster.legend import legend_keys, outside_text
from boilbench.digitising.raster.looks import Look
from boilbench.digitising.raster.matching import Match
from boilbench.digitising.raster.outlines import fit_outline
from boilbench.digitising.raster.scene import Scene
from boilbench.digitising.raster.text import text_lines
from boilbench.support.errors import UsageError

WORKING_SIZE = 1600  # pixels along a plot's longer side, at most
WORKING_RADIUS = 10  # pixels that a marker needs, at most
LARGEST_RADIUS = 0.04  # of a plot's longer side
POOREST_EXAMPLE = 0.55


def find_markers(image: Pixels, frame: Box, examples: Sequence[Position] = ()) -> list[Marker]:
    """The markers in a frame, series by series and from left to right."""
    side = max(frame.width, frame.height)
    step = max(1, side / WORKING_SIZE)
    looks = [_example(image, at, step, LARGEST_RADIUS * side) for at in examples]
    sheet = Sheet.cut(image, frame.grown(0.03 * side), step)
    inside = Box(*sheet.from_image(frame.x0, frame.y0), *sheet.from_image(frame.x1, frame.y1))
    size = float(np.median([look.size for look in looks])) if looks else 0.02 * side / step
    scene = Scene(sheet, size)
    matches = scene.match(looks)
    text = text_lines(scene.inked, scene.lines, matches)
    others = further_looks(scene, blobs(scene.inked, scene.lines, text, inside), looks, matches)
    matches = outside_text(scene.match([*looks, *others]), text)
    others = [o for o in others if sum(m.look is o and m.unlike < 0.06 for m in matches) >= 3]
    looks = [scene.improved(look, matches) for look in looks]
    others = [scene.improved(look, matches) for look in others]
    matches = scene.match([*looks, *others])
    text = text_lines(scene.inked, scene.lines, matches)
    matches = outside_text(matches, text)
    keys = legend_keys(matches, text, scene.inked)
    looks = looks or others
    points = [
        m
        for m in matches
        if m not in keys
        and m.look in looks
        and inside.grown(3 + 0.008 * side / step).holds(m.x, m.y)
    ]
    return [
        Marker(
            *sheet.to_image(m.x + look.anchor[0], m.y + look.anchor[1]),
            f"series {number}",
            _doubt(m),
        )
        for number, look in enumerate(looks, 1)
        for m in sorted(points, key=lambda m: m.x)
        if m.look is look
    ]


def _example(image: Pixels, at: Position, step: float, largest: float) -> Look:
    sheet = Sheet.cut(image, Box(*at, *at).grown(4 * largest), step)
    outline = fit_outline(darkness(sheet.ink), sheet.from_image(*at), 0, largest / step)
    if outline is None or outline.fit < POOREST_EXAMPLE:
        raise UsageError(f"There is no marker at {at[0]:g},{at[1]:g}.")
    return Look.seen(sheet.ink, outline)


def _doubt(match: Match) -> str | None:
    return "half hidden" if match.shown < 0.55 else None
