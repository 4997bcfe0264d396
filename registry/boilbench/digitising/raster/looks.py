"""What the markers of one series look like, cleaned of whatever crossed the example."""

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from boilbench.arrays import Array
from boilbench.digitising.geometry import Position
from boilbench.digitising.raster.ink import darkness, patches, slopes
from boilbench.digitising.raster.outlines import Outline, offsets
from boilbench.digitising.raster.shapes import SHAPES

EQUILATERAL = 0.08  # how far a triangle's aspect may be from 1


@dataclass(frozen=True, eq=False)
class Look:
    """A marker's outline, where it was first seen, and its ink on a square about its centre."""

    outline: Outline
    ink: Array

    @classmethod
    def seen(cls, ink: Array, outline: Outline) -> "Look":
        """The marker's own pixels if it stands alone, or else its outline in its colours."""
        x, y = offsets(outline.reach)
        pixels = patches(ink, np.array([[outline.x, outline.y]]), outline.reach)[0]
        dark = darkness(pixels)
        near = outline.within(x, y, 2)
        if (dark * (1 - near)).max() < 0.25 * dark.max() and outline.fit > 0.6:
            return cls(outline, pixels * near[..., None])
        edge, face = outline.layers(x, y)
        rim = _hue(pixels[edge >= 0.7 * edge.max()])
        drawn = (outline.edge * edge)[..., None] * rim
        if face.any():
            inside = face >= 0.8 * face.max()
            # Lines through an open marker darken its face: the lighter pixels show the truth.
            strength = min(outline.face, 1.1 * np.percentile(dark[inside], 30))
            drawn += (strength * face)[..., None] * _hue(pixels[inside])
        return cls(outline, drawn.clip(0, 1).astype(np.float32))

    def averaged(self, ink: Array, centres: Array) -> "Look":
        """The look as the median of several markers, each crossed by something else."""
        pixels = np.median(patches(ink, centres, self.reach), axis=0)
        return replace(self, ink=pixels * self.cover(1.5)[..., None])

    @property
    def reach(self) -> int:
        return self.outline.reach

    @property
    def size(self) -> float:
        return 2 * self.outline.radius + self.outline.stroke

    @cached_property
    def colour(self) -> Array:
        return _hue(self.ink.reshape(-1, 3))

    @cached_property
    def is_open(self) -> bool:
        return SHAPES[self.outline.shape].closed and self.outline.face < 0.5 * self.outline.edge

    @property
    def anchor(self) -> Position:
        """The data point, from the shape's centre.

        Programs that draw triangles equilateral put the centroid on the point. Those that draw
        them in a square (Matplotlib, Excel) put the middle of the square there.
        """
        x, y = SHAPES[self.outline.shape].apex
        stretched = abs(self.outline.aspect - 1) > EQUILATERAL
        shift = 0.3 * self.outline.radius * stretched
        return x * shift, y * shift * self.outline.aspect

    def cover(self, margin: float) -> Array:
        return self.outline.within(*offsets(self.reach), margin).astype(np.float32)

    def likeness(self, other: "Look") -> float:
        """How alike the edges of two looks are, in place and colour: 1 if they are the same."""
        reach = max(self.reach, other.reach)
        first, second = (
            slopes(np.pad(look.ink.T, [(0, 0), *[(reach - look.reach,) * 2] * 2]))
            for look in (self, other)
        )
        return float(2 * (first * second).sum() / ((first**2 + second**2).sum() + 1e-6))


def _hue(pixels: Array) -> Array:
    """The usual colour of the inked ones among some pixels, at full strength."""
    dark = darkness(pixels)
    colour = np.median(pixels[dark >= 0.5 * dark.max()], axis=0) + 1e-3
    return np.asarray(colour / colour.max(), np.float32)
