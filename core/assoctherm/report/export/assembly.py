"""Decide what an export holds."""

import math
import os
from collections.abc import Iterator, Sequence
from typing import Any

import numpy as np

from assoctherm.equilibrium import Mixture
from assoctherm.fitting import Fit, Ranking
from assoctherm.report.export.conventions import (
    MODELS,
    PROGRAMS,
    convention,
    takes_temperature_terms,
)
from assoctherm.report.export.document import Export, Rows, export_suffix
from assoctherm.report.export.loss import loss_of
from assoctherm.report.export.refit import refit
from assoctherm.sdk import InputError, near_matches

_NARROWEST_RANGE = 20.0
_REFIT = "--as nrtl, uniquac or wilson (in Python, as_model=)"


def export(
    result: Fit | Ranking | Mixture,
    path: str | os.PathLike[str] | None = None,
    *,
    to: str | None = None,
    as_model: str | None = None,
    T_range: tuple[float, float] | None = None,
) -> Export:
    """A fit in the forms that colleagues and process simulators take.

    Args:
        result: A fit, a ranking (its recommended fit) or a mixture.
        path: A .json, .csv or .xlsx file to write.
        to: `"aspen"`, `"dwsim"`, `"chemsep"` or `"thermo"`. By default, all that can take it.
        as_model: Refit `"nrtl"`, `"uniquac"` or `"wilson"` to the model, and report what is lost.
        T_range: The refit's range, K. By default that of the data, and at least 20 K wide.
    """
    if path is not None:
        export_suffix(path)
    program, model = _one_of(to, PROGRAMS, "program"), _one_of(as_model, MODELS, "model to refit")
    subject = result[0] if isinstance(result, Ranking) else result
    if not isinstance(subject, Fit | Mixture):
        raise InputError(f"Export a fit, a ranking or a mixture, not a {type(result).__name__}.")
    fit = subject if isinstance(subject, Fit) else None
    source = subject.mixture if isinstance(subject, Fit) else subject
    if T_range is not None and model is None:
        raise InputError(f"A range of temperature is for a refit. Add {_REFIT}.")
    span = _span(T_range, fit, widened=model is not None)
    mixture, loss = source, None
    if model:
        if span is None:
            raise InputError("Give the range of the refit, as -T 300K:360K (in Python, T_range=).")
        varying = program is None or takes_temperature_terms(program, model)
        mixture = refit(source, model, span, temperature_terms=varying)
        loss = loss_of(source, mixture, span, fit.data if fit else ())
    programs, notes = _programs(mixture, program)
    if model and source.vapor is None:
        notes.append(
            f"The differences in P and y include those between the vapour pressures of "
            f"{source.model} and the library's."
        )
    made = Export(
        mixture=mixture,
        fit=None if model else fit,
        refitted_to=(fit.label if fit else source.model) if model else None,
        T_range=span,
        conventions=tuple(convention(name, mixture) for name in programs),
        loss=loss,
        check_values=_check_values(mixture, span) if programs else [],
        notes=(*(fit.notes if fit and not model else ()), *notes),
        warnings=(
            *(f"Of the original fit: {w}" if model else w for w in (fit.warnings if fit else ())),
            *(loss.warnings if loss else ()),
            *(_cautions(mixture, fit, span) if programs else ()),
        ),
    )
    if path is not None:
        made.write(path)
    return made


def _one_of(given: Any, known: Any, what: str) -> str | None:
    if given is None:
        return None
    name = str(given).lower().replace(" ", "").replace("-", "").removesuffix("plus")
    if name not in known:
        near = near_matches(name, known)
        raise InputError(f"The {what} is one of {', '.join(known)}, not {given!r}.{near}")
    return name


def _span(given: Any, fit: Fit | None, *, widened: bool) -> tuple[float, float] | None:
    if given is not None:
        try:
            low, high = map(float, given)
        except (TypeError, ValueError):
            raise InputError(f"T_range is two temperatures in K, not {given!r}.") from None
        if not 100 <= low <= high < math.inf:
            raise InputError(
                f"The range {low:g} to {high:g} K must rise, from 100 K or more. Is it in Celsius?"
            )
        return low, high
    if fit is None:
        return None
    T = np.concatenate([one.T for one in fit.data])
    margin = max(_NARROWEST_RANGE - np.ptp(T), 0) / 2 * widened
    return round(float(T.min() - margin), 2), round(float(T.max() + margin), 2)


def _programs(mixture: Mixture, asked: str | None) -> tuple[Sequence[str], list[str]]:
    """The programs that can take the model, and a note on those that cannot."""
    if mixture.model not in MODELS:
        message = f"Simulators do not have {mixture.model}. Refit a model to it with {_REFIT}."
        if asked:
            raise InputError(message)
        return [], [message]
    varies = np.any(mixture.definition.values["a_T"])
    wanted = [asked] if asked else list(PROGRAMS)
    able = [p for p in wanted if not varies or takes_temperature_terms(p, mixture.model)]
    notes = [
        f"{PROGRAMS[name]}'s plain {mixture.model} has no term in T, which these parameters need. "
        f"Refit without it: --to {name} --as {mixture.model}."
        for name in wanted
        if name not in able
    ]
    if not able:
        raise InputError(notes[0])
    return able, notes


def _check_values(mixture: Mixture, span: tuple[float, float] | None) -> Rows:
    n = len(mixture.components)
    # An uneven mixture, so that exchanged parameters show.
    x = np.arange(1, n + 1) ** 2 / (np.arange(1, n + 1) ** 2).sum()
    return [
        {"T_K": T}
        | {f"x{i}": float(value) for i, value in enumerate(x, 1)}
        | {f"gamma{i}": float(g) for i, g in enumerate(np.exp(mixture.ln_gamma(T, x)), 1)}
        for T in dict.fromkeys(span or (298.15, 348.15))
    ]


def _cautions(mixture: Mixture, fit: Fit | None, span: tuple[float, float] | None) -> Iterator[str]:
    if not mixture.system.ideal_vapor:
        yield (
            f"These parameters go with the {mixture.vapor} vapour. Choose a like model of the "
            "vapour in the simulator: with an ideal gas they give other results."
        )
    if fit and span:
        T = np.concatenate([one.T for one in fit.data])
        if span[0] < T.min() - _NARROWEST_RANGE or span[1] > T.max() + _NARROWEST_RANGE:
            yield f"The range goes well beyond the data, which span {T.min():g} to {T.max():g} K."
