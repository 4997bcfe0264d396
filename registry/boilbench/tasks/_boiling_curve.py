"""Heat flux, superheat and coefficient: any two give the third."""

from collections.abc import Callable, Iterator

import numpy as np

from boilbench.arrays import Array
from boilbench.support.errors import MissingInput
from boilbench.tasks._task import Violation
from boilbench.tasks.inputs import Deriver, Inputs

_TOLERANCE = 0.05


def _from(name: str, first: str, second: str, combine: Callable[[Array, Array], Array]) -> Deriver:
    def derive(inputs: Inputs) -> Array:
        if not (inputs.gives(first) and inputs.gives(second)):
            raise MissingInput(f"needs {name}")
        return combine(inputs[first], inputs[second])

    return derive


DERIVERS: dict[str, Deriver] = {
    "q": _from("q", "h", "dT", np.multiply),
    "dT": _from("dT", "q", "h", np.divide),
    "h": _from("h", "q", "dT", np.divide),
}


def check_consistency(inputs: Inputs) -> Iterator[Violation]:
    if len(inputs.given(*DERIVERS)) < len(DERIVERS):
        return
    h, dT = inputs["h"], inputs["dT"]
    implied = inputs["q"] / dT
    # A small superheat printed to whole or tenths of a kelvin is off by more than the tolerance.
    rounding = np.where(dT == np.round(dT), 0.5, 0.05) / dT
    yield Violation(
        np.abs(implied / h - 1) > np.maximum(_TOLERANCE, rounding),
        "h",
        lambda row: f"{h[row]:.5g} W/m^2/K is inconsistent with q / dT = {implied[row]:.5g}",
    )
