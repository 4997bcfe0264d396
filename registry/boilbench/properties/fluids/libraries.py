"""Saturation tables from CoolProp, and from thermo for whatever CoolProp lacks."""

from __future__ import annotations

import re
from collections.abc import Callable
from functools import cache
from importlib.metadata import version
from typing import Any

import chemicals
import numpy as np
import thermo
from CoolProp import CoolProp

from boilbench.arrays import Array
from boilbench.properties.fluids.fluid import Fluid, folded
from boilbench.properties.fluids.saturation import SaturationTable, table_pressures
from boilbench.support.errors import BoilbenchError
from boilbench.support.roots import find_root

_CRYOGEN_CRITICAL_TEMPERATURE = 200.0
_MAX_NAME_LENGTH = 100
_PERRY = "PERRY_2_153"

# column: CoolProp's output, and the vapour quality at which it is read
_COOLPROP_OUTPUTS = {
    "T_sat": ("T", 0),
    "rho_l": ("D", 0),
    "rho_v": ("D", 1),
    "mu_l": ("V", 0),
    "k_l": ("L", 0),
    "cp_l": ("C", 0),
    "cp_g": ("CP0MASS", 1),
    "sigma": ("I", 0),
    "mu_v": ("V", 1),
    "k_v": ("L", 1),
    "cp_v": ("C", 1),
}
# column: thermo's model (always that of one phase), and its value and M to SI by mass
_THERMO_MODELS: dict[str, tuple[str, Callable[[Array, float], Array]]] = {
    "rho_l": ("VolumeLiquid", lambda value, M: M / value),
    "mu_l": ("ViscosityLiquid", lambda value, M: value),
    "k_l": ("ThermalConductivityLiquid", lambda value, M: value),
    "cp_l": ("HeatCapacityLiquid", lambda value, M: value / M),
    "cp_g": ("HeatCapacityGas", lambda value, M: value / M),
    "h_fg": ("EnthalpyVaporization", lambda value, M: value / M),
    "sigma": ("SurfaceTension", lambda value, M: value),
    "mu_v": ("ViscosityGas", lambda value, M: value),
    "k_v": ("ThermalConductivityGas", lambda value, M: value),
    "cp_v": ("HeatCapacityGas", lambda value, M: value / M),
}
_DILUTE = ("mu_v", "k_v", "cp_v")  # thermo has these for the gas at low pressure only


@cache
def _coolprop_names() -> dict[str, str]:
    names: dict[str, str] = {}
    for name in CoolProp.get_global_param_string("FluidsList").split(","):
        cas = CoolProp.get_fluid_param_string(name, "CAS")
        names |= {folded(spelling): name for spelling in (name, cas, *CoolProp.get_aliases(name))}
    return names


def identify(name: str) -> Fluid | None:
    if not name or len(name) > _MAX_NAME_LENGTH:
        return None
    known = _coolprop_names().get(folded(name))
    cas = CoolProp.get_fluid_param_string(known, "CAS") if known else None
    try:
        found = chemicals.search_chemical(cas or name)
    except (ValueError, LookupError):
        found = None
    if found is not None and not known and name.isupper() and name.isalpha():
        raise BoilbenchError(
            f"the abbreviation '{name}' may mean several fluids (thermo reads it as "
            f"{found.formula}, CAS {found.CASs}); give the full name or the CAS number"
        )
    if found is not None:
        cas = cas or found.CASs
        atoms = chemicals.simple_formula_parser(found.formula)
        T_c = chemicals.Tc(cas) or np.inf
    elif known:
        atoms, T_c = {}, CoolProp.PropsSI("Tcrit", known)
    else:
        return None
    name = known or found.common_name
    return Fluid(
        str(cas), name, _classify(name, atoms, T_c), tabulate, carbons=int(atoms.get("C", 0))
    )


def _classify(name: str, atoms: dict[str, int], T_c: float) -> str:
    if T_c < _CRYOGEN_CRITICAL_TEMPERATURE:
        return "cryogen"
    if re.match(r"R\d", name) or ("C" in atoms and {"F", "Cl", "Br"} & set(atoms)):
        return "refrigerant"
    if set(atoms) == {"C", "H"}:
        return "hydrocarbon"
    return "organic" if {"C", "H"} <= set(atoms) else "other"


def tabulate(fluid: Fluid) -> SaturationTable:
    """The table of a fluid. A property that neither library has is left out."""
    p_triple, constants = _constants(fluid)
    p = table_pressures(max(1.0001 * p_triple, fluid.lowest_pressure), constants["p_c"])
    columns, sources = properties_at(fluid, p)
    return SaturationTable(p=p, columns=columns, sources=sources, **constants)


