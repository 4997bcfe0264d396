"""The tables of one ranking, for the terminal, Markdown and LaTeX."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence

from boilbench.report.formats.document import Block, Grid
from boilbench.report.rankings.score_text import (
    in_range_text,
    interval_text,
    marked_name,
    name_with_fit,
    percent,
    rank_text,
    share,
)
from boilbench.report.rankings.standings import Standings
from boilbench.scoring.results import Score, grouped

MEASURES_LEGEND = (
    "Errors are in % of the measured value. AAD is the average absolute deviation, RMS the "
    "root-mean-square error, and Bias the mean error."
)
MARKS_LEGEND = (
    "The brackets after a rank hold the ranks that the data leave possible. "
    '"Error" counts each failed point as 100 %, and sets the order. "In sample" means fitted on '
    "these data. A * marks a formula that has not been compared with a source."
)
LEGEND = (
    f'{MEASURES_LEGEND} {MARKS_LEGEND} "In range" is the AAD within the stated range, with the '
    "share of the points that lie there. "
    '"95%" is the interval on the AAD. SD is the standard deviation of the error, '
    "and P95 its 95th percentile; overall, both include the differences between laboratories. "
    '"±30" is the share of points within 30 %. "Log" is 100 times the mean size of '
    "ln(predicted / measured). A narrow terminal leaves some columns out."
)

Columns = dict[str, Callable[[Score], str]]

COLUMNS_OF_A_SCORE: Columns = {
    "Error": lambda score: percent(score.rank_error),
    "AAD": lambda score: percent(score.aad),
    "95%": interval_text,
    "RMS": lambda score: percent(score.rms),
    "Bias": lambda score: percent(score.bias),
    "SD": lambda score: percent(score.sd),
    "P95": lambda score: percent(score.p95),
    "Log": lambda score: percent(score.log_error),
    "±30": lambda score: share(score.within_30),
    "In range": in_range_text,
    "Scored": lambda score: f"{score.n_scored}/{score.n}",
}
_IN_BRIEF = ("Error", "AAD", "RMS", "Bias", "Scored")
_LEFT = ("Rank", "Correlation")
# The headers that a narrow terminal may leave out, the least needed first, with their measures.
_OPTIONAL = {
    "Log": "log_error",
    "±30": "within_30",
    "SD": "",
    "95%": "",
    "P95": "",
    "Bias": "bias",
    "Labs": "",
    "RMS": "rms",
}


def _grid(columns: Columns, scores: Sequence[Score], cites: Sequence[str]) -> Grid:
    """Return a table without the columns that have nothing to say."""
    cells = {header: [cell(score) for score in scores] for header, cell in columns.items()}
    cells = {
        header: column
        for header, column in cells.items()
        if header in ("AAD", "RMS") or set(column) - {"", "-"}
    }
    align = "".join("l" if header in _LEFT else "r" for header in cells)
    measure = scores[0].ranked_by or "aad"
    optional = [header for header, own in _OPTIONAL.items() if own != measure]
    return Grid(list(cells), list(zip(*cells.values(), strict=True)), align, cites, optional)


def main_table(standings: Standings, cites: Sequence[str], most_rows: int | None = None) -> Grid:
    """Return the main table. With `most_rows`, it has only its first rows and its main columns."""
    columns: Columns = {"Rank": rank_text, "Correlation": marked_name}
    columns |= {
        header: cell
        for header, cell in COLUMNS_OF_A_SCORE.items()
        if not most_rows or header in _IN_BRIEF or _OPTIONAL.get(header) == standings.measure
    }
    if not standings.shows_rank_error:
        del columns["Error"]
    return _grid(columns, standings.main[:most_rows], cites)


def ranking_blocks(standings: Standings, cites: Sequence[str]) -> Iterator[Block]:
    """Yield the main table with its verdict, and then the correlations that are not in it."""
    if standings.main:
        yield main_table(standings, cites)
        yield standings.verdict
    yield from standings.notes
    if standings.partial:
        yield standings.partial_caption
        columns: Columns = {
            "Correlation": name_with_fit,
            "Datasets": lambda score: f"{score.n_datasets}/{score.of_datasets}",
            "Labs": lambda score: f"{score.n_independent}/{standings.laboratories}",
            "Points": lambda score: str(score.n_covered),
            "AAD": lambda score: percent(score.aad_covered),
            "RMS": lambda score: percent(score.rms_covered),
            "Rank 1's AAD": lambda score: percent(score.leader_aad),
        }
        yield _grid(columns, standings.partial, cites)
    for heading, reason, scores in troubles(standings):
        yield f"{heading} ({', '.join(map(marked_name, scores))}): {reason}"


def troubles(standings: Standings) -> Iterator[tuple[str, str, list[Score]]]:
    """Yield each reason why correlations failed or were skipped, with a heading and the scores."""
    kinds = {
        "Failed on some points": [score for score in standings.main if score.n_failed],
        "Not scored on all the data": standings.partial,
        "Not scored": [score for score in standings.scores if score.outcome == "skipped"],
    }
    for heading, scores in kinds.items():
        for (reason,), affected in grouped(scores, "reason").items():
            if reason:
                yield heading, reason, affected
