"""Error measures, in percent of the measured value."""

from typing import TypedDict

import numpy as np

from boilbench.arrays import Array

# The columns that can set the rank, and what is then ordered from low to high.
MEASURES = {
    "aad": "AAD",
    "rms": "RMS",
    "bias": "the size of the bias",
    "within_30": "the share beyond 30 %",
    "log_error": "the log error",
}
_WILDEST = 1e100  # a ratio beyond this is taken as this, so that sums and squares stay finite


class Summary(TypedDict):
    n_scored: int
    rms: float | None
    aad: float | None
    bias: float | None
    within_30: float | None


def _ratios(predicted: Array, measured: Array) -> Array:
    with np.errstate(over="ignore", under="ignore"):
        ratios = np.asarray(predicted / measured)
    return np.clip(ratios, 1 / _WILDEST, _WILDEST, out=ratios)


def relative_errors(predicted: Array, measured: Array) -> Array:
    return _ratios(predicted, measured) - 1


def log_errors(predicted: Array, measured: Array) -> Array:
    """|ln(predicted / measured)|, by which half is as wrong as double."""
    ratios = _ratios(predicted, measured)
    return np.abs(np.log(ratios, out=ratios), out=ratios)


def summarise(errors: Array) -> Summary:
    """Over the points that were predicted; failures are NaN in `errors`."""
    failed = np.isnan(errors)
    scored = errors[~failed] if failed.any() else errors
    if not (count := len(scored)):
        return {"n_scored": 0, "rms": None, "aad": None, "bias": None, "within_30": None}
    size = np.abs(scored)
    aad, within = float(size.sum()) / count, int(np.count_nonzero(size <= 0.3))
    largest = max(float(size.max()), 1.0)  # keeps the square of a wild error finite
    size /= largest
    return {
        "n_scored": count,
        "rms": 100 * largest * (float(np.square(size, out=size).sum()) / count) ** 0.5,
        "aad": 100 * aad,
        "bias": 100 * float(scored.sum()) / count,
        "within_30": 100 * within / count,
    }


def with_failures(measure: str, value: Array, share: Array) -> tuple[Array, Array]:
    """A measure over the `share` of points that were scored, with the rest as errors of 100 %.

    The order is the size of the first part plus the second, so no bias can cancel a failure.
    """
    if measure == "rms":
        return np.sqrt(share * value**2 + (1 - share) * 100**2), np.zeros_like(share)
    return share * (100 - value if measure == "within_30" else value), 100 * (1 - share)
