"""The base class of equations of state."""

from abc import ABC, abstractmethod

from assoctherm.sdk.arrays import Array
from assoctherm.sdk.model import Model


class EquationOfState(Model, ABC):
    """A model of both phases. `T` (K) and `v` (m3/mol) have shape (m,), and `x` (n, m)."""

    @abstractmethod
    def a_res(self, T: Array, v: Array, x: Array) -> Array:
        """The Helmholtz energy over RT, less that of the ideal gas at the same T and v."""

    @abstractmethod
    def limiting_density(self, T: Array, x: Array) -> Array:
        """The molar density, mol/m3, at which the pressure diverges."""
