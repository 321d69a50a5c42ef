"""The mass-action equations of hydrogen bonds in chains and in acid dimers.

With FD_k = Nd_k XD_k, FA_l = Na_l XA_l, M = C XM, u = sum_l G_cl FA_l and w = sum_k G_ck FD_k:

    1/XD_k = 1 + sum_l G_kl FA_l + G_ck M (1 + u)
    1/XA_l = 1 + sum_k G_kl FD_k + G_cl M (1 + w)
    1/XM   = (1 + u)(1 + w) + G_cc M

k and l are the classes that form chains, and c is the acids. The equations minimise a convex
function of ln X, so there is one solution.
"""

from typing import NamedTuple

import numpy as np

from assoctherm.sdk import Array

_MAX_ITERATIONS = 40
_MAX_STEP = 2.0
# Newton's method squares the error, so what is left after a step this small is rounding.
_LAST_STEP = 5e-8
_NO_ACID = np.ones(1)


class Sites(NamedTuple):
    """Per molecule of mixture: donors and acceptors by class, shape (k, m), and acid, (m,)."""

    Nd: Array
    Na: Array
    C: Array


class Strengths(NamedTuple):
    """G between classes, shape (k, k, m); between each and acid, (k, m); of a dimer, (m,)."""

    G: Array
    G_c: Array
    G_cc: Array


class Bonds(NamedTuple):
    """The solution: the free fractions, and B bonds a molecule, a dimer counting once."""

    XD: Array
    XA: Array
    XM: Array
    B: Array


def solve(sites: Sites, strengths: Strengths, *, acids: bool) -> Bonds:
    """The bonds at equilibrium, or NaN. `acids` says whether any component is one."""
    classes = len(sites.Nd)
    if not classes:
        XM = _free_fraction(strengths.G_cc * sites.C)
        none = np.ones_like(sites.Nd)
        return Bonds(none, none, XM, sites.C * (1 - XM) / 2)
    if classes == 1 and not acids:
        G, Nd, Na = strengths.G[0], sites.Nd, sites.Na
        XA = _free_fraction(G * Na, 1 + G * (Nd - Na))
        bonded_to_free = G * Na * XA
        XD = 1 / (1 + bonded_to_free)
        return Bonds(XD, XA, _NO_ACID, (Nd * XD * bonded_to_free)[0])
    return _by_newton(_WithAcids if acids else _Chains, sites, strengths)


def _free_fraction(a: Array, b: Array | float = 1.0) -> Array:
    """The positive root of a X^2 + b X = 1."""
    return 2 / (b + np.sqrt(b * b + 4 * a))


class _Chains:
    """The equations with no acid, at trial values of XA, from which XD follows."""

    def __init__(self, XA: Array, sites: Sites, strengths: Strengths) -> None:
        self.XA, self.G, self.G_FA = XA, strengths.G, strengths.G * (sites.Na * XA)
        self.bonded_to_free = self.G_FA.sum(axis=1)
        self.XD = 1 / (1 + self.bonded_to_free)
        self.FD = sites.Nd * self.XD

    @classmethod
    def start(cls, sites: Sites, strengths: Strengths) -> Array:
        """For each class, the solution if all sites bonded as its own do."""
        GD, GA = (strengths.G * sites.Nd).sum(axis=1), (strengths.G * sites.Na).sum(axis=1)
        return _free_fraction(GA, 1 + GD - GA)

    def newton_step(self) -> Array:
        G_FD = self.G * self.FD
        inverse_XA = 1 + G_FD.sum(axis=1)
        slopes = np.einsum("ikm,kjm->ijm", G_FD * -self.XD, self.G_FA)
        return _newton_step(self.XA, inverse_XA, slopes)

    def bonds(self) -> Bonds:
        return Bonds(self.XD, self.XA, _NO_ACID, (self.FD * self.bonded_to_free).sum(axis=0))


