"""A binary's measured split as one gap.

Cloud points fix the two ends of a gap and say nothing of GE between them. A flexible series may
sag there, which makes a false stable liquid between two gaps.
"""

from collections.abc import Sequence

import numpy as np

from assoctherm.sdk import Array, Dataset
from assoctherm.streams.evidence import raised
from assoctherm.streams.residuals import Liquid

_LOGITS = 2.2 * np.sinh(np.linspace(-2.6, 2.6, 140))
_X = 1 / (1 + np.exp([-_LOGITS, _LOGITS]))
_TEMPERATURES, _ROUNDS = 7, 40
# How far above the common tangent a false liquid is put: G/RT over (x - x_I)(x_II - x).
_CLEARANCE = 0.03


def as_one_gap(liquid: Liquid, sets: Sequence[Dataset], c: Array, covariance: Array) -> Array:
    """The nearest coefficients with at most one gap, wherever the sets have LLE."""
    measured = [T for one in sets if one.kind == "lle" for T in one.T]
    if not measured:
        return c
    T = np.unique(np.linspace(min(measured), max(measured), _TEMPERATURES))
    x = np.tile(_X, len(T))
    base, slopes = liquid.at(T.repeat(len(_LOGITS)), x)
    gibbs = (x * (np.log(x) + base)).sum(axis=0).reshape(len(T), -1)
    slopes = np.einsum("im,imk->mk", x, slopes).reshape(*gibbs.shape, -1)
    moved = c
    for _ in range(_ROUNDS):
        sags = [_sag(one + own @ moved, own) for one, own in zip(gibbs, slopes, strict=True)]
        if not (found := [sag for sag in sags if sag]):
            return moved
        height, slope = min(found, key=lambda sag: sag[0])
        moved = raised(moved, covariance, slope, _CLEARANCE - height)
    return c


def _sag(gibbs: Array, slopes: Array) -> tuple[float, Array] | None:
    """If there are several gaps: the least height over the chord across all, and its slopes."""
    stable = _lower_hull(gibbs)
    before = np.flatnonzero(np.diff(stable) > 1)
    if len(before) < 2:
        return None
    first, *between, last = stable[before[0] : before[-1] + 2]
    x = _X[0]
    share = ((x[between] - x[first]) / (x[last] - x[first]))[:, None]
    both = np.column_stack([gibbs, slopes])
    heights = both[between] - (1 - share) * both[first] - share * both[last]
    heights /= share * (1 - share) * (x[last] - x[first]) ** 2
    least = heights[heights[:, 0].argmin()]
    return float(least[0]), least[1:]


def _lower_hull(gibbs: Array) -> Array:
    """The indices of the stable liquids."""
    kept = np.arange(len(gibbs))
    while (above := np.diff(np.diff(gibbs[kept]) / np.diff(_X[0, kept])) < 0).any():
        kept = np.delete(kept, 1 + np.flatnonzero(above))
    return kept
