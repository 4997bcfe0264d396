"""Tuning a correlation's constants, and testing the result on points that it has not seen."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np
import pandas as pd
from scipy.optimize import least_squares

from boilbench.arrays import Array, Indices, Mask
from boilbench.points.points import Points
from boilbench.scoring.bootstrap import curve_blocks
from boilbench.scoring.metrics import relative_errors, summarise
from boilbench.scoring.results import Record
from boilbench.support.errors import BoilbenchError, UsageError
from boilbench.tasks.correlation import Correlation
from boilbench.tasks.evaluation import evaluate

OBJECTIVES: dict[str, Callable[[Array], Array]] = {"log": np.log1p, "rms": lambda errors: errors}
_FAILURE_RESIDUAL = 30.0  # steers the search away from constants at which the formula fails
_MOST_FOLDS = 100
_COLLINEAR = 1e-6


@dataclass(frozen=True)
class _Solution:
    values: Array
    problem: str | None  # why it cannot be trusted
    determined: bool  # no constant can stand in for the others


@dataclass(frozen=True)
class _Problem:
    correlation: Correlation
    parts: Sequence[Points]  # one for each dataset
    names: Sequence[str]
    objective: str
    max_evaluations: int

    @cached_property
    def start(self) -> Array:
        return np.array([self.correlation.constants[name] for name in self.names], float)

    @cached_property
    def scale(self) -> Array:
        return np.where(self.start == 0, 1.0, np.abs(self.start))

    @cached_property
    def part_of_row(self) -> Indices:
        return np.repeat(np.arange(len(self.parts)), [len(part) for part in self.parts])

    def errors(self, values: Array) -> Array:
        trial = self.correlation.with_constants(dict(zip(self.names, values.tolist(), strict=True)))
        return np.concatenate(
            [relative_errors(evaluate(trial, p.groups).values, p.measured) for p in self.parts]
        )

    @cached_property
    def influence(self) -> Mask:
        """[constant, row]: it moves that row. Tried off the start too, where a zero may mask it."""
        moved = np.zeros((len(self.names), len(self.part_of_row)), bool)
        for origin in (self.start, self.start + 1e-3 * self.scale):
            before = self.errors(origin)
            for index, step in enumerate(np.diag(1e-3 * self.scale)):
                moved[index] |= np.abs(self.errors(origin + step) - before) > 0
        return moved

    def solve(self, rows: Mask) -> _Solution:
        part = self.part_of_row[rows]
        weights = 1 / np.sqrt(np.bincount(part)[part])  # datasets count equally

        def residuals(scaled: Array) -> Array:
            with np.errstate(all="ignore"):
                misfit = OBJECTIVES[self.objective](self.errors(scaled * self.scale)[rows])
            return np.asarray(weights * np.where(np.abs(misfit) < 1e100, misfit, _FAILURE_RESIDUAL))

        result = least_squares(
            residuals, self.start / self.scale, x_scale="jac", max_nfev=self.max_evaluations
        )
        values = result.x * self.scale
        problem = None if result.success else f"no convergence in {result.nfev} evaluations"
        if failures := int(np.isnan(self.errors(values)[rows]).sum()):
            problem = problem or f"the formula fails on {failures} points at the best constants"
        jacobian = np.asarray(result.jac)
        directions = jacobian / np.maximum(np.linalg.norm(jacobian, axis=0), 1e-300)
        determined = np.linalg.matrix_rank(directions, tol=_COLLINEAR) == len(self.names)
        return _Solution(values, problem, bool(determined))

    def summary(self, errors: Array, prefix: str) -> Record:
        """Datasets count equally, as in the overall rank."""
        parts = pd.DataFrame(
            dict(summarise(errors[self.part_of_row == index])) for index in range(len(self.parts))
        )
        return {
            f"{prefix}n_scored": int(parts["n_scored"].sum()),
            **{
                f"{prefix}{name}": float(parts[name].astype(float).mean())
                for name in ("rms", "aad")
            },
        }


def fit_constants(
    correlation: Correlation,
    parts: Sequence[Points],
    names: Sequence[str],
    objective: str,
    max_evaluations: int,
) -> Record:
    """Constants that do not touch these points are left as they are, and not reported."""
    if objective not in OBJECTIVES:
        raise UsageError(f"Unknown objective '{objective}': choose {' or '.join(OBJECTIVES)}.")
    problem = _Problem(correlation, parts, names, objective, max_evaluations)
    active = [name for name, rows in zip(names, problem.influence, strict=True) if rows.any()]
    if not active:
        failure = evaluate(correlation, parts[0].groups).reason
        cause = failure or f"changing {', '.join(names)} does not change its predictions here"
        raise BoilbenchError(f"Cannot fit {correlation.id}: {cause}.")
    problem = _Problem(correlation, parts, active, objective, max_evaluations)
    size = len(problem.part_of_row)
    if size < len(active):
        raise BoilbenchError(f"Cannot fit {len(active)} constants to {size} points.")
    best = problem.solve(np.ones(size, bool))
    scheme, held_out, unconverged = _cross_validate(problem)
    notes = [best.problem] if best.problem else []
    if not best.determined:
        notes.append("these points cannot tell the constants apart; tune fewer (--constant)")
    if unconverged:
        notes.append(f"{unconverged} of the held-out fits did not converge")
    if scheme is None:
        notes.append("too few points to hold any out")
    return {
        "constants": dict(zip(active, best.values.tolist(), strict=True)),
        "initial": dict(zip(active, problem.start.tolist(), strict=True)),
        "converged": best.problem is None and not unconverged,
        "n": size,
        **problem.summary(problem.errors(best.values), ""),
        "held_out": scheme,
        **problem.summary(held_out, "held_out_"),
        **problem.summary(problem.errors(problem.start), "initial_"),
        "note": "; ".join(notes) or None,
    }


def _cross_validate(problem: _Problem) -> tuple[str | None, Array, int]:
    """Each fit starts from the published constants, so nothing leaks from the held-out points."""
    errors = np.full(len(problem.part_of_row), np.nan)
    for scheme, fold_of_row in _schemes(problem):
        folds = [fold_of_row == fold for fold in np.unique(fold_of_row)]
        if len(folds) > 1 and all(_can_train(problem, ~held) for held in folds):
            unconverged = 0
            for held in folds:
                solution = problem.solve(~held)
                errors[held] = problem.errors(solution.values)[held]
                unconverged += solution.problem is not None
            return scheme, errors, unconverged
    return None, errors, 0


def _can_train(problem: _Problem, rows: Mask) -> bool:
    """A constant that belongs to one series cannot be learnt with that series left out."""
    return bool(problem.influence[:, rows].any(axis=1).all() and rows.sum() >= len(problem.names))


def _schemes(problem: _Problem) -> Iterator[tuple[str, Indices]]:
    def numbered(labels: list[Indices]) -> Indices:
        combined = np.concatenate(labels) * len(problem.parts) + problem.part_of_row
        return np.asarray(np.unique(combined, return_inverse=True)[1] % _MOST_FOLDS)

    yield "dataset", problem.part_of_row
    yield "series", numbered([part.series for part in problem.parts])
    if len(problem.parts) == 1 and not problem.parts[0].series.any():
        yield "block", curve_blocks(problem.parts[0])
    yield "point", numbered([np.arange(len(part)) for part in problem.parts])
