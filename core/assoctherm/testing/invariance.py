"""Checks that a result depends on the state alone, not on how it is asked for."""

from typing import Any

import attrs
import numpy as np

from assoctherm import sdk
from assoctherm.testing.case import Case


def check_order(case: Case) -> None:
    """Listing the components, and their parameters, in another order changes nothing."""
    order = [*range(1, len(case.components)), 0]
    declared = case.mixture.definition.spec.parameters
    values = case.mixture.parameters
    reordered = attrs.evolve(
        case,
        components=[case.components[i] for i in order],
        parameters={
            name: _reordered(declared[name], values[name], order) for name in case.parameters or ()
        },
    )
    T, x = case.states()
    case.expect(
        reordered.ln_gamma(T, x[:, order]),
        case.ln_gamma(T, x)[:, order],
        1e-9,
        "ln gamma changes with the order of the components",
        "Do not give a position a meaning of its own: use a per-component parameter, or one "
        "declared with names_component=True.",
    )


def check_batch(case: Case) -> None:
    """A batch gives what its states give one at a time."""
    T, x = case.states()
    for quantity, function in {"ln gamma": case.ln_gamma, "HE/RT": case.he_rt}.items():
        case.expect(
            function(T, x),
            np.array([function(*state) for state in zip(T, x, strict=True)]),
            1e-9,
            f"{quantity} differs between a batch and single states",
            "T has shape (m,) and x (n, m): sum over axis 0 only, and never pick out one state.",
        )


def _reordered(parameter: sdk.Parameter, value: Any, order: list[int]) -> Any:
    if parameter.names_component:
        return order.index(value - 1) + 1
    if parameter.shape == "pair":
        return [[value[i][j] for j in order] for i in order]
    if isinstance(value, list) and len(value) == len(order):
        return [value[i] for i in order]
    return value
