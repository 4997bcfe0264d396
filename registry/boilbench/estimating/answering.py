"""The answer at each of the user's points: the chosen value, its band and its regime."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from boilbench.arrays import Array, Indices, Mask
from boilbench.estimating.choosing import CaseContest
from boilbench.estimating.evidence import Support
from boilbench.estimating.fixed_superheat import fluxes_at
from boilbench.estimating.fluid_clusters import identities
from boilbench.estimating.nearness import Nearness
from boilbench.estimating.neighbours import Nearby, Neighbourhood, neighbourhood
from boilbench.estimating.operating import as_if_measured, fixes_superheat
from boilbench.estimating.record import TaskRecord, last_record, task_record
from boilbench.estimating.standing import Standing
from boilbench.points.points import Points
from boilbench.screening.predicted_regimes import check_regimes
from boilbench.support.errors import BoilbenchError
from boilbench.tasks.calling.correlation import Correlation
from boilbench.tasks.framework.regimes import RegimeCheck

DEFAULT_LEVEL = 80.0


@dataclass(frozen=True, eq=False)
class Choice:
    """A correlation, and the points of one fluid at which it was chosen."""

    at: int  # its row in the arrays of the contest
    standing: Standing
    rows: Mask

    @property
    def correlation(self) -> Correlation:
        return self.standing.evidence.correlations[self.at]

    @property
    def support(self) -> Support:
        return self.standing.evidence.support[self.at]


@dataclass(frozen=True, eq=False)
class Estimate:
    """An answer is one correlation at one point.

    Arrays over answers start with the chosen one of each point, and go on with all the others.
    """

    contest: CaseContest
    level: float

    @property
    def asked(self) -> Points:
        return self.contest.asked

    @cached_property
    def record(self) -> TaskRecord:
        return last_record(self.asked.task)

    @cached_property
    def answers(self) -> tuple[Indices, Indices]:
        """The correlation and the point of each answer. The best supported come first."""
        contest = self.contest
        order = np.argsort(contest.places.mean(axis=1), kind="stable")
        others = ~np.isnan(contest.values)
        others[contest.chosen, contest.columns] = False
        places, points = np.nonzero(others[order])
        return np.r_[contest.chosen, order[places]], np.r_[contest.columns, points]

    def of_chosen(self, values: Array) -> Array:
        """Return the first part of an array over answers."""
        return values[: len(self.asked)]

    @cached_property
    def values(self) -> Array:
        return self.contest.values[self.answers]

    @cached_property
    def is_impossible(self) -> Mask:
        return self.values > self.contest.ceilings[self.answers[1]]

    @cached_property
    def fluxes(self) -> Array:
        return self.contest.fluxes[self.answers]

    @cached_property
    def points(self) -> Points:
        """A row for each answer."""
        return as_if_measured(self.asked, self.answers[1], self.fluxes, self.values)

    @cached_property
    def best(self) -> Points:
        """The user's points, each with its chosen value."""
        return replace(self.points, frame=self.points.frame.iloc[: len(self.asked)])

    @cached_property
    def check(self) -> RegimeCheck | None:
        """The regime of each chosen answer."""
        return self.check_of_all and self.check_of_all.of_first(self.best)

    @cached_property
    def check_of_all(self) -> RegimeCheck | None:
        return check_regimes(self.points)

    @cached_property
    def choices(self) -> list[Choice]:
        chosen, answered = self.contest.chosen, ~np.isnan(self.of_chosen(self.values))
        return [
            Choice(at, standing, standing.rows & answered & (chosen == at))
            for standing in self.contest.standings
            for at in dict.fromkeys(chosen[standing.rows & answered].tolist())
        ]

    @cached_property
    def nearness(self) -> Nearness:
        nearness = self.contest.nearness
        if nearness.flux is None:
            return nearness
        return replace(nearness, flux=self.of_chosen(self.fluxes))

    @cached_property
    def factors(self) -> Array:
        """The factor of each answer's band; NaN if it is invalid or too few laboratories
        test it.
        """
        factors = self.contest.of_standings(lambda each: each.factors(self.level))[self.answers]
        factors[self.is_impossible | self.nearness.is_unmeasured[self.answers[1]]] = np.nan
        if (check := self.check_of_all) and not check.valid.all():
            # Some measured surfaces boil beyond the critical flux. No band goes further.
            with np.errstate(divide="ignore"):
                load = self.fluxes / check.critical
            as_measured = (load > 1) & (load <= self.contest.evidence.highest_load)
            factors[~(check.valid | as_measured)] = np.nan
        return factors

    @cached_property
    def _tested_band(self) -> dict[str, Array]:
        """The band is one of boiling curves: h times or over the factor at each flux.

        Read at a fixed superheat it is much wider, since the curves are steep.
        """
        target, factors = self.asked.task.target, self.factors
        band: dict[str, Array] = {
            f"{target}_low": self.values / factors,
            f"{target}_high": self.values * factors,
        }
        if not self.asked.task.takes_superheat:
            return band
        fixed = fixes_superheat(self.asked)[self.answers[1]]
        to_bulk = self.fluxes / self.values  # the superheat, and any subcooling
        superheats = self.points.column("dT") + to_bulk * (np.array([1 / factors, factors]) - 1)
        fluxes = self._fluxes_at(np.where(fixed, superheats, np.nan))
        for end, superheat, flux in zip(("low", "high"), superheats, fluxes, strict=True):
            band[f"{target}_{end}"] = np.where(fixed, flux / to_bulk, band[f"{target}_{end}"])
            band[f"dT_{end}"] = np.where(fixed, np.nan, superheat)
        return band | {"q_low": fluxes[0], "q_high": fluxes[1]}

    def _fluxes_at(self, superheats: Array) -> Array:
        """Return the flux at each superheat. The array has rows, and a column for each answer."""
        if np.isnan(superheats).all():
            return superheats
        correlations, points = self.answers
        entries = [entry for entry in self.contest.evidence.correlations for _ in superheats]
        places = len(superheats) * correlations + np.arange(len(superheats))[:, None]
        grid = np.full((len(entries), len(self.asked)), np.nan)
        grid[places, points] = superheats
        for rows, inputs in self.asked.groups:
            grid[:, rows] = fluxes_at(entries, inputs, grid[:, rows])
        return np.asarray(grid[places, points])

    @cached_property
    def disputed(self) -> Mask:
        """The points outside the evidence where the rivals disagree by more than the band."""
        low, high = map(self.of_chosen, ends(self._tested_band, self.asked.task.target))
        lowest, highest = self.contest.spread
        return np.asarray(self.nearness.is_outside & (highest / lowest > high / low))

    @cached_property
    def band(self) -> dict[str, Array]:
        """The ends of each answer's band (h_low, h_high, dT_low and so on), or NaN."""
        disputed = self.disputed[self.answers[1]]
        band = {name: np.where(disputed, np.nan, end) for name, end in self._tested_band.items()}
        high = f"{self.asked.task.target}_high"
        return band | {high: np.minimum(band[high], self.contest.ceilings[self.answers[1]])}

    def chosen_band(self, name: str) -> tuple[Array, Array]:
        low, high = ends(self.band, name)
        return self.of_chosen(low), self.of_chosen(high)

    def neighbourhoods(self) -> Iterator[tuple[Mask, Neighbourhood, dict[str, Array]]]:
        """Yield the rows of each measured fluid, with its measurements and their conditions."""
        conditions = self.nearness.conditions
        for fluid, of_fluid in identities(self.asked).items():
            own = self.contest.evidence.of_fluid(fluid.system)
            rows = of_fluid & ~self.nearness.is_unmeasured
            if own.measured and conditions and rows.any():
                case = own.aligned(fluid, {n: self.nearness.column(n)[rows] for n in conditions})
                yield rows, neighbourhood(own, tuple(conditions)), case

    @cached_property
    def nearby(self) -> Nearby:
        size = len(self.asked)
        ratios = np.full(self.contest.values.shape, np.nan)
        found = Nearby(np.zeros(size), np.zeros(size), ratios, np.zeros(size, bool))
        for rows, measurements, case in self.neighbourhoods():
            own = measurements.nearby(case)
            found.counts[rows], found.laboratories[rows] = own.counts, own.laboratories
            found.ratios[:, rows], found.is_far[rows] = own.ratios, own.is_far
        return found


def ends(band: dict[str, Array], name: str) -> tuple[Array, Array]:
    return band[f"{name}_low"], band[f"{name}_high"]


def estimate_at(points: Points, level: float) -> Estimate:
    contest = CaseContest(points, task_record(points.task).evidence)
    if np.isnan(contest.values).all():
        raise BoilbenchError(
            f"No correlation of {points.task.id} gives a value here. {_why_none(contest)}"
        )
    return Estimate(contest, level)


def _why_none(contest: CaseContest) -> str:
    applicable = [each for each in contest.operations if each.prediction.applicable]
    ids: dict[str | None, list[str]] = defaultdict(list)
    for each in applicable or contest.operations:
        ids[each.prediction.reason].append(each.correlation.id)
    commonest = sorted(ids.items(), key=lambda pair: -len(pair[1]))[:3]
    return " ".join(
        f"{own[0]}{f' and {len(own) - 1} more' * (len(own) > 1)}: {reason}."
        for reason, own in commonest
    )
