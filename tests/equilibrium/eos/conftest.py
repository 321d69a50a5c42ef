"""A cubic equation of state that the core has never heard of."""

import numpy as np
import pytest

import assoctherm as at
from assoctherm import sdk

OMEGA_A, OMEGA_B = 0.45723552892138219, 0.077796073903888456


@sdk.model
class PengRobinson(sdk.EquationOfState):
    """The Peng-Robinson equation of state."""

    name = "peng-robinson"

    Tc: sdk.Array = sdk.parameter("Tc", unit="K", shape="component", from_component="Tc")
    Pc: sdk.Array = sdk.parameter("Pc", unit="Pa", shape="component", from_component="Pc")
    omega: sdk.Array = sdk.parameter("omega", shape="component", from_component="omega")
    k: sdk.Array = sdk.parameter(
        "k", shape="pair", symmetry="symmetric", fitted=True, span=(-0.1, 0.2)
    )

    def a_res(self, T, v, x):
        Tc, Pc, omega = self.Tc[:, None], self.Pc[:, None], self.omega[:, None]
        kappa = 0.37464 + 1.54226 * omega - 0.26992 * omega**2
        roots = x * sdk.R * Tc * np.sqrt(OMEGA_A / Pc) * (1 + kappa * (1 - np.sqrt(T / Tc)))
        a, b = (roots * ((1 - self.k) @ roots)).sum(axis=0), 1 / self.limiting_density(T, x)
        attraction = sdk.log1p((1 + 2**0.5) * b / v) - sdk.log1p((1 - 2**0.5) * b / v)
        return -sdk.log1p(-b / v) - a * attraction / (8**0.5 * b * sdk.R * T)

    def limiting_density(self, T, x):
        return 1 / (OMEGA_B * sdk.R * self.Tc / self.Pc @ x)


@pytest.fixture
def cubic(own_registry):
    """Makes mixtures of the Peng-Robinson model, with one k for every pair."""
    at.register(PengRobinson)

    def mixture(components, k=0.0):
        k_ij = (k * (1 - np.eye(len(components)))).tolist()
        return at.Mixture(components, "peng-robinson", parameters={"k": k_ij})

    return mixture
