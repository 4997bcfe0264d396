"""The commands for contributors: import, validate and review."""

from __future__ import annotations

import logging
import sys
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any

import typer

from boilbench.cli import options
from boilbench.cli.options import Format, Many, pairs
from boilbench.cli.reader import Reader
from boilbench.support.errors import BoilbenchError
from boilbench.support.escaping import for_terminal

if TYPE_CHECKING:
    from boilbench.contributing.review import Finding

_log = logging.getLogger("boilbench")


def _text(help: str) -> Any:
    return typer.Option(metavar="TEXT", help=help)


def import_(
    file: Annotated[Path, typer.Argument(metavar="FILE", help="A table or a digitiser's file.")],
    id: Annotated[str, typer.Option("--id", metavar="ID", help="A new id, or a wanted one.")],
    task: options.Task = None,
    settings: options.Settings = None,
    title: Annotated[str | None, _text("What was measured, in a line.")] = None,
    citation: Annotated[str | None, _text("The source, as it is printed.")] = None,
    doi: Annotated[str | None, _text("Its DOI, if it has one.")] = None,
    licence: Annotated[str | None, _text("The licence of the points, if known.")] = None,
    origin: Annotated[
        str | None, _text("printed-table, digitised-figure, lab-record or compilation.")
    ] = None,
    figure: Annotated[str | None, _text('The figure or table: "Fig. 4".')] = None,
    by: Annotated[str | None, _text("Who digitised or recorded the points.")] = None,
    doubt: Annotated[str | None, _text("An open doubt; makes the dataset provisional.")] = None,
    append: Annotated[bool, typer.Option("--append", help="Add to the dataset's points.")] = False,
    overwrite: Annotated[bool, typer.Option("--overwrite", help="Replace its points.")] = False,
    format: options.FormatOption = Format.table,
    *,
    reader: Reader,
) -> None:
    """Make a dataset folder from a file, or fill a wanted one."""
    from boilbench.api.benchmarking import score_in_full
    from boilbench.cli.output import emit
    from boilbench.contributing.importer import Submission, import_table
    from boilbench.contributing.review import Reviewer
    from boilbench.report.scores import score_blocks
    from boilbench.scoring.results import records_of

    facts = (title, citation, doi, licence, origin, figure, by, doubt)
    submission = Submission(id, task, pairs(settings), *facts, append, overwrite)
    dataset = import_table(reader.read(file), submission)
    results = score_in_full(datasets=[id])
    blocks = score_blocks(results.scores, {id: dataset.card}, in_full=True)
    emit(format, records_of(results.table), blocks, [dataset.card])
    finding = Reviewer(None).review(dataset.folder)
    _print_problems(finding)
    expected = dataset.card.wanted and dataset.card.wanted.expected_points
    _log.warning(
        "Wrote %s: version %d, %s%s. Read its card through, then run `boilbench publish`.",
        dataset.folder,
        dataset.card.version,
        finding.outcome,
        f" (the paper has {expected})" if expected else "",
    )


def _print_problems(finding: Finding) -> None:
    for warning in finding.warnings:
        _log.warning("Warning: %s: %s", finding.id, warning)
    if finding.error:
        _log.error("%s", finding.error)


def validate(
    paths: Annotated[
        Many, typer.Argument(metavar="[PATH]...", help="Dataset folders or ids; all by default.")
    ] = None,
) -> None:
    """Check datasets, reporting every fault by row and column."""
    from boilbench.contributing.review import Reviewer, folders_to_validate
    from boilbench.publishing.leaderboard import stored_leaderboard

    reviewer, failed = Reviewer(stored_leaderboard()), []
    for folder in folders_to_validate(paths or []):
        finding = reviewer.review(folder)
        print(for_terminal(f"{finding.id}: {finding.outcome}"), flush=True)
        _print_problems(finding)
        failed += [finding.id] if finding.error else []
    if failed:
        raise BoilbenchError(f"Not valid: {', '.join(failed)}.")


def review(
    base: Annotated[
        str | None,
        typer.Option(metavar="REVISION", help="What to compare with; the main branch by default."),
    ] = None,
) -> None:
    """Run the pull-request check, and print its summary in Markdown."""
    from boilbench.contributing.summary import review_workspace
    from boilbench.report.blocks import as_markdown

    blocks, failure = review_workspace(base)
    sys.stdout.write(as_markdown(blocks))
    if failure:
        raise BoilbenchError(failure)
