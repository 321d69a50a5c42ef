"""One regression of the table of sites on many binaries, each with two Wilson energies of its own.

Levenberg-Marquardt with a Cauchy loss. The binaries' own parameters are eliminated from each step
by a Schur complement, so a step costs about as much as a dozen evaluations of all the points.
"""

from collections.abc import Mapping, Sequence

import attrs
import numpy as np
from measurements import System, usable, vapor_pressures
from scipy import sparse

from assoctherm import sdk
from assoctherm.sdk import Array, R
from assoctherm_wertheim.bonding import Bonding
from assoctherm_wertheim.sites import SiteTable, liquid_volume, size
from assoctherm_wertheim.theory import BOND_ENERGY, KAPPA, T_REFERENCE, bond_heat

FITTED = ("donor_strength", "acceptor_strength", "donor_energy", "acceptor_energy")
ENERGY_SCALE = 1000.0
"""The regression's variables are ln strength, and energy over this."""

SIGMA = {"vle": 0.007, "he": 0.07, "gamma_inf": 0.1}
"""The scale of each residual: in ln P, in HE over the set's largest |HE|, and in ln gamma."""
WEIGHT = {"vle": 8.0, "he": 8.0, "gamma_inf": 2.0}
"""The most points that a system's data of one kind count for, however many there are."""
POINTS_PER_SET = 9
PRIOR_FAMILY, PRIOR_GROUP = 0.5, 0.1
"""How far a variable is expected to move from its first guess: with its family, and alone."""
FAMILIES = (
    ("methanol", "primary alcohol", "secondary alcohol", "tertiary alcohol"),
    ("glycol", "chelated alcohol"),
    ("ether", "cyclic ether"),
    ("ketone", "aldehyde", "ester", "carbonate"),
    ("primary amide", "secondary amide", "tertiary amide"),
    ("primary amine", "secondary amine", "tertiary amine"),
    ("primary aniline", "secondary aniline", "tertiary aniline"),
)
HELD = ("methanol", "primary alcohol", "secondary alcohol")
"""Groups whose bond with their own kind keeps its first guess. Left free, it weakens until
Wilson's term does much of its work, and alcohols then split falsely from alkanes."""
PRIOR_SUM, PRIOR_DIFFERENCE = 1.0, 0.3
"""The usual size of a_12 + a_21 and of a_12 - a_21, over ENERGY_SCALE."""
_STEP = 1e-6
_MAX_ITERATIONS = 300


@attrs.frozen(eq=False)
class Points:
    """All points of one kind. Arrays by component have shape (2, m)."""

    kind: str
    system: Array
    T: Array
    x: Array
    measured: Array
    scale: Array
    weight: Array
    P_sat: Array


