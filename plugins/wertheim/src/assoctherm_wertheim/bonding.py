"""The balance between free and bonded sites, when a bond's strength is a product D_i A_j.

With S and U the densities of free acceptors and free donors, each weighted by its strength,

    XD_i = 1 / (1 + D_i S),    S = sum_j rho_j a_j A_j XA_j
    XA_j = 1 / (1 + A_j U),    U = sum_i rho_i d_i D_i XD_i

which is one equation, S = F(S), for any number of components. S U is the density of bonds.
"""

from functools import cached_property

import attrs
import numpy as np

from assoctherm.sdk import Array

_MAX_ITERATIONS = 100
# Newton's method squares the error, so a step this small leaves only rounding.
_LAST_STEP = 1e-9
# Where S is 0, a complex step leaves a real part that is below this and of either sign.
_NO_SITES = 1e-40


@attrs.frozen(eq=False, slots=False)
class Bonding:
    """Sizes r, site counts d and a, and site strengths D and A. Each broadcasts to (n, m)."""

    r: Array
    d: Array
    a: Array
    D: Array
    A: Array

    def ln_gamma(self, x: Array) -> Array:
        """The association term of ln gamma."""
        return self._potential(*self._free_densities(x)) - self._potential(*self._pure)

    def he_rt(self, x: Array, donor_heat: Array, acceptor_heat: Array) -> Array:
        """The association term of HE/RT. The heats are -d ln D/d ln T and -d ln A/d ln T."""
        XD, XA = self.free_fractions(x)
        pure_XD, pure_XA = self._fractions(*self._pure)
        broken = self.d * (XD - pure_XD) * donor_heat + self.a * (XA - pure_XA) * acceptor_heat
        return (x * broken).sum(axis=0)

    def free_fractions(self, x: Array) -> tuple[Array, Array]:
        """XD and XA: the shares of each component's donors and acceptors that are not bonded."""
        return self._fractions(*self._free_densities(x))

    def _fractions(self, S: Array, U: Array) -> tuple[Array, Array]:
        return 1 / (1 + self.D * S), 1 / (1 + self.A * U)

    def _potential(self, S: Array, U: Array) -> Array:
        """mu_i/RT. The free energy is stationary in X, so no derivative of X appears."""
        return self.r * S * U - self.d * np.log(1 + self.D * S) - self.a * np.log(1 + self.A * U)

    @cached_property
    def _pure(self) -> tuple[Array, Array]:
        S_max, U_max = self.a * self.A / self.r, self.d * self.D / self.r
        S = _one_class_root(S_max, self.D * S_max, self.A * U_max)
        return S, U_max / (1 + self.D * S)

    def _free_densities(self, x: Array) -> tuple[Array, Array]:
        """S and U in the mixture; NaN in a state that does not converge.

        S - F(S) is convex and negative at 0. So a Newton step with a positive slope lands above
        the root, as does S_max, and from there the iteration falls straight to it.
        """
        D, A = self.D, self.A
        rho = x / (self.r * x).sum(axis=0)
        donors, acceptors = rho * (self.d * D), rho * (self.a * A)
        S_max = acceptors.sum(axis=0)
        S = _one_class_root(
            S_max, _mean(D, donors) * S_max, _mean(A, acceptors) * donors.sum(axis=0)
        )
        for _ in range(_MAX_ITERATIONS):
            XD = 1 / (1 + D * S)
            free_donors = donors * XD
            U, U_fall = free_donors.sum(axis=0), (free_donors * D * XD).sum(axis=0)
            XA = 1 / (1 + A * U)
            free_acceptors = acceptors * XA
            slope = 1 - U_fall * (free_acceptors * A * XA).sum(axis=0)
            step = (free_acceptors.sum(axis=0) - S) / slope
            unsettled = np.abs(step.real) > _LAST_STEP * S.real + _NO_SITES
            if not unsettled.any():
                return S + step, U - U_fall * step
            S = np.where((slope.real > 0) & ((S + step).real < S_max.real), S + step, S_max)
        return np.where(unsettled, np.nan, S), np.where(unsettled, np.nan, U)


def _one_class_root(S_max: Array, p: Array, q: Array) -> Array:
    """S if all donors are alike and all acceptors are alike, with p = D S_max and q = A U_max.

    XA solves p XA^2 + (1 + q - p) XA = 1. Each branch is the form that does not cancel.
    """
    b = 1 + q - p
    rising = b.real > 0
    total = np.sqrt(b * b + 4 * p) + np.where(rising, b, -b)
    return S_max * np.where(rising, 2 / total, total / np.where(rising, 1, 2 * p))


def _mean(values: Array, weights: Array) -> Array:
    total = weights.sum(axis=0)
    return (weights * values).sum(axis=0) / np.where(total.real > 0, total, 1)
