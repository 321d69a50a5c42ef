"""Measurements reduced to what they say of the series' coefficients."""

from collections.abc import Sequence
from typing import Self

import attrs
import numpy as np

from assoctherm import sdk
from assoctherm.sdk import Array, Dataset
from assoctherm.streams.residuals import BubblePoints, Liquid, residuals_of

# In units of a set's scatter: where a residual begins to lose its pull.
_OUTLYING = 3.0
# `least_squares` takes steps of up to 0.5, so its unknowns are in this many prior deviations.
_STRIDE = 4.0


@attrs.frozen(eq=False)
class Evidence:
    """Independent measurements `values` of `slopes @ c`, each with an error of 1."""

    slopes: Array
    values: Array

    @classmethod
    def joined(cls, parts: Sequence["Evidence"]) -> Self:
        """Independent pieces of evidence as one, with no more rows than coefficients."""
        rows = np.concatenate([np.column_stack([one.slopes, one.values]) for one in parts])
        if len(rows) >= rows.shape[1]:
            rows = np.asarray(np.linalg.qr(rows, mode="r"))[:-1]
        return cls(rows[:, :-1], rows[:, -1])

    def with_errors(self, covariance: Array) -> "Evidence":
        """The weaker evidence that is left if the values have these errors as well."""
        root = np.linalg.cholesky(np.eye(len(covariance)) + covariance)
        rows = np.linalg.solve(root, np.column_stack([self.slopes, self.values]))
        return Evidence(rows[:, :-1], rows[:, -1])

    def with_offset(self, covariance: Array) -> "Evidence":
        """The same, if what was measured differs from c by an unknown offset."""
        return self.with_errors(self.slopes @ covariance @ self.slopes.T)

    def principal(self, covariance: Array, least: float) -> tuple["Evidence", Array]:
        """Its independent parts under this prior, strongest first, and their strengths.

        A strength is the prior's deviation over the error. Those under `least` are dropped.
        """
        axes, strengths, _ = np.linalg.svd(self.slopes @ np.linalg.cholesky(covariance), False)
        kept = axes[:, strengths > least].T
        return Evidence(kept @ self.slopes, kept @ self.values), strengths[strengths > least]

    def surprise(self, mean: Array, covariance: Array) -> float:
        """-2 ln of its likelihood, but for a constant, if c has this mean and covariance."""
        total = np.eye(len(self.values)) + self.slopes @ covariance @ self.slopes.T
        misfit = self.values - self.slopes @ mean
        return float(misfit @ np.linalg.solve(total, misfit) + np.linalg.slogdet(total)[1])

    def update(self, mean: Array, covariance: Array) -> tuple[Array, Array]:
        """The mean and covariance of c, from those before this evidence."""
        across = self.slopes @ covariance
        gain = np.linalg.solve(np.eye(len(across)) + across @ self.slopes.T, across).T
        return mean + gain @ (self.values - self.slopes @ mean), covariance - gain @ across


def raised(c: Array, covariance: Array, slope: Array, change: float) -> Array:
    """The nearest coefficients, by this covariance, at which `slope @ c` is larger by `change`."""
    return Evidence(1e3 * slope[None], 1e3 * (slope[None] @ c + change)).update(c, covariance)[0]


def block_diagonal(blocks: Sequence[Array]) -> Array:
    """The covariance of several independent vectors, one after another."""
    found, start = np.zeros(2 * [sum(map(len, blocks))]), 0
    for block in blocks:
        found[start : start + len(block), start : start + len(block)] = block
        start += len(block)
    return found


def evidence_of(
    liquid: Liquid,
    sets: Sequence[Dataset],
    mean: Array,
    covariance: Array,
    *,
    exact_pressures: bool = False,
) -> Evidence:
    """The sets' residuals, made linear around a robust fit with this prior, which is left out.

    A set that scatters more than is usual counts for less, and so does an outlier.
    """
    parts = [residuals_of(liquid, data) for data in sets]
    root = _STRIDE * np.linalg.cholesky(covariance)

    def with_prior(u: Array) -> tuple[Array, Array]:
        r, slopes = zip(*(part(mean + root @ u) for part in parts), strict=True)
        in_u = np.concatenate([np.concatenate(slopes) @ root, _STRIDE * np.eye(len(u))])
        return np.concatenate([*r, _STRIDE * u]), in_u

    best = sdk.least_squares(
        with_prior, np.zeros(len(mean)), absolute_beyond=_OUTLYING, tolerance=1e-3, iterations=60
    )
    if not np.isfinite(best.cost):
        raise sdk.ConvergenceError("The model has no value at some of the measured states.")
    c, found = mean + root @ best.u, []
    for part in parts:
        r, slopes = part(c)
        scatter = max(1.0, 1.5 * float(np.median(np.abs(r)))) if r.size else 1.0
        weights = 1 / np.hypot(scatter, r / _OUTLYING)[:, None]
        one = Evidence(weights * slopes, weights[:, 0] * (slopes @ c - r))
        if isinstance(part, BubblePoints) and not exact_pressures:
            shared = weights * part.shared_errors(c)
            one = one.with_errors(shared @ shared.T)
        found.append(one)
    return Evidence.joined(found)
