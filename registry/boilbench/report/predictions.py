"""A prediction laid out for reading."""

from collections.abc import Iterator, Sequence

from boilbench.datasets.points_file import header_of
from boilbench.quantities.vocabulary import quantities
from boilbench.report.blocks import Block, Grid, Heading
from boilbench.report.curves import label_of
from boilbench.report.records import as_grid, plain_cell
from boilbench.scoring.results import Record
from boilbench.tasks.correlation import Correlation


def prediction_blocks(correlation: Correlation, records: Sequence[Record]) -> Iterator[Block]:
    target, known = correlation.task.target, quantities()
    names = [name for name in records[0] if name in known]
    if len(records) > 1:
        grid = as_grid(records, names)
        yield Heading(label_of(correlation))
        yield Grid([header_of(name, known[name].unit) for name in names], grid.rows, grid.align)
        return
    values = {
        name: " ".join([plain_cell(records[0][name]), known[name].unit or ""]).removesuffix(" 1")
        for name in names
    }
    yield Heading(f"{label_of(correlation)}: {target} = {values.pop(target)}")
    yield Grid(["", "", ""], [[name, value, known[name].label] for name, value in values.items()])
