"""CoolProp's saturated properties, for references that share nothing with our tables."""

from types import SimpleNamespace

from CoolProp.CoolProp import PropsSI

GRAVITY = 9.80665


def saturation(fluid, p):
    s = SimpleNamespace(p=p, pc=PropsSI("pcrit", fluid), M=1e3 * PropsSI("M", fluid))
    s.T, s.rl, s.mul, s.kl, s.cpl, s.sigma, hl = (
        PropsSI(name, "P", p, "Q", 0, fluid) for name in "TDVLCIH"
    )
    s.rv, s.muv, s.kv, s.cpv, hv = (PropsSI(name, "P", p, "Q", 1, fluid) for name in "DVLCH")
    s.r, s.pr, s.Pr = hv - hl, p / s.pc, s.mul * s.cpl / s.kl
    return s
