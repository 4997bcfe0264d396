"""Real processes, killed at each step of a write."""

import json
import shutil
import signal
import sys
from pathlib import Path

import pytest

from boilbench.support import writing
from synthetic import CURVE, WATER, make_dataset, python, snapshot, write

STOPPED = """
import os, sys
from pathlib import Path
from boilbench.support import writing

left = int(sys.argv[1])
def counted(real):
    def step(*arguments):
        global left
        left -= 1
        if left == -1:
            {stop}
        return real(*arguments)
    return step
for name in ("rename", "replace", "unlink"):
    setattr(Path, name, counted(getattr(Path, name)))
{action}
"""
FILES = 'writing.write_files({Path("leaderboard", n): "new" for n in "abc"})'
FOLDER = 'writing.replace_folder(Path("other"), Path("datasets/test-water"))'


def killed(action, step):
    return python("-c", STOPPED.format(stop="os._exit(9)", action=action), str(step)).returncode


def names(folder):
    return sorted(path.name for path in Path(folder).iterdir())


@pytest.mark.parametrize("step", range(5))
def test_files_are_all_old_or_all_new_after_a_kill(cli, step):
    for name in "ac":
        write(f"leaderboard/{name}", "old")
    assert (killed(FILES, step), cli("list tasks").status) == (9, 0)
    found = {name: Path("leaderboard", name).read_text() for name in names("leaderboard")}
    assert found == (dict.fromkeys("abc", "new") if step == 4 else dict.fromkeys("ac", "old"))


@pytest.mark.parametrize("step", range(4))
def test_a_dataset_is_whole_after_a_kill(cli, step):
    shutil.move(make_dataset(title="new"), "other")
    make_dataset(title="old")
    assert killed(FOLDER, step) == 9
    [shown] = cli("show test-water --format json").records
    assert (shown["title"], names("datasets")) == ("new" if step == 3 else "old", ["test-water"])


def test_a_dataset_set_aside_by_the_first_release_comes_back(cli):
    folder = make_dataset()
    before = snapshot()
    shutil.copytree(folder, "datasets/.staging-1/new")
    folder.rename("datasets/.staging-1/old")
    assert (cli("show test-water").status, snapshot()) == (0, before)


def test_a_running_write_is_left_alone(monkeypatch):
    move_in = writing._move_in

    def while_another_command_starts(staging, targets):
        assert python("-m", "boilbench", "list", "tasks").returncode == 0
        move_in(staging, targets)

    monkeypatch.setattr(writing, "_move_in", while_another_command_starts)
    writing.write_files({Path("leaderboard/a"): "new"})
    assert snapshot("leaderboard") == {Path("leaderboard/a"): b"new"}


def test_other_peoples_folders_and_plans_that_lead_outside_are_left(caplog):
    write("thesis.tex", "precious")
    write("datasets/.staging-mine/notes.txt", "mine")
    write("datasets/.staging-odd/plan.json", json.dumps(["../thesis.tex", "b"]))
    write("datasets/.staging-odd/new/1", "")
    before = snapshot()
    writing.recover(Path("datasets"))
    assert before.items() <= snapshot().items()
    assert "leads out of the folder" in caplog.text


@pytest.mark.skipif(sys.platform == "win32", reason="Windows delivers no SIGTERM")
def test_sigterm_tidies_up_as_ctrl_c_does():
    make_dataset()
    write("more.csv", CURVE.replace("60,8.1", "70,8.4"))
    before = snapshot()
    command = f"boilbench import more.csv --id test-water --append {WATER}"
    action = f"import shlex, boilbench.cli as c; sys.argv = shlex.split({command!r}); c.main()"
    stop = f"os.kill(os.getpid(), {int(signal.SIGTERM)})"
    run = python("-c", STOPPED.format(stop=stop, action=action), "2")
    assert (run.returncode, "Traceback" in run.stderr, snapshot()) == (130, False, before)
