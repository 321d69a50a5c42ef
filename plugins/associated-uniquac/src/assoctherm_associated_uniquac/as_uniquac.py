"""UNIQUAC with chains of an alcohol, and their solvation by a second component."""

import math
from collections.abc import Mapping
from functools import cached_property
from typing import Any

import numpy as np

from assoctherm import sdk
from assoctherm.sdk import Array
from assoctherm_associated_uniquac import alcohol
from assoctherm_associated_uniquac.chain import OneAlcohol
from assoctherm_associated_uniquac.equilibrium import chain_state, unbonded
from assoctherm_associated_uniquac.solvation import Solvation


@sdk.model
class AsUniquac(OneAlcohol):
    """UNIQUAC with an alcohol's chains, and their solvation by a second component.

    The species are the chains A_i, the second component B, and one complex BA_j, which has B's
    pair energies. Their activities a follow from UNIQUAC (Eqs 57 and 58), and

    gamma_A = a(A_1) / (x_A a*(A_1)),  gamma_B = a(B) / x_B,  a*(A_1) = w*^2 exp(1 - w*)
    K_AB = a(BA_j) / (a(B) a(A_j)) = exp(A1 + B1/T)
    """

    name = "as-uniquac"
    scope = "One alcohol with one component that solvates it, such as an aromatic hydrocarbon."
    fits_temperature_terms = True

    q: Array = sdk.parameter("area", shape="component", from_component="q", bounds=(1e-6, math.inf))
    a: Array = sdk.parameter(
        "pair energy over R", unit="K", shape="pair", fitted=True, start=10, span=(-200, 300)
    )
    A1: float = sdk.parameter("constant part of ln K_AB", fitted=True, span=(-1, 4))
    B1: float = sdk.parameter(
        "part of ln K_AB in 1/T", unit="K", default=0, temperature_term=True, span=(0, 2500)
    )
    j: int = sdk.parameter(
        "number of alcohol molecules in the complex", default=1, choices=(1, 2, 3, 4), fitted=True
    )

    @classmethod
    def check_scope(cls, context: sdk.Context, given: Mapping[str, Any]) -> None:
        A, n = alcohol.position(context, given), len(context.components)
        if n != 2:
            raise sdk.ScopeError(
                f"AS-UNIQUAC covers one alcohol with one other component, and the mixture has {n} "
                "components. Use a-uniquac, which leaves out solvation, or wertheim."
            )
        other = context.components[1 - A]
        is_inert = other.structure is not None and other.structure.is_saturated_hydrocarbon
        if is_inert and given.get("A1", sdk.MISSING) is sdk.MISSING:
            raise sdk.ScopeError(
                f"{other.name} is a saturated hydrocarbon, and cannot solvate an alcohol. "
                "Use a-uniquac, or give A1 to have solvation all the same."
            )

    def ln_gamma(self, T: Array, x: Array) -> Array:
        A, B, q = self.A, 1 - self.A, self.q[:, None]
        V, F = self._sizes(x)
        solvation = self._solvation(T, x, V, F)
        u = solvation.solve()
        s, w_pure = solvation.species(u), unbonded(solvation.Ke)
        rho_A, rho_B = solvation.residual(s)
        one_over_xi = x[A] * s.in_chains * s.w + x[B]
        ln_gamma = np.log(V) - V * one_over_xi - 5 * q * (1 - V / F + np.log(V / F))
        ln_gamma[A] += q[A] * rho_A + u + 2 * np.log(s.w / w_pure) + w_pure
        ln_gamma[B] += q[B] * rho_B + np.log(s.free_B) + 1
        return ln_gamma

    def association(self, T: Array, x: Array) -> Mapping[str, Array]:
        A, B = self.A, 1 - self.A
        solvation = self._solvation(T, x, *self._sizes(x))
        s = solvation.species(solvation.solve())
        state = chain_state(x, A, s.w, s.in_chains)
        state["monomer_fraction"][B], state["bonded_fraction"][B] = s.free_B, 1 - s.free_B
        return state | {"chi": x[A] * s.in_complex / self.j}

    def _sizes(self, x: Array) -> tuple[Array, Array]:
        """r/rbar and q/qbar."""
        return self.r[:, None] / (self.r @ x), self.q[:, None] / (self.q @ x)

    def _solvation(self, T: Array, x: Array, V: Array, F: Array) -> Solvation:
        A, B, j = self.A, 1 - self.A, self.j
        ln_K, ln_K_AB = self.A0[A] + self.B0[A] / T, self.A1 + self.B1 / T
        return Solvation(
            x_A=x[A],
            x_B=x[B],
            V_A=V[A],
            F_A=F[A],
            Ke=np.exp(1 + ln_K),
            ln_C=ln_K_AB + (j - 1) * ln_K + (math.log(j) + j - self._size_term),
            tau_AB=np.exp(-self.a[A, B] / T),
            tau_BA=np.exp(-self.a[B, A] / T),
            q_A=self.q[A],
            j=j,
        )

    @cached_property
    def _size_term(self) -> float:
        """What the sizes alone add to ln a(BA_j) - ln a(B) - j ln a(A_1)."""
        A, B, j = self.A, 1 - self.A, self.j
        r, q = self.r[B] + j * self.r[A], self.q[B] + j * self.q[A]
        shape = self.q * np.log(self.q / self.r)
        return math.log(r / self.r[B]) + 5 * (q * math.log(q / r) - shape[B] - j * shape[A])