class Regression:
    """The points of some systems, and the table's values and Wilson energies that best fit them."""

    def __init__(self, systems: Sequence[System], prior: SiteTable) -> None:
        self.prior = prior
        self.blocks = [points for kind in SIGMA if (points := _points(systems, kind))]
        pairs = [system.components for system in systems]
        self.r = np.array([[size(c) for c in pair] for pair in pairs]).T
        self.v = np.array([[liquid_volume(c) for c in pair] for pair in pairs]).T
        counts = prior.counts([groups for system in systems for groups in system.groups])
        self.counts, molecule = np.unique(counts, axis=0, return_inverse=True)
        self.molecule = molecule.reshape(-1, 2).T
        self.start = _variables(prior.columns).ravel()
        self.group_prior = _precision(prior.groups)
        self.system = np.concatenate([points.system for points in self.blocks])
        self.weight = np.concatenate([points.weight for points in self.blocks])
        total, difference = np.array([[1, 1]]) / PRIOR_SUM, np.array([[1, -1]]) / PRIOR_DIFFERENCE
        self.pair_prior = total.T @ total + difference.T @ difference

    def solve(self) -> SiteTable:
        """The fitted table. The first steps move the Wilson energies alone."""
        theta, a, damping = self.start, np.zeros(self.r.shape), 1e-2
        for iteration in range(_MAX_ITERATIONS):
            residuals = self.residuals(self._sites(theta), a)
            costs = self._costs(residuals, a)
            before = costs.sum() + self._group_cost(theta)
            step_theta, step_a = self._step(theta, a, residuals, damping, joint=iteration >= 5)
            moved = self._sites(theta + step_theta)
            # Each system takes the best part of its own step, so that no one holds back the rest.
            trials = np.array([a + share * step_a for share in (1, 0.4, 0)])
            costs = np.array([self._costs(self.residuals(moved, b), b) for b in trials])
            after = costs.min(axis=0).sum() + self._group_cost(theta + step_theta)
            if after > before:
                damping *= 8
                continue
            theta, damping = theta + step_theta, damping / 4
            a = np.take_along_axis(trials, costs.argmin(axis=0)[None, None], axis=0)[0]
            if iteration > 10 and before - after < 4e-5 * before:
                return self._table(theta)
        raise sdk.ConvergenceError("The regression of the table did not converge.")

    def residuals(self, sites: Array, a: Array) -> Array:
        """For the variables of each system's molecules, (4, 2, systems), and its energies."""
        numbers = self.prior.sites(self.counts)
        donors, acceptors = (numbers[name][self.molecule] for name in ("donors", "acceptors"))
        found = []
        for points in self.blocks:
            T, x, of = points.T, points.x, points.system
            ln_D, ln_A, *energies = sites[:, :, of]
            E_D, E_A = (energy * ENERGY_SCALE for energy in energies)
            cooling = 1 / T - 1 / T_REFERENCE
            D = np.exp(ln_D + E_D * cooling) * (KAPPA * np.expm1(BOND_ENERGY / T))
            A = np.exp(ln_A + E_A * cooling)
            bonding = Bonding(self.r[:, of], donors[:, of], acceptors[:, of], D, A)
            ln_gamma, he_rt = _wilson(a[:, of] * ENERGY_SCALE / T, self.v[:, of], x)
            if points.kind == "he":
                he_rt = he_rt + bonding.he_rt(x, bond_heat(T, BOND_ENERGY) + E_D / T, E_A / T)
                value = R * T * he_rt
            elif points.kind == "vle":
                value = np.log((x * points.P_sat * np.exp(ln_gamma + bonding.ln_gamma(x))).sum(0))
            else:
                value = ((1 - x) * (ln_gamma + bonding.ln_gamma(x))).sum(axis=0)
            found.append((value - points.measured) / points.scale)
        return np.concatenate(found)

    def _step(
        self, theta: Array, a: Array, residuals: Array, damping: float, *, joint: bool
    ) -> tuple[Array, Array]:
        sites, n = self._sites(theta), a.shape[1]
        root = np.sqrt(self.weight / (1 + residuals**2))
        moves = [(sites, a + _STEP * unit[:, None]) for unit in np.eye(2)]
        moves += [(sites + _STEP * unit.reshape(4, 2, 1), a) for unit in np.eye(8)[: 8 * joint]]
        J = root * np.array([(self.residuals(*move) - residuals) / _STEP for move in moves])
        rows = np.arange(len(root))
        by_system = sparse.csr_array((np.ones(len(rows)), (self.system, rows)), (n, len(rows)))
        H = (by_system @ (J[:, None] * J).reshape(-1, len(rows)).T).reshape(n, len(J), len(J))
        g = by_system @ (J * root * residuals).T
        own = H[:, :2, :2] + self.pair_prior
        inverse = np.linalg.inv(own * (1 + 1e-3 * damping * np.eye(2)))
        alone = -np.einsum("sij,sj->si", inverse, g[:, :2] + a.T @ self.pair_prior)
        if not joint:
            return np.zeros_like(theta), alone.T
        follows = -inverse @ H[:, :2, 2:]
        H_sites = H[:, 2:, 2:] + H[:, 2:, :2] @ follows
        g_sites = g[:, 2:] + np.einsum("sij,sj->si", H[:, 2:, :2], alone)
        stepped = [self._sites(theta + _STEP * unit) - sites for unit in np.eye(len(theta))]
        chain = np.reshape(stepped, (len(theta), 8, n)).T / _STEP
        flat = chain.reshape(8 * n, -1)
        normal = flat.T @ (H_sites @ chain).reshape(8 * n, -1) + self.group_prior
        gradient = flat.T @ g_sites.ravel() + self.group_prior @ (theta - self.start)
        step = -np.linalg.solve(normal + damping * np.diag(np.diag(normal)), gradient)
        return step, (alone + np.einsum("sij,sj->si", follows, chain @ step)).T

    def _costs(self, residuals: Array, a: Array) -> Array:
        loss = np.nan_to_num(self.weight * np.log1p(residuals**2), nan=np.inf)
        return np.bincount(self.system, loss, a.shape[1]) + (a * (self.pair_prior @ a)).sum(axis=0)

    def _group_cost(self, theta: Array) -> float:
        return (theta - self.start) @ self.group_prior @ (theta - self.start)

    def _table(self, theta: Array) -> SiteTable:
        strengths, energies = theta.reshape(2, 2, -1)
        values = dict(zip(FITTED, (*np.exp(strengths), *energies * ENERGY_SCALE), strict=True))
        return SiteTable(self.prior.groups, {**self.prior.columns, **values})

    def _sites(self, theta: Array) -> Array:
        return _variables(self._table(theta).sites(self.counts))[:, self.molecule]


