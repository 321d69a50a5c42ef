"""The physical part: the nonrandom lattice fluid of You, Yoo and Lee."""

from assoctherm import sdk
from assoctherm.sdk import Array

COORDINATION = 10
"""z, the number of a cell's neighbours."""
V_H = 9.75e-6
"""The volume of a mole of cells, m3."""

_HALF_Z = COORDINATION / 2


class Molecules:
    """Molecules of `r_i` segments, with contact energies over kT `e`, shape (n, n, m).

    This is all that does not depend on the density: the sums of `Lattice`, with x_i q_i in place
    of theta_i.
    """

    def __init__(self, r_i: Array, e: Array, x: Array) -> None:
        self.r_i, self.q_i = r_i, ((COORDINATION - 2) * r_i + 2) / COORDINATION
        self.r = (x * r_i).sum(axis=0)
        self.q = ((COORDINATION - 2) * self.r + 2) / COORDINATION
        surfaces = x * self.q_i
        self.contacts = surfaces * e
        self.s, self.t = self.contacts.sum(axis=1), (self.contacts * e).sum(axis=1)
        weighted = surfaces * self.s
        self.S1, self.S3 = weighted.sum(axis=0), (weighted * self.s).sum(axis=0)
        self.S2 = (surfaces * self.t).sum(axis=0)


class Lattice:
    """Molecules and `n_0` holes on `n_r` cells a molecule. With theta_i = x_i q_i / n_q,

    s_i = sum_j theta_j e_ij,  t_i = sum_j theta_j e_ij^2
    S1 = sum_i theta_i s_i,  S2 = sum_i theta_i t_i,  S3 = sum_i theta_i s_i^2
    """

    def __init__(self, molecules: Molecules, v: Array) -> None:
        self.molecules = molecules
        r, q = molecules.r, molecules.q
        self.n_r = n_r = v / V_H
        self.n_0 = n_r - r
        self.n_q = n_q = self.n_0 + q
        self.L0, self.Lq = sdk.log1p(-r / n_r), sdk.log1p((q - r) / n_r)
        square = n_q * n_q
        self.S1, self.S2 = molecules.S1 / square, molecules.S2 / square
        self.S3 = molecules.S3 / (square * n_q)
        self.D = self.S1 * (1 + 1.5 * self.S1) + self.S2 / 2 - 2 * self.S3

    def a_res(self) -> Array:
        """The residual Helmholtz energy over RT."""
        W = self.S1 + self.S2 / 2 + self.S1**2 / 2 - self.S3
        return 1 + self.n_0 * self.L0 - _HALF_Z * self.n_q * (self.Lq + W)

    def compressibility(self) -> Array:
        """Z, with the ideal gas's 1."""
        return self.n_r * (_HALF_Z * (self.Lq - self.D) - self.L0)

    def mu_res(self) -> Array:
        """The residual chemical potentials over RT."""
        molecules, n_q = self.molecules, self.n_q
        r_i, q_i, s, t = molecules.r_i, molecules.q_i, molecules.s / n_q, molecules.t / n_q
        W_i = s * (2 + 2 * self.S1 - s) + t - (molecules.contacts * s).sum(axis=1) * (2 / n_q)
        return (r_i - 1) * self.Lq - r_i * self.L0 - _HALF_Z * (q_i * W_i - (q_i - r_i) * self.D)
