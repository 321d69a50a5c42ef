"""The model that needs only the components' names."""

import itertools
from collections.abc import Mapping, Sequence
from functools import cached_property
from typing import Any

from assoctherm import sdk
from assoctherm.classic import unifac_groups
from assoctherm.classic.auto import estimates
from assoctherm.classic.auto.vapor_term import for_ideal_vapor
from assoctherm.sdk import Array

# Stands for a molecule of unknown structure, whose pairs then come from their corrections alone.
_NEUTRAL = "unknown"


@sdk.model
class Auto(sdk.AssembledModel):
    """The most accurate description installed: measured pairs, and predictions for the rest.

    GE is modified UNIFAC 2.0's, plus a series for each pair that turns its binary into the best
    one known, plus one for each triple.
    """

    name = "auto"
    replaceable = True
    source = "Modified UNIFAC 2.0, with corrections in Wohl's expansion."
    scope = "Any number of molecules whose structures are known."
    compared = False

    groups: Sequence[Mapping[str, int]] = sdk.parameter(
        "for each component, the count of each subgroup of the base",
        shape="data",
        by_component=True,
    )
    table: Mapping[str, Any] = sdk.parameter(
        "the part of the published tables that these groups use", shape="data"
    )

    @classmethod
    def defaults(cls, context: sdk.Context, given: Mapping[str, Any]) -> Mapping[str, Any]:
        components = context.components
        found: dict[str, Any] = {"size": [sdk.molecular_size(c) for c in components]}
        if "table" not in given or "groups" not in given:
            groups = given.get("groups") or [estimates.base_groups(c)[0] for c in components]
            found |= {"groups": [g or {_NEUTRAL: 1} for g in groups], "table": _table(groups)}
        if "terms" in given:
            cls.check_terms(given["terms"], len(components))
        else:
            described = cls.describe(context)
            found["terms"] = described.as_terms(components)
            for note in described.notes(components):
                context.note(note)
        return found

    @classmethod
    def describe(cls, context: sdk.Context) -> sdk.Descriptions:
        components = context.components
        # One order, however the components are listed, so that not even the rounding differs.
        order = sorted(range(len(components)), key=lambda i: components[i].key)
        estimated = {
            at: estimate
            for at in itertools.combinations(order, 2)
            if (estimate := estimates.estimate([components[i] for i in at]))
        }
        pairs = {at: estimates.described(estimate) for at, estimate in estimated.items()}
        triples: dict[tuple[int, ...], Array] = {}
        position = {component.key: i for i, component in enumerate(components)}
        for source in context.pair_sources if estimated else ():
            better = zip(estimated, source.describe(list(estimated.values())), strict=True)
            pairs |= {at: one for at, one in better if one}
            for keys, d in source.triples(list(estimated.values())).items():
                triples[tuple(position[key] for key in keys)] = d
        if not context.real_vapor:
            pairs = {at: for_ideal_vapor(estimated[at], one) for at, one in pairs.items()}
        if not context.pair_sources:
            context.note(
                "The databank plugin would add pairs fitted to measurements, and better "
                'predictions. From the source folder: pip install ".[databank]"'
            )
        return sdk.Descriptions.ordered(pairs, triples)

    def base_ln_gamma(self, T: Array, x: Array) -> Array:
        return self._base.ln_gamma(T, x)

    @cached_property
    def _base(self) -> sdk.ActivityModel:
        return estimates.built(estimates.BASE, self.groups, self.table)


def _table(groups: unifac_groups.Groups) -> dict[str, Any]:
    known = [counts for counts in groups if counts and _NEUTRAL not in counts]
    table = unifac_groups.published(estimates.BASE.name, known)
    if len(known) < len(groups):
        mains = {subgroup["main"] for subgroup in table["subgroups"].values()}
        table["subgroups"][_NEUTRAL] = {"main": _NEUTRAL, "R": 3.0, "Q": 3.0}
        table["interactions"][_NEUTRAL] = {main: [0.0] for main in mains}
        for main in mains:
            table["interactions"].setdefault(main, {})[_NEUTRAL] = [0.0]
    return table
