from math import exp, hypot

import ht
import pytest
from CoolProp.CoolProp import PropsSI
from scipy.optimize import brentq

import boilbench
from saturated import saturation

CHANNEL = {"fluid": "water", "p": 2e5, "G": 800.0, "D": 0.01, "q": 1e6, "dT_sub": 15.0}
PSI, BTU_PER_H_FT2 = 6894.757, 3.154591


def predicted(id, **changes):
    return boilbench.predict(id, CHANNEL | changes).iloc[0]


@pytest.mark.parametrize(("p", "q"), [(7e6, 5e5), (13e6, 2e6)])
def test_against_the_forms_in_british_units(p, q):
    millions = q / BTU_PER_H_FT2 / 1e6
    for id, fahrenheit in [
        ("jens-lottes1951", 60 * millions**0.25 * exp(-p / PSI / 900)),
        ("thom1965", 72 * millions**0.5 * exp(-p / PSI / 1260)),
    ]:
        row = predicted(id, p=p, q=q)
        assert row["dT"] == pytest.approx(fahrenheit / 1.8, rel=0.01)
        assert row["h"] == pytest.approx(q / (row["dT"] + 15))


@pytest.mark.parametrize("id", ["jens-lottes1951", "thom1965"])
def test_forms_for_water_skip_other_fluids(id):
    with pytest.raises(boilbench.BoilbenchError, match="is for water"):
        predicted(id, fluid="R134a")


@pytest.mark.parametrize(
    ("fluid", "p", "q", "dT_sub"),
    [("Water", 2e5, 1e6, 15), ("Water", 2e5, 1e5, 60), ("R134a", 1e6, 8e4, 10)],
)
def test_liu_winterton_balances_the_flux(fluid, p, q, dT_sub):
    s = saturation(fluid, p)
    mu, k, Pr = (PropsSI(name, "P", p, "T", s.T - dT_sub, fluid) for name in ("V", "L", "Prandtl"))
    Re = 800 * 0.01 / mu
    liquid = ht.turbulent_Dittus_Boelter(Re, Pr) * k / 0.01
    boiling = ht.Cooper(p, s.pc, s.M, q=q) / (1 + 0.055 * Re**0.16)
    rise = brentq(lambda rise: hypot(liquid * rise, boiling * max(rise - dT_sub, 0)) - q, 0, 200)
    row = predicted("liu-winterton1991-subcooled", fluid=fluid, p=p, q=q, dT_sub=dT_sub)
    assert row["h"] == pytest.approx(q / rise, rel=4e-3)


def test_liu_winterton_meets_its_saturated_form():
    saturated = {name: value for name, value in CHANNEL.items() if name != "dT_sub"}
    expected = boilbench.predict("liu-winterton1991-flux", saturated | {"x_e": 0})["h"].item()
    assert predicted("liu-winterton1991-subcooled", dT_sub=0)["h"] == pytest.approx(expected, 1e-4)


@pytest.mark.parametrize("id", ["jens-lottes1951", "thom1965"])
def test_developed_boiling_is_out_of_range_where_the_wall_cannot_boil(id):
    assert not predicted(id, p=7e6, G=3000.0, q=2e5, dT_sub=80.0)["in_range"]
    assert predicted(id, p=7e6, G=3000.0, q=3e6, dT_sub=80.0)["in_range"]


def test_the_estimate_is_no_worse_than_convection_alone():
    wide = CHANNEL | {"p": 7e6, "G": 3000.0, "q": 2e5, "dT_sub": 80.0, "D": 0.04}
    assert boilbench.estimate(**wide)["h"].iloc[0] == pytest.approx(21.3e3, rel=0.01)
