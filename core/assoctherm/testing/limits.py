"""Checks at the ends of the range of composition, and of the association state."""

import itertools

import numpy as np

from assoctherm import sdk
from assoctherm.sdk import Array
from assoctherm.testing.case import Case

_TRACE = 1e-14


def check_pure_limits(case: Case) -> None:
    """GE, HE and a component's own ln gamma are zero where it is pure."""
    pure = np.eye(len(case.components))
    advice = (
        "Excess properties are measured from the pure liquids: subtract each one's own term, "
        "and write 0/0 and 0 ln 0 in a form that has the limit (sdk.xlogx)."
    )
    for quantity, values in {
        "GE/RT": case.ge_rt(case.T, pure),
        "HE/RT": case.he_rt(case.T, pure),
        "ln gamma": np.diag(case.ln_gamma(case.T, pure)),
    }.items():
        case.expect(values, 0, 1e-9, f"{quantity} of a pure component is not zero", advice)


def check_infinite_dilution(case: Case) -> None:
    """ln gamma at x = 0 is the limit from inside, or diverges as the model declares."""
    kernel, pure = case.mixture.kernel, np.eye(len(case.components))
    defect = kernel.dilute_defect() if isinstance(kernel, sdk.ActivityModel) else None
    for i, j in itertools.permutations(range(len(pure)), 2):
        names = [component.name for component in case.mixture.components]
        subject = f"ln gamma of {names[i]} at infinite dilution in {names[j]}"
        traces = np.array([0, _TRACE, _TRACE**0.5])[:, None]
        at_zero, near, farther = case.ln_gamma(case.T, pure[j] + traces * (pure[i] - pure[j]))[:, i]
        if defect and defect.sign[i, j]:
            if not defect.sign[i, j] * (near - farther) > 1e-3:
                raise case.fail(
                    f"dilute_defect declares that {subject} goes to {defect.sign[i, j] * np.inf}, "
                    f"but it goes from {farther:.6g} to {near:.6g} as x falls. Correct the "
                    "declaration."
                )
        else:
            case.expect(
                at_zero,
                near,
                1e-6,
                f"{subject} is not the limit of its values at small x",
                "Write the model in a form that is smooth at x = 0. If it truly diverges there, "
                "declare that in dilute_defect.",
            )


def check_association(case: Case) -> None:
    """The association state, where there is one, has its states last and fractions within 0-1."""
    T, x = case.states()
    for part in case.parts:
        if not isinstance(part, sdk.ActivityModel):
            continue
        for name, values in part.association(T, x.T).items():
            if np.shape(values)[-1:] != T.shape:
                raise case.fail(
                    f"association gives {name} of shape {np.shape(values)} for {len(T)} states. "
                    "The states belong on the last axis."
                )
            if name in ("monomer_fraction", "bonded_fraction"):
                _check_fraction(case, name, values, x.T.shape)


def _check_fraction(case: Case, name: str, values: Array, shape: tuple[int, ...]) -> None:
    if values.shape != shape:
        raise case.fail(f"{name} has shape {values.shape}; it needs a row for each component.")
    case.expect(
        values,
        np.clip(values, 0, 1),
        1e-12,
        f"{name} is not between 0 and 1",
        "It is a share of the component's own molecules or sites.",
    )
