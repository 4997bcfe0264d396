"""The names that columns, `--set` and a correlation's parameters share."""

from __future__ import annotations

import re
from collections import defaultdict
from dataclasses import dataclass
from functools import cache
from typing import Any

from boilbench.support.locations import installed_root
from boilbench.support.yaml_files import read_own


@dataclass(frozen=True)
class Quantity:
    name: str
    label: str
    unit: str | None = None  # SI; "1" for a pure number; None for text
    display: str | None = None  # the unit that plots use, if not SI
    aliases: tuple[str, ...] = ()
    difference: bool = False  # a temperature difference takes no offset
    otherwise: str | None = None  # its name in a task that lacks it
    exact: bool = False  # in a header, its symbol counts only as it is spelled here

    @property
    def is_text(self) -> bool:
        return self.unit is None


@cache
def schema_files() -> dict[str, dict[str, Any]]:
    """Each task's schema as plain data, by task id."""
    paths = sorted((installed_root() / "schemas").glob("[!_]*.yaml"))
    return {path.stem: read_own(path) for path in paths}


@cache
def quantities() -> dict[str, Quantity]:
    """The shared quantities and those that each task's schema adds."""
    entries = dict(read_own(installed_root() / "schemas/_vocabulary.yaml"))
    for schema in schema_files().values():
        entries |= schema["metadata"].get("quantities", {})
    return {
        name: Quantity(name, **{**entry, "aliases": tuple(entry.get("aliases", ()))})
        for name, entry in entries.items()
    }


def folded(name: str) -> str:
    return re.sub(r"[\s_\-.]+", "", name.casefold())


@cache
def _by_spelling() -> dict[str, list[Quantity]]:
    by_spelling = defaultdict(list)
    for quantity in quantities().values():
        for spelling in (quantity.name, quantity.label, *quantity.aliases):
            by_spelling[folded(spelling)].append(quantity)
    return dict(by_spelling)


def meanings(name: str) -> list[Quantity]:
    """The quantities with this symbol or long name, in any letter case; the likeliest first."""
    if name == "Pr":  # the Prandtl number, which would otherwise fold to p_r
        return []
    return sorted(_by_spelling().get(folded(name), []), key=lambda each: each.name != name)


def find_quantity(name: str) -> Quantity | None:
    return quantities().get(name) or next(iter(meanings(name)), None)
