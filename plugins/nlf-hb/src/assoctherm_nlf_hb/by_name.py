"""Parameters for a compound that has no stored set."""

from collections.abc import Mapping
from typing import Any

from assoctherm import sdk
from assoctherm_nlf_hb.saturation_fit import SaturationFitter
from assoctherm_nlf_hb.segments import COEFFICIENTS
from assoctherm_nlf_hb.sites import sites_of
from assoctherm_nlf_hb.tables import BOND_PARAMETERS

_HOW_TO_ASK = "set the parameter inert to 1"


def fill_in(context: sdk.Context, given: Mapping[str, Any]) -> dict[str, list[Any]]:
    """Sites from each structure, and a fit for each component that has no coefficient at all."""
    n = len(context.components)
    names = (*BOND_PARAMETERS, *COEFFICIENTS, "T_min", "T_max")
    known = [
        {
            name: given[name][i]
            for name in names
            if name in given and given[name][i] is not sdk.MISSING
        }
        for i in range(n)
    ]
    # Every component's scope is checked before any is fitted.
    kinds = [
        _add_sites(component, values, inert=given.get("inert") == 1)
        for component, values in zip(context.components, known, strict=True)
    ]
    for component, values, kind in zip(context.components, known, kinds, strict=True):
        if values.keys().isdisjoint(COEFFICIENTS) and values.keys() >= set(BOND_PARAMETERS):
            fitter = SaturationFitter(T_min=values.get("T_min"), T_max=values.get("T_max"))
            sites = {name: values[name] for name in BOND_PARAMETERS}
            found = fitter.fit_with(context, component, sites, kind)
            values.update(found.parameters)
            context.note(found.notes[0])
    return {name: [values.get(name, sdk.MISSING) for values in known] for name in names}


def _add_sites(component: sdk.Component, values: dict[str, Any], *, inert: bool) -> str:
    """Complete a component's bond parameters, and describe them."""
    if not values.keys() >= {"donors", "acceptors"}:
        defaults, kind = sites_of(component, inert=inert, how_to_ask=_HOW_TO_ASK)
    elif values["donors"] == values["acceptors"] == 0:
        defaults, kind = {"acid": 0, "U": None, "S": None}, "no hydrogen bonds"
    elif values.keys() >= set(BOND_PARAMETERS):
        defaults, kind = {}, "with the given sites"
    else:
        defaults, kind = {"acid": 0}, "with the given sites"
        if component.structure is not None:
            of_class, _ = sites_of(component, inert=True, how_to_ask=_HOW_TO_ASK)
            defaults = of_class if of_class["donors"] else defaults
    values.update(defaults | values)
    return kind
