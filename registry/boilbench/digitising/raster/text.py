"""Finds the lines of text in a plot, without reading them."""

from collections.abc import Sequence
from functools import reduce

import numpy as np
from scipy.sparse.csgraph import connected_components

from boilbench.arrays import Array, Mask
from boilbench.digitising.geometry import Box
from boilbench.digitising.raster.ink import pieces, window
from boilbench.digitising.raster.matching import Match

SMALLEST_LETTER = 5
MOST_LETTERS = 2500


def text_lines(inked: Mask, lines: Mask, matches: Sequence[Match]) -> list[Box]:
    """The boxes of rows of letters: pieces of ink side by side, most of which are no markers."""
    loose = inked & ~_upright_or_level(lines)
    labels, boxes = pieces(loose)
    marked = np.zeros(inked.shape, bool)
    for match in matches:
        if match.unlike < 0.12 or match.hidden > 0.15:
            marked[
                window(Box(match.x, match.y, match.x + 1, match.y + 1).grown(0.6 * match.look.size))
            ] = True
    areas = np.bincount(labels[loose], minlength=len(boxes) + 1)[1:]
    explained = np.bincount(labels[loose & marked], minlength=len(boxes) + 1)[1:] / areas
    letters = [
        index
        for index, box in enumerate(boxes)
        if SMALLEST_LETTER <= box.height < 0.09 * max(inked.shape)
        and box.width < 8 * box.height
        and areas[index] > 0.2 * box.area
    ][:MOST_LETTERS]
    if not letters:
        return []
    corners = np.array([[boxes[i].x0, boxes[i].y0, boxes[i].x1, boxes[i].y1] for i in letters])
    count, row_of = connected_components(_neighbours(corners), directed=False)
    found = []
    for row in range(count):
        members = np.array(letters)[row_of == row]
        # A legend's glyph may stand as close to its words as they do to each other.
        members = _without_keys(members, boxes, explained)
        if len(members):
            box = reduce(Box.union, (boxes[i] for i in members))
            is_word = len(members) > 1 or _strokes_across(loose[window(box)]) >= 4
            if (
                is_word
                and box.width > box.height
                and np.average(explained[members], weights=areas[members]) < 0.6
            ):
                found.append(box)
    return found


def _upright_or_level(lines: Mask) -> Mask:
    """The grid lines and boxes among straight lines: the tops of joined letters are shorter."""
    from scipy import ndimage

    run = max(lines.shape) // 14
    return np.asarray(
        lines
        & (
            ndimage.grey_opening(ndimage.maximum_filter(lines, 3), (1, run))
            | ndimage.grey_opening(ndimage.maximum_filter(lines, 3), (run, 1))
        )
    )


def _neighbours(corners: Array) -> Mask:
    """Which boxes follow which as letters do: close, alike in height, level at the top or foot."""
    x0, y0, x1, y1 = corners.T
    taller, shorter = np.maximum.outer(y1 - y0, y1 - y0), np.minimum.outer(y1 - y0, y1 - y0)
    gap = x0 - x1[:, None]
    level = np.minimum(np.abs(y0 - y0[:, None]), np.abs(y1 - y1[:, None])) <= 0.1 * taller + 0.5
    return np.asarray(
        (gap > -0.3 * shorter) & (gap < 0.9 * taller) & level & (taller < 2.1 * shorter)
    )


def _without_keys(members, boxes, explained):
    members = sorted(members, key=lambda i: boxes[i].x0)
    for end, inner in ((0, 1), (-1, -2)):
        if len(members) > 1 and explained[members[end]] > 0.9:
            a, b = boxes[members[end]], boxes[members[inner]]
            if max(a.x0 - b.x1, b.x0 - a.x1) > 0.45 * b.height:
                members.pop(end)
    return np.array(members)


def _strokes_across(word: Mask) -> float:
    """How many strokes a level line through the middle usually meets."""
    middle = word[len(word) // 3 : 2 * len(word) // 3 + 1]
    return float(np.median((np.diff(middle.astype(int), prepend=0) > 0).sum(axis=1)))
