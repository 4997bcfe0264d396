"""The results table laid out for reading: rankings, each dataset's best, and full tables."""

from __future__ import annotations

from collections import Counter, defaultdict
from collections.abc import Collection, Iterator, Mapping, Sequence
from typing import Any

from boilbench.datasets.card import OVERALL, Card
from boilbench.report.blocks import Block, Grid, Heading
from boilbench.scoring.bootstrap import FEWEST_POINTS
from boilbench.scoring.results import Score
from boilbench.tasks import find_task

LEGEND = (
    "Errors are in %. Marks: = not distinguishable from the leader; f fitted on this dataset; "
    "u form unchecked; x failed on some points; p provisional dataset. "
    "Out: % of points outside the stated range."
)
_RESAMPLED = {
    "blocks": "One series: the interval resamples stretches of the curve, so it says nothing of "
    "how another experiment would differ.",
    None: f"Fewer than {FEWEST_POINTS} points give no interval, and rank nothing firmly.",
}


def grouped(scores: Sequence[Score], *keys: str) -> dict[tuple[Any, ...], list[Score]]:
    groups = defaultdict(list)
    for score in scores:
        groups[tuple(getattr(score, key) for key in keys)].append(score)
    return groups


def percent(value: float | None) -> str:
    if value is None:
        return "-"
    if abs(value) < 1000:
        return f"{value:.1f}"
    return f"{value:.0f}" if abs(value) < 1e6 else f"{value:.0e}"


def _whole(value: float | None) -> str:
    return percent(value) if value is None or value >= 1000 else f"{value:.0f}"


def interval_text(score: Score) -> str:
    low, high = score.aad_low, score.aad_high
    if low is None or high is None:
        return "-"
    write = percent if high < 10 else _whole
    return f"{write(low)}-{write(high)}"


def marks(score: Score) -> str:
    flags = {
        "=": score.tied,
        "f": score.fitted,
        "u": score.unchecked,
        "x": score.outcome == "failed",
        "p": score.status == "provisional",
    }
    return "".join(mark for mark, present in flags.items() if present)


def measures_text(aad: float | None, rms: float | None, largest: float | None) -> str:
    measures = {"AAD": aad, "RMS": rms, "largest": largest}
    return ", ".join(f"{name} {value:g}" for name, value in measures.items() if value is not None)


def reported_text(score: Score) -> str:
    return measures_text(score.reported_aad, score.reported_rms, score.reported_largest)


def _ranked(scores: Sequence[Score]) -> list[Score]:
    return [score for score in scores if score.rank is not None]


def _ranking(scores: Sequence[Score], cites: Sequence[str]) -> Grid:
    rows = [
        [
            str(row.rank),
            row.correlation,
            f"{row.n_scored}/{row.n}",
            percent(row.aad),
            interval_text(row),
            percent(row.rms),
            percent(row.bias),
            f"{row.n_datasets}/{row.of_datasets}"
            if row.dataset == OVERALL
            else _whole(row.within_30),
            _whole(row.out_of_range),
            marks(row),
        ]
        for row in _ranked(scores)
    ]
    share = "Sets" if scores[0].dataset == OVERALL else "±30"
    headers = ["", "Correlation", "Scored", "AAD", "95%", "RMS", "Bias", share, "Out", ""]
    return Grid(headers, rows, "rlrrrrrrrl", cites)


def _reasons(scores: Sequence[Score], outcome: str, label: str) -> Iterator[str]:
    affected = [score for score in scores if score.outcome == outcome]
    for (reason,), rows in grouped(affected, "reason").items():
        names = ", ".join(row.correlation + " (u)" * row.unchecked for row in rows)
        yield f"{label}: {names}: {reason}"


def _reported(scores: Sequence[Score]) -> Grid:
    rows = [
        [
            row.correlation,
            reported_text(row) or "-",
            "" if row.aad is None else f"AAD {percent(row.aad)}, RMS {percent(row.rms)}",
            marks(row),
        ]
        for row in scores
    ]
    return Grid(["Correlation", "Reported by the paper", "Computed", ""], rows)


def _method_suffix(method: str | None) -> str:
    return f", by {method}" if method else ""


