"""Writing files so that a failure leaves the old ones whole."""

import os
import shutil
import tempfile
from collections.abc import Mapping
from pathlib import Path


def write_files(files: Mapping[Path, str | bytes]) -> None:
    """Every file is written beside its place before any is moved in. Text is UTF-8 with LF."""
    staged = {path: path.with_name(f".{path.name}.{os.getpid()}.part") for path in files}
    try:
        for path, content in files.items():
            path.parent.mkdir(parents=True, exist_ok=True)
            staged[path].write_bytes(content.encode() if isinstance(content, str) else content)
        for path, part in staged.items():
            part.replace(path)
    finally:
        for part in staged.values():
            if part.exists():
                part.unlink()


def replace_folder(folder: Path, target: Path) -> None:
    """Puts a copy of `folder` in the place of `target`."""
    target.parent.mkdir(parents=True, exist_ok=True)
    # Staged beside the target, since only a rename within one file system is atomic.
    with tempfile.TemporaryDirectory(dir=target.parent, prefix=".staging-") as staging:
        new, old = shutil.copytree(folder, Path(staging) / "new"), Path(staging) / "old"
        try:
            if target.exists():
                target.rename(old)
            new.rename(target)
        except BaseException:
            if old.exists() and not target.exists():
                old.rename(target)
            raise
