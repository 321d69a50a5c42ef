"""All that defines a mixture, assembled from the user's choices and the stored sets."""

import itertools
from collections.abc import Mapping, Sequence, Sized
from typing import Any, TypeAlias

import attrs
import numpy as np

from assoctherm import registry, sdk
from assoctherm.components import component, components_from
from assoctherm.equilibrium.definition.context import CoreContext
from assoctherm.equilibrium.definition.vapor import choose_vapor, with_stored_pressures

MOST_COMPONENTS = 50

PairParameters: TypeAlias = Mapping[tuple[str, str], Mapping[str, Any]]
"""By two components' names, the parameters that a binary of them, in that order, would take."""


@attrs.frozen(kw_only=True, eq=False)
class Definition:
    """Components, a model and its values, and a vapour model, which an equation of state lacks."""

    components: tuple[sdk.Component, ...]
    spec: registry.ModelSpec
    values: registry.Values
    missing: tuple[sdk.Entry, ...] = ()
    """The entries of `values` that are only a first guess for a fit."""
    vapor: registry.ModelSpec | None
    vapor_values: registry.Values
    parameter_sets: tuple[sdk.ParameterSet, ...] = ()
    notes: tuple[str, ...] = ()
    henry: tuple[sdk.HenryConstant, ...] = ()
    """A constant for each dissolved gas in each of the `solvents`."""

    @property
    def solvents(self) -> tuple[sdk.Component, ...]:
        """The components that the model and its values are of: all but the dissolved gases."""
        gases = {constant.gas for constant in self.henry}
        return tuple(one for one in self.components if one.key not in gases)

    def title(self, stored: sdk.ParameterSet) -> str:
        """How messages name a stored set."""
        return _title(stored, self.components)

    def missing_error(self) -> sdk.ParameterError:
        """The error that names what is missing, and a stored set that has it but was not used."""
        error = self.spec.missing_error(self.missing, self.components)
        keys, names = {c.key for c in self.components}, {entry.name for entry in self.missing}
        for stored in registry.catalog().sets_of(self.spec, frozenset(keys)):
            unused = stored not in self.parameter_sets and set(stored.components) == keys
            if unused and names <= set(stored.parameters):
                why = stored.faulty and f"it is known to be faulty: {stored.faulty.rstrip('.')}"
                return sdk.ParameterError(
                    f"{error} {self.title(stored)} is not used, since "
                    f"{why or 'parameters were given'}. To use it, name it as the parameter set."
                )
        return error


def check_count(components: object) -> None:
    """Refuse too many components, before any is looked up."""
    is_list = isinstance(components, Sized) and not isinstance(components, str)
    if is_list and (count := len(components)) > MOST_COMPONENTS:  # type: ignore[arg-type]
        raise sdk.InputError(
            f"A mixture has at most {MOST_COMPONENTS} components, and this one has {count}. "
            "Leave out the traces, or let one component stand for several like it."
        )


def define(
    components: Sequence[str | sdk.Component],
    model: str,
    *,
    parameters: Mapping[str, Any] | None = None,
    pair_parameters: PairParameters | None = None,
    parameter_set: str | None = None,
    vapor: str | None = None,
    vapor_parameters: Mapping[str, Any] | None = None,
    stored_mixtures: bool = True,
) -> Definition:
    """Resolve names and fill in defaults. What is still missing is listed, not refused."""
    check_count(components)
    spec = registry.catalog().model(model)
    found = components_from(components)
    context = CoreContext(tuple(found), list(dict.fromkeys(n for c in found for n in c.notes)))
    given = spec.standard_form(context, {} if parameters is None else parameters)
    own = _own_sets(spec, found, {} if pair_parameters is None else pair_parameters)
    mixtures = stored_mixtures and (bool(own) or not given)
    sets = registry.choose_sets(_offered(spec, found, parameter_set, mixtures), parameter_set, own)
    with_pressures = with_stored_pressures(spec, found, components, sets)
    context = CoreContext(with_pressures, context.notes, vapor)
    try:
        merged = registry.merge_sets(spec, sets, found, replaced=given)
    except sdk.ParameterError:
        spec.resolve(context, given)  # A mixture out of scope is the better reason to give.
        raise
    stored = _without_orphans(spec, context, merged, given)
    resolved = spec.resolve(context, {**stored, **given})
    sets = [stored for stored in sets if stored not in own]
    used = tuple(s for s in sets if s.name == parameter_set or set(s.parameters) - set(given))
    _describe_sets(context, used)
    _note_unused_own(spec, context, components, {k: stored[k] for k in stored if k not in given})
    if spec.kind == "eos" and any(one.nonvolatile for one in found):
        context.note(f"{spec.name} gives each component its own volatility, nonvolatile or not.")
    vapor_spec = choose_vapor(spec, context, vapor, used)
    return Definition(
        components=context.components,
        spec=spec,
        values=resolved.values,
        missing=resolved.missing,
        vapor=vapor_spec,
        vapor_values=vapor_spec.complete(context, vapor_parameters or {}) if vapor_spec else {},
        parameter_sets=used,
        notes=tuple(context.notes),
    )


