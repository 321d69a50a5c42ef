"""The second step, all systems at once: the Gaussian process's posterior mean.

It is solved by conjugate gradients in the space of the evidence. Several fits that each leave
some evidence out, as cross-validation needs, share the work.
"""

import itertools
from collections.abc import Callable, Mapping, Sequence
from functools import cached_property
from typing import NamedTuple

import numpy as np
from measurements import Key
from reduction import Reduced, component
from scipy import sparse

from assoctherm.sdk import Array
from assoctherm.streams.evidence import Evidence, block_diagonal
from assoctherm_databank import prior as process
from assoctherm_databank.descriptors import descriptors
from assoctherm_databank.predictor import covariance
from assoctherm_databank.prior import COEFFICIENTS, Features, Prior

# Student's degrees of freedom: for a system's misfit, for that of a binary with VLE, and for a
# pair's own part. So a great surprise in VLE is put down to the pair, and the data are followed.
TAILS, _VLE_TAILS, _OWN_TAILS = 4, 12, 8
# The root mean square of the residual at which each round of reweighting ends.
_TOLERANCES = (0.1, 0.07, 0.05, 0.025)
_RANK = 600
_MOST_ITERATIONS = 600
# Of the shared variance, about what is unknown of a pair when the others are known.
_LOCAL = 0.15
# About how many numbers of its own part a pair's data determine.
_OWN_COUNT = 2


class Observed(NamedTuple):
    """A system's evidence."""

    key: Key
    evidence: Evidence
    tails: float
    """Of its misfit. Several sources that agree are seldom all wrong, and VLE was screened."""

    @classmethod
    def of(cls, key: Key, system: Reduced) -> "Observed":
        """That of all its sources."""
        has_vle = len(key) == 2 and any(source.kind == "vle" for source in system.sources)
        tails = _VLE_TAILS if has_vle else TAILS * len(system.sources) ** 0.5
        return cls(key, system.combined(), tails)


class Solution(NamedTuple):
    """One fit. Pairs and triples are in the order of the `Process`."""

    corrections: Array
    ternary: Array
    even: Array
    odd: Array
    ternary_weights: Array
    own_variance: Array
    """Of each pair, as a multiple of the prior's."""
    observed: Mapping[Key, Evidence]
    """The evidence that was used, weakened where it misfits."""


class Process:
    """The prior over the coefficients of all pairs, then those of all triples."""

    def __init__(self, systems: Mapping[Key, Reduced], prior: Prior) -> None:
        self.estimates = {
            pair: estimate
            for key, system in systems.items()
            for pair, estimate in zip(itertools.combinations(key, 2), system.estimates, strict=True)
        }
        self.pairs = {key: i for i, key in enumerate(self.estimates)}
        self.triples = {key: i for i, key in enumerate(k for k in systems if len(k) == 3)}
        position = {cas: i for i, cas in enumerate(sorted({c for key in systems for c in key}))}
        self.molecules = np.array([descriptors(component(cas)) for cas in position])
        self.members = np.array([[position[cas] for cas in key] for key in self.pairs]).T
        self.triple_members = np.array([[position[cas] for cas in key] for key in self.triples])
        self.features = Features.of(list(self.estimates.values()), *self.molecules[self.members])
        self.prior, self.loadings = prior, prior.loadings(self.features)
        self.local = covariance(self.loadings, _LOCAL)
        self.own = covariance(self.loadings, 0)
        totals = self.features.total[[self.pairs_of(key) for key in self.triples]]
        self.amplitudes = process.triple_amplitude(totals).repeat(3)

    def pairs_of(self, key: Key) -> list[int]:
        """The positions of a system's pairs."""
        return [self.pairs[pair] for pair in itertools.combinations(key, 2)]

    def columns(self, key: Key) -> Array:
        """Where a system's coefficients are among all."""
        found = [COEFFICIENTS * pair + np.arange(COEFFICIENTS) for pair in self.pairs_of(key)]
        if len(key) == 3:
            found.append(COEFFICIENTS * len(self.pairs) + 3 * self.triples[key] + np.arange(3))
        return np.concatenate(found)

    def local_covariance(self, key: Key) -> Array:
        """Roughly, that of a system's coefficients, given all other systems."""
        blocks = list(self.local[self.pairs_of(key)])
        if len(key) == 3:
            blocks = [*(block / 3 for block in blocks), 0.05 * process.TRIPLE_COUPLING]
        return block_diagonal(blocks)

    def solve(self, observed: Sequence[Observed], used: Array) -> list[Solution]:
        """A fit for each column of `used`, (systems, fits), which says what evidence it has."""
        return _Fits(self, observed, used).solve()


