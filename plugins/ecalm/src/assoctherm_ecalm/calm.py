"""CALM's association term: one self-associating component."""

from collections.abc import Mapping, Sequence
from functools import cached_property
from typing import Any

import numpy as np

from assoctherm import sdk
from assoctherm.sdk import Array
from assoctherm_ecalm.constants import LatticeAssociation, stated_constants
from assoctherm_ecalm.ensemble import Ensemble

_OWN_CONSTANTS = "give A0 and B0 for the one that associates, with None for the others"


@sdk.model
class CalmAssociation(LatticeAssociation):
    """The self-association of one component, B, as in the chemical association lattice model.

    GE/RT = x_B [f(e K_B) - f(e K_B psi_B)],  f(u) = (1 + 1/u) ln(1 + u)
    """

    name = "calm-association"
    scope = "One self-associating component, with any number of inert ones."

    @classmethod
    def check_scope(cls, context: sdk.Context, given: Mapping[str, Any]) -> None:
        found = [s.component.name for s in stated_constants(context, given) if s.self_associates]
        if not found:
            raise sdk.ScopeError(
                "CALM needs a component that is known to self-associate, and the mixture has "
                f"none. Use flory-huggins, nrtl or wilson, or {_OWN_CONSTANTS}."
            )
        if len(found) > 1:
            raise sdk.ScopeError(
                f"CALM covers one self-associating component, and the mixture has {len(found)}: "
                f"{' and '.join(found)}. Use wertheim or, for a binary, ecalm; or {_OWN_CONSTANTS}."
            )

    @classmethod
    def defaults(cls, context: sdk.Context, given: Mapping[str, Any]) -> Mapping[str, Any]:
        stated = stated_constants(context, given)
        for one in stated:
            if one.component.structure is None and not (one.has_K or one.is_inert):
                context.note(
                    f"{one.component.name} has no known structure, and is taken to be inert."
                )
        return {
            "A0": [sdk.MISSING if one.self_associates else None for one in stated],
            "B0": [one.usual_B0(context) if one.self_associates else None for one in stated],
        }

    @classmethod
    def variants(cls, context: sdk.Context) -> Sequence[sdk.Variant]:
        """With chi alone, CALM has one number to fit; its K may be the second."""
        return [sdk.Variant("A0 fitted", free=("A0",))]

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
