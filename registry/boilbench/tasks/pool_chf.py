"""The critical heat flux of a heater in a saturated pool."""

import numpy as np

from boilbench.arrays import Array
from boilbench.tasks import _pure
from boilbench.tasks._groups import capillary_length
from boilbench.tasks._task import Task
from boilbench.tasks.inputs import Inputs


def _relative_radius(inputs: Inputs) -> Array:
    radius = inputs["D"] / 2
    return np.asarray(radius / capillary_length(inputs["sigma"], inputs["rho_l"], inputs["rho_v"]))


TASK = Task(
    "pool-chf",
    derivers={**_pure.DERIVERS, "R_star": _relative_radius},
    checks=(_pure.check_state,),
)
