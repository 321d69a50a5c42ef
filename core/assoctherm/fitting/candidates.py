"""Which models a comparison tries, and in which ways it fits each."""

from collections.abc import Iterable, Iterator

import attrs
import numpy as np

from assoctherm import registry, sdk
from assoctherm.equilibrium.context import CoreContext
from assoctherm.fitting.inference import left_out_errors
from assoctherm.fitting.plan import Plan
from assoctherm.fitting.problem import BRISK, THOROUGH, Solution, resume, search
from assoctherm.fitting.splits import OneLiquid, splits_between
from assoctherm.fitting.task import Task, TooFewPointsError

_PLAIN = sdk.Variant("")


@attrs.frozen(kw_only=True, eq=False)
class Candidate:
    """A solution, with what it is ranked by."""

    solution: Solution
    point_errors: sdk.Array
    """Each point's mean square error when it is left out of the fit."""
    borrowed_error: float
    """The mean square error against the borrowed enthalpies."""
    wrong_phases: bool
    """It predicts two liquids where one is expected, or one where there are two."""
    unguarded_score: float | None = None
    """If it was held to one liquid, the score that it had with two."""

    @property
    def score(self) -> float:
        """The expected error on new data, in standard uncertainties."""
        return float(np.sqrt(self.point_errors.mean() + self.borrowed_error))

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
    tried = [_guarded(task, _scored(task, solution)) for solution in _solutions(task, model)]
    return min(tried, key=lambda candidate: candidate.rank)


def polished(task: Task, candidate: Candidate) -> Candidate:
    """The candidate with its minimum found to all digits."""
    problem, values = candidate.solution.problem, candidate.solution.values
    solution = resume(problem.plan, values, problem.terms, task.options, THOROUGH.tolerance)
    better = attrs.evolve(_scored(task, solution), unguarded_score=candidate.unguarded_score)
    return _guarded(task, better)


def _solutions(task: Task, model: str) -> Iterator[Solution]:
    plan = task.plan(model, _PLAIN)
    variants = plan.definition.spec.variants(CoreContext(plan.definition.components))
    plain, shortage, any_fit = None, None, False
    for variant in (_PLAIN, *variants):
        try:
            varied = plan if variant is _PLAIN else task.plan(model, variant)
            task.check_enough(varied)
        except TooFewPointsError as error:
            shortage = shortage or error
            continue
        if plain and not variant.fixed:
            solution = resume(varied, plain.values, task.terms, task.options, BRISK.tolerance)
        else:
            solution = search(varied, task.terms, task.options, task.order, BRISK)
        plain, any_fit = solution if variant is _PLAIN else plain, True
        yield from _with_temperature_terms(task, varied, solution)
    if shortage and not any_fit:
        raise shortage


def _with_temperature_terms(task: Task, plan: Plan, solution: Solution) -> Iterator[Solution]:
    """With borrowed enthalpies, the fit that follows them; with measured ones, both fits."""
    wider = plan.with_temperature_terms(task.informed_pairs)
    if wider.entries == plan.entries:
        yield solution
    elif task.borrowed:
        terms = (*solution.problem.terms, task.borrowed)
        yield resume(wider, solution.values, terms, task.options, BRISK.tolerance)
    else:
        yield solution
        if task.has_enough(wider):
            yield search(
                wider.starting_at(solution.values), task.terms, task.options, task.order, BRISK
            )


def _scored(task: Task, solution: Solution) -> Candidate:
    errors = left_out_errors(solution)
    # A whole number has no slope to be judged by, so it is charged as Akaike's criterion would.
    errors *= (1 + 2 * len(solution.problem.plan.whole) / len(errors)) / task.strength * len(errors)
    system, T_range = solution.system, task.measurements.T_range
    false_split = splits_between(system, task.miscible_pairs, T_range)
    missed = bool(task.split_pairs) and not splits_between(system, task.split_pairs, T_range)
    return Candidate(
        solution=solution,
        point_errors=errors,
        borrowed_error=task.borrowed.misfit(system) if task.borrowed else 0.0,
        wrong_phases=false_split or missed,
    )


def _guarded(task: Task, candidate: Candidate) -> Candidate:
    """If the candidate splits falsely, the best fit that does not."""
    solution, T_range = candidate.solution, task.measurements.T_range
    problem = solution.problem
    if not (candidate.wrong_phases and problem.plan.entries):
        return candidate
    if not splits_between(solution.system, task.miscible_pairs, T_range):
        return candidate
    terms = (*problem.terms, OneLiquid.of(task.miscible_pairs, T_range, task.tightness))
    plan = problem.plan.labelled("held to one liquid")
    held = _scored(task, resume(plan, solution.values, terms, task.options, BRISK.tolerance))
    return candidate if held.wrong_phases else attrs.evolve(held, unguarded_score=candidate.score)
