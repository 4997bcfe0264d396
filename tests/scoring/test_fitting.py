import numpy as np
import pytest

import boilbench
from synthetic import power_law_points


def law(q, *, C=1.0, n=0.6):
    return C * q**n


def test_it_recovers_constants_and_holds_out_whole_series():
    [fit] = boilbench.fit(law, data=power_law_points([0.5, 2.0]), task="pool-boiling").to_dict(
        "records"
    )
    assert fit["constants"] == pytest.approx({"C": 4, "n": 0.7}, rel=1e-5)
    assert (fit["converged"], fit["held_out"]) == (True, "series")
    # In sample the errors are +100 and -50 %; from the other series alone, +300 and -75 %.
    assert (fit["aad"], fit["held_out_aad"]) == pytest.approx((75, 187.5), rel=1e-4)


def test_several_datasets_are_held_out_one_at_a_time():
    assert boilbench.fit("rohsenow1952")["held_out"].item() == "dataset"


def test_ramachandrans_exponents():
    constants = boilbench.fit("ramachandran2006-power-law")["constants"].item()
    assert [constants[f"m_{w}"] for w in (20, 40, 60, 80)] == pytest.approx(
        [2.115, 1.988, 2.115, 2.064], abs=1e-3
    )


def test_the_multipliers_coefficients():
    [fit] = boilbench.fit("ramachandran2006-multiplier").to_dict("records")
    assert (sorted(fit["constants"]), fit["converged"]) == (["c_0", "c_1", "c_2"], True)
    assert fit["aad"] < fit["held_out_aad"] < fit["initial_aad"]


@pytest.mark.parametrize(
    ("id", "fluid", "truth"),
    [
        ("rohsenow1952", {"fluid": "water"}, {"C_sf": 0.022}),
        ("stephan-korner1969-default", {"fluid": "MEA+water", "w": 0.4}, {"A0": 2.5}),
        (
            "peyghambarzadeh2008",
            {"fluid": "MEA+water", "w": 0.4},
            {"slope_MEA": 0.02, "intercept_MEA": 0.3},
        ),
    ],
)
def test_the_papers_procedures(id, fluid, truth):
    conditions = fluid | {"p": 101325.0, "q": np.linspace(6e4, 2e5, 8)}
    points = conditions | {"h": boilbench.predict(id, conditions, constants=truth)["h"]}
    assert boilbench.fit(id, data=points)["constants"].item() == pytest.approx(truth, rel=1e-5)


def test_one_fit_for_each_group():
    fits = boilbench.fit(law, data=power_law_points([1, 2]), task="pool-boiling", by="series")
    assert [constants["C"] for constants in fits["constants"]] == pytest.approx([4, 8], rel=1e-5)


def test_non_convergence_is_reported(cli):
    outcome = cli("fit ramachandran2006-power-law --max-evaluations 2")
    assert (outcome.status, "NOT CONVERGED" in " ".join(outcome.out.split())) == (1, True)
