"""The mass-action equations of hydrogen bonds in chains and in acid dimers.

With FD_k = Nd_k XD_k, FA_l = Na_l XA_l, M = C XM, u = sum_l G_cl FA_l and w = sum_k G_ck FD_k:

    1/XD_k = 1 + sum_l G_kl FA_l + G_ck M (1 + u)
    1/XA_l = 1 + sum_k G_kl FD_k + G_cl M (1 + w)
    1/XM   = (1 + u)(1 + w) + G_cc M

k and l are the classes that form chains, and c is the acids.
"""

from typing import NamedTuple

import numpy as np

from assoctherm import sdk
from assoctherm.sdk import Array

_MAX_ITERATIONS = 40
_MAX_STEP = 2.0
# Newton's method squares the error, so what is left after a step this small is rounding.
_LAST_STEP = 1e-8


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
    """The solution: ln of the free fractions, and B bonds a molecule, a dimer counting once."""

    ln_XD: Array
    ln_XA: Array
    ln_XM: Array
    B: Array


def solve(sites: Sites, strengths: Strengths, *, acids: bool) -> Bonds:
    """The bonds at equilibrium. `acids` says whether any component is one."""
    classes = len(sites.Nd)
    if acids and not classes:
        return _acids_alone(sites, strengths.G_cc)
    if classes == 1 and not acids:
        return _one_class(sites, strengths.G[0])
    return _several_classes(sites, strengths)


def _one_class(sites: Sites, G: Array) -> Bonds:
    Nd, Na, C = sites
    b = 1 + G * (Nd - Na)
    XA = 2 / (b + np.sqrt(b * b + 4 * G * Na))
    XD = 1 / (1 + G * Na * XA)
    return Bonds(np.log(XD), np.log(XA), np.zeros_like(C), (G * Nd * Na * XD * XA)[0])


def _acids_alone(sites: Sites, G_cc: Array) -> Bonds:
    XM = 2 / (1 + np.sqrt(1 + 4 * G_cc * sites.C))
    no_classes = np.zeros_like(sites.Nd)
    return Bonds(no_classes, no_classes, np.log(XM), G_cc * (sites.C * XM) ** 2 / 2)


def _several_classes(sites: Sites, strengths: Strengths) -> Bonds:
    """The solution by Newton's method on ln X + ln(1 + p) = 0, where 1/X = 1 + p.

    The equations minimise a convex function, so there is one solution. A state that does not
    reach it is NaN.
    """
    real = Sites(*map(np.real, sites)), Strengths(*map(np.real, strengths))
    k, m = sites.Nd.shape
    ln_X = -np.log1p(_Balance(np.zeros((2 * k + 1, m)), *real).p) / 2
    for _ in range(_MAX_ITERATIONS):
        step = _Balance(ln_X, *real).newton_step()
        size = np.abs(step).max(axis=0)
        ln_X = ln_X - step * (_MAX_STEP / np.maximum(size, _MAX_STEP))
        if not (size > _LAST_STEP).any():
            break
    ln_X = np.where(size <= _LAST_STEP, ln_X, np.nan)
    balance = _Balance(ln_X, sites, strengths)
    if np.iscomplexobj(balance.p):
        # One more step, in complex numbers, carries the derivative through the solution.
        ln_X = ln_X - balance.newton_step()
        balance = _Balance(ln_X, sites, strengths)
    return Bonds(ln_X[:k], ln_X[k:-1], ln_X[-1], balance.bonds())


class _Balance:
    """The equations at trial values of ln XD, ln XA and ln XM, stacked in that order."""

    def __init__(self, ln_X: Array, sites: Sites, strengths: Strengths) -> None:
        self.ln_X, self.strengths, self.k = ln_X, strengths, len(sites.Nd)
        G, G_c, G_cc = strengths
        X = np.exp(ln_X)
        self.FD, self.FA = FD, FA = sites.Nd * X[: self.k], sites.Na * X[self.k : -1]
        self.M = M = sites.C * X[-1]
        self.u, self.w = u, w = (G_c * FA).sum(axis=0), (G_c * FD).sum(axis=0)
        self.p = np.concatenate(
            [
                (G * FA).sum(axis=1) + G_c * (M * (1 + u)),
                (G * FD).sum(axis=1) + G_c * (M * (1 + w)),
                [u + w + u * w + G_cc * M],
            ]
        )

    def newton_step(self) -> Array:
        G, G_c, G_cc = self.strengths
        FD, FA, M, u, w = self.FD, self.FA, self.M, self.u, self.w
        D, A = slice(self.k), slice(self.k, -1)
        direct_or_through_acid = G + G_c[:, None] * (G_c * M)
        dp = np.zeros((len(self.p), *self.p.shape), self.p.dtype)
        dp[D, A], dp[A, D] = direct_or_through_acid * FA, direct_or_through_acid * FD
        dp[D, -1], dp[A, -1] = G_c * (M * (1 + u)), G_c * (M * (1 + w))
        dp[-1, D], dp[-1, A], dp[-1, -1] = G_c * FD * (1 + u), G_c * FA * (1 + w), G_cc * M
        jacobian = dp.real / (1 + self.p.real[:, None]) + np.eye(len(dp))[:, :, None]
        return _solve_dominant(jacobian, self.ln_X + sdk.log1p(self.p))

    def bonds(self) -> Array:
        G, _, G_cc = self.strengths
        chains = (self.FD * (G * self.FA).sum(axis=1)).sum(axis=0)
        return chains + self.M * (self.u + self.w + 2 * self.u * self.w) + G_cc * self.M**2 / 2


def _solve_dominant(matrix: Array, b: Array) -> Array:
    """Solve `matrix @ u = b` for each state, states last, by Gauss-Jordan elimination.

    The Jacobian is a positive definite matrix with scaled rows, so it needs no pivoting. For
    many small systems this is several times faster than LAPACK.
    """
    system = np.concatenate([matrix, b[:, None]], axis=1)
    for i in range(len(b)):
        row = system[i, i + 1 :] / system[i, i].real
        system[:, i + 1 :] -= system[:, i, None].real * row
        system[i, i + 1 :] = row
    return system[:, -1]
