"""What a fit minimises, as a function of its weighted residuals."""

from typing import TypeAlias

import attrs
import numpy as np

from assoctherm.fitting.options import Options
from assoctherm.fitting.terms import Rows
from assoctherm.sdk import Array

# With this width, Cauchy's loss keeps 95 % of the efficiency of least squares on normal errors.
CAUCHY_WIDTH = 2.385
# A width at which either loss is the sum of squares.
_WIDE = 1e6
_LEAST_SCATTER = 0.02


class Squares:
    """The sum of squares."""

    def cost(self, r: Array) -> float:
        return float(r @ r)

    def weights(self, r: Array) -> Array:
        return np.ones_like(r)

    def equivalent(self, r: Array) -> Array:
        """Residuals with which least squares would be as uncertain as this loss is."""
        return r


@attrs.frozen(eq=False)
class Cauchy:
    """sum w^2 ln(1 + (r/w)^2): a residual far beyond its width `w` loses its pull."""

    width: Array

    def cost(self, r: Array) -> float:
        return float(self.width**2 @ np.log1p((r / self.width) ** 2))

    def weights(self, r: Array) -> Array:
        return 1 / (1 + (r / self.width) ** 2)

    def equivalent(self, r: Array) -> Array:
        """Huber's pseudo-residuals: each pull, over the mean slope of the pulls."""
        w = self.weights(r)
        return r * w / max(np.mean((w * (2 * w - 1))[self.width < _WIDE]), 0.3)


@attrs.frozen(eq=False)
class Absolute:
    """The sum of absolute values, rounded within `width` of zero so that it has a slope."""

    width: Array

    def cost(self, r: Array) -> float:
        return float(
            2 * np.maximum(self.width, 1) @ (r**2 / (np.hypot(r, self.width) + self.width))
        )

    def weights(self, r: Array) -> Array:
        return np.maximum(self.width, 1) / np.hypot(r, self.width)

    def equivalent(self, r: Array) -> Array:
        """On normal errors, a median has pi/2 times the variance of a mean."""
        return r * np.sqrt(np.pi / 2)


Loss: TypeAlias = Squares | Cauchy | Absolute


def loss_for(options: Options, rows: Rows, r: Array | None = None) -> Loss:
    """The loss that the options ask for, its widths from the residuals of the fit so far."""
    if options.loss == "robust":
        width = CAUCHY_WIDTH * (np.ones(len(rows)) if r is None else scatter(rows, r))
        return Cauchy(np.where(rows.measured, width, _WIDE))
    if options.objective == "absolute-pressure":
        width = np.ones(len(rows)) if r is None else 0.02 * scatter(rows, r)
        return Absolute(np.where(rows.quantity == "P", width, _WIDE))
    return Squares()


def scatter(rows: Rows, r: Array, otherwise: float = 1.0) -> Array:
    """For each row, the standard deviation of its quantity's residuals, from their median size.

    A quantity with too few residuals to tell gets `otherwise`.
    """
    found = np.full(len(r), otherwise)
    for group in rows.groups():
        if group.sum() >= 5:
            found[group] = max(1.4826 * np.median(np.abs(r[group])), _LEAST_SCATTER)
    return found
