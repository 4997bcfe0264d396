"""Seeded bootstrap of AAD. Points on one curve are not independent, so whole series are drawn."""

from __future__ import annotations

import math
from dataclasses import dataclass

import numpy as np

from boilbench.arrays import Array, Indices
from boilbench.points.points import Points

REPLICATES = 2000
FEWEST_POINTS = 5  # below this there is no interval, and no correlation counts as worse
_MOST_BLOCKS = 10
_MOST_UNITS = 1000  # more series than this are drawn in bundles, each series still whole
_TAILS = np.array([0.025, 0.975])


def draw_counts(units: int, seed: tuple[int, ...]) -> Array:
    """How often each replicate draws each unit. RandomState's stream is frozen across versions."""
    drawn = np.random.RandomState(seed).randint(units, size=(REPLICATES, units), dtype=np.int64)
    drawn += units * np.arange(REPLICATES)[:, None]
    return np.bincount(drawn.ravel(), minlength=drawn.size).reshape(drawn.shape).astype(float)


def curve_blocks(points: Points) -> Indices:
    """A single series cut into about √n runs of neighbouring measured values."""
    count = min(math.ceil(math.sqrt(len(points))), _MOST_BLOCKS)
    measured = points.measured
    edges = np.quantile(measured, np.arange(1, count) / count, method="higher")
    blocks = np.searchsorted(np.unique(edges[edges > measured.min()]), measured, side="right")
    return np.asarray(blocks, np.intp)


@dataclass(frozen=True)
class Resampler:
    """One set of draws for a dataset, shared by all correlations so that they compare in pairs."""

    basis: str
    unit_of_row: Indices
    counts: Array

    @classmethod
    def of(cls, points: Points) -> Resampler | None:
        if len(points) < FEWEST_POINTS:
            return None
        several = points.series.max() > 0
        units = points.series % _MOST_UNITS if several else curve_blocks(points)
        count = int(units.max()) + 1
        return cls(
            "series" if several else "blocks", units, draw_counts(count, (count, len(units)))
        )

    def aad(self, errors: Array) -> Array:
        """AAD in each replicate; NaN in one that draws only failures."""
        units, size = self.unit_of_row, np.abs(errors)
        if (failed := np.isnan(size)).any():
            units, size = units[~failed], size[~failed]
        width = self.counts.shape[1]
        totals, points = np.bincount(units, size, width), np.bincount(units, minlength=width)
        with np.errstate(invalid="ignore"):
            return np.asarray(100 * (self.counts @ totals) / (self.counts @ points))


def interval(replicates: Array | None) -> tuple[float, float] | tuple[None, None]:
    """The central 95 %."""
    if replicates is None or not len(known := replicates[~np.isnan(replicates)]):
        return None, None
    # As np.percentile gives it, whose overhead would be most of the time spent on ranking.
    low, high = np.interp(_TAILS * (len(known) - 1), np.arange(len(known)), np.sort(known))
    return float(low), float(high)


def indistinguishable(replicates: Array | None, leader: Array | None) -> bool:
    """The interval of the paired difference holds zero, or there is no interval."""
    if replicates is None or leader is None:
        return True
    low, high = interval(replicates - leader)
    return low is None or high is None or (low <= 1e-9 and high >= -1e-9)
