"""Which component forms chains, and with what constants."""

from collections.abc import Mapping
from typing import Any

from assoctherm import sdk


def position(context: sdk.Context, given: Mapping[str, Any]) -> int:
    """The position of the one component that forms chains."""
    found = [i for i, A0 in enumerate(given.get("A0", ())) if isinstance(A0, float)]
    if len(found) != 1:
        raise sdk.ScopeError(
            "The chain theory covers one self-associating component. For two, use wertheim or ecalm."
        )
    return found[0]


def constants(context: sdk.Context, given: Mapping[str, Any]) -> dict[str, list[Any]]:
    """A0 and B0: None for the inert components."""
    A = position(context, given)
    entries = [sdk.MISSING if i == A else None for i in range(len(context.components))]
    return {"A0": entries, "B0": entries}
