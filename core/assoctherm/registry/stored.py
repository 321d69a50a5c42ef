"""Choose stored parameter sets for a mixture, and merge them into its order of components."""

import itertools
from collections.abc import Sequence
from typing import Any

import numpy as np

from assoctherm import sdk
from assoctherm.registry.offers import Catalog
from assoctherm.registry.spec import ModelSpec
from assoctherm.registry.values import as_cells
from assoctherm.sdk import MISSING, Array, ParameterError, ParameterSet


def sets_of(catalog: Catalog, spec: ModelSpec) -> list[ParameterSet]:
    """The model's own sets, and the pure-component sets of any of its parts."""
    names = {stored.model for stored in catalog.parameter_sets}
    identity = {name: set(catalog.model(name).identity) for name in names}
    return [
        stored
        for stored in catalog.parameter_sets
        if identity[stored.model] == set(spec.identity)
        or (len(stored.components) == 1 and identity[stored.model] < set(spec.identity))
    ]


def choose_sets(
    catalog: Catalog,
    spec: ModelSpec,
    components: Sequence[sdk.Component],
    name: str | None = None,
    *,
    mixtures: bool = True,
) -> list[ParameterSet]:
    """The sets to use: those of the given name, then the defaults for what they leave out.

    With `mixtures` off, only pure-component sets are taken by default.
    """
    keys = {component.key for component in components}
    matching = [stored for stored in sets_of(catalog, spec) if keys.issuperset(stored.components)]
    named = [stored for stored in matching if stored.name == name]
    if name is not None and not named:
        offered = ", ".join(dict.fromkeys(stored.name for stored in matching)) or "none"
        raise ParameterError(
            f"{spec.name} has no parameter set {name!r} for "
            f"{' + '.join(c.name for c in components)}. Its sets for them: {offered}."
        )
    take_mixtures = mixtures and all(len(stored.components) == 1 for stored in named)
    defaults = [s for s in matching if not s.faulty and (take_mixtures or len(s.components) == 1)]
    chosen: list[ParameterSet] = []
    covered: set[frozenset[str]] = set()
    for stored in (*_largest_first(named), *_largest_first(defaults)):
        pairs = itertools.combinations(stored.components, min(2, len(stored.components)))
        subjects = {frozenset(pair) for pair in pairs}
        if not subjects & covered:
            chosen.append(stored)
            covered |= subjects
    return chosen


def merge_sets(
    spec: ModelSpec, sets: Sequence[ParameterSet], components: Sequence[sdk.Component]
) -> dict[str, Any]:
    """The sets' values for these components, as nested lists with MISSING in the gaps.

    Earlier sets win, but two mixtures' sets must agree on what they share.
    """
    keys = [component.key for component in components]
    merged: dict[str, Array] = {}
    data: dict[str, Any] = {}
    for stored in sets:
        positions = [keys.index(cas) for cas in stored.components]
        for name, value in stored.parameters.items():
            parameter = spec.parameters[name]
            if parameter.shape == "data":
                data.setdefault(name, value)
                continue
            cells = as_cells(parameter, value, stored.components)
            if parameter.names_component:
                cells[()] = positions[int(cells[()]) - 1] + 1
            shape = parameter.array_shape(len(keys))
            target = merged.setdefault(name, np.full(shape, MISSING, dtype=object))
            for at in np.ndindex(cells.shape):
                to = tuple(positions[i] for i in at)
                if target[to] is MISSING:
                    target[to] = cells[at]
                elif target[to] != cells[at] and len(positions) > 1:
                    raise ParameterError(
                        f"The stored sets of {spec.name} for these pairs disagree on "
                        f"{sdk.Entry(name, to)}, so they cannot be combined. Give parameters."
                    )
    return data | {name: cells.tolist() for name, cells in merged.items()}


def _largest_first(sets: Sequence[ParameterSet]) -> list[ParameterSet]:
    return sorted(sets, key=lambda stored: -len(stored.components))
