"""The ideal solution and the ideal gas."""

import numpy as np

from assoctherm import sdk
from assoctherm.sdk import Array


@sdk.model
class IdealSolution(sdk.ActivityModel):
    """The ideal solution, Raoult's law: GE = 0."""

    name = "ideal"
    physical = True

    def ln_gamma(self, T: Array, x: Array) -> Array:
        return np.zeros_like(x)


@sdk.model
class IdealVapor(sdk.VaporModel):
    """An ideal gas, with no Poynting factor."""

    name = "ideal"
    is_ideal = True

    def ln_phi(self, T: Array, P: Array, y: Array) -> Array:
        return np.zeros_like(y)

    def ln_pure_liquid_fugacity(self, T: Array, P: Array, ln_Psat: Array) -> Array:
        return ln_Psat
