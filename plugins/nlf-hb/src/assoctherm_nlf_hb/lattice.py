"""The physical part: the nonrandom lattice fluid of You, Yoo and Lee."""


from assoctherm import sdk
from assoctherm.sdk import Array

COORDINATION = 10
"""z, the number of a cell's neighbours."""
V_H = 9.75e-6
"""The volume of a mole of cells, m3."""

_HALF_Z = COORDINATION / 2


class Lattice:
    """Molecules of `r_i` segments, and holes, on `n_r` cells a molecule.

    `e` holds the contact energies over kT, shape (n, n, m). With surface fractions theta,

    s_i = sum_j theta_j e_ij,  t_i = sum_j theta_j e_ij^2
    S1 = sum_i theta_i s_i,  S2 = sum_i theta_i t_i,  S3 = sum_i theta_i s_i^2
    """

    def __init__(self, r_i: Array, e: Array, v: Array, x: Array) -> None:
        self.r_i, self.e = r_i, e
        self.q_i = ((COORDINATION - 2) * r_i + 2) / COORDINATION
        surfaces = x * self.q_i
        r, q = (x * r_i).sum(axis=0), surfaces.sum(axis=0)
        self.n_r = v / V_H
        self.n_0 = self.n_r - r
        self.n_q = self.n_0 + q
        self.L0, self.Lq = sdk.log1p(-r / self.n_r), sdk.log1p((q - r) / self.n_r)
        theta = surfaces / self.n_q
        self.theta_e = theta * e
        self.s, self.t = self.theta_e.sum(axis=1), (self.theta_e * e).sum(axis=1)
        theta_s = theta * self.s
        self.S1 = theta_s.sum(axis=0)
        self.S2 = (theta * self.t).sum(axis=0)
        self.S3 = (theta_s * self.s).sum(axis=0)
        self.D = self.S1 + self.S2 / 2 + 1.5 * self.S1**2 - 2 * self.S3

    def a_res(self) -> Array:
        """The residual Helmholtz energy over RT."""
        W = self.S1 + self.S2 / 2 + self.S1**2 / 2 - self.S3
        return 1 + self.n_0 * self.L0 - _HALF_Z * self.n_q * (self.Lq + W)

    def compressibility(self) -> Array:
        """Z, with the ideal gas's 1."""
        return self.n_r * (_HALF_Z * (self.Lq - self.D) - self.L0)

    def mu_res(self) -> Array:
        """The residual chemical potentials over RT."""
        r_i, q_i, s = self.r_i, self.q_i, self.s
        W_i = 2 * s * (1 + self.S1) + self.t - s**2 - 2 * (self.theta_e * s).sum(axis=1)
        return (r_i - 1) * self.Lq - r_i * self.L0 - _HALF_Z * (q_i * W_i - (q_i - r_i) * self.D)
