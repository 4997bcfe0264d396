"""From raw readings to heat transfer coefficients, as the founding papers do it.

Everything is SI, and takes numbers, arrays or pandas columns.
"""

import numpy as np
from numpy.typing import ArrayLike

from boilbench.arrays import Array, Mask
from boilbench.support.errors import BoilbenchError

__all__ = [
    "bulk_temperature",
    "duty",
    "graetz_coefficient",
    "log_mean_difference",
    "overall_coefficient",
    "process_coefficient",
    "wall_temperature",
]

_RINGS = 2000  # of equal width, for integrating across a channel
_SLACK = 1e-9  # a radius on a wall may cross it in conversion


def wall_temperature(
    T_probe: ArrayLike, q: ArrayLike, depth: ArrayLike, k_wall: ArrayLike
) -> Array:
    """The surface above a buried thermocouple: T_probe - q depth / k_wall.

    Sarafraz's Eq. 1 and Nemade's Eq. 7.
    """
    T_probe, q, depth, k_wall = _positive(
        "q", "depth", T_probe=T_probe, q=q, depth=depth, k_wall=k_wall
    )
    T_wall = T_probe - q * depth / k_wall
    _require(T_wall > 0, "the correction exceeds the temperature; is depth in metres?")
    return T_wall


def bulk_temperature(
    r: ArrayLike,
    T: ArrayLike,
    r_i: float,
    r_o: float,
    mass_flux: ArrayLike | None = None,
) -> Array:
    """The mean of a radial profile in an annulus, weighted by mass flow. Liesenfelder's Eq. 3.

    r: the probes' radii from the axis, between the walls' radii r_i and r_o; r_i = 0 is a tube.
    T: a reading for each probe, or a row of them for each profile. It runs straight between
        probes, and on to the walls. Add the heated wall's own reading where there is one.
    mass_flux: the local one at each probe, in any unit; it falls straight to zero at a wall
        that has no probe. By default it is that of laminar single-phase flow, as in the paper.
    """
    r, T, inner, outer = _positive("r", "r_i", r=r, T=T, r_i=r_i, r_o=r_o)
    _require(np.asarray(inner < outer), "r_i must be less than r_o")
    fits = r.ndim == 1 and r.size > 1 and T.shape[-1:] == r.shape
    _require(np.asarray(fits), "T needs a reading for each radius in r, and two radii or more")
    inside = (r >= inner * (1 - _SLACK)) & (r <= outer * (1 + _SLACK))
    _require(inside, "r lies outside the channel; it is counted from the axis, in metres")
    order = np.argsort(r)
    r, T = r[order], T[..., order]
    _require(np.asarray(np.all(np.diff(r) > 0)), "two probes have the same radius")
    radii = inner + (outer - inner) * (np.arange(_RINGS) + 0.5) / _RINGS
    if mass_flux is None:
        flow = radii * _laminar_profile(radii, r_i, r_o)
    else:
        (local,) = _positive("mass_flux", mass_flux=mass_flux)
        usable = local.shape == r.shape and local.any()
        _require(np.asarray(usable), "mass_flux needs a value for each radius in r, not all zero")
        walls = [wall for wall in (r_i, r_o) if wall > 0 and not r[0] <= wall <= r[-1]]
        at, values = np.append(r, walls), np.append(local[order], np.zeros(len(walls)))
        flow = radii * np.interp(radii, np.sort(at), values[np.argsort(at)])
    left = np.clip(np.searchsorted(r, radii) - 1, 0, r.size - 2)
    along = (radii - r[left]) / (r[left + 1] - r[left])
    weights = np.bincount(left, flow * (1 - along), r.size)
    weights += np.bincount(left + 1, flow * along, r.size)
    return np.asarray(T @ weights / flow.sum())


def _laminar_profile(r: Array, r_i: float, r_o: float) -> Array:
    """Fully developed and Newtonian, to within a factor."""
    core = (r_o**2 - r_i**2) * np.log(r / r_o) / np.log(r_o / r_i) if r_i > 0 else 0.0
    return np.asarray(r_o**2 - r**2 + core)


def duty(m_dot: ArrayLike, cp: ArrayLike, T_in: ArrayLike, T_out: ArrayLike) -> Array:
    """The heat that the hot stream gives up, in W. Ramachandran's Eq. 1."""
    m_dot, cp, T_in, T_out = _positive(m_dot=m_dot, cp=cp, T_in=T_in, T_out=T_out)
    _require(T_out < T_in, "the hot stream must leave colder than it enters")
    return m_dot * cp * (T_in - T_out)


def log_mean_difference(
    T_hot_in: ArrayLike,
    T_hot_out: ArrayLike,
    T_cold_in: ArrayLike,
    T_cold_out: ArrayLike,
    *,
    counterflow: bool = True,
) -> Array:
    """The log-mean temperature difference, in K."""
    hot_in, hot_out, cold_in, cold_out = _positive(
        T_hot_in=T_hot_in, T_hot_out=T_hot_out, T_cold_in=T_cold_in, T_cold_out=T_cold_out
    )
    if counterflow:
        cold_in, cold_out = cold_out, cold_in
    first, second = hot_in - cold_in, hot_out - cold_out
    _require((first > 0) & (second > 0), "the temperatures cross: the cold stream is the hotter")
    excess = first / second - 1
    safe = np.where(excess == 0, 1.0, excess)
    return second * np.where(excess == 0, 1.0, safe / np.log1p(safe))


def overall_coefficient(Q: ArrayLike, area: ArrayLike, dT_lm: ArrayLike) -> Array:
    """U = Q / (area dT_lm). Ramachandran's Eq. 2."""
    Q, area, dT_lm = _positive(Q=Q, area=area, dT_lm=dT_lm)
    return Q / (area * dT_lm)


def graetz_coefficient(
    m_dot: ArrayLike, cp: ArrayLike, k: ArrayLike, length: ArrayLike, d_e: ArrayLike
) -> Array:
    """The hot side in laminar flow: Nu = 2 Gz^0.33, Gz = m_dot cp / (k length).

    Ramachandran's Eqs 3-5; d_e is the channel's equivalent diameter.
    """
    m_dot, cp, k, length, d_e = _positive(m_dot=m_dot, cp=cp, k=k, length=length, d_e=d_e)
    return 2.0 * (m_dot * cp / (k * length)) ** 0.33 * k / d_e


def process_coefficient(
    U: ArrayLike, h_hot: ArrayLike, thickness: ArrayLike, k_wall: ArrayLike
) -> Array:
    """1/h = 1/U - 1/h_hot - thickness/k_wall. Ramachandran's Eq. 6."""
    U, h_hot, thickness, k_wall = _positive(
        "thickness", U=U, h_hot=h_hot, thickness=thickness, k_wall=k_wall
    )
    resistance = 1 / U - 1 / h_hot - thickness / k_wall
    _require(resistance > 0, "the hot side and the wall alone resist more than 1/U")
    return 1 / resistance


def _positive(*may_be_zero: str, **readings: ArrayLike) -> list[Array]:
    arrays = [np.asarray(values, float) for values in readings.values()]
    for name, values in zip(readings, arrays, strict=True):
        allowed = values >= 0 if name in may_be_zero else values > 0
        _require(allowed & np.isfinite(values), f"{name} must be a finite, positive number in SI")
    return arrays


def _require(holds: Mask, cause: str) -> None:
    if not np.all(holds):
        place = f"reading {np.flatnonzero(~holds)[0] + 1}: " if np.ndim(holds) else ""
        raise BoilbenchError(place + cause)
