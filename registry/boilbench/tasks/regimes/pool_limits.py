"""The two ends of saturated nucleate pool boiling, for a pure fluid or a binary."""

from __future__ import annotations

import numpy as np

from boilbench.arrays import Array
from boilbench.tasks.framework.inputs import Inputs
from boilbench.tasks.framework.regimes import Correlations, Rows, call, for_each_row
from boilbench.tasks.physics import pool_premises
from boilbench.tasks.physics.physical_groups import GRAVITY, capillary_length

_THINNEST_WIRE = 0.12  # radius over capillary length, where the form for tubes ends
_TURBULENT_PLATE = 0.15  # Nu / Ra^(1/3) above a heated plate, after Lloyd and Moran (1974)
_STEP = 0.5  # K, for the slope of the liquid's density


def plate_critical_flux(points: Rows, correlations: Correlations) -> Array:
    """Return Zuber's flux, for a large smooth plate. It is NaN where a property is unknown."""
    return for_each_row(points, lambda inputs: call(correlations["zuber1959"], inputs))


def heater_critical_flux(points: Rows, correlations: Correlations) -> Array:
    """Return the critical flux of a horizontal tube where D is given, and else that of a plate."""

    def flux(inputs: Inputs) -> Array:
        if not inputs.gives("D"):
            return call(correlations["zuber1959"], inputs)
        length = capillary_length(inputs["sigma"], inputs["rho_l"], inputs["rho_v"])
        radius = np.maximum(inputs["D"] / 2 / length, _THINNEST_WIRE)
        return call(correlations["serth2014"], inputs, R_star=radius)

    return for_each_row(points, flux)


def tilt_factor(points: Rows, correlations: Correlations) -> Array:
    """Return the share of a level plate's critical flux that a tilted one keeps, after Vishnev."""

    def factor(inputs: Inputs) -> Array:
        is_tilted = pool_premises.FACING_UP.broken_rows(inputs)
        if inputs.gives("D") or not is_tilted.any():
            return np.ones(inputs.size)
        is_given = inputs.gives("inclination")
        angle = inputs["inclination"] if is_given else pool_premises.inclination(inputs)
        vishnev = correlations["vishnev1973"]
        share = call(vishnev, inputs, inclination=angle) / call(vishnev, inputs)
        return np.where(is_tilted, share, 1.0)

    return np.nan_to_num(for_each_row(points, factor), nan=1.0)


def natural_convection_coefficient(points: Rows) -> Array:
    """Return h of turbulent convection above a plate at a superheat of 1 K, or NaN where unknown.

    It grows as the cube root of the superheat. A wire's is higher.
    """
    return for_each_row(points, _at_one_kelvin)


def _at_one_kelvin(inputs: Inputs) -> Array:
    k_l = inputs["k_l"]
    diffusivities = inputs["mu_l"] * k_l / (inputs["rho_l"] ** 2 * inputs["cp_l"])
    return np.asarray(
        _TURBULENT_PLATE * k_l * np.cbrt(GRAVITY * _expansivity(inputs) / diffusivities)
    )


def _expansivity(inputs: Inputs) -> Array:
    """Return the expansivity along the saturation line. A binary's is the mean by mass."""
    T, components = inputs["T_sat"], inputs["_components"]
    shares = [1.0] if len(components) == 1 else [inputs["w"], 1 - inputs["w"]]
    total = np.zeros(inputs.size)
    for share, fluid in zip(shares, components, strict=True):
        cold, warm = (fluid.table.at_temperature("rho_l", T + step) for step in (-_STEP, _STEP))
        total += share * np.log(cold / warm) / (2 * _STEP)
    return np.abs(total)  # water shrinks below 4 °C
