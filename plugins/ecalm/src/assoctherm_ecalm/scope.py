"""The binaries that ECALM describes, and the values that follow from their components."""

from collections.abc import Mapping, Sequence
from typing import Any

from assoctherm import sdk
from assoctherm_ecalm.constants import Stated, stated_constants


def check(context: sdk.Context, given: Mapping[str, Any]) -> None:
    """Refuse a mixture that has no cross associates, unless the user's constants say it has."""
    if (n := len(context.components)) != 2:
        raise sdk.ScopeError(
            f"ECALM is a binary model, and the mixture has {n} component{'s' * (n != 1)}. "
            "Use wertheim, or calm if only one of them associates."
        )
    stated = stated_constants(context, given)
    if not any(one.self_associates for one in stated):
        raise sdk.ScopeError(
            "ECALM needs a component that is known to self-associate, and the mixture has none. "
            "Use wertheim, nrtl or wilson, or give A0 and B0."
        )
    for position, one in enumerate(stated, 1):
        molecule = one.component.structure
        if one.is_inert:
            _check_calm_limit(one, position, given)
        elif not one.has_K and molecule is not None and molecule.is_saturated_hydrocarbon:
            raise sdk.ScopeError(
                f"{one.component.name} is a saturated hydrocarbon, and forms no cross associates. "
                "Use calm, or give it A0 and B0 to have them all the same."
            )


def defaults(context: sdk.Context, given: Mapping[str, Any]) -> dict[str, Any]:
    """B0 where there is none, and `dominant` in the two special cases, which leave no choice."""
    stated = stated_constants(context, given)
    return _dominant(stated, given) | {
        "A0": [None if one.is_inert else sdk.MISSING for one in stated],
        "B0": [None if one.is_inert else one.usual_B0(context) for one in stated],
    }


def _dominant(stated: Sequence[Stated], given: Mapping[str, Any]) -> dict[str, int]:
    if stated[0].is_inert:
        return {"dominant": 2}
    if stated[1].is_inert or given.get("eta_AA") == given.get("eta_AB") == 1:
        return {"dominant": 1}
    return {}


def _check_calm_limit(inert: Stated, position: int, given: Mapping[str, Any]) -> None:
    """By Eq 8, any trace of a component with K = 0 would leave the cross associates no bonds."""
    if given.get("eta_AB") != 0 or given.get("dominant") == position:
        raise sdk.ParameterError(
            f"A0 and B0 of {inert.component.name} are None, which ECALM allows only with "
            "eta_AA = eta_AB = 0 and the other component dominant; that is the model calm. "
            "For cross association give it a small K, such as A0 = -2 and B0 = 0."
        )
