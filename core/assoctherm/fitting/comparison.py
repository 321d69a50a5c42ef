"""Fit every model to the same data, and recommend one."""

import collections
import contextlib
import itertools
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from typing import Any, TypeAlias

import attrs
import numpy as np

from assoctherm import sdk
from assoctherm.fitting.candidates import Candidate, best_candidate, model_names, polished, steadied
from assoctherm.fitting.consistency import inconsistencies
from assoctherm.fitting.findings import as_fit, collected_warnings, describe, is_poor
from assoctherm.fitting.measurements import Data, gather
from assoctherm.fitting.options import Options, Uncertainties
from assoctherm.fitting.ranking import Ranking
from assoctherm.fitting.result import Fit
from assoctherm.fitting.task import Task

Progress: TypeAlias = Callable[[int, int, str], None]

_LEADERS = 3
_AS_GOOD = 1.1
_NEVER_AS_GOOD = 1.5


def compare(
    data: Data,
    *,
    models: str | Iterable[str] | None = None,
    components: Sequence[str | sdk.Component] | None = None,
    vapor: str | None = None,
    vapor_parameters: Mapping[str, Any] | None = None,
    objective: str = "weighted",
    loss: str = "squares",
    uncertainty: Uncertainties | None = None,
    end_points: bool = True,
    borrow: bool | str | None = None,
    two_liquids: bool = False,
    progress: Progress | None = None,
) -> Ranking:
    """Fit every model to the data, and rank the fits by their expected error on new data.

    Each model is fitted in all its variants, and its best fit is kept. A model that cannot be
    fitted is listed in `left_out`, with the reason. The other arguments are those of `fit`.

    Args:
        data: A data set or several, all of one mixture.
        models: The models to try. The default is every installed model, and every physical
            model with every association theory.
        borrow: Whether to take the temperature dependence from a predictive model. The default
            does so where the data hold none. A model's name picks the lender.
        two_liquids: Say that the mixture forms two liquids. Otherwise, unless the data show
            two, fits with one liquid at the data's temperatures are preferred.
        progress: Called with the number of models done, their total, and the next one's name.
    """
    options = Options(
        objective=objective,
        loss=loss,
        uncertainty={} if uncertainty is None else uncertainty,
        end_points=end_points,
        two_liquids=two_liquids,
    )
    names = model_names(models)
    with np.errstate(all="ignore"):
        task = Task.of(gather(data, components), options, vapor, vapor_parameters, borrow)
        task.check_comparable()
        fits, candidates, left_out = _fit_all(task, names, progress)
    _check_any_fits(fits, left_out)
    order = list(fits)
    best = candidates[order[0]]
    as_good = list(itertools.takewhile(lambda n: _is_as_good(candidates[n], best), order[1:]))
    return Ranking(
        fits=tuple(fits[name] for name in order),
        reason=_why(task, [fits[name] for name in order], candidates, as_good),
        as_good=tuple(as_good),
        left_out=left_out,
        notes=tuple(dict.fromkeys((*task.notes, *fits[order[0]].notes))),
        warnings=tuple(_warnings(fits[order[0]], candidates, order)),
    )


def _fit_all(
    task: Task, names: Sequence[str], progress: Progress | None
) -> tuple[dict[str, Fit], dict[str, Candidate], dict[str, str]]:
    """Fit each model roughly, then the leaders closely. The fits are in their rank's order."""
    fits: dict[str, Fit] = {}
    candidates: dict[str, Candidate] = {}
    left_out: dict[str, str] = {}
    warned: dict[str, list[str]] = {name: [] for name in names}

    @contextlib.contextmanager
    def attempt(name: str) -> Iterator[None]:
        try:
            with collected_warnings(warned[name]):
                yield
        except Exception as error:  # Whatever a plugin raises, the others go on.
            left_out[name] = _reason(error)
            candidates.pop(name, None)

    for done, name in enumerate(names):
        if progress:
            progress(done, len(names), name)
        with attempt(name):
            candidates[name] = best_candidate(task, name)
    for name in _in_order(candidates)[:_LEADERS]:
        with attempt(name):
            candidates[name] = polished(task, candidates[name])
    close = True
    for name in _in_order(candidates):
        candidate, best = candidates[name], candidates[next(iter(fits), name)]
        with attempt(name):
            close = close and _is_as_good(candidate, best)
            solution = steadied(task, candidate) if close else candidate.solution
            fits[name] = attrs.evolve(as_fit(task, solution, warned[name]), score=candidate.score)
    if progress:
        progress(len(names), len(names), "")
    return fits, candidates, left_out


def _in_order(candidates: Mapping[str, Candidate]) -> list[str]:
    return sorted(candidates, key=lambda name: candidates[name].rank)


def _reason(error: Exception) -> str:
    if isinstance(error, sdk.AssocthermError):
        return str(error)
    return f"The model failed with {type(error).__name__}: {error}"


def _check_any_fits(fits: Mapping[str, Fit], left_out: Mapping[str, str]) -> None:
    if not fits:
        reason, count = collections.Counter(left_out.values()).most_common(1)[0]
        each = " ".join(f"{name}: {why}" for name, why in list(left_out.items())[:4])
        raise sdk.DataError(f"No model could be fitted. {reason if count > 1 else each}")


def _is_as_good(other: Candidate, best: Candidate) -> bool:
    """Its score is within a tenth, or within the standard error of the difference."""
    if other.wrong_phases != best.wrong_phases or other.score > _NEVER_AS_GOOD * best.score:
        return False
    differences = other.point_errors - best.point_errors
    error = differences.std() / np.sqrt(max(len(differences) - 1, 1))
    return bool(other.score <= _AS_GOOD * best.score or other.score**2 - best.score**2 <= error)


def _why(
    task: Task, fits: Sequence[Fit], candidates: Mapping[str, Candidate], as_good: Sequence[str]
) -> str:
    best, won = fits[0], candidates[fits[0].model]
    if len(fits) == 1:
        return f"{best.label} is the only model fitted; it misses {describe(best.deviations)}."
    among = ""
    if any(candidate.score < won.score * 0.999 for candidate in candidates.values()):
        among = f" among the fits with {'two liquids' if task.split_pairs else 'one liquid'}"
    judged = "points left out of the fit" + " and by the borrowed HE" * bool(task.borrowed)
    rival = next((fit for fit in fits[1:] if fit.model not in as_good), None)
    against = f" against {rival.score:.2f} for {rival.model}" if rival else ""
    others = f"As good: {', '.join(as_good)}." if as_good else "No other model is as good."
    return (
        f"{best.label} is recommended: it has the least expected error on new data{among}, judged "
        f"by {judged} (score {won.score:.2f}{against}), and misses {describe(best.deviations)}. "
        f"{others}"
    )


def _warnings(best: Fit, candidates: Mapping[str, Candidate], order: Sequence[str]) -> list[str]:
    won = candidates[order[0]]
    free = {name: c.unguarded_score or c.score for name, c in candidates.items()}
    rival = min(order, key=free.__getitem__)
    warnings = []
    if not best.splits.in_data and won.score > max(2 * free[rival], 2):
        warnings.append(
            f"{rival} fits far better with two liquids (score {free[rival]:.2f}). If the mixture "
            "does form two, say so with --two-liquids (in Python, two_liquids=True)."
        )
    if is_poor(best.deviations, best.data):
        warnings.append(
            f"No model fits these data well: the best misses {describe(best.deviations)}. Check "
            "the units, the components and their order, and whether there are two liquids."
            + " The sets may also disagree: fit each alone."
            * (len(best.data) > 1)
        )
    return [*warnings, *inconsistencies(best)]
