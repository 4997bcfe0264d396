"""Error measures, in percent of the measured value."""

from collections.abc import Callable
from typing import TypedDict

import numpy as np

from boilbench.arrays import Array

# How each measure sorts: the lower the key, the better.
RANK_KEYS: dict[str, Callable[[float], float]] = {
    "aad": lambda value: value,
    "rms": lambda value: value,
    "bias": abs,
    "within_30": lambda value: -value,
}


class Summary(TypedDict):
    n_scored: int
    rms: float | None
    aad: float | None
    bias: float | None
    within_30: float | None


def relative_errors(predicted: Array, measured: Array) -> Array:
    return np.asarray(predicted / measured - 1)


def summarise(errors: Array) -> Summary:
    """Over the points that were predicted; failures are NaN in `errors`."""
    failed = np.isnan(errors)
    scored = errors[~failed] if failed.any() else errors
    if not len(scored):
        return {"n_scored": 0, "rms": None, "aad": None, "bias": None, "within_30": None}
    size = np.abs(scored)
    largest = max(float(size.max()), 1.0)  # keeps the square of a wild error finite
    return {
        "n_scored": len(scored),
        "rms": 100 * largest * float(np.sqrt(np.mean(np.square(size / largest)))),
        "aad": 100 * float(size.mean()),
        "bias": 100 * float(scored.mean()),
        "within_30": 100 * int(np.count_nonzero(size <= 0.3)) / len(scored),
    }
