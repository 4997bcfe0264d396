"""Another's file as a table, through the mapping on its card."""

from pathlib import Path

from boilbench.datasets.points_file import read_points
from boilbench.datasets.remote_section import Remote
from boilbench.points.table import Table


def read_remote(path: Path, remote: Remote) -> Table:
    return read_points(path, remote.columns, remote.keep)
