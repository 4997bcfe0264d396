"""Finding a fluid by name: among the frozen tables, else through CoolProp and thermo."""

from __future__ import annotations

import logging
from collections.abc import Iterable
from functools import cache
from pathlib import Path

import numpy as np

from boilbench.properties.fluids.fluid import Fluid, folded
from boilbench.properties.fluids.saturation import SaturationTable
from boilbench.support.errors import BoilbenchError, suggestion
from boilbench.support.locations import installed_root
from boilbench.support.yaml_files import read_own


def frozen_folder() -> Path:
    return installed_root() / "datasets/_fluids"


def _read_frozen(fluid: Fluid) -> SaturationTable:
    cas = fluid.cas
    header, *lines = (frozen_folder() / f"{cas}.csv").read_text(encoding="utf-8").splitlines()
    names = [cell.split()[0] for cell in header.split(",")]
    columns = dict(zip(names, np.loadtxt(lines, delimiter=",").T, strict=True))
    constants = read_own(frozen_folder() / f"{cas}.yaml")
    return SaturationTable(p=columns.pop("p"), columns=columns, **constants)


@cache
def frozen_fluids() -> dict[str, Fluid]:
    return {
        cas: Fluid(
            cas, tabulate=_read_frozen, **{**entry, "aliases": tuple(entry.get("aliases", ()))}
        )
        for cas, entry in read_own(frozen_folder() / "catalog.yaml").items()
    }


def _spellings() -> dict[str, Fluid]:
    return {
        spelling: fluid
        for fluid in frozen_fluids().values()
        for spelling in (fluid.cas, *fluid.aliases, fluid.name)
    }


def find_frozen(name: str) -> Fluid | None:
    for spelling, fluid in _spellings().items():
        if folded(spelling) == folded(name):
            return fluid
    return None


@cache
def find_fluid(name: str) -> Fluid:
    if fluid := find_frozen(name):
        return fluid
    from boilbench.properties.fluids.libraries import identify

    found = identify(name)
    if found is None:
        raise BoilbenchError(
            f"unknown fluid '{name}': it is not in the registry, CoolProp or thermo."
            + suggestion(name, _spellings())
        )
    # Abbreviations resolve in surprising ways, so the user always sees the result.
    logging.getLogger("boilbench").warning(
        "Fluid '%s' is taken to be %s (CAS %s).", name, found.name, found.cas
    )
    return frozen_fluids().get(found.cas, found)


def find_components(name: str) -> tuple[Fluid, ...]:
    """`water` gives one fluid and `ethanol+water` two, in the order named."""
    components = tuple(find_fluid(part.strip()) for part in name.split("+"))
    if len(set(components)) < len(components):
        raise BoilbenchError(f"'{name}' names the same fluid twice")
    return components


def system_name(components: Iterable[Fluid]) -> str:
    """One spelling, whatever the order and the aliases they were named by."""
    return "+".join(sorted((fluid.name for fluid in components), key=str.casefold))
