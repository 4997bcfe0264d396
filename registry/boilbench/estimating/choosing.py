"""Every correlation at the user's points, and which of them answers at each."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from boilbench.arrays import Array, Indices, Mask
from boilbench.estimating.evidence import Basis, Evidence, Support
from boilbench.estimating.fluid_clusters import identities
from boilbench.estimating.nearness import Nearness, compared_conditions
from boilbench.estimating.operating import Operation, fixes_superheat, operate
from boilbench.estimating.standing import Standing, broad_fits
from boilbench.estimating.usage import optional_conditions, tested_with, users_of
from boilbench.points.points import Points
from boilbench.quantities.vocabulary import quantities
from boilbench.screening.predicted_regimes import ceilings
from boilbench.tasks.calling.correlation import Correlation

RIVALS = 5  # the best supported, whose spread stands in for a band
FAR_WORSE = 2.0  # times the scatter of the best rival; a stated range does not make up for this


@dataclass(frozen=True, eq=False)
class CaseContest:
    """Arrays have a row for each correlation of the evidence, and a column for each point."""

    asked: Points
    evidence: Evidence

    @cached_property
    def operations(self) -> list[Operation]:
        return operate(self.evidence.correlations, self.asked)

    @cached_property
    def values(self) -> Array:
        return np.array([each.prediction.values for each in self.operations])

    @cached_property
    def fluxes(self) -> Array:
        return np.array([each.flux for each in self.operations])

    @cached_property
    def in_range(self) -> Mask:
        return np.array([each.prediction.in_range for each in self.operations])

    @cached_property
    def columns(self) -> Indices:
        return np.arange(len(self.asked))

    @cached_property
    def ceilings(self) -> Array:
        return ceilings(self.asked)

    @cached_property
    def nearness(self) -> Nearness:
        """The distance of the case from the data.

        At a fixed superheat, the best correlation gives q.
        """
        nearness = Nearness(self.asked, self.evidence.clusters, compared_conditions(self.asked))
        if not fixes_superheat(self.asked).any():
            return nearness
        places = np.where(np.isnan(self.values), np.inf, self.evidence.places[:, None])
        return replace(nearness, flux=self.fluxes[places.argmin(axis=0), self.columns])

    @cached_property
    def standings(self) -> list[Standing]:
        case = {name: self.nearness.column(name) for name in self.nearness.conditions}
        return [
            Standing.of(self.evidence, fluid, rows, {n: v[rows] for n, v in case.items()})
            for fluid, rows in identities(self.asked).items()
        ]

    def of_standings(self, part: Callable[[Standing], Array | Mask | list[float]]) -> Array:
        """Join a part of each fluid's standing. A list has one value for each correlation."""
        joined = np.empty(self.values.shape)
        for standing in self.standings:
            joined[:, standing.rows] = np.reshape(part(standing), (len(joined), -1))
        return joined

    def of_supports(self, part: Callable[[Support], float]) -> Array:
        return self.of_standings(lambda each: list(map(part, each.evidence.support)))

    @cached_property
    def grades(self) -> Array:
        return self.of_supports(lambda support: support.grade)

    @cached_property
    def competing(self) -> Mask:
        """The correlations with a sound value, by the method that the given conditions call for."""
        task, answering = self.asked.task, ~np.isnan(self.values)
        suitable = answering & ~self._boils_on_a_cold_wall
        for rows, inputs in self.asked.groups if task.methods else ():
            method = task.method_for([name for name in task.columns if inputs.gives(name)])
            for at, entry in enumerate(self.evidence.correlations):
                suitable[at, rows] &= entry.method == method
        return np.where(suitable.any(axis=0), suitable, answering)

    @property
    def _boils_on_a_cold_wall(self) -> Mask:
        """Return where a correlation boils although convection alone keeps the wall subcooled."""
        if "convective_share" not in self.asked.task.derivers:
            return np.zeros(self.values.shape, bool)
        is_hot = self.fluxes / self.values > self.asked.column("dT_sub")
        return np.asarray((self.asked.column("convective_share") > 1) & is_hot)

    @cached_property
    def states_range(self) -> Mask:
        """Whether each correlation states a limit on a number of the case, and not only on the
        fluid.
        """
        limited = [_limited(entry) for entry in self.evidence.correlations]
        known = {name: ~np.isnan(self.nearness.column(name)) for name in set().union(*limited)}
        nowhere = np.zeros(len(self.asked), bool)
        return np.array(
            [np.any([nowhere, *map(known.__getitem__, own)], axis=0) for own in limited]
        )

    @cached_property
    def supported(self) -> Mask:
        """Whether each correlation is within its stated range, or has been tested near the case."""
        is_tested = self.grades < 2 * Basis.FITTED
        as_measured = is_tested & ~self.nearness.is_outside
        # Where no correlation was tested, one that states no range cannot be held to its tests.
        as_measured |= ~(is_tested & self.competing).any(axis=0)
        nearby = self.of_standings(lambda each: each.tested_nearby) > 0
        nearby &= ~self.nearness.is_outside
        return np.asarray(self.in_range & (self.states_range | as_measured) | nearby)

    @cached_property
    def far_worse(self) -> Mask:
        """The correlations whose error over all the data is far above that of the best rival.

        Where the errors around the case are known, these decide instead.
        """
        scatters = self.of_supports(lambda own: own.scatter if own.has_band else np.nan)
        best = np.fmin.reduce(np.where(self.competing, scatters, np.nan))
        is_local = self.of_standings(lambda each: [each.is_local] * len(scatters)) > 0
        return np.asarray((scatters > FAR_WORSE * best) & ~is_local)

    @cached_property
    def users(self) -> dict[str, Mask]:
        """The correlations that take account of each optional condition that is set."""
        names, correlations = optional_conditions(self.asked), self.evidence.correlations
        return {name: users_of(name, correlations, self.asked) for name in names}

    @cached_property
    def binding(self) -> dict[str, Mask]:
        """The competing users of each condition that the choice must respect.

        A fluid's property is no such condition, and nor is one that belongs to another method.
        """
        others = ~self.competing & ~np.isnan(self.values) & bool(self.asked.task.methods)
        return {
            name: users & self.competing & ~(users & others).any(axis=0)
            for name, users in self.users.items()
            if name in self.asked.task.schema["columns"]
        }

    @cached_property
    def tested_users(self) -> dict[str, Mask]:
        pairs = self.binding.items()
        return {name: own & tested_with(name, self.evidence, self.asked) for name, own in pairs}

    @cached_property
    def places(self) -> Array:
        """The place of each correlation at each point, from 0 for the best.

        Equals share a place.
        """
        is_fit = self.of_standings(lambda each: broad_fits(each.evidence)) > 0
        keys = np.array(
            [
                ~self.competing,
                self.far_worse,
                ~self.supported,
                self.grades,
                -np.sum([np.zeros(self.values.shape), *self.tested_users.values()], axis=0),
                ~(is_fit & self.in_range),
                self.of_standings(lambda each: each.merits),
            ]
        )
        order = np.lexsort(keys[::-1], axis=0)
        steps = np.diff(np.take_along_axis(keys, order[None], axis=1), axis=1).any(axis=0)
        places = np.zeros(self.values.shape)
        np.put_along_axis(places, order[1:], steps.cumsum(axis=0), axis=0)
        return places

    def best_among(self, allowed: Mask) -> Indices:
        """Return the best placed at each point; of equals, the one with the middle value."""
        cost = np.where(allowed, self.places, np.inf)
        return self._middle(cost == cost.min(axis=0))

    def _middle(self, among: Mask) -> Indices:
        ascending = np.argsort(np.where(among, self.values, np.nan), axis=0, kind="stable")
        return np.asarray(ascending[(among.sum(axis=0) - 1) // 2, self.columns])

    @cached_property
    def first(self) -> Indices:
        return self.best_among(self.competing)

    @cached_property
    def alternatives(self) -> dict[str, tuple[Mask, Indices, Indices]]:
        """The points, and the best correlations with and without it, for each untested
        condition.
        """
        first = self.first, self.columns
        # A user outside its stated range does not displace a general formula within its own.
        is_general = ~np.any([own[first] for own in self.binding.values()], axis=0)
        eligible = self.in_range | ~(self.in_range[first] & is_general)
        found = {}
        for name, users in self.binding.items():
            rows = (users & eligible).any(axis=0) & ~self.tested_users[name][first]
            if rows.any():
                rest = self.competing & ~users
                other = np.where(rest.any(axis=0), self.best_among(rest), self.first)
                found[name] = rows, self.best_among(users & eligible), other
        return found

    @cached_property
    def stands_alone(self) -> Mask:
        """The points where the first is untested, and no other is within its stated range."""
        is_untested = self.grades[self.first, self.columns] >= 2 * Basis.NOTHING
        is_alone = (self.competing & self.in_range).sum(axis=0) == 1
        return np.asarray(is_untested & is_alone & (self.competing.sum(axis=0) > 2))

    @cached_property
    def chosen(self) -> Indices:
        """The best supported, or a lower value where no measurement vouches for a higher one."""
        chosen, at = self.first, self.columns
        doubts = [(rows, each) for rows, *pair in self.alternatives.values() for each in pair]
        if self.stands_alone.any():
            doubts.append((self.stands_alone, self._middle(self.competing)))
        for rows, candidate in doubts:
            is_lower = rows & (self.values[candidate, at] < self.values[chosen, at])
            chosen = np.where(is_lower, candidate, chosen)
        return chosen

    @cached_property
    def rivals(self) -> Mask:
        """The chosen correlation, and the best placed of those that are as well tested.

        One that is outside its stated range is a rival only if the first is in doubt too.
        """
        peers = self.competing & (self.grades <= self.grades[self.chosen, self.columns])
        is_sure = (self.supported & self.in_range)[self.first, self.columns] & ~self.stands_alone
        peers &= self.in_range | ~is_sure
        places = np.where(peers, self.places, np.inf)
        last = np.sort(places, axis=0)[min(RIVALS, len(places)) - 1]
        # One or two laboratories cannot rule out a correlation that is within its stated range.
        is_settled = self.of_supports(lambda own: own.has_band)[self.chosen, self.columns] > 0
        rivals = peers & ((places <= last) | self.in_range & self.supported & ~is_settled)
        rivals[self.chosen, self.columns] = True
        return np.asarray(rivals)

    @cached_property
    def spread(self) -> tuple[Array, Array]:
        """The lowest and the highest of the rivals' values; NaN where there is only one."""
        values = np.where(self.rivals & (self.rivals.sum(axis=0) > 1), self.values, np.nan)
        return np.fmin.reduce(values), np.fmax.reduce(values)


def _limited(correlation: Correlation) -> set[str]:
    numbers = (name for name in correlation.valid if name in quantities())
    return {name for name in numbers if not quantities()[name].is_text}
