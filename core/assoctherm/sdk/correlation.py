"""A pure-component property as a function of temperature."""

from abc import ABC, abstractmethod
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from assoctherm.sdk.arrays import Array
from assoctherm.sdk.calculus import STEP


class Correlation(ABC):
    """A positive property, in SI units, that holds from `T_min` to `T_max` (K)."""

    T_min: float
    T_max: float
    source: str

    @abstractmethod
    def ln(self, T: Array) -> Array:
        """The property's logarithm, for real or complex T.

        It continues smoothly beyond the range so that a solver may pass through. Whoever
        reports a result checks `covers`.
        """

    @abstractmethod
    def as_dict(self) -> dict[str, Any]:
        """All that the values depend on, as JSON data."""

    def ln_and_slope(self, T: Array) -> tuple[Array, Array]:
        """The logarithm and its derivative in T."""
        stepped = self.ln(T + STEP * 1j)
        return stepped.real, stepped.imag / STEP

    def covers(self, T: Array) -> Array:
        """Which temperatures are within the range."""
        return (self.T_min <= T) & (self.T_max >= T)

    def __call__(self, T: ArrayLike) -> Array:
        """The property, or NaN outside the range."""
        T = np.asarray(T, float)
        return np.where(self.covers(T), np.exp(self.ln(np.clip(T, self.T_min, self.T_max))), np.nan)
