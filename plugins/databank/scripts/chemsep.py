"""ChemSep's NRTL and Wilson sets, read from `thermo`, as the VLE that they stand for."""

import warnings
from collections.abc import Iterator
from typing import Any

import numpy as np
from measurements import Key

import assoctherm as at

SOURCE = "ChemSep's binary set (Kooijman and Taylor), as in thermo"
WATER = "7732-18-5"

_X = np.linspace([0.05, 0.95], [0.95, 0.05], 10)
# K. The sets state no range. Most were fitted near 1 atm or somewhat below.
_COLDEST, _HOTTEST = 298.0, 360.0


def binary_sets() -> dict[Key, tuple[str, dict[str, Any]]]:
    """For each pair, a model and its parameters: NRTL if there is a set, and otherwise Wilson."""
    found: dict[Key, tuple[str, dict[str, Any]]] = {}
    for key, forth, back in _entries("ChemSep Wilson"):
        a, a_T = ([[0, -forth[name]], [-back[name], 0]] for name in ("bij", "aij"))
        found[key] = "wilson", {"a": a, "a_T": a_T, "v": [1e-4, 1e-4]}
    for key, forth, back in _entries("ChemSep NRTL"):
        a = [[0, forth["bij"]], [back["bij"], 0]]
        found[key] = "nrtl", {"a": a, "alpha": forth["alphaij"]}
    return found


def pseudo_measurements() -> Iterator[tuple[Key, at.Dataset]]:
    """For each pair with water, an isotherm near its boiling points.

    Without water the sets are no better than a prediction, as the streams' benchmark shows.
    """
    for key, (model, values) in binary_sets().items():
        if WATER not in key:
            continue
        try:
            mixture = at.Mixture(key, model, parameters=values, gases=[])
            T = np.clip(min(c.require("Tb") for c in mixture.components), _COLDEST, _HOTTEST)
            with warnings.catch_warnings(action="ignore"):
                P = mixture.bubble_pressure(round(T), _X, stability=False).P
            data = at.Dataset(components=key, cas=key, T=round(T), x=_X, P=P, source=SOURCE)
        except at.AssocthermError:
            continue
        if tuple(c.cas for c in mixture.components) == key:
            yield key, data


def _entries(name: str) -> Iterator[tuple[Key, dict[str, Any], dict[str, Any]]]:
    from thermo.interaction_parameters import IPDB

    table = IPDB.tables[name]
    for key in sorted({tuple(sorted(pair.split())) for pair in table}):
        forth, back = table.get(" ".join(key)), table.get(" ".join(key[::-1]))
        if forth and back:
            yield key, forth, back
