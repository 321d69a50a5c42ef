"""Which models a comparison tries, and in which ways it fits each."""

import math
from collections.abc import Iterable, Iterator

import attrs
import numpy as np

from assoctherm import registry, sdk
from assoctherm.equilibrium.context import CoreContext
from assoctherm.fitting.borrowing import ROOM_TEMPERATURE
from assoctherm.fitting.inference import left_out_errors
from assoctherm.fitting.problem import Solution
from assoctherm.fitting.search import BRISK, POLISH, Effort, resume, search
from assoctherm.fitting.splits import HELD, OneLiquid, splits_between
from assoctherm.fitting.steadying import steadying
from assoctherm.fitting.task import Task

_PLAIN = sdk.Variant("")
# Mean square errors, in default uncertainties.
_RESTRAINT = 0.02
_WITHOUT_THEORY = 0.5
_PER_PARAMETER = 0.03
_SHARE_PER_PARAMETER = 0.05
_SHARE_FOR_COOL_SPLIT = 0.5
# A variant goes on if its error is at most this factor, and this margin, above the best one's.
_FACTOR, _MARGIN = 1.5, 0.3


@attrs.frozen(kw_only=True, eq=False)
class Candidate:
    """A solution, with what it is ranked by."""

    solution: Solution
    point_errors: sdk.Array
    """Each point's mean square error when it is left out of the fit."""
    temperature_error: float
    """The mean square error to expect from its temperature dependence."""
    false_split: bool
    wrong_phases: bool
    """It predicts two liquids where one is expected, or one where there are two."""
    unguarded_score: float | None = None
    """If it was held to one liquid, the score that it had with two."""

    @property
    def score(self) -> float:
        """The expected error on new data, in standard uncertainties."""
        error = self.point_errors.mean() + self.temperature_error
        return float(np.sqrt(_charged(self.solution, error)))

    @property
    def rank(self) -> tuple[bool, float]:
        """Lower is better. It is rounded so that noise in the last digits decides nothing."""
        return self.wrong_phases, float(f"{self.score:.4g}")


def model_names(models: str | Iterable[str] | None) -> list[str]:
    """Those asked for; or every model, and every physical one with every association theory."""
    catalog = registry.catalog()
    if models is not None:
        asked = [catalog.model(name) for name in ([models] if isinstance(models, str) else models)]
        if not asked:
            raise sdk.InputError("models is empty. Leave it out to try every installed model.")
        return list(dict.fromkeys(spec.name for spec in asked))
    specs = list(catalog.specs.values())
    theories = [spec for spec in specs if spec.kind == "association"]
    whole = [spec for spec in specs if spec.kind != "association"]
    physical = [s for s in whole if all(getattr(part, "physical", False) for part in s.parts)]
    named = {spec.identity for spec in whole}
    composed = [
        f"{spec.name}+{theory.name}"
        for theory in theories
        for spec in physical
        if tuple(sorted(spec.identity + theory.identity)) not in named
    ]
    return [spec.name for spec in whole] + composed


def best_candidate(task: Task, model: str) -> Candidate:
    """The best of a model's variants, with and without its temperature terms."""
    first = list(_variants(task, model))
    errors = [_charged(solution, _point_errors(task, solution).mean()) for solution in first]
    promising = [
        s for s, e in zip(first, errors, strict=True) if e <= _FACTOR * min(errors) + _MARGIN
    ]
    tried = [_scored(task, s) for one in promising for s in _with_temperature_terms(task, one)]
    best = None
    for candidate in sorted(tried, key=lambda candidate: candidate.rank[1]):
        # Holding a fit to one liquid can only make it worse.
        if best is None or (False, candidate.rank[1]) < best.rank:
            held = _guarded(task, candidate, BRISK)
            best = held if best is None or held.rank < best.rank else best
    assert best is not None
    return best


def polished(task: Task, candidate: Candidate) -> Candidate:
    """The candidate with its minimum found to many more digits."""
    problem, values = candidate.solution.problem, candidate.solution.values
    solution = resume(task, problem.plan, values, problem.terms, POLISH)
    better = attrs.evolve(_scored(task, solution), unguarded_score=candidate.unguarded_score)
    better = _guarded(task, better, POLISH)
    return candidate if better.wrong_phases > candidate.wrong_phases else better