class _Fits:
    """Arrays have the fits last."""

    def __init__(self, whole: Process, observed: Sequence[Observed], used: Array) -> None:
        self.process, self.observed, self.used = whole, observed, used
        similarity = whole.prior.similarity(whole.molecules, whole.molecules)
        self.kernels = process.pair_kernels(similarity.astype("f4"), whole.members, whole.members)
        self.ternary = process.triple_kernel(similarity, whole.triple_members, whole.triple_members)
        self.ternary += process.TRIPLE_OWN**2 * np.kron(
            np.eye(len(whole.triples)), process.TRIPLE_COUPLING
        )
        self.ternary *= np.outer(whole.amplitudes, whole.amplitudes)
        self.parts, strengths = zip(
            *(one.evidence.principal(whole.local_covariance(one.key), 0.3) for one in observed),
            strict=True,
        )
        self.strengths = np.concatenate(strengths)[:, None]
        self.system = np.repeat(np.arange(len(observed)), [len(one) for one in strengths])
        self.mean = np.concatenate([whole.loadings.mean.ravel(), 0 * whole.amplitudes])
        columns = [whole.columns(observed[system].key) for system in self.system]
        self.slopes = sparse.csr_array(
            (
                np.concatenate([part.slopes.ravel() for part in self.parts]),
                np.concatenate(columns),
                np.cumsum([0, *map(len, columns)]),
            ),
            shape=(len(columns), len(self.mean)),
        )
        # For each row, the variance that each pair's own part gives it.
        shares = self.slopes[:, : COEFFICIENTS * len(whole.pairs)]
        shares = shares * (shares @ sparse.block_diag(whole.own, format="csr"))
        summing = sparse.kron(sparse.eye(len(whole.pairs)), np.ones((COEFFICIENTS, 1)))
        self.own_rows = sparse.csr_array(shares @ summing)
        self.noise = np.ones(used.shape)
        self.own_variance = np.ones((len(whole.pairs), used.shape[1]))

    def solve(self) -> list[Solution]:
        values = np.concatenate([part.values for part in self.parts]) - self.slopes @ self.mean
        weights = np.zeros((len(values), self.used.shape[1]))
        for tolerance in _TOLERANCES:
            if weights.any():
                weights = self._reweight(weights)
            weights = self._conjugate_gradients(values[:, None], weights, tolerance)
        return [self._solution(weights, fit) for fit in range(weights.shape[1])]

    def _pulls(self, weights: Array) -> tuple[Array, Array]:
        """The weights, carried to the pairs' and the triples' coefficients."""
        found, n = self.slopes.T @ weights, len(self.process.pairs)
        return found[: n * COEFFICIENTS].reshape(n, COEFFICIENTS, -1), found[n * COEFFICIENTS :]

    def _shift(self, weights: Array, own_variance: Array) -> Array:
        """The coefficients less their prior mean."""
        pairs, triples = self._pulls(weights)
        found = own_variance[:, None] * (self.process.own @ pairs)
        for loading, kernel in zip(self.process.loadings[1:3], self.kernels, strict=True):
            factors = loading.swapaxes(1, 2) @ pairs
            shared = kernel @ factors.reshape(len(kernel), -1).astype(kernel.dtype)
            found += loading @ shared.reshape(factors.shape)
        return np.concatenate([found.reshape(-1, weights.shape[1]), self.ternary @ triples])

    def _conjugate_gradients(self, values: Array, weights: Array, tolerance: float) -> Array:
        noise, used = self.noise[self.system], self.used[self.system]
        precondition = self._preconditioner(noise, used)

        def times(vector: Array) -> Array:
            return (self.slopes @ self._shift(vector, self.own_variance) + noise * vector) * used

        residual = values * used - times(weights)
        direction = precondition(residual)
        size = (residual * direction).sum(axis=0)
        for _ in range(_MOST_ITERATIONS):
            if size.max() < len(values) * tolerance**2:
                return weights
            product = times(direction)
            step = size / (direction * product).sum(axis=0)
            weights, residual = weights + step * direction, residual - step * product
            eased = precondition(residual)
            before, size = size, (residual * eased).sum(axis=0)
            direction = eased + size / before * direction
        raise RuntimeError(f"The regression did not converge in {_MOST_ITERATIONS} iterations.")

    def _preconditioner(self, noise: Array, used: Array) -> Callable[[Array], Array]:
        """The inverse of a diagonal plus the smoothest shared part, by Woodbury's identity."""
        own = self.own_rows @ (self.own_variance - 1)
        scale, smooth = used / (noise + self.strengths**2 + own), self._smooth
        inner = np.array(
            [np.linalg.inv(np.eye(_RANK) + (smooth.T * one) @ smooth) for one in scale.T]
        )

        def precondition(residual: Array) -> Array:
            first = scale * residual
            return first - scale * (smooth @ np.einsum("fab,bf->af", inner, smooth.T @ first))

        return precondition

    @cached_property
    def _smooth(self) -> Array:
        """Nystrom's root of the evidence's shared covariance, of low rank."""
        probes = np.random.default_rng(0).normal(size=(len(self.system), _RANK))
        probes /= np.sqrt(1 + self.strengths**2)
        none = 0 * self.own_variance[:, :1]
        images = np.hstack(
            [self.slopes @ self._shift(some, none) for some in np.hsplit(probes, _RANK // 50)]
        )
        values, vectors = np.linalg.eigh(probes.T @ images)
        return images @ vectors / np.sqrt(values)

    def _reweight(self, weights: Array) -> Array:
        """Student's tails: a surprise is put down to the data or to the pair, or to both."""
        residuals = self.noise[self.system] * weights
        misfits = np.zeros(self.noise.shape)
        np.add.at(misfits, self.system, residuals**2)
        counts = np.bincount(self.system, minlength=len(misfits))[:, None] / 2
        tails = np.array([[one.tails] for one in self.observed])
        self.noise = np.maximum((tails + misfits) / (tails + counts), 1)
        pulls, _ = self._pulls(weights)
        own = self.own_variance**2 * (pulls * (self.process.own @ pulls)).sum(axis=1)
        self.own_variance = np.maximum((_OWN_TAILS + own) / (_OWN_TAILS + _OWN_COUNT), 1)
        return residuals / self.noise[self.system]

    def _solution(self, weights: Array, fit: int) -> Solution:
        whole, n = self.process, len(self.process.pairs) * COEFFICIENTS
        c = self.mean + self._shift(weights[:, [fit]], self.own_variance[:, [fit]])[:, 0]
        pairs, triples = self._pulls(weights[:, [fit]])
        even, odd = ((one.swapaxes(1, 2) @ pairs)[..., 0] for one in whole.loadings[1:3])
        return Solution(
            corrections=c[:n].reshape(-1, COEFFICIENTS),
            ternary=c[n:].reshape(-1, 3),
            even=even,
            odd=odd,
            ternary_weights=(triples[:, 0] * whole.amplitudes).reshape(-1, 3),
            own_variance=self.own_variance[:, fit],
            observed={
                one.key: Evidence(
                    one.evidence.slopes / noise**0.5, one.evidence.values / noise**0.5
                )
                for one, noise, used in zip(
                    self.observed, self.noise[:, fit], self.used[:, fit], strict=True
                )
                if used
            },
        )
