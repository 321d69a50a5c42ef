"""Which component forms chains, and with what constants. What the user gives always wins."""

from collections.abc import Mapping
from typing import Any

from assoctherm import sdk
from assoctherm_associated_uniquac.homomorph import HomomorphFit, hydroxyl

_OWN_CONSTANTS = "give A0 and B0 for the one that forms chains, with None for the others"


def position(context: sdk.Context, given: Mapping[str, Any]) -> int:
    """The position of the one component that forms chains; any other mixture is refused."""
    components, stated = context.components, _stated(context, given)
    found = [i for i, c in enumerate(components) if _associates(c, stated[i])]
    if not found:
        unknown = [c.name for c in components if c.structure is None]
        hint = f" The structure of {' and '.join(unknown)} is not known." if unknown else ""
        raise sdk.ScopeError(
            f"Chain association needs an alcohol, and the mixture has none.{hint} "
            f"Use uniquac, nrtl or wilson, or {_OWN_CONSTANTS}."
        )
    if len(found) > 1:
        raise sdk.ScopeError(
            "Chain association covers one self-associating component, and the mixture has "
            f"{len(found)}: {' and '.join(components[i].name for i in found)}. "
            f"Use wertheim or, for a binary, ecalm; or {_OWN_CONSTANTS}."
        )
    (A,) = found
    if stated[A] == (sdk.MISSING, sdk.MISSING) and hydroxyl(components[A]) is None:
        raise sdk.ScopeError(
            f"Chain association describes an alcohol with one hydroxyl group, and "
            f"{components[A].name} self-associates in another way. "
            f"Use wertheim or nrtl, or {_OWN_CONSTANTS}."
        )
    return A


def constants(context: sdk.Context, given: Mapping[str, Any]) -> dict[str, list[Any]]:
    """A0 and B0: None for an inert component, and the homomorph fit's for an alcohol with none."""
    A, stated = position(context, given), _stated(context, given)
    A0: list[Any] = [None] * len(stated)
    B0: list[Any] = [None] * len(stated)
    A0[A], B0[A] = stated[A]
    for component, pair in zip(context.components, stated, strict=True):
        if component.structure is None and pair == (sdk.MISSING, sdk.MISSING):
            context.note(f"{component.name} has no known structure, and is taken to be inert.")
    if stated[A] == (sdk.MISSING, sdk.MISSING):
        A0[A], B0[A] = _estimated(context, context.components[A])
    return {"A0": A0, "B0": B0}


def _stated(context: sdk.Context, given: Mapping[str, Any]) -> list[tuple[Any, Any]]:
    """Each component's A0 and B0, as the user or a stored set gave them."""
    absent = [sdk.MISSING] * len(context.components)
    return list(zip(given.get("A0", absent), given.get("B0", absent), strict=True))


def _associates(component: sdk.Component, pair: tuple[Any, Any]) -> bool:
    has_number = any(isinstance(value, float) for value in pair)
    if None in pair and has_number:
        raise sdk.ParameterError(
            f"{component.name} has A0 = {pair[0]} and B0 = {pair[1]}. "
            "Give both as numbers, or both as None if it does not associate."
        )
    if has_number or None in pair:
        return has_number
    return component.structure is not None and bool(component.structure.donors)


def _estimated(context: sdk.Context, alcohol: sdk.Component) -> tuple[float, float]:
    try:
        fit = HomomorphFit().of(alcohol, context)
    except sdk.InputError as error:
        raise sdk.ScopeError(
            f"{alcohol.name} has no stored A0 and B0, and the homomorph fit cannot find them. "
            f"{error} Then give the two as parameters; or use wertheim, wilson or nrtl."
        ) from error
    A0, B0 = fit.parameters["A0"], fit.parameters["B0"]
    context.note(
        f"{alcohol.name} is not in Table 1, so its A0 = {A0:.2f} and B0 = {B0:.0f} K come from "
        f"the homomorph fit. {' '.join(fit.notes)}"
    )
    return A0, B0