class _WithAcids:
    """All the equations, at trial values of XA and, in the last row, XM."""

    def __init__(self, X: Array, sites: Sites, strengths: Strengths) -> None:
        self.X, self.strengths = X, strengths
        G, G_c, _ = strengths
        self.FA, self.M = sites.Na * X[:-1], sites.C * X[-1]
        self.u = (G_c * self.FA).sum(axis=0)
        self.to_acid = G_c * self.M
        self.XD = 1 / (1 + (G * self.FA).sum(axis=1) + self.to_acid * (1 + self.u))
        self.FD = sites.Nd * self.XD
        self.w = (G_c * self.FD).sum(axis=0)

    @classmethod
    def start(cls, sites: Sites, strengths: Strengths) -> Array:
        """The chains as if there were no acid, then the acid beside them, then the chains again."""
        G, G_c, G_cc = strengths
        XA = _Chains.start(sites, strengths)
        u, w = (
            (G_c * sites.Na * XA).sum(axis=0),
            (G_c * (sites.Nd + sites.Na * (XA - 1))).sum(axis=0),
        )
        XM = _free_fraction(G_cc * sites.C, (1 + u) * (1 + np.maximum(w, 0)))
        GD, GA = (G * sites.Nd).sum(axis=1), (G * sites.Na).sum(axis=1)
        taken = 1 + G_c * (sites.C * XM)
        return np.vstack([_free_fraction(GA, taken + (GD - GA) / taken), XM])

    def newton_step(self) -> Array:
        G, G_c, G_cc = self.strengths
        FD, FA, M, u1, w1 = self.FD, self.FA, self.M, 1 + self.u, 1 + self.w
        k = len(FD)
        # How each equation's 1/X changes with the free donors, and with ln XA and ln XM.
        by_FD = np.concatenate([G + G_c[:, None] * self.to_acid, (G_c * u1)[None]])
        F = np.concatenate([FA, M[None]])
        donors_by_X = by_FD.swapaxes(0, 1) * F
        slopes = np.einsum("ikm,kjm->ijm", by_FD * -(FD * self.XD), donors_by_X)
        slopes[:k, k] += self.to_acid * w1
        slopes[k, :k] += G_c * FA * w1
        slopes[k, k] += G_cc * M
        inverse_XA = 1 + (G * FD).sum(axis=1) + self.to_acid * w1
        inverse_X = np.concatenate([inverse_XA, (u1 * w1 + G_cc * M)[None]])
        return _newton_step(self.X, inverse_X, slopes)

    def bonds(self) -> Bonds:
        G, _, G_cc = self.strengths
        chains = (self.FD * (G * self.FA).sum(axis=1)).sum(axis=0)
        B = chains + self.M * (self.u + self.w + 2 * self.u * self.w + G_cc * self.M / 2)
        return Bonds(self.XD, self.X[:-1], self.X[-1], B)


def _by_newton(equations: type[_Chains | _WithAcids], sites: Sites, strengths: Strengths) -> Bonds:
    """Newton's method in ln X, with limited steps."""
    stepped = any(map(np.iscomplexobj, (*sites, *strengths)))
    real = sites, strengths
    if stepped:
        real = Sites(*map(np.real, sites)), Strengths(*map(np.real, strengths))
    X = equations.start(*real)
    for _ in range(_MAX_ITERATIONS):
        step = equations(X, *real).newton_step()
        size = np.abs(step).max(axis=0)
        X = X * np.exp(step * (-_MAX_STEP / np.maximum(size, _MAX_STEP)))
        if not (size > _LAST_STEP).any():
            break
    else:
        X = np.where(size <= _LAST_STEP, X, np.nan)
    if stepped:
        # One more step, in complex numbers, carries the derivative through the solution.
        X = X * np.exp(-equations(X, sites, strengths).newton_step())
    return equations(X, sites, strengths).bonds()


def _newton_step(X: Array, inverse_X: Array, slopes: Array) -> Array:
    """The step in ln X towards ln(X inverse_X) = 0, given d inverse_X_i / d ln X_j.

    The matrix is positive definite but for the scale of its rows, so Gauss-Jordan elimination
    needs no pivoting. For many small systems it is several times faster than LAPACK.
    """
    system = np.concatenate([slopes, (inverse_X * np.log(X * inverse_X))[:, None]], axis=1)
    for i in range(len(X)):
        row = system[i, i + 1 :] / (system[i, i] + inverse_X[i])
        system[:, i + 1 :] -= system[:, i, None] * row
        system[i, i + 1 :] = row
    return system[:, -1]
