"""The universal quasi-chemical model."""

import math
from functools import cached_property

import numpy as np

from assoctherm import sdk
from assoctherm.classic.local_composition import LocalComposition, sum_over_columns, sum_over_rows
from assoctherm.sdk import Array

_POSITIVE = (1e-6, math.inf)


@sdk.model
class Uniquac(LocalComposition):
    """The universal quasi-chemical model.

    GE/RT = sum_i x_i [ln(phi_i/x_i) + 5 q_i ln(theta_i/phi_i) - q_i ln(sum_j theta_j tau_ji)]
    tau_ij = exp(-a_ij / T - a_T_ij); phi and theta are the fractions of volume and of area
    """

    name = "uniquac"
    source = "Abrams and Prausnitz, AIChE J. 21, 116 (1975)."

    a: Array = sdk.parameter(
        "pair energy over R", unit="K", shape="pair", fitted=True, start=50, span=(-250, 600)
    )
    r: Array = sdk.parameter("volume", shape="component", from_component="r", bounds=_POSITIVE)
    q: Array = sdk.parameter("area", shape="component", from_component="q", bounds=_POSITIVE)

    def ln_gamma(self, T: Array, x: Array) -> Array:
        sizes, r, q, constant, weights = self._terms
        means = sizes.dot(x)
        combinatorial = constant + weights.dot(np.log(means)) + r * ((5 * means[1] - 1) / means[0])
        area, tau = q * x, np.exp(-self.energy_over_T(T))
        local = sum_over_rows(area, tau)
        return combinatorial - q * (np.log(local) + sum_over_columns(tau, area / local))

    @cached_property
    def _terms(self) -> tuple[Array, ...]:
        """r and q as rows and as columns, and ln gamma's terms in 1, ln(r.x) and ln(q.x).

        Gathered so, the usual form of ln gamma takes half the operations.
        """
        r, q = self.r, self.q
        constant = 1 + np.log(r) - q * (4 + 5 * np.log(r / q))
        weights = np.array([5 * q - 1, -4 * q]).T.copy()
        return np.array([r, q]), r[:, None], q[:, None], constant[:, None], weights
