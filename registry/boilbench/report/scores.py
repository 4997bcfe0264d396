"""The results table laid out for reading: rankings, each dataset's best, and full tables."""

from __future__ import annotations

from collections import Counter, defaultdict
from collections.abc import Collection, Iterator, Mapping, Sequence

from boilbench.datasets.card import OVERALL, Card
from boilbench.report.blocks import Block, Grid, Heading
from boilbench.scoring.bootstrap import FEWEST_POINTS
from boilbench.scoring.results import Record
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


def grouped(records: Sequence[Record], *keys: str) -> dict[tuple[str, ...], list[Record]]:
    groups = defaultdict(list)
    for record in records:
        groups[tuple(record[key] for key in keys)].append(record)
    return groups


def percent(value: float | None) -> str:
    if value is None:
        return "-"
    if abs(value) < 1000:
        return f"{value:.1f}"
    return f"{value:.0f}" if abs(value) < 1e6 else f"{value:.0e}"


def _whole(value: float | None) -> str:
    return percent(value) if value is None or value >= 1000 else f"{value:.0f}"


def interval_text(record: Record) -> str:
    low, high = record["aad_low"], record["aad_high"]
    if low is None:
        return "-"
    write = percent if high < 10 else _whole
    return f"{write(low)}-{write(high)}"


def marks(record: Record) -> str:
    flags = {
        "=": record["tied"],
        "f": record["fitted"],
        "u": record["unchecked"],
        "x": record["outcome"] == "failed",
        "p": record["status"] == "provisional",
    }
    return "".join(mark for mark, present in flags.items() if present)


def reported_text(record: Record) -> str:
    measures = {"AAD": "reported_aad", "RMS": "reported_rms", "largest": "reported_largest"}
    return ", ".join(
        f"{name} {record[key]:g}" for name, key in measures.items() if record[key] is not None
    )


def _ranked(records: Sequence[Record]) -> list[Record]:
    return [record for record in records if record["rank"] is not None]


def _ranking(records: Sequence[Record], cites: Sequence[str]) -> Grid:
    rows = [
        [
            str(row["rank"]),
            row["correlation"],
            f"{row['n_scored']}/{row['n']}",
            percent(row["aad"]),
            interval_text(row),
            percent(row["rms"]),
            percent(row["bias"]),
            f"{row['n_datasets']}/{row['of_datasets']}"
            if row["dataset"] == OVERALL
            else _whole(row["within_30"]),
            _whole(row["out_of_range"]),
            marks(row),
        ]
        for row in _ranked(records)
    ]
    share = "Sets" if records[0]["dataset"] == OVERALL else "±30"
    headers = ["", "Correlation", "Scored", "AAD", "95%", "RMS", "Bias", share, "Out", ""]
    return Grid(headers, rows, "rlrrrrrrrl", cites)


def _reasons(records: Sequence[Record], outcome: str, label: str) -> Iterator[str]:
    affected = [record for record in records if record["outcome"] == outcome]
    for (reason,), rows in grouped(affected, "reason").items():
        names = ", ".join(row["correlation"] + " (u)" * row["unchecked"] for row in rows)
        yield f"{label}: {names}: {reason}"


def _reported(records: Sequence[Record]) -> Grid:
    rows = [
        [
            row["correlation"],
            reported_text(row) or "-",
            "" if row["aad"] is None else f"AAD {percent(row['aad'])}, RMS {percent(row['rms'])}",
            marks(row),
        ]
        for row in records
    ]
    return Grid(["Correlation", "Reported by the paper", "Computed", ""], rows)


def _method_suffix(method: str | None) -> str:
    return f", by {method}" if method else ""


def dataset_blocks(records: Sequence[Record], card: Card | None, level: int = 2) -> Iterator[Block]:
    """The full table of one dataset."""
    first = records[0]
    title = f"{card.id}: {card.title}" if card else f"Your data ({first['task']})"
    if first["outcome"] == "wanted":
        yield Heading(f"{title} (wanted)", level)
        yield _reported(records)
        return
    for (method,), rows in grouped(records, "method").items():
        yield Heading(title + _method_suffix(method), level)
        if ranked := _ranked(rows):
            yield _ranking(rows, [card.id] if card else [])
            if note := _RESAMPLED.get(ranked[0]["resampled"]):
                yield note
        yield from _reasons(rows, "failed", "Failed")
        yield from _reasons(rows, "skipped", "Skipped")
    if card and card.status == "provisional":
        yield f"Provisional, so not in the overall rank: {card.doubt}"
    if reported := [record for record in records if reported_text(record)]:
        yield _reported(reported)


