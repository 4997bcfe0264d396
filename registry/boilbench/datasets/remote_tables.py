"""Another's file as a table, through the mapping on its card."""

from pathlib import Path

from boilbench.datasets.points_file import read_points, table_of_cells
from boilbench.datasets.remote_matlab import matlab_cells
from boilbench.datasets.remote_section import Remote
from boilbench.datasets.remote_workbook import workbook_cells
from boilbench.points.table import Table
from boilbench.support.limits import check_size


def read_remote(path: Path, remote: Remote) -> Table:
    check_size(path)
    header = list(dict.fromkeys([*remote.columns, *remote.keep]))
    if remote.workbook:
        rows = workbook_cells(path, remote.workbook, header)
    elif remote.matlab:
        rows = matlab_cells(path, remote.matlab, header)
    else:
        return read_points(path, remote.columns, remote.keep)
    return table_of_cells(str(path), header, rows, [], remote.columns, remote.keep)
