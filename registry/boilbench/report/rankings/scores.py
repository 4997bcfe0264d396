"""The results table laid out for reading: all tasks in brief, one task, or one dataset."""

from __future__ import annotations

from collections.abc import Collection, Iterator, Mapping, Sequence

from boilbench.datasets.card import OVERALL, Card
from boilbench.report.formats.document import Block, Grid, SectionTitle
from boilbench.report.rankings.own_results import own_blocks
from boilbench.report.rankings.score_tables import (
    LEGEND,
    MARKS_LEGEND,
    MEASURES_LEGEND,
    main_table,
    ranking_blocks,
)
from boilbench.report.rankings.score_text import (
    laboratories_text,
    marked_name,
    name_with_fit,
    percent,
    ranks_text,
)
from boilbench.report.rankings.standings import Standings
from boilbench.scoring.laboratories import FEWEST_LABORATORIES, FEWEST_POINTS
from boilbench.scoring.overall import COUNTING
from boilbench.scoring.results import Score, grouped
from boilbench.support.wording import counted
from boilbench.tasks import all_tasks, find_task

_ROWS_IN_BRIEF = 4


def measures_text(
    aad: float | None, rms: float | None, largest: float | None, bias: float | None = None
) -> str:
    measures = {"AAD": aad, "RMS": rms, "bias": bias, "largest": largest}
    return ", ".join(f"{name} {value:g}" for name, value in measures.items() if value is not None)


def reported_text(score: Score) -> str:
    return measures_text(
        score.reported_aad, score.reported_rms, score.reported_largest, score.reported_bias
    )


def _reported(scores: Sequence[Score]) -> Grid:
    rows = [
        [
            name_with_fit(row),
            reported_text(row) or "-",
            "-" if row.aad is None else f"AAD {percent(row.aad)}, RMS {percent(row.rms)}",
        ]
        for row in scores
    ]
    return Grid(["Correlation", "Reported by the paper", "Computed"], rows)


def _method_suffix(method: str | None) -> str:
    return f", by {method}" if method else ""


def dataset_blocks(scores: Sequence[Score], card: Card | None, level: int = 2) -> Iterator[Block]:
    """Yield the full table of one dataset."""
    first = scores[0]
    title = f"{card.id}: {card.title}" if card else f"Your data ({first.task})"
    if first.outcome == "wanted":
        yield SectionTitle(f"{title} (wanted)", level)
        yield _reported(scores)
        return
    for (method,), rows in grouped(scores, "method").items():
        yield SectionTitle(title + _method_suffix(method), level)
        yield from ranking_blocks(Standings(rows), [card.id] if card else [])
    if card and card.status == "provisional":
        yield f"This dataset is provisional, so it does not count overall. {card.doubt}"
    if reported := [score for score in scores if reported_text(score)]:
        yield _reported(reported)


def overall_standings(scores: Sequence[Score]) -> Standings:
    return Standings([score for score in scores if score.dataset == OVERALL])


def _heading(score: Score) -> SectionTitle:
    task = find_task(score.task)
    return SectionTitle(f"{task.title} ({task.id}){_method_suffix(score.method)}")


def _cited(scores: Sequence[Score]) -> list[str]:
    counting = (score for score in scores if score.status == "measured" and score.n_scored)
    return list(dict.fromkeys(score.dataset for score in counting))


def why_unranked(scores: Sequence[Score], cards: Collection[Card]) -> str:
    """Return the reason why a task has no overall table, from its scores and its cards."""
    computed = [score for score in scores if score.dataset != OVERALL and score.outcome != "wanted"]
    present = {score.dataset for score in computed}
    if any(card.remote and card.id not in present for card in cards if card.status == "measured"):
        return "its measured data are remote, and are not available here"
    counting = [score for score in computed if score.status in COUNTING]
    if not counting:
        return "it has only provisional data" if computed else "it has no measured points yet"
    if not any(score.n_scored and not score.circular for score in counting):
        return "no correlation that can be ranked applies to its data"
    return "no known laboratory has five points or more"