def dataset_blocks(scores: Sequence[Score], card: Card | None, level: int = 2) -> Iterator[Block]:
    """The full table of one dataset."""
    first = scores[0]
    title = f"{card.id}: {card.title}" if card else f"Your data ({first.task})"
    if first.outcome == "wanted":
        yield Heading(f"{title} (wanted)", level)
        yield _reported(scores)
        return
    for (method,), rows in grouped(scores, "method").items():
        yield Heading(title + _method_suffix(method), level)
        if ranked := _ranked(rows):
            yield _ranking(rows, [card.id] if card else [])
            if note := _RESAMPLED.get(ranked[0].resampled):
                yield note
        yield from _reasons(rows, "failed", "Failed")
        yield from _reasons(rows, "skipped", "Skipped")
    if card and card.status == "provisional":
        yield f"Provisional, so not in the overall rank: {card.doubt}"
    if reported := [score for score in scores if reported_text(score)]:
        yield _reported(reported)


def task_blocks(scores: Sequence[Score], cards: Mapping[str, Card]) -> Iterator[Block]:
    """One task's overall ranking, each dataset's best, and what is wanted."""
    task = find_task(scores[0].task)
    computed = [score for score in scores if score.outcome != "wanted"]
    for (method,), rows in grouped(computed, "method").items():
        yield Heading(f"{task.title} ({task.id}){_method_suffix(method)}")
        overall = [row for row in rows if row.dataset == OVERALL]
        leaders = [row for row in rows if row.rank == 1 and row.dataset != OVERALL]
        if _ranked(overall):
            yield _ranking(overall, [r.dataset for r in leaders if r.status == "measured"])
            yield from _reasons(overall, "skipped", "Not ranked")
        elif overall:
            yield "No overall rank: its correlations were fitted on its datasets, or do not apply."
        else:
            yield "No overall rank: it has no measured dataset to rank on."
        if leaders:
            best = [
                [
                    r.dataset,
                    str(r.n),
                    r.correlation,
                    percent(r.aad),
                    marks(r)[r.tied :],
                ]
                for r in leaders
            ]
            yield Grid(["Dataset", "n", "Best", "AAD", ""], best, "lrlrl")
        for row in leaders:
            if row.n < FEWEST_POINTS:
                yield f"The {row.n} points of {row.dataset} rank nothing firmly."
            if row.status == "provisional" and row.dataset in cards:
                yield f"{row.dataset} is provisional: {cards[row.dataset].doubt}"
    if not computed:
        yield Heading(f"{task.title} ({task.id})")
    wanted = [score.dataset for score in scores if score.outcome == "wanted"]
    if wanted:
        yield f"Wanted, awaiting digitising: {', '.join(dict.fromkeys(wanted))}"


def score_blocks(
    scores: Sequence[Score],
    cards: Mapping[str, Card],
    *,
    in_full: bool,
    own: Collection[str] = (),
) -> Iterator[Block]:
    """In full, every dataset gets its table; otherwise only its best is named."""
    for rows in grouped(scores, "task").values():
        if not in_full or any(row.dataset == OVERALL for row in rows):
            yield from task_blocks(rows, cards)
        for (dataset,), part in grouped(rows, "dataset").items():
            if in_full and dataset != OVERALL:
                yield from dataset_blocks(part, cards.get(dataset))
    for id in own:
        yield from _standing(id, scores)
    if scores:
        yield Heading("Legend", 3)
        yield LEGEND


def _standing(id: str, scores: Sequence[Score]) -> Iterator[Block]:
    """Where one correlation wins and loses."""
    own = [score for score in scores if score.correlation == id]
    fields = grouped(_ranked(scores), "task", "dataset", "method")
    rows = []
    verdicts: Counter[str] = Counter()
    for mine in _ranked(own):
        field = fields[mine.task, mine.dataset, mine.method]
        rival = next((row for row in field if row is not mine), None)
        verdict = "wins" if mine.rank == 1 else "ties" if mine.tied else "loses"
        if mine.dataset != OVERALL:
            verdicts[verdict] += 1
        rows.append(
            [
                mine.dataset,
                f"{mine.rank}/{len(field)}",
                percent(mine.aad),
                verdict,
                rival.correlation + " (u)" * rival.unchecked if rival else "-",
                percent(rival.aad if rival else None),
            ]
        )
    yield Heading(f"Where {id} wins and loses")
    if rows:
        yield Grid(["Dataset", "Rank", "AAD", "", "Best rival", "AAD"], rows, "lrrllr")
        wins, ties, losses = verdicts["wins"], verdicts["ties"], verdicts["loses"]
        yield f"Datasets: first on {wins}, tied with the first on {ties}, behind on {losses}."
    troubled = [row for row in own if row.reason and row.dataset != OVERALL]
    for (outcome, reason), affected in grouped(troubled, "outcome", "reason").items():
        yield f"{outcome.capitalize()} on {', '.join(row.dataset for row in affected)}: {reason}"
