"""Tells a legend's glyphs, and letters that look like markers, from data."""

from collections.abc import Sequence

import numpy as np

from boilbench.arrays import Mask
from boilbench.digitising.geometry import Box
from boilbench.digitising.raster.ink import window
from boilbench.digitising.raster.matching import Match

# From a glyph's centre to its label, in heights of the label: alone, and in a column of glyphs.
NEAR, FAR = 3.5, 6.0


def outside_text(matches: Sequence[Match], text: Sequence[Box]) -> list[Match]:
    return [m for m in matches if not any(line.grown(1).holds(m.x, m.y) for line in text)]


def legend_keys(matches: Sequence[Match], text: Sequence[Box], inked: Mask) -> list[Match]:
    """The matches that a line of text names, and the others in their column, from the top down."""
    gaps = {match: _label_gap(match, text) for match in matches}
    named = [m for m in matches if gaps[m] < FAR and _stands_apart(m, inked)]
    # Labels on many markers of one look annotate points.
    rows = {
        m: {round(o.y / m.look.size) for o in named if o.look is m.look and gaps[o] < NEAR}
        for m in named
    }
    named = [m for m in named if len(rows[m]) <= 3]
    keys = [m for m in named if gaps[m] < NEAR or any(_stacked(m, other) for other in named)]
    for key in keys:  # grows as it is walked
        keys += [
            m
            for m in matches
            if m not in keys
            and (
                (_stacked(m, key) and (gaps[m] < FAR or _is_beside_ink(m, inked)))
                or (
                    m.look is key.look
                    and abs(m.y - key.y) < 2
                    and abs(m.x - key.x) < 4 * m.look.size
                )
            )
        ]
    return sorted(keys, key=lambda match: match.y)


def _label_gap(match: Match, text: Sequence[Box]) -> float:
    """The distance to the nearest text on the marker's level, in heights of that text."""
    return min(
        (
            max(line.x0 - match.x, match.x - line.x1) / line.height
            for line in text
            if abs(line.centre[1] - match.y) < 0.4 * line.height
            and line.height > 0.4 * match.look.size
        ),
        default=np.inf,
    )


def _stands_apart(match: Match, inked: Mask) -> bool:
    """Whether the ink beside a marker is the same on both sides, as a glyph's stroke is."""
    half = 0.5 * match.look.size
    left, right = (
        inked[window(Box(x, match.y - half, x + 3, match.y + half + 1))].any(axis=1)
        for x in (match.x - 1.3 * half - 4, match.x + 1.3 * half + 2)
    )
    if left.any() != right.any():
        return False
    return not left.any() or abs(np.flatnonzero(left).mean() - np.flatnonzero(right).mean()) < 2


def _stacked(first: Match, second: Match) -> bool:
    size = max(first.look.size, second.look.size)
    return (
        abs(first.x - second.x) < 0.25 * size + 1
        and 0.6 * size < abs(first.y - second.y) < 4 * size
    )


def _is_beside_ink(match: Match, inked: Mask) -> bool:
    """Whether something like a label, too short to be known for text, follows a marker."""
    size = match.look.size
    beside = Box(match.x + size, match.y - size / 2, match.x + 4 * size, match.y + size / 2)
    return bool((inked[window(beside)].sum(axis=0) > 0.4 * size).any())
