"""The critical heat flux of a vertical, uniformly heated round tube."""

import numpy as np

from boilbench.arrays import Array
from boilbench.support.errors import MissingInput
from boilbench.tasks import _pure
from boilbench.tasks._task import Task
from boilbench.tasks.inputs import Inputs

_TABLE_FILE = "groeneveld2006"
_TABLE_SHAPE = (24, 21, 23)


def _look_up_table(inputs: Inputs) -> Array:
    path = inputs["_find_file"](_TABLE_FILE)
    if path is None:
        raise MissingInput("needs the look-up table, which `boilbench fetch` downloads")
    return 1e3 * np.loadtxt(path).reshape(_TABLE_SHAPE)


TASK = Task(
    "tube-chf",
    derivers={**_pure.DERIVERS, "chf_table": _look_up_table},
    checks=(_pure.check_state,),
    files={"chf_table": _TABLE_FILE},
)
