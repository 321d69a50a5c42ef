"""What both theories know of a pure component: its size and its association constant."""

import math
from collections.abc import Mapping
from typing import Any, NamedTuple

from assoctherm import sdk
from assoctherm.sdk import MISSING, Array
from assoctherm_ecalm.ensemble import SOURCE

# B0 in K, by the atom that carries the hydrogen. The stored alcohols have about 3100 K.
_USUAL_B0 = {"O": 3100.0, "F": 3100.0, "N": 1500.0}


@sdk.model
class LatticeAssociation(sdk.AssociationTheory):
    """Association on a Flory-Huggins lattice, with `ln K = A0 + B0/T` for each component."""

    source = SOURCE
    fits_temperature_terms = True

    r: Array = sdk.parameter(
        "number of segments", shape="component", from_component="r", bounds=(1e-6, math.inf)
    )
    A0: Array = sdk.parameter(
        "constant part of ln K",
        shape="component",
        optional=True,
        fitted=True,
        start=-4,
        span=(-8, 1),
        fit_bounds=(-20, 10),
    )
    B0: Array = sdk.parameter(
        "part of ln K in 1/T",
        unit="K",
        shape="component",
        optional=True,
        fitted=True,
        span=(0, 3500),
        fit_bounds=(0, 8000),
    )


class Stated(NamedTuple):
    """A component, with the A0 and B0 that the user or a stored set gave it."""

    component: sdk.Component
    A0: Any
    B0: Any

    @property
    def has_K(self) -> bool:
        """Whether it was given a number."""
        return isinstance(self.A0, float) or isinstance(self.B0, float)

    @property
    def is_inert(self) -> bool:
        """Whether it was given None."""
        return self.A0 is None or self.B0 is None

    @property
    def self_associates(self) -> bool:
        """What was given decides, and otherwise its structure."""
        if self.has_K or self.is_inert:
            return self.has_K
        return self.component.structure is not None and bool(self.component.structure.donors)

    def usual_B0(self, context: sdk.Context) -> Any:
        """B0 for a component whose K is to be fitted: most data cannot tell it from A0."""
        molecule = self.component.structure
        if self.has_K or molecule is None:
            return MISSING
        B0 = max((_USUAL_B0[molecule.atoms[i].element] for i in molecule.donors), default=0.0)
        context.note(
            f"{self.component.name} has no stored association constant. Its A0 is fitted, and its "
            f"B0 is taken as {B0:g} K unless you free it."
        )
        return B0


def stated_constants(context: sdk.Context, given: Mapping[str, Any]) -> list[Stated]:
    """One for each component."""
    absent = [MISSING] * len(context.components)
    stated = list(map(Stated, context.components, given.get("A0", absent), given.get("B0", absent)))
    for one in stated:
        if one.has_K and one.is_inert:
            raise sdk.ParameterError(
                f"{one.component.name} has A0 = {one.A0} and B0 = {one.B0}. "
                "Give both as numbers, or both as None if it does not associate."
            )
    return stated