def _precision(groups: Sequence[str]) -> Array:
    """The inverse covariance of the prior on the table's variables."""
    family = np.array([next((f[0] for f in FAMILIES if group in f), group) for group in groups])
    together = family[:, None] == family
    each = np.linalg.inv(PRIOR_FAMILY**2 * together + PRIOR_GROUP**2 * np.eye(len(groups)))
    donor_plus_acceptor = np.kron(np.eye(2), np.ones((2, 2)))
    held = np.kron(donor_plus_acceptor, np.diag(np.isin(groups, HELD)))
    return np.kron(np.eye(len(FITTED)), each) + 1e6 * held


def _variables(columns: Mapping[str, Array]) -> Array:
    strengths = [np.log(np.where(columns[name] > 0, columns[name], 1)) for name in FITTED[:2]]
    return np.array(strengths + [columns[name] / ENERGY_SCALE for name in FITTED[2:]])


def _wilson(a_over_T: Array, v: Array, x: Array) -> tuple[Array, Array]:
    """ln gamma and HE/RT of binaries that each have their own energies, a_12 and a_21."""
    Lambda = v[::-1] / v * np.exp(-a_over_T)
    local = x + x[::-1] * Lambda
    share = Lambda / local
    return x[::-1] * (share - share[::-1]) - np.log(local), x[0] * x[1] * (share * a_over_T).sum(0)


def _points(systems: Sequence[System], kind: str) -> Points | None:
    parts = []
    for number, system in enumerate(systems):
        own = [_of_set(system, data) for data in system.sets if data.kind == kind]
        count = sum(len(part["T"]) for part in own)
        for part in own if count else ():
            ones = np.ones(len(part["T"]), int)
            parts.append(
                part | {"system": number * ones, "weight": min(1, WEIGHT[kind] / count) * ones}
            )
    if not parts:
        return None
    return Points(kind, **{k: np.concatenate([p[k] for p in parts], axis=-1) for k in parts[0]})


def _of_set(system: System, data: sdk.Dataset) -> dict[str, Array]:
    """A set's usable points, thinned evenly along x."""
    keep, P_sat, scale = usable(data), np.ones((2, len(data))), SIGMA[data.kind]
    if data.kind == "gamma_inf":
        measured = np.log(data.gamma_inf)
    elif data.kind == "he":
        measured, scale = data.HE, scale * max(300, np.abs(data.HE).max())
    else:
        measured, P_sat = np.log(data.P), vapor_pressures(system, data)
    keep &= np.isfinite(measured + P_sat.sum(axis=0) + data.x[:, 0])
    keep &= (data.kind == "gamma_inf") | (data.x.min(axis=1) > 0)
    rows = np.flatnonzero(keep)
    rows = rows[np.lexsort((data.T[rows], data.x[rows, 0]))]
    if len(rows) > POINTS_PER_SET:
        rows = rows[np.linspace(0, len(rows) - 1, POINTS_PER_SET).round().astype(int)]
    return {
        "T": data.T[rows],
        "x": data.x[rows].T,
        "measured": measured[rows],
        "scale": np.full(len(rows), scale),
        "P_sat": P_sat[:, rows],
    }
