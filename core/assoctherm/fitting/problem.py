"""A model's adjustable numbers, the terms that they must satisfy, and the search for the best."""

from collections.abc import Sequence
from functools import cached_property

import attrs
import numpy as np

from assoctherm import registry, sdk
from assoctherm.equilibrium import Mixture
from assoctherm.equilibrium.system import System
from assoctherm.fitting.least_squares import Minimum, Residual, cost_at, jacobian, minimize
from assoctherm.fitting.losses import Loss, Squares, loss_for
from assoctherm.fitting.options import Options
from assoctherm.fitting.plan import Plan
from assoctherm.fitting.space import Space, every_choice
from assoctherm.fitting.terms import Rows, Term
from assoctherm.sdk import Array

UNSOLVED = 100.0
"""The residual of a point that a model has no solution for."""

_ROUNDS = 12
_SETTLED = 1e-6


@attrs.frozen(kw_only=True)
class Effort:
    """How hard a search tries."""

    probes: int
    """Points spread over the spans, for each unknown."""
    descents: int
    """From how many of the best of them it descends."""
    tolerance: float


THOROUGH = Effort(probes=8, descents=4, tolerance=1e-12)
BRISK = Effort(probes=4, descents=2, tolerance=1e-4)


@attrs.frozen(kw_only=True, eq=False, slots=False)
class Problem:
    """Residuals as a function of the scaled vector `u`."""

    plan: Plan
    space: Space
    terms: tuple[Term, ...]
    options: Options

    @classmethod
    def of(
        cls, plan: Plan, base: registry.Values, terms: Sequence[Term], options: Options
    ) -> "Problem":
        """The problem in which all but the plan's entries keep their values in `base`."""
        space = Space.of(plan.definition.spec, base, plan.entries, plan.bounds)
        return cls(plan=plan, space=space, terms=tuple(terms), options=options)

    @cached_property
    def rows(self) -> Rows:
        """What each residual stands for."""
        return Rows.joined([term.rows for term in self.terms])

    @cached_property
    def _mixture(self) -> Mixture:
        return Mixture.from_definition(self.plan.definition)

    def system(self, u: Array) -> System:
        """The model at `u`."""
        return self._mixture.with_values(self.space.values(u)).system

    def near(self, u: Array) -> Residual:
        """The residuals at and beside `u`."""
        system = self.system(u)
        parts = [term.near(system) for term in self.terms]

        def residual(beside: Array) -> Array:
            there = system if beside is u else self.system(beside)
            r = np.concatenate([part(there) for part in parts])
            return r if np.isfinite(r.sum()) else np.where(np.isfinite(r), r, UNSOLVED)

        return residual

    def descend(
        self, start: Array, loss: Loss, tolerance: float, known: Sequence[Minimum] = ()
    ) -> Minimum:
        """The minimum below `start`."""
        iterations = 40 if tolerance > 1e-6 else 300
        box = self.space.box
        return minimize(
            self.near, loss, start, box, tolerance=tolerance, iterations=iterations, known=known
        )


@attrs.frozen(kw_only=True, eq=False, slots=False)
class Solution:
    """A minimum of a problem."""

    problem: Problem
    loss: Loss
    minimum: Minimum

    @cached_property
    def values(self) -> registry.Values:
        """The model's values."""
        return self.problem.space.values(self.minimum.u)

    @cached_property
    def system(self) -> System:
        """The model with those values."""
        return self.problem.system(self.minimum.u)

    @cached_property
    def r(self) -> Array:
        """The residuals."""
        return self._residual(self.minimum.u)

    @cached_property
    def J(self) -> Array:
        """Their slopes in `u`."""
        return jacobian(self._residual, self.minimum.u, self.r, self.problem.space.box[1])

    @cached_property
    def _residual(self) -> Residual:
        return self.problem.near(self.minimum.u)


def search(
    plan: Plan, terms: Sequence[Term], options: Options, order: Sequence[int], effort: Effort
) -> Solution:
    """The best minimum from several starts, for the best choice of the whole numbers."""
    definition = plan.definition
    found = [
        _best_of_starts(Problem.of(plan, base, terms, options), effort)
        for base in every_choice(definition.spec, definition.values, plan.whole, order, plan.bounds)
    ]
    best = _first_of_best(found)
    return _finished(best.problem, best.minimum.u, effort.tolerance)


def resume(
    plan: Plan, values: registry.Values, terms: Sequence[Term], options: Options, tolerance: float
) -> Solution:
    """The minimum below the values of an earlier fit."""
    problem = Problem.of(plan, values, terms, options)
    return _finished(problem, problem.space.vector(values), tolerance)


def _best_of_starts(problem: Problem, effort: Effort) -> Solution:
    space, loss = problem.space, loss_for(problem.options, problem.rows)
    starts = [space.vector(space.base)]
    if unknowns := len(space.entries):
        probes = space.spread(effort.probes * min(unknowns, 6))
        costs = [cost_at(problem.near, loss, probe)[0] for probe in probes]
        starts += list(
            probes[np.argsort(costs, kind="stable")[: min(effort.descents, 2 * unknowns)]]
        )
    minima: list[Minimum] = []
    for start in starts:
        minima.append(problem.descend(start, loss, max(effort.tolerance, 1e-4), minima))
    return _first_of_best([Solution(problem=problem, loss=loss, minimum=m) for m in minima])


def _first_of_best(found: Sequence[Solution]) -> Solution:
    """The first whose cost is the least, or so near it that rounding would decide."""
    least = min(solution.minimum.cost for solution in found)
    return next(solution for solution in found if solution.minimum.cost <= least * (1 + 1e-6))


def _finished(problem: Problem, u: Array, tolerance: float) -> Solution:
    """Descend, and do so again for as long as the terms or the loss follow the fit."""
    loss = loss_for(problem.options, problem.rows)
    for round_ in range(_ROUNDS):
        system = problem.system(u)
        terms = tuple(term.refined(system) for term in problem.terms)
        if round_ and terms == problem.terms and isinstance(loss, Squares):
            break
        if terms != problem.terms:
            problem = attrs.evolve(problem, terms=terms)
        if not isinstance(loss, Squares):
            loss = loss_for(problem.options, problem.rows, problem.near(u)(u))
        minimum = problem.descend(u, loss, tolerance)
        step, u = np.abs(minimum.u - u).max(initial=0), minimum.u
        if round_ and step < max(_SETTLED, 10 * tolerance):
            break
    solution = Solution(problem=problem, loss=loss, minimum=minimum)
    if minimum.cost == np.inf or (solution.r[problem.rows.measured] == UNSOLVED).all():
        raise sdk.ConvergenceError(
            f"{problem.space.spec.name} has no solution at any of the measured points."
        )
    return solution
