"""Solving a formula in superheat at the measured heat flux."""

from collections.abc import Collection
from itertools import chain

import numpy as np

from boilbench.arrays import Array
from boilbench.support.roots import lowest_root
from boilbench.tasks.framework.inputs import Inputs
from boilbench.tasks.framework.task import Formula

SUPERHEAT_INPUTS = ("dT", "T_wall", "dp_sat")
FIXED_SUPERHEAT = "_fixed_dT"  # given where the superheat is known and the flux is sought
_LEAST_SUPERHEAT = 1e-4  # K
_LN_SUPERHEAT_LADDER = np.log([_LEAST_SUPERHEAT, 0.1, 3.0, 10.0, 30.0, 100.0, 1000.0])


def solve_for_superheat(
    formula: Formula, wants: Collection[str], inputs: Inputs, subcooling: Array | float = 0.0
) -> Array:
    """Return h at the lowest superheat at which the formula carries the measured flux.

    With subcooling, h is counted from the bulk. A wall that carries the flux before it reaches
    saturation takes the formula's h at no superheat, which is its single-phase part.
    """
    if not set(wants) & set(SUPERHEAT_INPUTS):
        return formula(inputs)

    def coefficient(dT: Array) -> Array:
        trial = {"dT": dT}
        if "T_wall" in wants:
            trial["T_wall"] = inputs["T_sat"] + dT
        if "dp_sat" in wants:
            vapour_pressure, T_sat = inputs["_table"].vapour_pressure, inputs["T_sat"]
            trial["dp_sat"] = vapour_pressure(T_sat + dT) - vapour_pressure(T_sat)
        return formula(inputs.with_trial(trial))

    if inputs.gives(FIXED_SUPERHEAT):
        return coefficient(np.maximum(inputs[FIXED_SUPERHEAT], _LEAST_SUPERHEAT))

    def excess_flux(ln_dT: Array) -> Array:
        dT = np.exp(ln_dT)
        # A negative h, as below an onset of boiling, carries no heat.
        h = np.maximum(coefficient(dT), 1e-30)
        return np.asarray(np.log(h * (dT + subcooling) / inputs["q"]))

    rungs = (np.full(inputs.size, rung) for rung in _LN_SUPERHEAT_LADDER)
    ladder = ((rung, excess_flux(rung)) for rung in rungs)
    _, at_least = first = next(ladder)
    ln_dT, _ = lowest_root(excess_flux, chain([first], ladder), 1e-12)
    h = inputs["q"] / (np.exp(ln_dT) + subcooling)
    convective = inputs["q"] * np.exp(at_least) / (_LEAST_SUPERHEAT + subcooling)
    return np.where(at_least >= 0, np.where(subcooling > 0, convective, np.nan), h)
