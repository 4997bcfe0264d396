import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import boilbench
from boilbench.properties.fluids.catalog import find_fluid, frozen_fluids
from boilbench.properties.fluids.libraries import properties_at

LIQUIDS = [fluid for fluid in frozen_fluids().values() if not fluid.is_polymer]


@pytest.mark.parametrize("fluid", LIQUIDS, ids=lambda fluid: fluid.name)
def test_a_table_is_within_a_thousandth_of_its_source(fluid):
    table = fluid.table
    p = np.geomspace(1.01 * table.p[0], 0.95 * table.p_c, 37)
    direct, sources = properties_at(fluid, p)
    if any(not table.sources[name].startswith(source) for name, source in sources.items()):
        pytest.skip("the installed libraries are not the versions that were frozen")
    for name, expected in direct.items():
        tolerance = 0.1 if "fails at low pressure" in table.sources[name] else 1e-3  # at the joint
        assert table.at_pressure(name, p) == pytest.approx(expected, rel=tolerance), name


@pytest.mark.parametrize(
    ("name", "quantity", "expected"),
    [
        ("propanol", "T_sat", 370.3),
        ("propanol", "h_fg", 694e3),
        ("2-butanol", "h_fg", 553e3),
        ("MEA", "T_sat", 443.4),
        ("water", "rho_v", 0.59766),
    ],
)
def test_known_values_at_one_atmosphere(name, quantity, expected):
    value = find_fluid(name).table.at_pressure(quantity, np.array([101325.0]))
    assert value == pytest.approx(expected, rel=0.02)


def test_formic_acid_has_the_tabulated_heat_capacity():
    heat_capacity = find_fluid("formic acid").table.at_temperature("cp_l", np.array([298.15]))
    assert heat_capacity == pytest.approx(2150, rel=0.02)


def test_aliases():
    names = ["DEA", "mea", "R-134a", "r134A", "n-propanol"]
    expected = ["111-42-2", "141-43-5", "811-97-2", "811-97-2", "71-23-8"]
    assert [find_fluid(name).cas for name in names] == expected


@given(fluid=st.sampled_from(LIQUIDS), p_r=st.floats(0.08, 0.95))
def test_vapour_pressure_inverts_the_boiling_point(fluid, p_r):
    p = np.array([p_r * fluid.table.p_c])
    assert fluid.table.vapour_pressure(fluid.table.at_pressure("T_sat", p)) == pytest.approx(
        p, rel=1e-4
    )


def test_another_fluid_takes_from_thermo_what_coolprop_lacks():
    table = find_fluid("diethyl ether").table
    assert "thermo" in table.sources["k_l"]
    assert (
        0.1 < table.at_pressure("k_l", np.array([1e5])).item() < 0.2
    )  # the liquid's, not the vapour's
    assert (
        2e3
        < boilbench.predict("rohsenow1952", {"fluid": "diethyl ether", "p": 1e5, "q": 2e5})[
            "h"
        ].item()
        < 2e4
    )


@pytest.mark.parametrize(
    ("name", "message"), [("watter", "Did you mean 'water'"), ("PDMS", "polymer")]
)
def test_unusable_fluids(name, message):
    with pytest.raises(boilbench.BoilbenchError, match=message):
        boilbench.predict("cooper1984", {"fluid": name, "p": 1e5, "q": 1e5})
