from pathlib import Path

import pytest
import yaml

import boilbench
from synthetic import CURVE, make_dataset, sha256, snapshot, write

CARD, POINTS = Path("datasets/test-water/dataset.yaml"), Path("datasets/test-water/points.csv")
CRLF, EDITED = CURVE.replace("\n", "\r\n"), CURVE.replace("8.1", "8.3")


@pytest.mark.parametrize(
    ("hashed", "stored", "version"),
    [
        (CRLF, CRLF, 1),
        (CURVE, CRLF, 1),
        (CRLF, CURVE, 1),
        (CURVE, EDITED, 2),
        (CURVE, EDITED.replace("\n", "\r\n"), 2),
    ],
    ids=["crlf", "turned-crlf", "turned-lf", "edited", "edited-on-windows"],
)
def test_the_command_that_is_named_mends_it(cli, hashed, stored, version):
    make_dataset(points=hashed)
    write(POINTS, stored)
    write(CARD, "# Ask Ann\n" + CARD.read_text())
    assert "`boilbench mend test-water`" in cli("validate test-water").err
    assert cli("mend test-water").status == 0
    points, card = stored.replace("\r", ""), yaml.safe_load(CARD.read_text())
    assert POINTS.read_bytes() == points.encode()
    assert (card["version"], card["sha256"]) == (version, sha256(points))
    assert CARD.read_text().startswith("# Ask Ann\n")
    assert cli("validate test-water").err == ""
    assert "nothing to mend" in cli("mend test-water").out


def test_stored_crlf_still_opens(cli):
    make_dataset(points=CRLF)
    assert (cli("validate test-water").status, len(boilbench.load("test-water"))) == (0, 6)


@pytest.mark.parametrize(
    ("points", "flags", "cause"),
    [(CURVE + "5,x\r\n", "", "points.csv: row 8, column dT"), (EDITED, "--checked", "are: none")],
)
def test_a_refusal_changes_nothing(cli, points, flags, cause):
    make_dataset()
    write(POINTS, points)
    before = snapshot()
    assert (cause in cli(f"mend test-water {flags}").err, snapshot()) == (True, before)


def test_a_card_on_one_line(cli):
    make_dataset()
    write(CARD, yaml.safe_dump(yaml.safe_load(CARD.read_text()), default_flow_style=True))
    write(POINTS, EDITED)
    cli("mend", POINTS)
    assert boilbench.load("test-water")["dT"][0] == 8.3
