"""What an engineer must know before trusting an estimate."""

from __future__ import annotations

from collections.abc import Iterator

import numpy as np

from boilbench.arrays import Mask
from boilbench.datasets.loading import missing_package
from boilbench.estimating.answering import Choice, Estimate
from boilbench.estimating.evidence import Basis
from boilbench.estimating.fluid_clusters import COMPOSITION
from boilbench.estimating.nearness import Nearness
from boilbench.estimating.operating import fixes_superheat
from boilbench.estimating.usage import optional_conditions
from boilbench.quantities.display import CONDITION_DIGITS, written
from boilbench.quantities.vocabulary import quantities
from boilbench.scoring.laboratories import FEWEST_LABORATORIES, FEWEST_POINTS
from boilbench.screening.predicted_regimes import ceiling_warnings
from boilbench.support.wording import counted
from boilbench.tasks.framework.regimes import at_some

NOTABLE_RATIO = 1.25  # between the measurements near a case and the chosen correlation
_MOST_SPANS = 3
_MOST_WARNINGS = 3  # of conditions outside the evidence, before one sentence names them all
_NO_BAND = f"No band is given, because a band needs {FEWEST_LABORATORIES} independent laboratories."


def cautions(estimate: Estimate) -> list[str]:
    """Return the warnings as whole sentences, the gravest first."""
    return list(dict.fromkeys(_cautions(estimate)))


def _cautions(estimate: Estimate) -> Iterator[str]:
    yield from _regime(estimate)
    yield from _ceiling(estimate)
    if (rows := np.isnan(estimate.of_chosen(estimate.values))).any():
        yield f"{at_some(rows)}No correlation gives a value."
    yield from _outside(estimate.nearness)
    if (rows := estimate.nearby.is_far & ~estimate.nearness.is_outside).any():
        yield (
            f"{at_some(rows)}No measurement comes close to this combination of conditions, "
            "although each was measured on its own. The error may be larger than usual."
        )
    if (rows := estimate.disputed).any():
        yield (
            f"{at_some(rows)}No band is given, because no measurement tests this case and the "
            "best correlations disagree by more than the band. Their spread is the only guide."
        )
    has_band = ~np.isnan(estimate.chosen_band(estimate.asked.task.target)[0])
    if (rows := has_band & estimate.nearness.is_outside).any():
        yield f"{at_some(rows)}The band rests on other conditions, so it may be too narrow here."
    for choice in estimate.choices:
        if estimate.check and not estimate.check.valid[choice.rows].any():
            continue
        yield from _of_correlation(estimate, choice)
        yield from _against_neighbours(estimate, choice)
        yield from _untested_conditions(estimate, choice)
    yield from _absent_files(estimate)


def _regime(estimate: Estimate) -> Iterator[str]:
    if check := estimate.check:
        yield from check.warnings(fixes_superheat(estimate.asked))
        _, highest = estimate.chosen_band("q")
        if (rows := (highest > check.critical) & check.valid).any():
            yield (
                f"{at_some(rows)}The band reaches past the critical heat flux of "
                f"{written('q', check.critical[rows])}, where nucleate boiling ends."
            )


def _ceiling(estimate: Estimate) -> Iterator[str]:
    task, ceilings = estimate.asked.task, estimate.contest.ceilings
    if task.ceiling:
        yield from ceiling_warnings(estimate.asked, estimate.of_chosen(estimate.values))
        if (rows := estimate.chosen_band(task.target)[1] >= ceilings).any():
            limit = written(task.target, ceilings[rows])
            yield f"{at_some(rows)}The band is cut off at {limit}, {task.ceiling.meaning}."


def _outside(nearness: Nearness) -> Iterator[str]:
    if not nearness.peers.any():
        yield f"No measured dataset of {nearness.points.task.id} is here to support the estimate."
        return
    for name, rows in nearness.unmeasured.items():
        yield (
            f"{at_some(rows)}No band is given, because no measured dataset has such a value of "
            f"{name}. The real value may lie far outside the spread of the correlations."
        )
    outside = {
        name: rows
        for name, rows in nearness.outside.items()
        if rows.any() and name not in nearness.unmeasured
    }
    if len(outside) > _MOST_WARNINGS:
        labels = ", ".join(quantities()[name].label for name in outside)
        where = at_some(nearness.is_outside)
        yield f"{where}The case lies outside the measured datasets in {labels}."
        return
    for name, rows in outside.items():
        if name == "fluid":
            yield f"{at_some(rows)}The fluid lies outside the evidence: no measured dataset has it."
            continue
        own_fluid = not nearness.outside["fluid"][rows].any()
        shown = name
        if name == "p" and not own_fluid and not np.isnan(nearness.points.column("p_r")).all():
            shown = "p_r"
        yield (
            f"{at_some(rows)}The {quantities()[shown].label} lies outside every measured dataset"
            f"{' of this fluid' * own_fluid}.{_spans(nearness, shown, rows)}"
        )


