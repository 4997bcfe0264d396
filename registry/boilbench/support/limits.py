"""Bounds on what is read, far above real use, so that a wrong file is refused quickly."""

from pathlib import Path

from boilbench.support.errors import DataError, Fault

MAX_FILE_BYTES = 200_000_000
MAX_ROWS = 5_000_000
MAX_COLUMNS = 1_000
MAX_CELLS = 50_000_000
MAX_UNPACKED_BYTES = 500_000_000
MAX_ARCHIVE_MEMBERS = 10_000
MAX_CARD_BYTES = 200_000
MAX_NESTING = 20


def check_size(path: Path) -> None:
    if not path.is_file():
        raise DataError(str(path), [Fault("not a file" if path.exists() else "no such file")])
    if path.stat().st_size > MAX_FILE_BYTES:
        raise DataError(str(path), [Fault(f"larger than {MAX_FILE_BYTES:,} bytes")])
