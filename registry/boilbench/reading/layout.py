"""The table in a sheet: past a title, under a heading, and perhaps in several blocks."""

from __future__ import annotations

import bisect
import itertools
import re
from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from boilbench.arrays import Indices
from boilbench.points.columns import distinct_names, listed, stacked, within_series
from boilbench.points.table import Table
from boilbench.reading.blocks import Block, faulty_rows, split_blocks
from boilbench.reading.body import read_body
from boilbench.reading.heading_rows import (
    Head,
    find_head,
    is_comment,
    named_head,
    with_gauge_remarks,
)
from boilbench.reading.numbers import holds_value
from boilbench.reading.options import ReadOptions
from boilbench.reading.sheet import Row, Sheet, warn
from boilbench.reading.titles import with_stated_conditions
from boilbench.support.errors import MAX_FAULTS_SHOWN, BoilbenchError, DataError, Fault


def table_from_sheet(sheet: Sheet, options: ReadOptions) -> Table:
    if not sheet.rows:
        raise BoilbenchError("the file is empty")
    head = named_head(sheet, options.columns) if options.columns else find_head(sheet.rows)
    if head is None:
        raise BoilbenchError(
            'no row names a known column; name the columns in order with --column "NAME [UNIT]"'
        )
    title = sheet.rows[: head.top]
    _check_title(sheet, title, head)
    blocks, passed = split_blocks(sheet, head, named=bool(options.columns))
    faults = _without_faulty_rows(sheet, blocks)
    remarks = [] if options.columns else [row.prose for row in (*title, *passed)]
    names = _block_names(blocks)
    tables = []
    for _, alike in itertools.groupby(range(len(blocks)), lambda at: blocks[at].head.headings):
        group = list(alike)
        headings = with_gauge_remarks(blocks[group[0]].head, remarks).headings
        rows = [row for at in group for row in blocks[at].rows]
        tables.append(read_body(sheet, rows, headings, options.decimal))
    table = _without_blank_rows(stacked(tables))
    _report_passed(sheet, title, passed, blocks)
    titles = {name: [name] for name in _curve_labels(table)}
    if len(blocks) > 1:
        starts = [block.rows[0].number for block in blocks]
        block_of_row = np.searchsorted(starts, table.frame.index, side="right") - 1
        table = _as_series(table, names, starts, block_of_row)
        texts = [[row.prose for row in block.titles] for block in blocks]
        table = with_stated_conditions(table, texts, block_of_row, options)
    elif titles:
        curve_of_row = table.frame["series"].map({name: at for at, name in enumerate(titles)})
        table = with_stated_conditions(
            table, [*titles.values()], curve_of_row.to_numpy(int), options
        )
    return replace(table, faults=[*faults, *table.faults])


def _without_blank_rows(table: Table) -> Table:
    """Those within a long run, which nobody has looked at one by one."""
    if not table.units or table.refusals:
        return table
    blank = np.logical_and.reduce([np.isnan(table.frame[name].to_numpy()) for name in table.units])
    blank &= ~table.frame.index.isin([fault.row for fault in table.faults])
    if not blank.any():
        return table
    warn(table.source, f"no point in row {listed(table.frame.index[blank].tolist())}.")
    return replace(table, frame=table.frame[~blank])


def _curve_labels(table: Table) -> list[str]:
    """Empty unless the series are curves that stand side by side."""
    own = "series" not in table.frame or any(heading.name == "series" for heading in table.headings)
    return [] if own else list(table.frame["series"].unique())


def _check_title(sheet: Sheet, rows: Sequence[Row], head: Head) -> None:
    for row in rows:
        cells = [row.cell(at) for at in head.numeric]
        if cells and all(map(holds_value, [row.first, *cells])) and not is_comment(row):
            cause = "holds numbers above the header; remove it, or start it with #"
            raise DataError(sheet.source, [Fault(cause, row.number)])


def _without_faulty_rows(sheet: Sheet, blocks: Sequence[Block]) -> list[Fault]:
    every = (fault for block in blocks for fault in faulty_rows(sheet, block))
    faults = list(itertools.islice(every, MAX_FAULTS_SHOWN + 1))
    broken = {fault.row for fault in faults}
    for block in blocks if broken else ():
        kept = [row for row in block.rows if row.number not in broken]
        if (
            not kept
            or len(faults) > MAX_FAULTS_SHOWN
            or any(r.run and r.number in broken for r in block.rows)
        ):
            raise DataError(sheet.source, faults)
        block.rows = kept
    return faults


def _block_names(blocks: Sequence[Block]) -> list[str]:
    """Each takes the last of its titles that not all blocks share."""
    titles = [[re.sub(r"^[#%/ ]+", "", row.prose) for row in block.titles] for block in blocks]
    shared = set(titles[0]).intersection(*titles)
    return distinct_names(
        next((title for title in reversed(own) if title and title not in shared), f"block {number}")
        for number, own in enumerate(titles, 1)
    )


def _as_series(table: Table, names: list[str], starts: list[int], block_of_row: Indices) -> Table:
    found = f"{len(names):,} blocks, which start in rows {listed(starts)},"
    if any(heading.name == "series" for heading in table.headings):
        warn(table.source, f"{found} are read as one table, with the series that its column names.")
        return table
    warn(table.source, f"{found} are read as the series {listed(names)}.")
    return within_series(table, np.array(names, object)[block_of_row])


def _report_passed(
    sheet: Sheet, title: Sequence[Row], passed: Sequence[Row], blocks: Sequence[Block]
) -> None:
    if title:
        warn(sheet.source, f"the text down to row {title[-1].number} holds no points.")
    if passed:
        numbers = listed([row.number for row in passed])
        warn(
            sheet.source,
            f"no point in row {numbers}; passed over: {listed([r.prose for r in passed])}.",
        )
    firsts = [block.rows[0].number for block in blocks if block.rows]
    for row in sheet.empty_rows if firsts else ():
        rows = blocks[max(bisect.bisect(firsts, row) - 1, 0)].rows
        if rows[0].number < row < rows[-1].number:
            warn(
                sheet.source, f"row {row} is empty; the rows below it are read as the same series."
            )
            break
