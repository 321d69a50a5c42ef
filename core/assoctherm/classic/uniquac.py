"""The universal quasi-chemical model."""

import math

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
        q = self.q[:, None]
        V, F = self.r[:, None] / (self.r @ x), q / (self.q @ x)
        combinatorial = 1 - V + np.log(V) - 5 * q * (1 - V / F + np.log(V / F))
        theta, tau = x * F, np.exp(-self.energy_over_T(T))
        local = sum_over_rows(theta, tau)
        return combinatorial + q * (1 - np.log(local) - sum_over_columns(tau, theta / local))
