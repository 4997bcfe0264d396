"""Installs this checkout into .venv, then runs `test` or any boilbench command there.

python3 .ci/start.py score
python3 .ci/start.py test
"""

import hashlib
import importlib.util
import os
import subprocess
import sys
import venv
from pathlib import Path

ROOT = Path(__file__).resolve().parents[1]
HOME = ROOT / ".venv"
PYTHON = HOME / ("Scripts/python.exe" if os.name == "nt" else "bin/python")
IN_PARALLEL = ["-n", "auto", "--maxprocesses", "4", "--dist", "loadscope"]


def pip() -> list[str]:
    """The environment's own or, as Debian ships Python without ensurepip, the system's."""
    has_own = importlib.util.find_spec("ensurepip") is not None
    if not has_own and importlib.util.find_spec("pip") is None:
        sys.exit("This Python has no pip. On Debian or Ubuntu: apt install python3-venv")
    if not PYTHON.exists():
        venv.create(HOME, symlinks=os.name != "nt")
    if not has_own:
        return [sys.executable, "-m", "pip", "--python", str(PYTHON)]
    subprocess.run([PYTHON, "-m", "ensurepip", "--default-pip"], stdout=subprocess.DEVNULL)
    return [str(PYTHON), "-m", "pip"]


def install(extras: str) -> None:
    """Once for each state of pyproject.toml."""
    state = hashlib.sha256((ROOT / "pyproject.toml").read_bytes() + bytes(ROOT)).hexdigest()
    stamp = HOME / f"installed{extras}"
    if PYTHON.exists() and stamp.exists() and stamp.read_text() == state:
        return
    print(f"Installing into {HOME}; this takes a minute or two, once.", file=sys.stderr)
    command = [*pip(), "install", "--quiet", "--disable-pip-version-check", "-e", f".{extras}"]
    if subprocess.run(command, cwd=ROOT, stdout=sys.stderr).returncode:
        sys.exit("The installation failed; pip says why above.")
    stamp.write_text(state)


def main(words: list[str]) -> int:
    if sys.version_info < (3, 11):  # noqa: UP036 (this runs before pip can check)
        sys.exit("boilbench needs Python 3.11 or later.")
    if words[:1] == ["test"]:
        install("[test]")
        return subprocess.run(
            [PYTHON, "-m", "pytest", *IN_PARALLEL, *words[1:]], cwd=ROOT
        ).returncode
    install("")
    return subprocess.run([PYTHON, "-m", "boilbench", *words]).returncode


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
