"""The hydrogen-bond part: Veytsman's counting, extended to acid dimers."""

from functools import cached_property
from typing import Self

import attrs
import numpy as np

from assoctherm import sdk
from assoctherm.sdk import Array
from assoctherm_nlf_hb import mass_action
from assoctherm_nlf_hb.lattice import Lattice

R_H = 0.05
"""The segments that a donor or an acceptor takes up."""


@attrs.frozen(eq=False, slots=False)
class SiteClasses:
    """The components' sites, pooled into the classes k that form chains, and the acids c."""

    d: Array
    """Each component's donors in each class, shape (n, k)."""
    a: Array
    """Its acceptors."""
    acid: Array
    """1 for an acid and 0 otherwise, shape (n,)."""
    U: Array
    """U/k of each class and, last, of the acid dimer, shape (k + 1, 1)."""
    S: Array
    """S/k, likewise."""

    @classmethod
    def pool(cls, donors: Array, acceptors: Array, acid: Array, U: Array, S: Array) -> Self:
        """Components whose bonds have the same U and S are of one class."""
        constants = list(zip(U.tolist(), S.tolist(), strict=True))
        is_acid = acid == 1
        in_chains = (donors + acceptors > 0) & ~is_acid
        if np.isnan(U + S)[in_chains | is_acid].any():
            raise sdk.ParameterError("nlf-hb needs U and S for every component that has sites.")
        chains = list(dict.fromkeys(constants[i] for i in np.flatnonzero(in_chains)))
        dimers = {constants[i] for i in np.flatnonzero(is_acid)}
        if len(dimers) > 1 or (is_acid & (donors * acceptors != 1)).any():
            raise sdk.ParameterError(
                "In nlf-hb all acids have the same U and S, one donor and one acceptor."
            )
        member = np.array([[own == k for k in chains] for own in constants]) * in_chains[:, None]
        U_k, S_k = np.array([*chains, *(dimers or [(0.0, 0.0)])]).T[:, :, None]
        return cls(member * donors[:, None], member * acceptors[:, None], acid, U_k, S_k)

    @cached_property
    def site_segments(self) -> Array:
        """r_H (d_i + a_i), shape (n,)."""
        return R_H * ((self.d + self.a).sum(axis=1) + 2 * self.acid)

    @cached_property
    def has_acids(self) -> bool:
        """Whether any component is an acid."""
        return bool(self.acid.any())

    def in_mixture(self, x: Array) -> mass_action.Sites:
        """The sites in a molecule of mixture."""
        return mass_action.Sites(self.d.T @ x, self.a.T @ x, self.acid @ x)

    def constants(self, T: Array) -> tuple[Array, Array, Array]:
        """K between classes, between each class and acid, and of the acid dimer.

        f = S/k - U/kT,  K_kk = exp(f_k),  K_kl = exp(sqrt(f_k f_l)),  K_kc = exp(sqrt(f_k f_c / 2))
        """
        f = self.S - self.U / T
        # Water's f turns negative at 813 K. It then adds nothing to a cross bond.
        root = np.sqrt(np.where(f.real > 0, f, 0))
        own_class = np.eye(len(f) - 1, dtype=bool)[:, :, None]
        between = np.where(own_class, f[:-1], root[:-1, None] * root[:-1])
        return np.exp(between), np.exp(0.5**0.5 * root[:-1] * root[-1]), np.exp(f[-1])


class Bonding:
    """A mixture's sites and bond constants: all that does not depend on the density."""

    def __init__(self, classes: SiteClasses, T: Array, x: Array) -> None:
        self.classes, self.x, self.K = classes, x, classes.constants(T)
        self.sites = Nd, Na, C = classes.in_mixture(x)
        self.site_segments = classes.site_segments @ x
        # When every K is 1, the classes that form chains are all alike.
        if len(Nd) > 1:
            Nd, Na = Nd.sum(axis=0, keepdims=True), Na.sum(axis=0, keepdims=True)
        self.pooled_sites = mass_action.Sites(Nd, Na, C)


class HydrogenBonds:
    """The bonds in a lattice fluid, measured from those that chance gives when every K is 1.

    n_H = n_0 + r_H sum_i x_i (d_i + a_i),  G = K n_H / n_r^2
    Y_i = d_i ln(XD/XD0) + a_i ln(XA/XA0), or ln(XM/XM0) for an acid
    """

    def __init__(self, bonding: Bonding, lattice: Lattice) -> None:
        self.classes, self.sites, self.x = bonding.classes, bonding.sites, bonding.x
        self.lattice = lattice
        self.n_H = lattice.n_0 + bonding.site_segments
        G0 = self.n_H / (lattice.n_r * lattice.n_r)
        K, K_c, K_cc = bonding.K
        self.strengths = mass_action.Strengths(K * G0, K_c * G0, K_cc * G0)
        by_chance = mass_action.Strengths(G0[None, None], G0[None], G0)
        acids = self.classes.has_acids
        self.bonds = mass_action.solve(self.sites, self.strengths, acids=acids)
        self.chance = mass_action.solve(bonding.pooled_sites, by_chance, acids=acids)
        self.excess_bonds = self.bonds.B - self.chance.B

    def a_res(self) -> Array:
        """The bonds' Helmholtz energy over RT."""
        return (self.x * self._Y()).sum(axis=0) + self.excess_bonds

    def compressibility(self) -> Array:
        """The bonds' share of Z."""
        return self.excess_bonds * (self.lattice.n_r / self.n_H - 2)

    def mu_res(self) -> Array:
        """The bonds' chemical potentials over RT."""
        segments = self.classes.site_segments[:, None] - self.lattice.molecules.r_i
        return self._Y() - segments * (self.excess_bonds / self.n_H)

    def state(self) -> dict[str, Array]:
        """The bond state, as `NlfHb.association` describes it."""
        d, a, acid = self.classes.d, self.classes.a, self.classes.acid[:, None]
        XD, XA, XM, B = self.bonds
        _, G_c, G_cc = self.strengths
        u, w = (G_c * self.sites.Na * XA).sum(axis=0), (G_c * self.sites.Nd * XD).sum(axis=0)
        donors, acceptors = d.sum(axis=1)[:, None] + acid, a.sum(axis=1)[:, None] + acid
        # Outside a dimer, an acid's donor may be free while its acceptor is bonded.
        bonded_donors = d @ (1 - XD) + acid * (1 - XM * (1 + w))
        bonded_acceptors = a @ (1 - XA) + acid * (1 - XM * (1 + u))
        ln_monomer = d @ np.log(XD) + a @ np.log(XA) + acid * np.log(XM)
        in_dimers = G_cc * self.sites.C * XM**2
        return {
            "monomer_fraction": np.exp(ln_monomer),
            "bonded_fraction": (bonded_donors + bonded_acceptors)
            / np.maximum(donors + acceptors, 1),
            "free_donor_fraction": 1 - bonded_donors / np.maximum(donors, 1),
            "free_acceptor_fraction": 1 - bonded_acceptors / np.maximum(acceptors, 1),
            "dimer_fraction": acid * in_dimers,
            "dimers_per_molecule": self.sites.C * in_dimers / 2,
            "bonds_per_molecule": B,
        }

    def _Y(self) -> Array:
        classes, (XD, XA, XM, _), (XD0, XA0, XM0, _) = self.classes, self.bonds, self.chance
        Y = classes.d @ np.log(XD / XD0) + classes.a @ np.log(XA / XA0)
        return Y + classes.acid[:, None] * np.log(XM / XM0) if classes.has_acids else Y