def _constants(fluid: Fluid) -> tuple[float, dict[str, Any]]:
    if name := _coolprop_names().get(folded(fluid.cas)):
        outputs = {"p_c": "pcrit", "T_c": "Tcrit", "M": "M"}
        p_triple = CoolProp.PropsSI("P", "T", CoolProp.PropsSI("Ttriple", name), "Q", 0, name)
        return p_triple, {key: CoolProp.PropsSI(output, name) for key, output in outputs.items()}
    chemical = _chemical(fluid)
    if chemical is None or not (chemical.Tc and chemical.Pc and chemical.VaporPressure.method):
        raise BoilbenchError(f"no critical point or vapour pressure is known for {fluid.name}")
    p_triple = _model(fluid, "T_sat", "VaporPressure")(chemical.Tm or 0.4 * chemical.Tc) or 0.0
    return p_triple, {"p_c": float(chemical.Pc), "T_c": float(chemical.Tc), "M": chemical.MW / 1e3}


def properties_at(fluid: Fluid, p: Array) -> tuple[dict[str, Array], dict[str, str]]:
    """Each property at these pressures straight from the libraries, and where it came from."""
    constants = _constants(fluid)[1]
    columns = _from_coolprop(fluid, p)
    sources = dict.fromkeys(columns, f"CoolProp {version('CoolProp')}")
    sources["constants"] = sources.get("T_sat", f"thermo {version('thermo')}")
    if _chemical(fluid) is None:
        return columns, sources
    vapour_pressure = _model(fluid, "T_sat", "VaporPressure")
    if "T_sat" not in columns:
        T_c = np.full_like(p, constants["T_c"])
        columns["T_sat"] = find_root(
            lambda T: np.log(_evaluate(vapour_pressure, T) / p), 0.2 * T_c, 1.05 * T_c
        )
        sources["T_sat"] = _describe(vapour_pressure)
    T = columns["T_sat"]
    for name, (attribute, to_si) in _THERMO_MODELS.items():
        if name not in columns and (model := _model(fluid, name, attribute)).method:
            values = to_si(_evaluate(model, T), constants["M"])
            if _usable(values):
                columns[name] = values
                sources[name] = _describe(model) + (", dilute gas" if name in _DILUTE else "")
    if "rho_v" not in columns and {"h_fg", "rho_l"} <= set(columns):
        # Unlike the ideal gas, Clapeyron's equation holds for a vapour that dimerises.
        slope = (_evaluate(vapour_pressure, T + 0.01) - _evaluate(vapour_pressure, T - 0.01)) / 0.02
        columns["rho_v"] = 1 / (1 / columns["rho_l"] + columns["h_fg"] / (T * slope))
        sources["rho_v"] = "Clapeyron's equation on T_sat, h_fg and rho_l"
    return columns, sources


def _from_coolprop(fluid: Fluid, p: Array) -> dict[str, Array]:
    name = _coolprop_names().get(folded(fluid.cas))
    if name is None:
        return {}

    def saturated(output: str, quality: int) -> Array:
        try:
            values = np.asarray(
                CoolProp.PropsSI(output, "P", p.astype(np.float64), "Q", quality, name)
            )
        except ValueError:
            return np.full_like(p, np.nan)
        return np.where(np.isfinite(values), values, np.nan)  # a bad point comes back as inf

    columns = {column: saturated(*output) for column, output in _COOLPROP_OUTPUTS.items()}
    columns["h_fg"] = saturated("H", 1) - saturated("H", 0)
    return {
        column: np.where(values > 0, values, np.nan)
        for column, values in columns.items()
        if _usable(values)
    }


def _usable(values: Array) -> bool:
    """A model may give out near the triple or critical point and still serve in between."""
    return bool(np.mean(np.isfinite(values) & (values > 0)) > 0.5)


@cache
def _chemical(fluid: Fluid) -> Any:
    try:
        return thermo.Chemical(fluid.cas, autocalc=False)
    except ValueError:
        return None


def _model(fluid: Fluid, column: str, attribute: str) -> Any:
    model = getattr(_chemical(fluid), attribute)
    method = fluid.methods.get(column)
    if column == "cp_l" and method is None and model.method == "DADGOSTAR_SHAW":
        # thermo's default estimate is a third too low for small polar molecules.
        method = "ROWLINSON_POLING" if "ROWLINSON_POLING" in model.all_methods else None
    if method == _PERRY and method not in model.all_methods:
        row = chemicals.heat_capacity.Cp_data_Perry_Table_153_100.loc[fluid.cas]
        per_mole = {letter: float(row[letter]) / 1e3 for letter in "ABCDE"}
        model.add_correlation(method, "DIPPR100", Tmin=row["Tmin"], Tmax=row["Tmax"], **per_mole)
    if method:
        model.method = method
    return model


def _evaluate(model: Any, T: Array) -> Array:
    values = np.array([model.T_dependent_property(float(each)) for each in T], dtype=float)
    return np.where(values > 0, values, np.nan)


def _describe(model: Any) -> str:
    low, high = model.T_limits[model.method]
    return f"thermo {version('thermo')}, {model.method} ({low:.0f}-{high:.0f} K)"
