"""Runs the examples in the manual, CONTRIBUTING and the README.

A block with a `title` is a file to write. Other `sh` and `python` blocks are run, in order.
"""

import json
import re
import shlex
import shutil

import pytest

from synthetic import ROOT, python, write

BLOCK = re.compile(r'^```(\w+)(?: title="(.+?)")?\n(.*?)^```', re.MULTILINE | re.DOTALL)
PAGES = [ROOT / "README.md", ROOT / "CONTRIBUTING.md", *sorted((ROOT / "site/docs").glob("*.md"))]
EXAMPLES = {
    page.name: blocks
    for page in PAGES
    if (
        blocks := [
            b for b in BLOCK.findall(page.read_text("utf-8")) if b[1] or b[0] in ("sh", "python")
        ]
    )
}


@pytest.mark.parametrize("name", [name for name in EXAMPLES if name != "CONTRIBUTING.md"])
def test_examples_run(name, cli):
    shutil.copytree(ROOT / "leaderboard", "leaderboard")
    names = {}
    for language, title, text in EXAMPLES[name]:
        if title:
            write(title, text)
        elif language == "python":
            exec(text, names)
        else:
            for line in text.replace("\\\n", "").splitlines():
                command, _, target = line.removeprefix("boilbench ").partition(" > ")
                outcome = cli(command)
                assert (outcome.status, bool(outcome.out)) == (0, True), (line, outcome.err)
                if target:
                    write(target, outcome.out)


def test_contributing_in_a_copy_of_the_repository(tmp_path):
    for name in ("registry", "datasets", "schemas", "leaderboard"):
        shutil.copytree(ROOT / name, name, ignore=shutil.ignore_patterns("__pycache__"))
    for _, title, text in EXAMPLES["CONTRIBUTING.md"]:
        if title:
            write(title, text)
            continue
        for line in text.replace("\\\n", "").splitlines():
            run = python("-m", *shlex.split(line), PYTHONPATH=str(tmp_path / "registry"))
            assert run.returncode == 0, (line, run.stdout, run.stderr)
    scores = json.loads((tmp_path / "leaderboard/leaderboard.json").read_text())["scores"]
    assert ("example-water", "cooper1984-copper") in {
        (row["dataset"], row["correlation"]) for row in scores
    }


def test_the_readme_shows_the_real_head_of_the_leaderboard():
    scores = json.loads((ROOT / "leaderboard/leaderboard.json").read_text())["scores"]
    readme = (ROOT / "README.md").read_text("utf-8")
    for row in scores[:4]:
        name = row["correlation"] + " (unchecked form)" * row["unchecked"]
        errors = f"{row['aad']:.1f} | {row['rms']:.1f} | {row['rank_low']}-{row['rank_high']}"
        assert f"| {row['rank']} | {name} | {errors} |" in readme
