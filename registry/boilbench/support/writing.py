"""Writing files and folders so that a failure, or a kill, leaves the old ones whole.

Everything is first written to a staging folder beside its place, since only a rename within one
file system is atomic. A plan there names the targets, so that any later command can undo a move
that was cut short.
"""

import contextlib
import json
import logging
import os
import shutil
import tempfile
from collections.abc import Callable, Iterator, Mapping
from pathlib import Path

_PREFIX = ".staging-"
_LOCK, _PLAN, _NEW, _OLD = _PARTS = ("lock", "plan.json", "new", "old")

_log = logging.getLogger("boilbench")


def write_files(files: Mapping[Path, str | bytes]) -> None:
    """All of them or none. Text is UTF-8 with LF."""
    if not files:
        return
    targets = {path.parent.resolve() / path.name: content for path, content in files.items()}
    home = Path(os.path.commonpath([path.parent for path in targets]))
    with _staging(home) as staging:
        for index, (path, content) in enumerate(targets.items()):
            path.parent.mkdir(parents=True, exist_ok=True)
            data = content.encode() if isinstance(content, str) else content
            (staging / _NEW / str(index)).write_bytes(data)
            if path.exists():
                shutil.copy2(path, staging / _OLD / str(index))
        _move_in(staging, list(targets))


def replace_folder(folder: Path, target: Path) -> None:
    """Puts a copy of `folder` in the place of `target`."""
    target = target.parent.resolve() / target.name
    with _staging(target.parent) as staging:
        shutil.copytree(folder, staging / _NEW / "0")
        _move_in(staging, [target])


def recover(home: Path, name_of: Callable[[Path], str | None] = lambda folder: None) -> None:
    """Undoes and removes what killed commands left in `home`. Running ones are left alone.

    boilbench 0.1 wrote no plan, so `name_of` says where a folder that it set aside belongs.
    """
    for staging in home.glob(f"{_PREFIX}*"):
        try:
            if staging.is_symlink() or not {part.name for part in staging.iterdir()} <= {*_PARTS}:
                continue
            if not (staging / _LOCK).exists() and any((staging / _OLD).glob("*")):
                if (name := name_of(staging / _OLD)) is None:
                    continue
                if not (home / name).exists():
                    (staging / _OLD).rename(home / name)
            with _locked(staging):
                if _undo(staging):
                    _log.warning("A command was killed while writing in %s; it is undone.", home)
            shutil.rmtree(staging, ignore_errors=True)
        except (TimeoutError, FileNotFoundError, NotADirectoryError):
            continue  # in use, just finished, or not ours
        except (OSError, ValueError) as error:
            _log.warning("%s is left from a killed command, and stays: %s", staging, error)


def _locked(staging: Path) -> contextlib.AbstractContextManager[object]:
    """The system releases this lock when its process dies, however it dies."""
    from filelock import FileLock

    return FileLock(staging / _LOCK, timeout=0)


@contextlib.contextmanager
def _staging(home: Path) -> Iterator[Path]:
    home.mkdir(parents=True, exist_ok=True)
    recover(home)
    staging = Path(tempfile.mkdtemp(prefix=_PREFIX, dir=home))
    try:
        with _locked(staging):
            (staging / _NEW).mkdir()
            (staging / _OLD).mkdir()
            try:
                yield staging
            finally:
                _undo(staging)
    finally:
        if not (staging / _PLAN).exists():  # else undoing failed too, and the old ones are here
            shutil.rmtree(staging, ignore_errors=True)


def _move_in(staging: Path, targets: list[Path]) -> None:
    draft = staging / _NEW / _PLAN
    draft.write_text(json.dumps([str(path.relative_to(staging.parent)) for path in targets]))
    draft.replace(staging / _PLAN)
    for index, target in enumerate(targets):
        if target.is_dir():
            target.rename(staging / _OLD / str(index))
        (staging / _NEW / str(index)).replace(target)
    (staging / _PLAN).unlink()


def _undo(staging: Path) -> bool:
    """Puts the old ones back, unless every new one is in place. Safe to repeat."""
    plan, home = staging / _PLAN, staging.parent.resolve()
    if not plan.exists():
        return False
    targets = [home / str(name) for name in json.loads(plan.read_bytes())]
    if not all((path.parent.resolve() / path.name).is_relative_to(home) for path in targets):
        raise ValueError("its plan leads out of the folder")
    unfinished = any((staging / _NEW).iterdir())
    for index, target in enumerate(targets if unfinished else ()):
        new, old = staging / _NEW / str(index), staging / _OLD / str(index)
        if not new.exists():
            target.replace(new)
        if old.exists() and not target.exists():
            old.replace(target)
    plan.unlink()
    return unfinished
