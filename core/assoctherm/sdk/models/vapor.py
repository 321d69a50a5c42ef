"""The base class of vapour models."""

from abc import ABC, abstractmethod
from collections.abc import Sequence
from typing import ClassVar

import numpy as np

from assoctherm.sdk.base.arrays import Array
from assoctherm.sdk.components.component import Component
from assoctherm.sdk.models.model import Model


class VaporModel(Model, ABC):
    """The vapour beside a liquid model: `y_i phi_i P = x_i gamma_i f_i`."""

    is_ideal: ClassVar[bool] = False
    """Whether phi = 1 and f = Psat, so that solvers can skip both."""

    @classmethod
    def needed_by(cls, components: Sequence[Component]) -> str | None:
        """Why these components should have this vapour when the user names none, or None."""
        return None

    @abstractmethod
    def ln_phi(self, T: Array, P: Array, y: Array) -> Array:
        """ln of the fugacity coefficients, shape (n, m)."""

    @abstractmethod
    def ln_pure_liquid_fugacity(self, T: Array, P: Array, ln_Psat: Array) -> Array:
        """ln f of each pure liquid at T and P, in Pa, shape (n, m)."""

    def partial_pressures(self, T: Array, ln_Psat: Array, activity: Array) -> Array:
        """Each y_i P over a liquid at its bubble point, from its x_i gamma_i, shape (n, m).

        The core iterates from this, Raoult's law. Override it only with an exact closed form,
        which the core then takes as it is.
        """
        return activity * np.exp(ln_Psat)

    @classmethod
    def has_closed_form(cls) -> bool:
        """Whether `partial_pressures` is exact."""
        return cls.is_ideal or cls.partial_pressures is not VaporModel.partial_pressures

    def ln_departure(self, T: Array, P: Array, y: Array, ln_Psat: Array) -> Array:
        """ln of each y_i P over its value in Raoult's law, x_i gamma_i Psat_i, shape (n, m)."""
        return self.ln_pure_liquid_fugacity(T, P, ln_Psat) - ln_Psat - self.ln_phi(T, P, y)