def _each_dataset(scores: Sequence[Score], cards: Mapping[str, Card]) -> Iterator[Block]:
    firsts = [score for score in scores if score.rank == 1 and score.dataset != OVERALL]
    if not firsts:
        return
    rows = [
        [
            first.dataset,
            str(first.n),
            marked_name(first),
            ranks_text(first),
            percent(first.rank_error if first.rank_error is not None else first.aad),
        ]
        if first.n >= FEWEST_POINTS
        else [first.dataset, str(first.n), "(too few points)", "", ""]
        for first in firsts
    ]
    headers = ["Dataset", "Points", "Rank 1 there", "Its ranks", "Error"]
    yield Grid(headers, rows, "lrlrr", optional=["Its ranks"])
    for first in firsts:
        if first.status == "provisional" and first.dataset in cards:
            doubt = cards[first.dataset].doubt
            yield f"{first.dataset} is provisional, so it does not count overall. {doubt}"


def task_blocks(scores: Sequence[Score], cards: Mapping[str, Card]) -> Iterator[Block]:
    """Yield one task's overall ranking, rank 1 on each dataset, and the data that are wanted."""
    computed = [score for score in scores if score.outcome != "wanted"]
    own_cards = [card for card in cards.values() if card.task == scores[0].task]
    for rows in grouped(computed, "method").values():
        yield _heading(rows[0])
        standings = overall_standings(rows)
        if standings.main:
            yield from ranking_blocks(standings, _cited(rows))
        else:
            yield f"This task has no overall ranking, because {why_unranked(rows, own_cards)}."
            yield from standings.notes
        yield from _each_dataset(rows, cards)
    if not computed:
        yield _heading(scores[0])
    if wanted := [score.dataset for score in scores if score.outcome == "wanted"]:
        yield f"These datasets have not been digitised yet: {', '.join(dict.fromkeys(wanted))}."


def _in_brief(scores: Sequence[Score], cards: Mapping[str, Card]) -> Iterator[Block]:
    """Yield the top of each ranking with enough laboratories, and a line for each other task."""
    others, with_cards = [], {card.task for card in cards.values()}
    for task in (task for task in all_tasks() if task in with_cards):
        own = [score for score in scores if score.task == task]
        fields = [(rows, overall_standings(rows)) for rows in grouped(own, "method").values()]
        fields = [(rows, standings) for rows, standings in fields if standings.main]
        if not fields:
            reason = why_unranked(own, [card for card in cards.values() if card.task == task])
            others.append([task, f"No ranking: {reason}."])
        for rows, standings in fields:
            if standings.laboratories < FEWEST_LABORATORIES:
                others.append([task + _method_suffix(rows[0].method), _so_far(standings)])
                continue
            yield _heading(rows[0])
            yield main_table(standings, _cited(rows), _ROWS_IN_BRIEF)
            yield standings.brief
    if others:
        yield SectionTitle("Tasks without the three laboratories that are needed to name a winner")
        yield Grid(["Task", "So far"], others)
    yield (
        f"Each table shows only its first {_ROWS_IN_BRIEF} rows. Add `--task TASK` or `--dataset "
        "ID` for a whole table, and `--by NAME` to see where each correlation is good."
    )


def _so_far(standings: Standings) -> str:
    first = standings.first
    held = f"{laboratories_text(standings.laboratories)}, {counted(first.n, 'point')}"
    if not first.rank:
        return f"{held}, used to fit the correlations."
    return f"{held}. First: {marked_name(first)} ({percent(first.rank_error)} %)."


def score_blocks(
    scores: Sequence[Score],
    cards: Mapping[str, Card],
    *,
    in_full: bool,
    own: Collection[str] = (),
    after_dataset: Mapping[str, Sequence[Block]] | None = None,
) -> Iterator[Block]:
    """Yield the report of `score`. With `in_full`, every dataset gets its own table."""
    tasks = grouped(scores, "task")
    if len(tasks) > 1 and not in_full and not own:
        yield MEASURES_LEGEND
        yield from _in_brief(scores, cards)
        yield MARKS_LEGEND
        return
    for rows in tasks.values():
        if not in_full or any(row.dataset == OVERALL for row in rows):
            yield from task_blocks(rows, cards)
        for (dataset,), part in grouped(rows, "dataset").items():
            if in_full and dataset != OVERALL:
                yield from dataset_blocks(part, cards.get(dataset))
            yield from (after_dataset or {}).get(dataset, ()) if in_full else ()
    for id in own:
        yield from own_blocks(id, scores)
    if scores:
        yield SectionTitle("Legend", 3)
        yield LEGEND