def _spans(nearness: Nearness, name: str, rows: Mask) -> str:
    """Return a sentence on what the datasets do cover, with spans that overlap joined."""
    if name in COMPOSITION:
        return ""
    peers = np.flatnonzero(nearness.peers[:, rows].any(axis=1))
    spans = (nearness.clusters[at].span(name) for at in peers)
    joined: list[list[float]] = []
    for low, high in sorted(span for span in spans if not np.isnan(span[0])):
        if joined and low <= joined[-1][1]:
            joined[-1][1] = max(high, joined[-1][1])
        else:
            joined.append([low, high])
    if not 0 < len(joined) <= _MOST_SPANS:
        return ""
    covered = ", ".join(written(name, span, CONDITION_DIGITS) for span in joined)
    return f" The datasets cover {name} = {covered}."


def _of_correlation(estimate: Estimate, choice: Choice) -> Iterator[str]:
    id, support, contest = choice.correlation.id, choice.support, estimate.contest
    inside, supported = contest.in_range[choice.at], contest.supported[choice.at]
    if (rows := choice.rows & ~inside).any():
        if supported[rows].all():
            why = "It was chosen for its error on the measurements around this case."
        elif (contest.first[rows] == choice.at).all():
            why = "No other correlation is supported here either."
            if (contest.supported & contest.competing)[:, rows].any():
                why = "Those that are supported here have more than twice its error."
        else:
            why = "It was chosen because it gives a lower value."
        yield (
            f"{at_some(rows)}The case is outside the stated range of {id}, which "
            f"`boilbench show {id}` gives. {why}"
        )
    if (rows := choice.rows & inside & ~supported).any():
        yield f"{at_some(rows)}{id} states no range for this case, and was not tested here."
    if support.unchecked:
        yield f"The formula of {id} has not been compared with a published source."
    if support.basis is Basis.NOTHING:
        yield (
            f"{_NO_BAND} No reliable measurements test {id}, so the spread between the "
            "correlations is the only guide, and the real error may be larger."
        )
    elif not support.has_band:
        count = support.testing_laboratories
        data = f"of {counted(count, 'laboratory', 'laboratories')}"
        yield (
            f"{_NO_BAND} {id} has been tested only on the data "
            f"{data if count else 'that it was fitted on'}. That is little evidence for the "
            "choice too, so compare the other correlations."
        )


def _against_neighbours(estimate: Estimate, choice: Choice) -> Iterator[str]:
    nearby = estimate.nearby
    ratios, enough = nearby.ratios[choice.at], choice.rows & (nearby.counts >= FEWEST_POINTS)
    for side, off in (("below", ratios < 1 / NOTABLE_RATIO), ("above", ratios > NOTABLE_RATIO)):
        if (rows := enough & off).any():
            gap = f"{'up to ' * int(rows.sum() > 1)}{100 * np.abs(ratios[rows] - 1).max():.0f} %"
            yield (
                f"{at_some(rows)}The measurements near this case lie {gap} {side} "
                f"{choice.correlation.id} on average."
            )


def _untested_conditions(estimate: Estimate, choice: Choice) -> Iterator[str]:
    """Yield warnings about conditions that the user set, but whose effect is unused or untested."""
    contest, id, idle = estimate.contest, choice.correlation.id, []
    for name, given in optional_conditions(estimate.asked).items():
        if (choice.rows & given & ~contest.users[name][choice.at]).any():
            idle.append(name)
        if name not in contest.alternatives:
            continue
        rows, *candidates = contest.alternatives[name]
        rows = rows & choice.rows & (candidates[0] != candidates[1])
        if rows.any():
            target, first = estimate.asked.task.target, int(rows.argmax())
            user, other = (
                f"{contest.evidence.correlations[own[first]].id} gives "
                + written(target, contest.values[own, contest.columns][rows & (own == own[first])])
                for own in candidates
            )
            yield (
                f"{at_some(rows)}The estimate takes the lower value, because the measurements do "
                f"not settle the effect of {name} here: {user} with it, and {other} without it."
            )
    if idle:
        yield f"{id} takes no account of {', '.join(idle)}."


def _absent_files(estimate: Estimate) -> Iterator[str]:
    contest, asked = estimate.contest, estimate.asked
    absent = [
        dataset
        for dataset in estimate.record.gathered.unfetched
        if dataset.card.status == "measured" or not contest.evidence.measured
    ]
    idle = [
        each.correlation.id
        for each in contest.operations
        if "boilbench fetch" in (each.prediction.reason or "")
        and each.correlation.method in {own.correlation.method for own in estimate.choices}
    ]
    if idle:
        yield (
            f"{' and '.join(idle)} could not be used, because a remote file is missing. "
            "`boilbench fetch` downloads it, and would give a better answer."
        )
    if ids := ", ".join(dataset.id for dataset in absent):
        yield (
            f"The evidence for {asked.task.id} lacks these remote datasets: {ids}. "
            "`boilbench fetch` downloads them."
        )
        yield from filter(None, map(missing_package, absent))