def task_blocks(records: Sequence[Record], cards: Mapping[str, Card]) -> Iterator[Block]:
    """One task's overall ranking, each dataset's best, and what is wanted."""
    task = find_task(records[0]["task"])
    computed = [record for record in records if record["outcome"] != "wanted"]
    for (method,), rows in grouped(computed, "method").items():
        yield Heading(f"{task.title} ({task.id}){_method_suffix(method)}")
        overall = [row for row in rows if row["dataset"] == OVERALL]
        leaders = [row for row in rows if row["rank"] == 1 and row["dataset"] != OVERALL]
        if _ranked(overall):
            yield _ranking(overall, [r["dataset"] for r in leaders if r["status"] == "measured"])
            yield from _reasons(overall, "skipped", "Not ranked")
        elif overall:
            yield "No overall rank: its correlations were fitted on its datasets, or do not apply."
        else:
            yield "No overall rank: it has no measured dataset to rank on."
        if leaders:
            best = [
                [
                    r["dataset"],
                    str(r["n"]),
                    r["correlation"],
                    percent(r["aad"]),
                    marks(r)[r["tied"] :],
                ]
                for r in leaders
            ]
            yield Grid(["Dataset", "n", "Best", "AAD", ""], best, "lrlrl")
        for row in leaders:
            if row["n"] < FEWEST_POINTS:
                yield f"The {row['n']} points of {row['dataset']} rank nothing firmly."
            if row["status"] == "provisional" and row["dataset"] in cards:
                yield f"{row['dataset']} is provisional: {cards[row['dataset']].doubt}"
    if not computed:
        yield Heading(f"{task.title} ({task.id})")
    wanted = [record["dataset"] for record in records if record["outcome"] == "wanted"]
    if wanted:
        yield f"Wanted, awaiting digitising: {', '.join(dict.fromkeys(wanted))}"


def score_blocks(
    records: Sequence[Record],
    cards: Mapping[str, Card],
    *,
    in_full: bool,
    own: Collection[str] = (),
) -> Iterator[Block]:
    """In full, every dataset gets its table; otherwise only its best is named."""
    for rows in grouped(records, "task").values():
        if not in_full or any(row["dataset"] == OVERALL for row in rows):
            yield from task_blocks(rows, cards)
        for (dataset,), scores in grouped(rows, "dataset").items():
            if in_full and dataset != OVERALL:
                yield from dataset_blocks(scores, cards.get(dataset))
    for id in own:
        yield from _standing(id, records)
    if records:
        yield Heading("Legend", 3)
        yield LEGEND


def _standing(id: str, records: Sequence[Record]) -> Iterator[Block]:
    """Where one correlation wins and loses."""
    own = [record for record in records if record["correlation"] == id]
    fields = grouped(_ranked(records), "task", "dataset", "method")
    rows = []
    verdicts: Counter[str] = Counter()
    for mine in _ranked(own):
        field = fields[mine["task"], mine["dataset"], mine["method"]]
        rival = next((row for row in field if row is not mine), None)
        verdict = "wins" if mine["rank"] == 1 else "ties" if mine["tied"] else "loses"
        if mine["dataset"] != OVERALL:
            verdicts[verdict] += 1
        rows.append(
            [
                mine["dataset"],
                f"{mine['rank']}/{len(field)}",
                percent(mine["aad"]),
                verdict,
                rival["correlation"] + " (u)" * rival["unchecked"] if rival else "-",
                percent(rival["aad"] if rival else None),
            ]
        )
    yield Heading(f"Where {id} wins and loses")
    if rows:
        yield Grid(["Dataset", "Rank", "AAD", "", "Best rival", "AAD"], rows, "lrrllr")
        wins, ties, losses = verdicts["wins"], verdicts["ties"], verdicts["loses"]
        yield f"Datasets: first on {wins}, tied with the first on {ties}, behind on {losses}."
    troubled = [row for row in own if row["reason"] and row["dataset"] != OVERALL]
    for (outcome, reason), affected in grouped(troubled, "outcome", "reason").items():
        yield f"{outcome.capitalize()} on {', '.join(row['dataset'] for row in affected)}: {reason}"
