"""ECALM's association term: self and cross association in a binary."""

from collections.abc import Mapping, Sequence
from functools import cached_property
from typing import Any, NamedTuple

import numpy as np

from assoctherm import sdk
from assoctherm.sdk import Array
from assoctherm_ecalm import scope
from assoctherm_ecalm.constants import LatticeAssociation
from assoctherm_ecalm.ensemble import Ensemble

# Added to a fraction that may be 0, so that 0/0 and 0 ln 0 take their limits.
_TRACE = 1e-100
# Stands for the ln K of a component that has none.
_LN_ZERO = -500.0


class _Liquid(NamedTuple):
    """How the molecules are shared between the two ensembles."""

    rbar: Array
    shares: Array
    """1 - L and L: the shares of A in self associates and in cross associates."""
    amounts: Array
    """x_A (1 - L) and x_B/ybar_B: the molecules in each ensemble."""
    ybar: Array
    """The mole fractions of A and B within a cross associate."""
    ln_Ke: Array
    mixed: Ensemble
    """The self associates and the cross associates."""
    pure: Ensemble
    """The same two in pure A, then the associates of pure B."""


@sdk.model
class EcalmAssociation(LatticeAssociation):
    """Self and cross association in a binary, as in the extended lattice model.

    All of the dominant component B, and a share L of A, form cross associates of one make-up
    ybar. The rest of A forms self associates. With f(u) = (1 + 1/u) ln(1 + u), Eq 2 has

    GE/RT = - x_A (1 - L) f(e K_A psi_A (1 - L)) - (x_B + x_A L) f(e K_ca (psi_B + psi_A L))
            + x_A [(1 - L) ln(1 - L) + L ln L] + x_A C_A + x_B C_B
    L = (x_A eta_AA + x_B eta_AB) / (x_A eta_AB + x_B)
    ln K_ca = ybar_A ln K_A + ybar_B ln K_B

    C_A and C_B make GE vanish in the pure liquids (Eq 6). eta_AA = eta_AB = 1 gives Eq 9.
    """

    name = "ecalm-association"
    scope = "Two components that cross-associate, of which at least one self-associates."

    dominant: int = sdk.parameter(
        "the component B, which dominates the cross associates", names_component=True, fitted=True
    )
    eta_AB: float = sdk.parameter(
        "weight of an A-B pair in a cross associate, beside a B-B pair",
        bounds=(0, 1),
        fitted=True,
        span=(0.2, 0.95),
        fit_bounds=(0.02, 1),
    )
    eta_AA: float = sdk.parameter(
        "weight of an A-A pair in a cross associate, beside a B-B pair",
        bounds=(0, 1),
        at_most="eta_AB",
        fitted=True,
        span=(0.1, 0.9),
        fit_bounds=(0.01, 0.99),
    )

    @classmethod
    def check_scope(cls, context: sdk.Context, given: Mapping[str, Any]) -> None:
        scope.check(context, given)

    @classmethod
    def defaults(cls, context: sdk.Context, given: Mapping[str, Any]) -> Mapping[str, Any]:
        return scope.defaults(context, given)

    @classmethod
    def variants(cls, context: sdk.Context) -> Sequence[sdk.Variant]:
        return [sdk.Variant("statistical", fixed={"eta_AA": 1, "eta_AB": 1, "dominant": 1})]

    def ge_rt(self, T: Array, x: Array) -> Array:
        x = x[self._order]
        s = self._liquid(T, x)
        C_A, C_B = self._C(s.pure)
        sharing = (s.shares * np.log(s.shares + _TRACE)).sum(axis=0)
        return x[0] * (sharing + C_A) + x[1] * C_B - (s.amounts * s.mixed.f).sum(axis=0)

    def ln_gamma(self, T: Array, x: Array) -> Array:
        x = x[self._order]
        s, (x_A, x_B), (r_A, r_B) = self._liquid(T, x), x, self._r
        # The derivatives of n GE/RT in the amounts of A in each ensemble and of B, at fixed rbar.
        ln_K_ratio, r_ca = s.ln_Ke[0] - s.ln_Ke[1], self._r @ s.ybar
        f, bonded, ln_shares = s.mixed.f[1], s.mixed.bonded[1], np.log(s.shares + _TRACE)
        A_self = ln_shares[0] + s.mixed.ln_monomer[0] - 1
        A_cross = ln_shares[1] - f - bonded * (r_A / r_ca + s.ybar[1] * ln_K_ratio)
        B_cross = -f - bonded * (r_B / r_ca - s.ybar[0] * ln_K_ratio)
        # What follows from the changes in rbar and in L.
        dilution = (s.amounts * s.mixed.bonded).sum(axis=0) / s.rbar
        dL_dx_B = (self.eta_AB**2 - self.eta_AA) / (x_A * self.eta_AB + x_B + _TRACE) ** 2
        transfer = x_A * (A_cross - A_self) * dL_dx_B
        C_A, C_B = self._C(s.pure)
        of_A = s.shares[0] * A_self + s.shares[1] * A_cross + r_A * dilution - x_B * transfer + C_A
        of_B = B_cross + r_B * dilution + x_A * transfer + C_B
        return np.array([of_A, of_B][self._order])

    def he_rt(self, T: Array, x: Array) -> Array:
        x = x[self._order]
        s, B0 = self._liquid(T, x), self._constants[1][:, 0]
        bonds = s.amounts * s.mixed.bonded
        in_mixture = B0[0] * bonds[0] + (B0 @ s.ybar) * bonds[1]
        in_pure_A, in_pure_B = self._shares_in_pure_A @ s.pure.bonded[:2], s.pure.bonded[2]
        return (B0[0] * x[0] * in_pure_A + B0[1] * x[1] * in_pure_B - in_mixture) / T

    def association(self, T: Array, x: Array) -> Mapping[str, Array]:
        s = self._liquid(T, x[self._order])

        def by_component(by_ensemble: Array) -> Array:
            return np.array([(s.shares * by_ensemble).sum(axis=0), by_ensemble[1]][self._order])

        return {
            "monomer_fraction": by_component(np.exp(s.mixed.ln_monomer)),
            "bonded_fraction": by_component(s.mixed.bonded),
            "cross_associated_fraction": np.array([s.shares[1], np.ones_like(T)][self._order]),
            "cross_associate_composition": s.ybar[self._order],
        }

    def dilute_defect(self) -> sdk.DiluteDefect | None:
        if self.eta_AB > 0 and (self.eta_AA == 0 or self.eta_AA == self.eta_AB < 1):
            edge = "eta_AA = 0 < eta_AB" if self.eta_AA == 0 else "eta_AA = eta_AB < 1"
            message = (
                f"With {edge}, ECALM's ln gamma of component {self.dominant} diverges to minus "
                "infinity as that component is diluted. Keep eta_AA between 0 and eta_AB."
            )
            sign = np.array([[0, 0], [-1, 0]])[self._order, self._order]
            return sdk.DiluteDefect(sign, np.zeros(2), message)
        return None

    def _liquid(self, T: Array, x: Array) -> _Liquid:
        """For x in the order A, B."""
        x, (A0, B0) = x + _TRACE, self._constants
        weights = self._pair_weights @ x
        shares = weights / (weights[0] + weights[1])
        A_self, A_cross = x[0] * shares
        amounts = np.array([A_self, A_cross + x[1]])
        ybar = np.array([A_cross, x[1]]) / amounts[1]
        rbar, ln_Ke = self._r @ x, B0 / T + (1 + A0)
        Ke, Ke_ca = np.exp(ln_Ke), np.exp(ybar[0] * ln_Ke[0] + ybar[1] * ln_Ke[1])
        psi_self = self._r[0] * A_self / rbar
        psi_cross = amounts[1] * (self._r @ ybar) / rbar
        mixed = Ensemble.at(np.array([Ke[0] * psi_self, Ke_ca * psi_cross]))
        pure = Ensemble.at(np.concatenate([self._shares_in_pure_A[:, None] * Ke[0], Ke[1:]]))
        return _Liquid(rbar, shares, amounts, ybar, ln_Ke, mixed, pure)

    def _C(self, pure: Ensemble) -> tuple[Array, Array]:
        """Eqs 6a and 6b."""
        shares = self._shares_in_pure_A
        return shares @ pure.f[:2] - shares @ np.log(shares + _TRACE), pure.f[2]

    @cached_property
    def _order(self) -> slice:
        """Turns the mixture's order of components into A, B, and back."""
        return slice(None, None, 1 if self.dominant == 2 else -1)

    @cached_property
    def _r(self) -> Array:
        return self.r[self._order]

    @cached_property
    def _constants(self) -> tuple[Array, Array]:
        """A0 and B0, as columns in the order A, B."""
        absent = np.isnan(self.A0)
        A0, B0 = np.where(absent, _LN_ZERO, self.A0), np.where(absent, 0.0, self.B0)
        return A0[self._order, None], B0[self._order, None]

    @cached_property
    def _pair_weights(self) -> Array:
        """Times (x_A, x_B), it gives the numerators of 1 - L and of L."""
        eta_AA, eta_AB = self.eta_AA, self.eta_AB
        return np.array([[eta_AB - eta_AA, 1 - eta_AB], [eta_AA, eta_AB]])

    @cached_property
    def _shares_in_pure_A(self) -> Array:
        L = self.eta_AA / self.eta_AB if self.eta_AB else 0.0
        return np.array([1 - L, L])
