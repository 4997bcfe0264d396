import json
import shutil
import subprocess
from pathlib import Path

import pytest

import boilbench
from boilbench.publishing.leaderboard import parse_leaderboard
from synthetic import CURVE, ROOT, make_dataset, row_of, snapshot, write

STORED = Path("leaderboard/leaderboard.json")


@pytest.fixture
def published(isolated):
    shutil.copytree(ROOT / "leaderboard", "leaderboard")


def nudge(step):
    content = json.loads(STORED.read_text())
    content["scores"][0]["bias"] += step
    STORED.write_text(json.dumps(content))


def test_without_remote_files_their_rows_are_kept_and_named(published, cli):
    before, check = snapshot(), cli("publish --check")
    assert check.status == 0, check.err
    assert "Skipped" in check.err
    assert "groeneveld2019-water" in cli("publish").err
    assert snapshot() == before


def test_with_remote_files_it_is_current(published, remote_files, cli):
    outcome = cli("publish --check")
    assert (outcome.status, outcome.err) == (0, "")


def test_last_digits_do_not_make_it_stale(published, cli, monkeypatch):
    from boilbench.scoring import ranking

    exact = ranking.relative_errors
    monkeypatch.setattr(ranking, "relative_errors", lambda *values: exact(*values) * (1 + 3e-7))
    before = snapshot()
    assert (cli("publish --check").status, cli("publish").status, snapshot()) == (0, 0, before)


@pytest.mark.parametrize(
    "change",
    [
        lambda: nudge(0.05),
        make_dataset,
        lambda: write("leaderboard/README.md", "x"),
        lambda: write(STORED, "{"),
        Path("leaderboard/leaderboard.csv").unlink,
    ],
)
def test_a_real_change_does(published, cli, change):
    change()
    before, outcome = snapshot(), cli("publish --check")
    assert (outcome.status, "stale" in outcome.err, snapshot()) == (1, True, before)


def test_review_shows_the_change_against_the_main_branch(cli):
    make_dataset()
    cli("publish")
    identity = [
        "-c",
        "user.name=Test",
        "-c",
        "user.email=test@example.invalid",
        "-c",
        "commit.gpgsign=false",
    ]
    for command in (["init", "-qb", "main"], ["add", "."], ["commit", "-qm", "Base"]):
        subprocess.run(["git", *identity, *command], check=True)
    make_dataset(points=CURVE.replace("8.1", "12"))
    assert "version is still 1" in cli("validate test-water").err
    assert cli("review").status == 1
    cli("publish")
    outcome = cli("review")
    assert outcome.status == 0
    assert "version is still 1" in outcome.out
    assert "| pool-boiling | test-water | cooper1984 |" in outcome.out


def test_files_of_format_1_still_open():
    """Never edit tests/stored: users hold files like these."""
    shutil.copytree(ROOT / "tests/stored/format-1/datasets", "datasets")
    stored = parse_leaderboard((ROOT / "tests/stored/format-1/leaderboard.json").read_bytes(), "")
    table = boilbench.score(datasets=["stored-measured", "stored-wanted"])
    for old in stored.scores:
        new = row_of(table, old.correlation, old.dataset)
        assert (new["n"], new["outcome"]) == (old.n, old.outcome)
        assert old.aad is None or new["aad"] == pytest.approx(old.aad, abs=1e-3)
    assert len(stored.scores) == 2
    assert (
        boilbench.load("stored-measured", include_excluded=True)["excluded"].iloc[0] == "Too low."
    )
