import pytest

import boilbench


@pytest.mark.parametrize(
    ("fluid", "fraction", "expected"),
    [
        ("ethanol+water", "x", [True, False, False]),
        ("water+ethanol", "x", [False, False, True]),
        ("ethanol+water", "w", [True, False, False]),
    ],
)
def test_a_pure_end_of_a_binary_is_that_fluid(fluid, fraction, expected):
    points = {"fluid": fluid, fraction: [0, 0.02, 1], "p": 1e5}
    assert boilbench.predict("kocamustafaogullari1983", points)["in_range"].tolist() == expected


@pytest.mark.parametrize("valid", [{"system": ("ethanol",)}, {"cas": ("64-17-5",)}])
def test_so_it_is_for_any_name_of_a_fluid(valid):
    @boilbench.correlation(task="mixture-boiling", valid=valid)
    def mine(h_id):
        return h_id

    points = {"fluid": "ethanol+water", "x": [0, 0.5, 1], "p": 1e5, "q": 1e5}
    assert boilbench.predict(mine, points)["in_range"].tolist() == [False, False, True]


def test_a_range_of_quality_holds_at_the_predicted_outlet():
    tubes = {"fluid": "water", "p": 1e7, "G": 5e3, "D": 0.005, "dh_in": 8e5, "L": [0.1, 4.0]}
    found = boilbench.predict("hall-mudawar2000-heat-balance", tubes)
    assert found["in_range"].tolist() == [True, False]


def test_the_single_phase_form_ends_where_gas_flows():
    feed = {"fluid": "n-pentane+PDMS", "w": 0.27, "T_in": "50 degC", "V_dot": "15 l/h"}
    states = boilbench.march(p=[4e5, 3.5e5, 3e5, 2.5e5, 2e5, 1.5e5, 1e5], q=9e3, conditions=feed)
    found = boilbench.predict("liesenfelder-single-phase", states)
    assert found["in_range"].tolist() == (found["m_gas"] == 0).tolist()
    assert found["in_range"].nunique() == 2
