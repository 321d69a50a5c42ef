"""Fill in the sites that the user has not given, and say where they came from."""

from collections.abc import Mapping
from typing import Any

from assoctherm import sdk
from assoctherm.sdk import MISSING
from assoctherm_wertheim.groups import site_groups
from assoctherm_wertheim.sites import COLUMNS, fitted_table, size


def default_sites(context: sdk.Context, given: Mapping[str, Any]) -> dict[str, list[Any]]:
    """Each component's `r` and sites."""
    rows = []
    for i, component in enumerate(context.components):
        own = {name: given[name][i] for name in ("r", *COLUMNS) if name in given}
        own = {name: value for name, value in own.items() if value is not MISSING}
        if "r" not in own and component.r is None and component.liquid_volume:
            own["r"] = size(component)
            context.note(f"r of {component.name}, {own['r']:.2f}, is from its liquid volume.")
        rows.append(_sites(context, component, own) | own)
    if not all(any(row[side] for row in rows) for side in ("donors", "acceptors")):
        context.note("No donor meets an acceptor in this mixture, so wertheim adds nothing to it.")
    return {name: [row.get(name, MISSING) for row in rows] for name in ("r", *COLUMNS)}


def _sites(
    context: sdk.Context, component: sdk.Component, own: Mapping[str, float]
) -> dict[str, Any]:
    """A tabulated energy belongs with its strength, so a side with its own strength gets none."""
    found: dict[str, Any] = {}
    for side in ("donor", "acceptor"):
        number, strength, energy = f"{side}s", f"{side}_strength", f"{side}_energy"
        if own.get(number) == 0:
            found[strength] = 0
        elif not (number in own and strength in own):
            tabulated = _from_structure(context, component)
            if tabulated[number] == 0 and (own.get(number) or own.get(strength)):
                raise sdk.ParameterError(
                    f"{component.name} has no {side} site by its structure. "
                    f"To give it one, give both {number} and {strength}."
                )
            names = (number,) if strength in own else (number, strength, energy)
            found |= {name: tabulated[name] for name in names}
    return found


def _from_structure(context: sdk.Context, component: sdk.Component) -> dict[str, float]:
    try:
        if component.structure is None:
            raise sdk.ScopeError("its structure is not known")
        groups = site_groups(component.structure)
    except sdk.ScopeError as error:
        raise sdk.ScopeError(
            f"wertheim cannot assign sites to {component.name}: {error}. To use your own, give "
            "donors, acceptors, donor_strength and acceptor_strength."
        ) from None
    if groups:
        listed = ", ".join(f"{count} {group}" for group, count in groups.items())
        context.note(f"Sites of {component.name} are from wertheim's fitted table: {listed}.")
    table = fitted_table()
    return {name: float(column[0]) for name, column in table.sites(table.counts([groups])).items()}
