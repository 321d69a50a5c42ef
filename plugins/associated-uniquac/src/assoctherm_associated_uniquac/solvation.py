"""The extent of the solvation B + A_j = BA_j, where Eq 67 has its minimum.

With the activities of Eqs 57-61, the mass action law for the complex reduces to

    chi / (x_B - chi) = C [(1 - w)/Ke]^j exp[j q_A (rho_A - rho_B)]

where rho is the last bracket of Eq 57 or 58, and C depends on T alone. The unknown here is
u = ln(1 - j chi/x_A), the logarithm of the share of A that is left in chains. Unlike chi, it
has a finite limit at both x_A = 0 and x_B = 0.
"""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from assoctherm import sdk
from assoctherm.sdk import Array
from assoctherm_associated_uniquac.equilibrium import unbonded

_LOWEST_U = -700.0
_NEWTON_STEPS = 8
# Newton's method squares the error, so a step this small leaves only rounding.
_LAST_STEP = 1e-7
# Shares of the largest possible chi, crowded towards both ends.
_SCAN = (1 + np.cos(np.linspace(0, np.pi, 25)))[:, None] / 2


class Species(NamedTuple):
    """The liquid at a given u."""

    in_chains: Array
    """The share of A that is in chains, exp(u)."""
    in_complex: Array
    """The share of A that the mass action law then puts in the complex."""
    free_B: Array
    """The share of B that it leaves free."""
    w: Array
    theta: Array
    """The area fraction of the chains."""
    S_A: Array
    S_B: Array


class Solvation(NamedTuple):
    """What the equilibrium depends on, with one entry for each state."""

    x_A: Array
    x_B: Array
    V_A: Array
    """r_A/rbar."""
    F_A: Array
    """q_A/qbar."""
    Ke: Array
    ln_C: Array
    tau_AB: Array
    tau_BA: Array
    q_A: float
    j: int

    def solve(self) -> Array:
        """u at equilibrium. A complex step in T or x is carried through."""
        if not np.iscomplexobj(self.Ke) and not np.iscomplexobj(self.x_A):
            return self._lowest_minimum()
        u = self._changed(np.real)._lowest_minimum()
        return u - self._newton_step(u)

    def species(self, u: Array) -> Species:
        """Eqs 55, 56 and 61, and the mass action law."""
        in_chains = np.exp(u)
        theta = in_chains * self.x_A * self.F_A
        phi_over_x = in_chains * self.V_A
        w = unbonded(phi_over_x * self.x_A * self.Ke)
        S_A = self.tau_BA + theta * (1 - self.tau_BA)
        S_B = 1 - theta * (1 - self.tau_AB)
        rho_A_less_B = (
            np.log(S_B / S_A)
            - theta * (1 - self.tau_BA) / S_A
            + (1 - theta) * (1 - self.tau_AB) / S_B
        )
        monomer_over_x = phi_over_x * w * w
        ratio_over_x = monomer_over_x * np.exp(self.ln_C + self.j * self.q_A * rho_A_less_B)
        if self.j > 1:
            ratio_over_x = ratio_over_x * (monomer_over_x * self.x_A) ** (self.j - 1)
        free_B = 1 / (1 + ratio_over_x * self.x_A)
        in_complex = self.j * self.x_B * ratio_over_x * free_B
        return Species(in_chains, in_complex, free_B, w, theta, S_A, S_B)

    def residual(self, s: Species) -> tuple[Array, Array]:
        """rho_A and rho_B."""
        of_A, of_B = s.theta / s.S_A, (1 - s.theta) / s.S_B
        return (
            1 - np.log(s.S_A) - of_A - of_B * self.tau_AB,
            1 - np.log(s.S_B) - of_A * self.tau_BA - of_B,
        )

    def _imbalance(self, u: Array) -> Array:
        """The logarithm of A's mass balance, which is nearly linear in u."""
        s = self.species(u)
        return np.log(s.in_chains + s.in_complex)

    def _newton_step(self, u: Array) -> Array:
        s = self.species(u)
        concavity = (1 - self.tau_BA) * (s.S_A + self.tau_BA) / s.S_A**2
        concavity = concavity + (1 - self.tau_AB) * (s.S_B + self.tau_AB) / s.S_B**2
        ln_ratio_slope = s.w / (2 - s.w) - self.q_A * s.theta * concavity
        slope = s.in_chains + self.j * s.in_complex * s.free_B * ln_ratio_slope
        total = s.in_chains + s.in_complex
        return np.log(total) * total / slope

    def _root(self, low: Array, high: Array) -> Array:
        """Plain Newton steps settle nearly every state, far faster than a safeguarded search."""
        u = high
        for _ in range(_NEWTON_STEPS):
            step = self._newton_step(u)
            u = np.minimum(np.maximum(u - step, low), high)
            unsettled = np.abs(step) > _LAST_STEP
            if not unsettled.any():
                return u
        rest = self._changed(lambda values: values[unsettled])
        u[unsettled] = sdk.implicit_root(rest._imbalance, low[unsettled], high[unsettled])
        return u

    def _lowest_minimum(self) -> Array:
        low, high = np.full(self.x_A.shape, _LOWEST_U), np.zeros(self.x_A.shape)
        doubtful = self._may_have_two_minima()
        if not doubtful.any():
            return self._root(low, high)
        first, last = self._changed(lambda values: values[doubtful])._outer_brackets()
        low[doubtful], high[doubtful] = first
        u = self._root(low, high)
        two = first[0] != last[0]
        if two.any():
            at = np.flatnonzero(doubtful)[two]
            rivals = self._changed(lambda values: values[at])
            other = rivals._root(*last[:, two])
            u[at] = np.where(rivals._gibbs(other) < rivals._gibbs(u[at]), other, u[at])
        return u

    def _may_have_two_minima(self) -> Array:
        """Where a bound on the residual term's concavity exceeds mixing's least convexity."""
        concavity = 2 * (1 / self.tau_AB + 1 / self.tau_BA - 2)
        return self.j**2 * self.q_A * self.F_A * self.x_B * concavity > 4

    def _outer_brackets(self) -> tuple[Array, Array]:
        """The intervals of u, each of shape (2, m), that hold the lowest and the highest root."""
        most_solvated = self.j * self.x_B / np.maximum(self.x_A, self.j * self.x_B)
        u = np.full((len(_SCAN), len(self.x_A)), _LOWEST_U)
        u[1:] = np.log1p(-_SCAN[1:] * most_solvated)
        above = self._imbalance(u) >= 0
        above[0], above[-1] = False, True
        first, last = above.argmax(axis=0), len(u) - above[::-1].argmin(axis=0)
        states = np.arange(u.shape[1])
        return u[[first - 1, first], states], u[[last - 1, last], states]

    def _gibbs(self, u: Array) -> Array:
        """x_A ln a(A_1) + x_B ln a(B), which is Eq 67 at a root, less what chi does not change."""
        s = self.species(u)
        rho_A, rho_B = self.residual(s)
        area_A, area_B = self.x_A * self.q_A, self.q_A * (1 / self.F_A - self.x_A)
        of_A = u + 2 * np.log(s.w) - s.in_chains * s.w
        return self.x_A * of_A + self.x_B * np.log(s.free_B) + area_A * rho_A + area_B * rho_B

    def _changed(self, change: Callable[[Array], Array]) -> "Solvation":
        """The same, with `change` made to each field that varies by state."""
        return Solvation._make([*map(change, self[:-2]), self.q_A, self.j])
