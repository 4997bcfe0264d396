"""How well the measurements support each correlation at each point, and the band that follows."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np

from boilbench.arrays import Array, Mask
from boilbench.estimating.bands import half_widths
from boilbench.estimating.evidence import Basis, Evidence
from boilbench.estimating.fluid_clusters import Identity
from boilbench.estimating.neighbours import MANY_LABORATORIES, Neighbourhood, neighbourhood
from boilbench.scoring.laboratories import FEWEST_LABORATORIES

CLEARLY_BETTER = 1.5  # times less scatter on one fluid than the first over all fluids
ENOUGH_VOICES = 2.0  # laboratories near a case, for the error there to count as tested


@dataclass(frozen=True, eq=False)
class Standing:
    """The correlations at the points of one fluid.

    Arrays have a row for each correlation, and a column for each of these points.
    """

    rows: Mask  # among all the points
    evidence: Evidence  # that of this fluid alone, or of all fluids
    is_own_fluid: bool
    around: Neighbourhood | None  # if the errors are those near each point
    merits: Array  # the lowest is the best supported
    scales: Array  # the error near each point, or else 1
    tested_nearby: Mask

    @classmethod
    def of(
        cls, evidence: Evidence, fluid: Identity, rows: Mask, case: Mapping[str, Array]
    ) -> Standing:
        """Return the standing of the correlations at `rows`, whose conditions are in `case`."""
        judging = evidence_for(evidence, fluid.system)
        is_own = judging is evidence.of_fluid(fluid.system)
        if is_own and len(judging.laboratories) >= MANY_LABORATORIES and case:
            around = neighbourhood(judging, tuple(case))
            errors = around.errors(judging.aligned(fluid, case))
            merits = np.nan_to_num(errors.misses).round(9)
            is_tested = errors.voices >= ENOUGH_VOICES
            return cls(rows, judging, True, around, merits, errors.misses, is_tested)
        ones = np.ones((len(evidence.correlations), int(rows.sum())))
        return cls(rows, judging, is_own, None, judging.places[:, None] * ones, ones, ones < 0)

    @property
    def is_local(self) -> bool:
        return self.around is not None

    def factors(self, level: float) -> Array:
        """Return the factor within which a new laboratory's point lies at `level` %, or NaN."""
        with np.errstate(over="ignore"):
            factors = np.exp(
                half_widths(self.around or self.evidence, level)[:, None] * self.scales
            )
        return np.where(np.isfinite(factors), factors, np.nan)


def evidence_for(evidence: Evidence, system: str) -> Evidence:
    """Return the fluid's own measurements if they are many or decisive, else all fluids'."""
    own = evidence.of_fluid(system)
    if len(own.laboratories) >= MANY_LABORATORIES:
        return own
    if len(own.laboratories) < FEWEST_LABORATORIES:
        return evidence
    usual, best = (own.support[int(np.argmin(each.places))] for each in (evidence, own))
    return own if usual.scatter > CLEARLY_BETTER * best.scatter else evidence


def broad_fits(evidence: Evidence) -> Mask:
    """Return which correlations were fitted on many laboratories, and lead their method.

    Such a fit has already weighed the measurements near each case, so it is not judged by them.
    """
    methods = np.array([str(entry.method) for entry in evidence.correlations])
    return np.array(
        [
            support.in_sample
            and support.basis is Basis.MEASURED
            and evidence.places[at] == evidence.places[methods == methods[at]].min()
            for at, support in enumerate(evidence.support)
        ]
    )
