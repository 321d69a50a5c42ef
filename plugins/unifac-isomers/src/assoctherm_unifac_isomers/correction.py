"""The area of a branched paraffin, from that of its normal paraffin.

q_isomer = q_normal (Tc/Pc)_isomer / (Tc/Pc)_normal, in the residual term only.
"""

import functools
from collections.abc import Mapping
from typing import Any

from assoctherm import sdk
from assoctherm_unifac_isomers import paraffins


def corrected(scheme: str, title: str) -> sdk.Alias:
    """A built-in UNIFAC with the correction."""
    return sdk.Alias(
        f"{scheme}-isomers",
        scheme,
        f"{title}, with the area of a branched paraffin corrected by Tc/Pc.",
        source=paraffins.SOURCE,
        scope=f"As {scheme}. It corrects branched paraffins, and leaves other molecules unchanged.",
        renames={"q_residual": "q_isomer", "r_combinatorial": "r_isomer"},
        defaults=functools.partial(_areas, scheme),
    )


def _areas(scheme: str, context: sdk.Context, given: Mapping[str, Any]) -> dict[str, Any]:
    areas = list(given.get("q_isomer", [sdk.MISSING] * len(context.components)))
    unchanged = []
    for i, component in enumerate(context.components):
        if areas[i] is not sdk.MISSING:
            continue
        if paraffins.is_branched_paraffin(component):
            areas[i] = _area(scheme, context, component)
        else:
            areas[i] = None
            unchanged.append(component.name + " (no SMILES given)" * (component.smiles is None))
    if unchanged:
        context.note(
            f"{scheme}-isomers corrects only branched paraffins, so it leaves "
            f"{' and '.join(unchanged)} unchanged."
        )
    return {"q_isomer": areas}


def _area(scheme: str, context: sdk.Context, isomer: sdk.Component) -> float:
    normal = paraffins.normal_paraffin(context, isomer)
    _, q_normal = paraffins.normal_sums(scheme, isomer)
    own, reference = paraffins.critical_ratio(isomer), paraffins.critical_ratio(normal)
    q = q_normal * own / reference
    context.note(
        f"{isomer.name} has q = {q:.4f} in the residual term: {q_normal:.3f} for {normal.name}, "
        f"times the ratio of their Tc/Pc, {own:.2f} / {reference:.2f} K/atm."
    )
    if own > reference:
        context.note(
            f"Branching lowers Tc/Pc, yet that of {isomer.name} is above that of {normal.name}. "
            "Check their critical constants, which may be estimates, or give q_isomer."
        )
    return q
