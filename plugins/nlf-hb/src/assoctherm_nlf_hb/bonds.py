"""The hydrogen-bond part: Veytsman's counting, extended to acid dimers."""

from typing import Self

import attrs
import numpy as np

from assoctherm import sdk
from assoctherm.sdk import Array
from assoctherm_nlf_hb import mass_action
from assoctherm_nlf_hb.lattice import Lattice

R_H = 0.05
"""The segments that a donor or an acceptor takes up."""


@attrs.frozen(eq=False)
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

    @property
    def per_molecule(self) -> Array:
        """d_i + a_i, shape (n,)."""
        return (self.d + self.a).sum(axis=1) + 2 * self.acid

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


class HydrogenBonds:
    """The bonds in a lattice fluid, measured from those that chance gives when every K is 1.

    n_H = n_0 + r_H sum_i x_i (d_i + a_i),  G = K n_H / n_r^2
    Y_i = d_i ln(XD/XD0) + a_i ln(XA/XA0), or ln(XM/XM0) for an acid
    """

    def __init__(self, classes: SiteClasses, T: Array, x: Array, lattice: Lattice) -> None:
        self.classes, self.x, self.lattice = classes, x, lattice
        self.site_segments = R_H * classes.per_molecule
        self.n_H = lattice.n_0 + self.site_segments @ x
        G0 = self.n_H / lattice.n_r**2
        acids = bool(classes.acid.any())
        self.sites = sites = classes.in_mixture(x)
        self.strengths = mass_action.Strengths(*(K * G0 for K in classes.constants(T)))
        self.bonds = bonds = mass_action.solve(sites, self.strengths, acids=acids)
        chance = _by_chance(sites, G0, acids)
        self.Y = (
            classes.d @ (bonds.ln_XD - chance.ln_XD)
            + classes.a @ (bonds.ln_XA - chance.ln_XA)
            + classes.acid[:, None] * (bonds.ln_XM - chance.ln_XM)
        )
        self.excess_bonds = bonds.B - chance.B

    def a_res(self) -> Array:
        """The bonds' Helmholtz energy over RT."""
        return (self.x * self.Y).sum(axis=0) + self.excess_bonds

    def compressibility(self) -> Array:
        """The bonds' share of Z."""
        return self.excess_bonds * (self.lattice.n_r / self.n_H - 2)

    def mu_res(self) -> Array:
        """The bonds' chemical potentials over RT."""
        segments = self.site_segments[:, None] - self.lattice.r_i
        return self.Y - segments * (self.excess_bonds / self.n_H)

    def state(self) -> dict[str, Array]:
        """The bond state, as `NlfHb.association` describes it."""
        d, a, acid = self.classes.d, self.classes.a, self.classes.acid[:, None]
        XD, XA, XM = (np.exp(ln_X) for ln_X in self.bonds[:3])
        _, G_c, G_cc = self.strengths
        u, w = (G_c * self.sites.Na * XA).sum(axis=0), (G_c * self.sites.Nd * XD).sum(axis=0)
        donors, acceptors = d.sum(axis=1)[:, None] + acid, a.sum(axis=1)[:, None] + acid
        # Outside a dimer, an acid's donor may be free while its acceptor is bonded.
        bonded_donors = d @ (1 - XD) + acid * (1 - XM * (1 + w))
        bonded_acceptors = a @ (1 - XA) + acid * (1 - XM * (1 + u))
        ln_monomer = d @ self.bonds.ln_XD + a @ self.bonds.ln_XA + acid * self.bonds.ln_XM
        in_dimers = G_cc * self.sites.C * XM**2
        return {
            "monomer_fraction": np.exp(ln_monomer),
            "bonded_fraction": (bonded_donors + bonded_acceptors)
            / np.maximum(donors + acceptors, 1),
            "free_donor_fraction": 1 - bonded_donors / np.maximum(donors, 1),
            "free_acceptor_fraction": 1 - bonded_acceptors / np.maximum(acceptors, 1),
            "dimer_fraction": acid * in_dimers,
            "dimers_per_molecule": self.sites.C * in_dimers / 2,
            "bonds_per_molecule": self.bonds.B,
        }


def _by_chance(sites: mass_action.Sites, G0: Array, acids: bool) -> mass_action.Bonds:
    """The bonds when every K is 1. The classes that form chains are then all alike."""
    Nd, Na, C = sites
    if len(Nd) > 1:
        Nd, Na = Nd.sum(axis=0, keepdims=True), Na.sum(axis=0, keepdims=True)
    G_c = np.ones_like(Nd) * G0
    strengths = mass_action.Strengths(G_c[None], G_c, G0)
    return mass_action.solve(mass_action.Sites(Nd, Na, C), strengths, acids=acids)
