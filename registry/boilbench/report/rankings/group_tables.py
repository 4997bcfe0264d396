"""The errors in each group of points, as `score --by` prints them."""

from __future__ import annotations

import string
from collections import defaultdict
from collections.abc import Collection, Iterator, Sequence
from statistics import fmean

from boilbench.datasets.card import OVERALL, PRIVATE
from boilbench.quantities.vocabulary import quantities
from boilbench.report.formats.document import Block, Grid, SectionTitle
from boilbench.report.rankings.score_tables import COLUMNS_OF_A_SCORE, MEASURES_LEGEND
from boilbench.report.rankings.score_text import marked_name, name_with_fit, percent
from boilbench.report.rankings.standings import Standings
from boilbench.scoring.divisions import UNKNOWN
from boilbench.scoring.laboratories import FEWEST_POINTS
from boilbench.scoring.metrics import MEASURES
from boilbench.scoring.results import Group, Score, grouped
from boilbench.tasks import find_task

_MOST_IN_FULL = 3  # more correlations than this share one table
_MOST_COLUMNS = 6
_IN_FULL = ("Scored", "Error", "AAD", "RMS", "Bias", "SD", "P95", "±30")
_LEGEND = (
    f"{MEASURES_LEGEND} SD is the standard deviation of the error. P95 is its 95th percentile: one "
    'point in 20 is predicted higher than that. "±30" is the share of points within 30 %. "Error" '
    "counts each failed point as 100 %. A bin includes its lower edge. A * marks a formula that "
    "has not been compared with a source."
)


def group_blocks(
    groups: Sequence[Group], scores: Sequence[Score], own: Collection[str], *, in_full: bool
) -> Iterator[Block]:
    """Yield the tables of each task's overall groups, or of each dataset's if it has none."""
    tables: dict[tuple[str, str, str | None], list[Group]] = defaultdict(list)
    for group in groups:
        first = group.scores[0]
        tables[first.task, first.dataset, first.method].append(group)
    for key, whole in grouped(scores, "task", "dataset", "method").items():
        task, dataset, method = key
        if key not in tables or (
            dataset != OVERALL and not in_full and (task, OVERALL, method) in tables
        ):
            continue
        standings = Standings(whole)
        shown = sorted(
            [*standings.main, *standings.partial], key=lambda s: s.correlation not in own
        )
        if shown:
            yield _title(shown[0], tables[key][0].by)
            yield from _tables(tables[key], shown, own)
        yield from standings.notes
    yield from (SectionTitle("Legend", 3), _LEGEND)


def _title(score: Score, by: str) -> SectionTitle:
    names = {OVERALL: find_task(score.task).title, PRIVATE: "Your data"}
    method = f" ({score.method})" if score.method else ""
    label = by if quantities()[by].is_text else f"{quantities()[by].label} ({by})"
    return SectionTitle(f"{names.get(score.dataset, score.dataset)}{method}, by {label}")


def _tables(
    groups: Sequence[Group], shown: Sequence[Score], own: Collection[str]
) -> Iterator[Block]:
    if len(shown) > _MOST_IN_FULL:
        yield from _side_by_side(groups, shown)
    for score in shown:
        if len(shown) <= _MOST_IN_FULL or score.correlation in own:
            yield SectionTitle(name_with_fit(score), 3)
            yield _one_correlation(groups, score)
            for label, _, mean, _ in _mean_over_laboratories(groups, [score]):
                yield f"The {label} laboratories' errors is {mean} %, counting failures."
    if shown[0].dataset == OVERALL and groups[0].by != "laboratory":
        yield (
            "In each group, every laboratory with five points or more has the same weight. Add "
            "--dataset to give every point of one dataset the same weight."
        )


def _score_in(group: Group, id: str) -> Score | None:
    found = (s for s in group.scores if s.correlation == id and s.outcome != "skipped")
    return next(found, None)


def _one_correlation(groups: Sequence[Group], whole: Score) -> Grid:
    headers = [header for header in _IN_FULL if header != "Error" or whole.n_failed]
    found = [(g.label, score) for g in groups if (score := _score_in(g, whole.correlation))]
    rows = [
        [label, *(COLUMNS_OF_A_SCORE[header](score) for header in headers)]
        for label, score in (*found, ("all", whole))
    ]
    align = "l" + "r" * len(headers)
    return Grid([_first_header(groups), *headers], rows, align, optional=["±30", "RMS"])


def _first_header(groups: Sequence[Group]) -> str:
    by = groups[0].by
    return by.capitalize() if quantities()[by].is_text else by


def _side_by_side(groups: Sequence[Group], scores: Sequence[Score]) -> Iterator[Block]:
    """Yield one table for many correlations, whose long ids are replaced by letters."""
    shown = dict(zip(string.ascii_uppercase[:_MOST_COLUMNS], scores, strict=False))
    letters = {score.correlation: letter for letter, score in shown.items()}
    rows = []
    for group in groups:
        found = [_score_in(group, score.correlation) for score in shown.values()]
        best = next((score for score in group.scores if score.rank and score.n_scored), None)
        rows.append(
            [
                group.label,
                str(max(score.n for score in group.scores)),
                *(percent(score.rank_error if score else None) for score in found),
                letters.get(best.correlation, marked_name(best)) if best else "-",
            ]
        )
    errors = [percent(score.rank_error) for score in shown.values()]
    rows.append(["all", str(max(score.n for score in scores)), *errors, ""])
    rows += _mean_over_laboratories(groups, list(shown.values()))
    headers = [_first_header(groups), "Points", *shown, "First"]
    yield Grid(headers, rows, "l" + "r" * (len(shown) + 1) + "l", optional=list(shown)[:2:-1])
    yield "; ".join(f"{letter} is {name_with_fit(score)}" for letter, score in shown.items()) + "."
    yield (
        f"The table shows {MEASURES[scores[0].ranked_by or 'aad']}, with each failed point counted "
        'as 100 %. "First" is rank 1 in that group, which may be so by chance. Name up to three '
        "correlations with --correlation to see all their measures."
    )


def _mean_over_laboratories(groups: Sequence[Group], scores: Sequence[Score]) -> list[list[str]]:
    """Return the row of a compilation's mean over its laboratories, or no row."""
    if groups[0].by != "laboratory" or scores[0].dataset == OVERALL:
        return []
    groups = [g for g in groups if g.label != UNKNOWN and g.scores[0].n >= FEWEST_POINTS]
    if len(groups) < 2:
        return []
    cells = []
    for id in (score.correlation for score in scores):
        errors = [score.rank_error or 0 for g in groups if (score := _score_in(g, id))]
        cells.append(percent(fmean(errors) if len(errors) == len(groups) else None))
    return [[f"mean of {len(groups)}", str(sum(g.scores[0].n for g in groups)), *cells, ""]]
