import math

import numpy as np
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st

import boilbench
from boilbench.scoring.metrics import summarise
from synthetic import CURVE, make_dataset, power_law_points, row_of


def exact(q):
    return 4 * q**0.7


@pytest.mark.parametrize(
    ("dataset", "id", "expected"),
    [
        ("jones2009-water", "mostinski1963", [27.69, 19.52, 5.57]),
        ("jones2009-water", "mcnelly1953", [29.53, 27.34, -21.42]),
        ("jones2009-water", "cooper1984", [27.21, 20.31, 3.01]),
        ("jabardo2009-r123", "mostinski1963", [33.15, 29.60, -24.82]),
        ("jabardo2009-r123", "mcnelly1953", [44.64, 36.16, 22.43]),
        ("jabardo2009-r123", "cooper1984", [29.48, 22.82, -1.37]),
        ("ramachandran2006-nitrobenzene-water", "ramachandran2006-power-law", [76.72, 64.12, None]),
        ("cai1996-water-mea", "nrtl", [None, 5.5, None]),
        ("cai1996-water-mea", "raoult", [None, 15.2, None]),
        ("cai1996-water-mea", "unifac", [None, 20.9, None]),
    ],
)
def test_reference_scores(dataset, id, expected):
    row = row_of(boilbench.score(id, datasets=dataset), id, dataset)
    for name, value in zip(("rms", "aad", "bias"), expected, strict=True):
        assert value is None or row[name] == pytest.approx(value, abs=0.1)


def test_the_measures():
    summary = summarise(np.array([0.1, -0.7, np.nan]))
    assert summary == pytest.approx(
        {"n_scored": 2, "rms": 50, "aad": 40, "bias": -30, "within_30": 50}
    )


@given(st.lists(st.floats(-1, 1e200), min_size=1, max_size=20))
def test_rms_is_at_least_aad_is_at_least_bias(errors):
    summary = summarise(np.array(errors))
    assert (
        math.inf
        > summary["rms"] * (1 + 1e-9) + 1e-9
        >= summary["aad"]
        >= abs(summary["bias"]) * (1 - 1e-9)
    )


@pytest.mark.parametrize(
    "bad",
    [
        lambda: 1 / 0,
        lambda: math.nan,
        lambda: -1.0,
        lambda: math.inf,
        lambda: None,
        lambda: 1j,
        lambda: exit(3),
    ],
)
def test_a_failure_is_counted_and_ranks_last(bad):
    def flaky(q):
        return bad() if q > 7e5 else exact(q)

    table = boilbench.score([flaky, "mcnelly1953"], data=power_law_points([1]))
    row = row_of(table, "flaky")
    assert (row["n"], row["n_scored"], row["outcome"], row["rank"]) == (6, 5, "failed", 2)
    assert row["aad"] == pytest.approx(0, abs=1e-9)


def test_a_correlation_cannot_alter_the_points():
    def meddler(q):
        q *= 2
        return exact(q / 2)

    table = boilbench.score([meddler, exact], data=power_law_points([1]))
    assert [row_of(table, id)["aad"] for id in ("meddler", "exact")] == pytest.approx(
        [0, 0], abs=1e-9
    )


def test_a_formula_in_superheat_never_sees_the_measured_one():
    def in_superheat(dT):
        return 4 ** (1 / 0.3) * dT ** (0.7 / 0.3)

    assert row_of(boilbench.score(in_superheat, data=power_law_points([2])), "in_superheat")[
        "aad"
    ] == pytest.approx(50)


def test_the_overall_rank():
    make_dataset("own")
    make_dataset("doubted", CURVE.replace("8.1", "9"), status="provisional", doubt="a test")

    @boilbench.correlation(task="pool-boiling", fitted_on=["own"], valid={"q": (None, 1e5)})
    def mine(q):
        return exact(q)

    table = boilbench.score(task="pool-boiling")
    for id, left_out in [("cooper1984", []), ("mine", ["own"])]:
        counted = table.query("correlation == @id and status == 'measured'")
        counted = counted[~counted["dataset"].isin(left_out)]
        assert row_of(table, id, "overall")["aad"] == pytest.approx(counted["aad"].mean())
    assert row_of(table, "mine", "own")["fitted"]
    assert row_of(table, "mine", "own")["out_of_range"] == pytest.approx(100 * 5 / 6)
    assert row_of(table, "cooper1984-roughness", "own")["reason"] == "needs Ra"
    whole = table.query("dataset == 'overall' and outcome == 'scored'")
    assert whole.sort_values("rank")["n_datasets"].is_monotonic_decreasing


def test_results_do_not_depend_on_the_run_or_the_order_of_rows():
    points = power_law_points([0.8, 1, 1.1, 1.5])
    pd.testing.assert_frame_equal(
        boilbench.score(data=points), boilbench.score(data=points.sample(frac=1, random_state=0))
    )


def test_more_points_on_the_same_curves_do_not_narrow_the_interval():
    few, many = (
        row_of(boilbench.score(exact, data=power_law_points([0.7, 0.9, 1.2, 1.6], size)), "exact")
        for size in (5, 500)
    )
    assert few["resampled"] == "series"
    assert few["aad_low"] < few["aad"] < few["aad_high"]
    assert many["aad_high"] - many["aad_low"] == pytest.approx(
        few["aad_high"] - few["aad_low"], rel=0.2
    )


def test_the_comparison_is_paired():
    def higher(q):
        return 1.01 * exact(q)

    def tied(factors):
        table = boilbench.score(
            [exact, higher, "cooper1984-roughness"], data=power_law_points(factors)
        )
        return [row_of(table, id)["tied"] for id in ("exact", "higher")]

    assert tied([0.5, 0.6, 0.8, 0.9, 0.95, 0.99]) == [True, False]
    assert tied([0.9, 1.1, 0.8, 1.2, 0.95, 1.05]) == [True, True]


def test_one_series_and_very_few_points():
    assert (
        row_of(boilbench.score(exact, data=power_law_points([2], 20)), "exact")["resampled"]
        == "blocks"
    )
    assert math.isnan(
        row_of(boilbench.score(exact, data=power_law_points([2], 3)), "exact")["aad_low"]
    )
