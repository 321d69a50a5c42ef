"""What both theories know of a pure component: its size and its association constant."""

import math

from assoctherm import sdk
from assoctherm.sdk import Array
from assoctherm_ecalm.ensemble import SOURCE


@sdk.model
class LatticeAssociation(sdk.AssociationTheory):
    """Association on a Flory-Huggins lattice, with `ln K = A0 + B0/T` for each component."""

    source = SOURCE

    r: Array = sdk.parameter(
        "number of segments", shape="component", from_component="r", bounds=(1e-6, math.inf)
    )
    A0: Array = sdk.parameter(
        "constant part of ln K",
        shape="component",
        optional=True,
        fitted=True,
        span=(-8, -2),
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
