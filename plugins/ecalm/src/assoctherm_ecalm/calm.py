"""CALM's association term: one self-associating component."""

from collections.abc import Mapping
from functools import cached_property

import numpy as np

from assoctherm import sdk
from assoctherm.sdk import Array
from assoctherm_ecalm.constants import LatticeAssociation
from assoctherm_ecalm.ensemble import Ensemble


@sdk.model
class CalmAssociation(LatticeAssociation):
    """The self-association of one component, B, as in the chemical association lattice model.

    GE/RT = x_B [f(e K_B) - f(e K_B psi_B)],  f(u) = (1 + 1/u) ln(1 + u)
    """

    name = "calm-association"
    scope = "One self-associating component, with any number of inert ones."

    @cached_property
    def B(self) -> int:
        """The position of the component that associates."""
        return int(np.isnan(self.A0).argmin())

    def ge_rt(self, T: Array, x: Array) -> Array:
        _, mixed, pure = self._ensembles(T, x)
        return x[self.B] * (pure.f - mixed.f)

    def ln_gamma(self, T: Array, x: Array) -> Array:
        x_over_r, mixed, pure = self._ensembles(T, x)
        ln_gamma = self.r[:, None] * (x_over_r * mixed.bonded)
        ln_gamma[self.B] += pure.f - 1 + mixed.ln_monomer
        return ln_gamma

    def he_rt(self, T: Array, x: Array) -> Array:
        _, mixed, pure = self._ensembles(T, x)
        return self.B0[self.B] / T * x[self.B] * (pure.bonded - mixed.bonded)

    def association(self, T: Array, x: Array) -> Mapping[str, Array]:
        _, mixed, _ = self._ensembles(T, x)
        monomer, bonded = np.ones(x.shape), np.zeros(x.shape)
        monomer[self.B], bonded[self.B] = np.exp(mixed.ln_monomer), mixed.bonded
        return {
            "monomer_fraction": monomer,
            "bonded_fraction": bonded,
            "mean_chain_length": 1 / (1 - mixed.bonded),
        }

    def _ensembles(self, T: Array, x: Array) -> tuple[Array, Ensemble, Ensemble]:
        """x_B/rbar, and B's associates in the mixture and in pure B."""
        B = self.B
        Ke, x_over_r = np.exp(self.B0[B] / T + (1 + self.A0[B])), x[B] / (self.r @ x)
        return x_over_r, Ensemble.at(Ke * self.r[B] * x_over_r), Ensemble.at(Ke)
