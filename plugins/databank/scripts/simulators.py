"""The last step, pair by pair: NRTL and UNIQUAC, refitted to the databank's description."""

import warnings
from typing import Any, TypeAlias

import numpy as np
from entries import spaced
from reduction import component

import assoctherm as at
from assoctherm import refit
from assoctherm.streams.records import usual_range
from assoctherm_databank.databank import SIMULATOR_MODELS
from assoctherm_databank.tables import span

Range: TypeAlias = tuple[float, float]

HEADINGS = ("first", "second", "T_range", *SIMULATOR_MODELS)

# K.
_MARGIN = 10.0
# A quick refit that misfits by more is done again from several starts, if the pair is well known.
_POOR = 0.5


def refit_pair(entry: dict[str, str]) -> dict[str, Any]:
    """From a row of pairs.csv to one of simulators.csv. A model that fails is left empty."""
    components = [component(entry["first"]), component(entry["second"])]
    fitted, held = _ranges(components, *span(entry["T_range"]))
    row = {"first": entry["first"], "second": entry["second"], "T_range": spaced(held)}
    with warnings.catch_warnings(action="ignore"):
        mixture = at.Mixture(components, gases=[])
        source = refit.Source(mixture, fitted)
        is_sure = bool({"vle", "lle"} & set(entry["kinds"].split()))
        for model in SIMULATOR_MODELS:
            try:
                found = source.refit(model, thorough=False)
                found = source.refit(model) if found.misfit > _POOR and is_sure else found
                row[model] = _cell(found.mixture.parameters)
            except at.AssocthermError:
                row[model] = ""
    return row


def _ranges(components: list[at.Component], low: float, high: float) -> tuple[Range, Range]:
    """The temperatures of the refit, and those of them that were measured.

    Five parameters cannot follow a pair over 200 K, so they keep to where it is liquid at 1 atm,
    unless most of the measured range lies elsewhere.
    """
    (cool, warm), middle = usual_range(components), (low + high) / 2
    boiling = [one.Tb for one in components if one.Tb]
    coldest, hottest = min(cool, middle, *boiling), max(warm, middle, *boiling)
    fitted = np.clip(low - _MARGIN, coldest, cool), np.clip(high + _MARGIN, warm, hottest)
    return fitted, (round(max(low, coldest), 2), round(min(high, hottest), 2))


def _cell(values: dict[str, Any]) -> str:
    found = [values[name][i][1 - i] for name in ("a", "a_T") for i in (0, 1)]
    return spaced(found + ([values["alpha"][0][1]] if "alpha" in values else []))
