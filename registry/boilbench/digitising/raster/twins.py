"""Shares markers out between series that are drawn alike, by following each curve."""

from collections.abc import Sequence

import numpy as np

from boilbench.arrays import Indices, Mask
from boilbench.digitising.geometry import Position

JOINED = 0.2  # a step along a drawn line counts as this share of its length


def follow_curves(places: Sequence[Position], starts: Sequence[Position], inked: Mask) -> Indices:
    """For each place, the start that reaches it by the shortest steps from place to place."""
    points = np.array([*starts, *places])
    owner = np.full(len(points), -1)
    cost, source = np.full(len(points), np.inf), np.zeros(len(points), int)
    cost[: len(starts)], source[: len(starts)] = -1, np.arange(len(starts))
    shares = np.linspace(0.2, 0.8, 9)[:, None, None]
    for _ in points:
        nearest = int(np.argmin(np.where(owner < 0, cost, np.inf)))
        owner[nearest] = source[nearest]
        steps = points - points[nearest]
        x, y = np.round(points[nearest] + shares * steps).astype(int).T
        drawn = inked[y.clip(0, len(inked) - 1), x.clip(0, inked.shape[1] - 1)].mean(axis=1) > 0.7
        lengths = np.hypot(*steps.T) * np.where(drawn, JOINED, 1)
        source[lengths < cost] = owner[nearest]
        cost = np.minimum(cost, lengths)
    return owner[len(starts) :]
