from math import pi, radians, sqrt

import ht
import pytest

import boilbench
from saturated import saturation

STATES = [("Water", 101325.0), ("Water", 7e6), ("R134a", 6e5)]


def q_chf(id, fluid, p, **more):
    return boilbench.predict(id, {"fluid": fluid, "p": p, **more})["q_chf"].item()


def zuber(fluid, p, K):
    s = saturation(fluid, p)
    return ht.Zuber(s.sigma, s.r, s.rl, s.rv, K)


@pytest.mark.parametrize("state", STATES)
def test_against_ht(state):
    for id, K in [("zuber1959", pi / 24), ("kutateladze1951", 0.16), ("lienhard-dhir1973", 0.149)]:
        assert q_chf(id, *state) == pytest.approx(zuber(*state, K), rel=1.5e-3)
    s = saturation(*state)
    assert q_chf("mostinski1963-chf", *state) == pytest.approx(ht.HEDH_Montinsky(s.p, s.pc), 1e-3)


@pytest.mark.parametrize(("D", "correction"), [(0.02, 1), (0.001, 0.123 / 0.125)])
@pytest.mark.parametrize("state", STATES)
def test_serth_follows_hts_text(state, D, correction):
    s = saturation(*state)
    expected = correction * ht.Serth_HEDH(D, s.sigma, s.r, s.rl, s.rv)
    assert q_chf("serth2014", *state, D=D) == pytest.approx(expected, rel=1e-3)


def test_a_thin_wire_is_out_of_serths_range():
    wires = boilbench.predict("serth2014", {"fluid": "water", "p": 1e5, "D": [1e-4, 1e-3]})
    assert wires["in_range"].tolist() == [False, True]


@pytest.mark.parametrize(
    ("angles", "K"),
    [
        ({"contact_angle": 0}, sqrt(2 / pi + pi / 2) / 8),
        ({"contact_angle": radians(90)}, sqrt(2 / pi + pi / 4) / 16),
        ({"contact_angle": radians(60), "inclination": radians(90)}, 1.5 / 16 * sqrt(2 / pi)),
    ],
)
def test_kandlikar(angles, K):
    for state in STATES:
        assert q_chf("kandlikar2001", *state, **angles) == pytest.approx(zuber(*state, K), 1e-3)


def test_an_angle_carries_its_unit(cli):
    command = 'predict kandlikar2001 --set fluid=water --set "p=1 atm" --format json --set'
    [row] = cli(command, "contact_angle=90 deg").records
    assert row["q_chf"] == pytest.approx(zuber(*STATES[0], 0.07453), rel=1e-3)
    assert cli(command, "contact_angle=90").status == 1


@pytest.mark.parametrize(("beta", "phi"), [(110, 0), (60, 90)])
def test_a_tilted_or_unwetted_heater_gets_the_formula_that_knows_it(beta, phi):
    angles = {"contact_angle": radians(beta), "inclination": radians(phi)}
    table = boilbench.estimate(task="pool-chf", fluid="water", p=1e5, **angles)
    assert table["correlation"].iloc[0] == "kandlikar2001"


def test_no_formula_is_in_range_for_a_heater_that_faces_down():
    table = boilbench.estimate(task="pool-chf", fluid="water", p=1e5, inclination=pi)
    assert not table["in_range"].any()
