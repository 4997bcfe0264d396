"""The diameter at which a bubble leaves the wall, in a pure fluid or a binary."""

from collections.abc import Iterator

from boilbench.support.errors import MissingInput
from boilbench.tasks import _mixture, _pure
from boilbench.tasks._task import Task, Violation
from boilbench.tasks.inputs import Deriver, Inputs

_PURE: dict[str, Deriver] = {
    **_pure.DERIVERS,
    "x_water": lambda inputs: float(inputs["fluid_class"] == "water"),
}
_MIXTURE: dict[str, Deriver] = {
    **_mixture.DERIVERS,
    "p_r": _pure.DERIVERS["p_r"],
    "fluid_class": lambda inputs: "mixture",
}


def _is_mixture(inputs: Inputs) -> bool:
    return inputs.gives("fluid") and "+" in inputs["fluid"]


def _either(name: str) -> Deriver:
    def derive(inputs: Inputs) -> object:
        derivers = _MIXTURE if _is_mixture(inputs) else _PURE
        if name not in derivers:
            raise MissingInput(f"needs {name}")
        return derivers[name](inputs)

    return derive


def _check_state(inputs: Inputs) -> Iterator[Violation]:
    return (_mixture.check_bubble_point if _is_mixture(inputs) else _pure.check_state)(inputs)


TASK = Task(
    "bubble-departure",
    derivers={name: _either(name) for name in _PURE | _MIXTURE},
    checks=(_check_state,),
)
