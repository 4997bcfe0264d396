"""Finds looks without examples, from the shapes that repeat in a plot or stand in its legend."""

from collections.abc import Sequence

import numpy as np
from scipy import ndimage

from boilbench.arrays import Mask
from boilbench.digitising.geometry import Box
from boilbench.digitising.raster.ink import pieces, window
from boilbench.digitising.raster.looks import Look
from boilbench.digitising.raster.matching import Match
from boilbench.digitising.raster.outlines import fit_outline
from boilbench.digitising.raster.scene import Scene

MOST_FITS = 24
CLEAN_FIT = 0.8
SAME_LOOK = 0.88


def blobs(inked: Mask, lines: Mask, text: Sequence[Box], frame: Box) -> list[Box]:
    """The compact pieces of ink outside text, with those of the commonest sizes first."""
    largest = 0.08 * max(frame.width, frame.height)
    holes, _ = ndimage.label(~inked)
    solid = inked | (np.bincount(holes.ravel()) < largest**2 / 6)[holes]
    found = {
        box
        for mask in (inked, inked & ~lines, *(ndimage.grey_opening(solid, side) for side in (4, 7)))
        for box in pieces(mask)[1]
        if min(box.width, box.height) > 4
        and max(box.width, box.height) < min(largest, 1.5 * min(box.width, box.height))
        and frame.holds(*box.centre)
        and not any(line.holds(*box.centre) for line in text)
    }
    ordered = sorted(found, key=lambda box: (box.y0, box.x0, box.area))[:2000]
    traits = np.array([(b.width, b.height, inked[window(b)].sum()) for b in ordered]).reshape(-1, 3)
    alike = (np.abs(traits[:, None] - traits) <= 1 + 0.08 * traits).all(axis=2).sum(axis=1)
    return [ordered[i] for i in np.argsort(-alike * np.sqrt(traits[:, 2]), kind="stable")]


def further_looks(
    scene: Scene, seeds: Sequence[Box], known: Sequence[Look], matches: Sequence[Match]
) -> list[Look]:
    """The looks of the seeds that are clean shapes and unlike the known looks."""
    found: list[Look] = []
    settled = [(m.x, m.y) for m in matches if m.unlike < 0.03 or m.hidden > 0.4]
    fits = 0
    for seed in seeds:
        if fits == MOST_FITS or any(seed.holds(*place) for place in settled):
            continue
        fits += 1
        settled.append(seed.centre)
        half = max(seed.width, seed.height) / 2
        outline = fit_outline(
            scene.dark, (seed.centre[0] - 0.5, seed.centre[1] - 0.5), 0.7 * half, 1.5 * half
        )
        if outline and outline.fit > CLEAN_FIT:
            look = Look.seen(scene.sheet.ink, outline)
            if all(look.likeness(other) < SAME_LOOK for other in (*known, *found)):
                found.append(look)
                settled += scene.places_like(look, [*known, *found])
    return found
