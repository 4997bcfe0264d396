from pathlib import Path

import pytest
import yaml

import boilbench
from synthetic import CURVE, WATER, write

IMPORT = f"import points.csv --id new {WATER}"
FILM = "25,120\n65,300\n"


def card():
    return yaml.safe_load(Path("datasets/new/dataset.yaml").read_text(encoding="utf-8"))


def rules():
    return [rule["where"] for rule in card().get("exclude", [])]


def test_the_rule_goes_to_the_card_and_the_rows_stay_in_the_file(cli):
    write("points.csv", CURVE + "0,0\n")
    assert "--exclude" in cli(IMPORT).err
    outcome = cli(IMPORT, "--exclude", "q <= 0", "--reason", "Idle.", "--laboratory", "Rig 2")
    assert "7 rows, 6 scored" in outcome.err
    assert card()["exclude"] == [{"where": "q <= 0", "reason": "Idle."}]
    assert card()["laboratory"] == "Rig 2"
    assert Path("datasets/new/points.csv").read_text() == CURVE + "0,0\n"


def test_a_row_number_follows_its_row(cli):
    write("points.csv", "# Run 4\n# Monday\n" + CURVE)
    cli(IMPORT, "--exclude", "row == 5")
    assert (rules(), 120e3 in set(boilbench.load("new")["q"])) == (["row == 3"], False)
    write("points.csv", CURVE)
    assert "dropped" in cli(IMPORT, "--overwrite").err
    assert rules() == []


@pytest.mark.parametrize("rule", ["q < 100 kW/m^2", "series == a", "row == 2"])
def test_a_rule_for_appended_points_spares_the_old_ones(cli, rule):
    write("points.csv", CURVE)
    cli(IMPORT)
    write("more.csv", "series,q [kW/m^2],dT [K]\na,70,9\nb,300,14\n")
    assert cli("import more.csv --id new --append --exclude", rule).status == 0
    assert (boilbench.load("new")["q"] / 1e3).tolist() == [60, 120, 240, 480, 700, 900, 300]


def test_the_cards_own_rule_covers_appended_rows(cli):
    write("points.csv", CURVE + "0,0\n")
    cli(IMPORT, "--exclude", "q <= 0")
    write("more.csv", "q [kW/m^2],dT [K]\n0,0.1\n300,14\n")
    assert "9 rows, 7 scored" in cli("import more.csv --id new --append").err


def test_film_boiling_keeps_a_dataset_out_of_the_overall_rank(cli):
    write("points.csv", "# A whole curve\n" + CURVE + FILM)
    outcome = cli(IMPORT)
    assert "points.csv: rows 9-10: transition or film boiling" in outcome.err
    assert (outcome.status, card()["status"]) == (0, "provisional")
    checked = cli("validate new")
    assert (checked.status, "rows 8-9: transition or film" in checked.err) == (0, True)
    offer = next(line for line in outcome.err.splitlines() if "--exclude" in line)
    assert "film boiling" not in cli(f"{IMPORT} {offer[offer.index('--exclude') :]}").err
    assert (card()["status"], "doubt" in card()) == ("measured", False)
