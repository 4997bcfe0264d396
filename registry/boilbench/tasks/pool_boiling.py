"""Nucleate pool boiling of a pure fluid, predicted at the measured heat flux."""

import numpy as np

from boilbench.tasks import _boiling_curve, _pure
from boilbench.tasks._superheat import SUPERHEAT_INPUTS, solve_for_superheat
from boilbench.tasks._task import Task
from boilbench.tasks.inputs import Inputs


def _reference_slope_ratio(inputs: Inputs) -> float:
    table = inputs["_table"]
    p = np.array([0.999, 1.0, 1.001]) * 0.1 * table.p_c
    T = table.at_pressure("T_sat", p)
    sigma = _pure.DERIVERS["sigma"](Inputs(3, {**inputs.given("fluid"), "p": p}, _pure.DERIVERS))
    return float((p[2] - p[0]) / (T[2] - T[0]) / sigma[1])


TASK = Task(
    "pool-boiling",
    derivers={**_pure.DERIVERS, **_boiling_curve.DERIVERS, "P_f": _reference_slope_ratio},
    checks=(_pure.check_state, _boiling_curve.check_consistency),
    solve=solve_for_superheat,
    solved_inputs=SUPERHEAT_INPUTS,
)
