import pandas as pd
import pytest

import boilbench
from synthetic import row_of

DATASET = "jabardo2009-r134a"


def test_splits_are_fixed_and_never_divide_a_series():
    train, test = (boilbench.load(DATASET, split=split) for split in ("train", "test"))
    assert sorted([*train["row_id"], *test["row_id"]]) == sorted(boilbench.load(DATASET)["row_id"])
    assert not set(train["series"]) & set(test["series"])
    assert 0.2 <= len(test) / 291 < 0.3
    # Published scores depend on this choice.
    assert sorted(set(boilbench.load("jones2009-water", split="test")["series"])) == [
        "Fig3a_EDM10p0"
    ]


def test_predictions_are_matched_by_id_and_missing_rows_fail():
    points = boilbench.load(DATASET)
    predictions = points[["row_id"]].assign(h=1.1 * points["h"]).iloc[:1:-1]
    row = row_of(boilbench.score(predictions=predictions, datasets=DATASET), "predictions", DATASET)
    assert (row["n"], row["n_scored"], row["outcome"]) == (291, 289, "failed")
    assert row["bias"] == pytest.approx(10)


@pytest.mark.parametrize(
    ("ids", "cause"), [([57, 57], "appears twice"), ([57, 9999], "is not a row")]
)
def test_wrong_ids_are_refused(ids, cause):
    predictions = pd.DataFrame({"row_id": [f"{DATASET}:{id}" for id in ids], "h": 1.0})
    with pytest.raises(boilbench.BoilbenchError, match=cause):
        boilbench.score(predictions=predictions)
