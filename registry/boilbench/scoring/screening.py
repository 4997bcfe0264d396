"""Finding the measured points that are not saturated nucleate pool boiling.

Limits for one point alone must be wide, as real surfaces differ by a factor of several. Within a
curve, its own peak tells more.
"""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass, replace
from typing import Any

import numpy as np
import pandas as pd

from boilbench.arrays import Array, Mask
from boilbench.correlations.pool_reduced_pressure import cooper
from boilbench.points.points import Points
from boilbench.scoring.regimes import critical_flux, natural_convection_coefficient

_POOL_TASKS = ("pool-boiling", "mixture-boiling")
_CURVE_COLUMNS = ("series", "fluid", "wall", "Ra", "x", "w")
_CHUNK = 100_000  # rows whose properties are held at once

_BARELY_BOILING = 2.0  # h over natural convection's
_SUBCOOLED = 0.008  # of T_sat: 3 K for water, which a bath's own scatter stays within
# How far above Zuber's flux a plain surface may still boil, and how that grows as the reduced
# pressure falls below water's at 1 atm. Small heaters, and some mixtures, reach the most.
_FLUX_MARGINS = {"pool-boiling": (1.6, 0.15), "mixture-boiling": (2.5, 0.45)}
_LOW_REDUCED_PRESSURE = 0.004


@dataclass(frozen=True)
class Regimes:
    """No row is in two of the first four."""

    post_critical: Mask
    subcooled: Mask
    beyond_critical_flux: Mask
    natural_convection: Mask
    plainly_post_critical: Mask
    subcooling: Array


def screen(points: Points) -> Regimes | None:
    """None where the task is not pool boiling."""
    if points.task.id not in _POOL_TASKS:
        return None
    with np.errstate(all="ignore"):
        parts = [_each_point(part) for part in _chunks(points)]
        found = {name: np.concatenate([part[name] for part in parts]) for name in parts[0]}
        falling = _past_the_peak(points, found)
    plain = found["blanketed"] | (falling & (found["h_share"] < 0.35))
    post_critical = plain | falling
    subcooled = found["subcooled"] & ~post_critical
    others = ~(post_critical | subcooled)
    beyond = found["beyond"] & others
    natural = found["natural"] & others & ~beyond
    return Regimes(post_critical, subcooled, beyond, natural, plain, found["subcooling"])


def _chunks(points: Points) -> Iterator[Points]:
    if len(points) <= _CHUNK:
        yield points
        return
    for start in range(0, len(points), _CHUNK):
        yield replace(points, frame=points.frame.iloc[start : start + _CHUNK])


def _each_point(points: Points) -> dict[str, Any]:
    q, dT, T_sat, M = (points.column(name) for name in ("q", "dT", "T_sat", "M"))
    p_r, q_critical = points.column("p") / points.column("p_c"), critical_flux(points)
    subcooling = _subcooling(points, T_sat, dT)
    # A laboratory may count its superheat from a cold bath, and a mixture's bubbles form up to
    # a boiling range above the bubble point.
    allowance = np.fmax(subcooling, 0)
    if points.task.id == "mixture-boiling":
        allowance += np.fmax(points.column("dT_bp"), 0)
    net = np.maximum(dT - allowance, 0)
    h_share = q / net / cooper(q, p_r, M)
    superheat_share = net * cooper(q_critical, p_r, M) / q_critical
    over_convection = q / dT / natural_convection_coefficient(points, dT)
    factor, exponent = _FLUX_MARGINS[points.task.id]
    margin = factor * np.fmax(_LOW_REDUCED_PRESSURE / p_r, 1) ** exponent
    far_too_hot = (superheat_share > 1.5) & ((h_share < 0.15) | (over_convection < 0.5))
    return {
        "blanketed": far_too_hot | ((superheat_share > 4) & (h_share < 0.3)),
        "subcooled": subcooling > _SUBCOOLED * np.where(np.isnan(T_sat), 373.0, T_sat),
        "beyond": q > margin * q_critical,
        "natural": over_convection < _BARELY_BOILING,
        "subcooling": subcooling.astype(np.float32),
        "h_share": h_share.astype(np.float32),  # of Cooper's at this flux
        "flux_share": (q / q_critical).astype(np.float32),
        "superheat_share": superheat_share.astype(np.float32),  # of Cooper's at the critical flux
    }


def _subcooling(points: Points, T_sat: Array, dT: Array) -> Array:
    """As stated, or from the liquid's temperature, or else as dT below T_wall implies."""
    subcooling = np.full(len(points), np.nan)
    if "T_wall" in points.frame:
        subcooling = T_sat - (points.column("T_wall") - dT)
    for name in ("T_liquid", "dT_sub"):
        if name in points.frame:
            stated = points.column(name) if name == "dT_sub" else T_sat - points.column(name)
            subcooling = np.where(np.isnan(stated), subcooling, stated)
    return subcooling


def _past_the_peak(points: Points, found: dict[str, Any]) -> Mask:
    """Hotter than where the curve peaks, at a lower flux, on a branch that does not rise."""
    flux, superheat = found["flux_share"], found["superheat_share"]
    # Boiling may set in late, so that natural convection is hotter than the peak too.
    suspect = (superheat > 1) & ~found["blanketed"] & ~(found["natural"] & (superheat < 1.5))
    if not suspect.any():
        return np.asarray(suspect)
    keys = [name for name in _CURVE_COLUMNS if name in points.frame]
    curve = np.zeros(len(points), np.intp)
    if keys:
        curve = points.frame.groupby(keys, dropna=False, observed=True).ngroup().to_numpy()
    nucleate_flux = pd.Series(np.where(found["blanketed"], 0, np.nan_to_num(flux)))
    peak = nucleate_flux.groupby(curve).idxmax().to_numpy()[curve]
    suspect &= (flux[peak] > 0.3) & (flux < 0.9 * flux[peak]) & (superheat > 1.15 * superheat[peak])
    # Where the flux rises with the superheat, these are a second surface, boiling as it should.
    branch = pd.DataFrame({"dT": np.log(superheat[suspect]), "q": np.log(flux[suspect])})
    centred = branch - branch.groupby(curve[suspect]).transform("mean")
    slope = (centred["dT"] * centred["q"]).groupby(curve[suspect]).transform("sum")
    suspect[suspect] = slope.to_numpy() <= 0
    return np.asarray(suspect)