def steadied(task: Task, candidate: Candidate) -> Solution:
    """The candidate's solution, drawn towards a lender if the data scatter."""
    solution, problem = candidate.solution, candidate.solution.problem
    if task.borrowed not in problem.terms:
        return solution
    pull = steadying(task, solution, candidate.point_errors.mean())
    if pull is None:
        return solution
    drawn = resume(task, problem.plan, solution.values, (*problem.terms, pull), POLISH)
    held = _guarded(task, _scored(task, drawn), POLISH)
    return solution if held.wrong_phases else held.solution


def _variants(task: Task, model: str) -> Iterator[Solution]:
    """Each variant for which there are enough points, fitted to the measurements alone."""
    plain = task.plan(model, _PLAIN)
    variants = plain.definition.spec.variants(CoreContext(plain.definition.components))
    plans = [plain, *(task.plan(model, variant) for variant in variants)]
    plans = [plan for plan in plans if task.has_enough(plan)] or plans[:1]
    restraint = float(np.sqrt(_RESTRAINT * task.strength))
    for plan in plans:
        task.check_enough(plan)
        yield search(task, attrs.evolve(plan, restraint=restraint), BRISK)


def _with_temperature_terms(task: Task, solution: Solution) -> Iterator[Solution]:
    """With borrowed enthalpies, the fit that follows them; with measured ones, both fits."""
    plan = solution.problem.plan
    wider = plan.with_temperature_terms(task.informed_pairs)
    if wider.entries == plan.entries:
        yield solution
    elif task.borrowed:
        yield resume(task, wider, solution.values, (*solution.problem.terms, task.borrowed), BRISK)
    else:
        yield solution
        if task.has_enough(wider):
            yield search(task, wider.starting_at(solution.values), BRISK)


def _point_errors(task: Task, solution: Solution) -> sdk.Array:
    return left_out_errors(solution) / task.tightness**2


def _charged(solution: Solution, error: float) -> float:
    """Leaving out one point cannot show a parameter that follows a set's own bias, so each pays."""
    plan = solution.problem.plan
    pairs = math.comb(len(plan.definition.components), 2)
    count = (len(plan.entries) + len(plan.whole)) / pairs
    return error * (1 + _SHARE_PER_PARAMETER * count) + _PER_PARAMETER * count


def _temperature_error(task: Task, solution: Solution) -> float:
    """Against the borrowed HE. With none to borrow, a theory of the bonds is the better guess."""
    if task.borrowed:
        return task.borrowed.misfit(solution.system)
    parts = solution.problem.space.spec.parts
    has_theory = any(issubclass(part, sdk.AssociationTheory) for part in parts)
    return _WITHOUT_THEORY if task.lacks_lender and not has_theory else 0.0


def _scored(task: Task, solution: Solution) -> Candidate:
    system, T_range = solution.system, task.measurements.T_range
    false_split = splits_between(system, task.miscible_pairs, T_range)
    missed = bool(task.split_pairs) and not splits_between(system, task.split_pairs, T_range)
    point_errors, beyond = _point_errors(task, solution), _temperature_error(task, solution)
    if task.miscible_when_cool and T_range[0] > ROOM_TEMPERATURE:
        splits = splits_between(system, task.miscible_pairs, (ROOM_TEMPERATURE, ROOM_TEMPERATURE))
        beyond += splits * _SHARE_FOR_COOL_SPLIT * (point_errors.mean() + beyond)
    return Candidate(
        solution=solution,
        point_errors=point_errors,
        temperature_error=beyond,
        false_split=false_split,
        wrong_phases=false_split or missed,
    )


def _guarded(task: Task, candidate: Candidate, effort: Effort) -> Candidate:
    """If the candidate splits falsely, the best fit that does not."""
    problem, T_range = candidate.solution.problem, task.measurements.T_range
    tried = any(isinstance(term, OneLiquid) for term in problem.terms)
    if tried or not (candidate.false_split and problem.plan.entries):
        return candidate
    terms = (*problem.terms, OneLiquid.of(task.miscible_pairs, T_range, np.sqrt(task.strength)))
    plan = problem.plan.labelled(HELD)
    held = _scored(task, resume(task, plan, candidate.solution.values, terms, effort))
    return candidate if held.wrong_phases else attrs.evolve(held, unguarded_score=candidate.score)