def _offered(
    spec: registry.ModelSpec, components: Sequence[sdk.Component], name: str | None, mixtures: bool
) -> list[sdk.ParameterSet]:
    """The sets that may be needed. A databank is not asked for pairs that would go unused."""
    catalog, keys = registry.catalog(), [c.key for c in components]
    groups = [keys] if mixtures or name is not None else [[key] for key in keys]
    offered = [stored for group in groups for stored in catalog.sets_of(spec, frozenset(group))]
    if name is not None and all(stored.name != name for stored in offered):
        names = ", ".join(dict.fromkeys(stored.name for stored in offered)) or "none"
        raise sdk.ParameterError(
            f"{spec.name} has no parameter set {name!r} for "
            f"{' + '.join(c.name for c in components)}. Its sets for them: {names}."
        )
    return [s for s in offered if mixtures or s.name == name or len(s.components) == 1]


def _own_sets(
    spec: registry.ModelSpec, components: Sequence[sdk.Component], pairs: PairParameters
) -> list[sdk.ParameterSet]:
    """The user's pairs, in the form of stored sets."""
    if not isinstance(pairs, Mapping) or any(np.shape(pair) != (2,) for pair in pairs):
        raise sdk.ParameterError(
            'pair_parameters go by pair, as in {("ethanol", "water"): {"a": [[0, 1], [2, 0]]}}.'
        )
    by_name = {c.name: c.key for c in components}
    sets: dict[frozenset[str], sdk.ParameterSet] = {}
    for pair, values in pairs.items():
        keys = tuple(by_name.get(one) or component(one).key for one in pair)
        if len(set(keys) & set(by_name.values())) != 2 or frozenset(keys) in sets:
            raise sdk.ParameterError(
                f"{pair[0]} + {pair[1]} is given twice, or is no pair of {', '.join(by_name)}."
            )
        binary = tuple(c for key in keys for c in components if c.key == key)
        values = spec.standard_form(CoreContext(binary), values)
        sets[frozenset(keys)] = sdk.ParameterSet(
            name="", model=spec.name, components=keys, parameters=values, origin="fitted", source=""
        )
    return list(sets.values())


def _without_orphans(
    spec: registry.ModelSpec,
    context: CoreContext,
    stored: Mapping[str, Any],
    given: Mapping[str, Any],
) -> dict[str, Any]:
    """The stored values, less a temperature term whose fitted parameter the user has replaced.

    The two were fitted together. A term belongs with the fitted parameters of its own shape.
    """
    kept = dict(stored)
    replaced = [spec.parameters[name] for name in given if spec.parameters[name].fitted]
    for term in (spec.parameters[name] for name in stored if name not in given):
        owners = [parameter.name for parameter in replaced if parameter.shape == term.shape]
        if term.temperature_term and owners:
            del kept[term.name]
            context.note(f"The stored {term.name} is not used, since {owners[0]} was given.")
    return kept


def _note_unused_own(
    spec: registry.ModelSpec,
    context: CoreContext,
    asked: Sequence[str | sdk.Component],
    stored: Mapping[str, Any],
) -> None:
    """A stored set's values belong together, so they win over a user's component. Say so."""
    fields = {name: field for name in stored if (field := spec.parameters[name].from_component)}
    own = [(i, one) for i, one in enumerate(asked) if not isinstance(one, str)]
    for (name, field), (i, one) in itertools.product(fields.items(), own):
        used, theirs = stored[name][i], getattr(one, field)
        if theirs is not None and used not in (sdk.MISSING, theirs):
            context.note(
                f"The stored set's {name} = {used} is used for {one.name}, not the "
                f"component's {theirs}. To use that, give it as a parameter."
            )


def _title(stored: sdk.ParameterSet, components: Sequence[sdk.Component]) -> str:
    names = {c.key: c.name for c in components}
    whom = " + ".join(names[key] for key in stored.components)
    return f"Parameter set {stored.name!r} for {whom}"


def _describe_sets(context: CoreContext, sets: Sequence[sdk.ParameterSet]) -> None:
    for stored in sets:
        subject = _title(stored, context.components)
        context.note(f"{subject} ({stored.origin}): {stored.source}")
        if stored.faulty:
            sdk.warn(f"{subject} is known to be faulty: {stored.faulty}")
