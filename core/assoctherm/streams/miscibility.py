"""A binary's VLE and HE, read in the light of whether it has one liquid or two."""

from collections.abc import Sequence

import numpy as np

from assoctherm.sdk import Array, Dataset
from assoctherm.streams.evidence import evidence_of, raised
from assoctherm.streams.residuals import CloudPoints, Liquid

# In `CloudPoints`' residuals: how far inside the gap a point must be to count as two liquids,
# and how far outside it a point of one liquid is put.
_INSIDE, _OUTSIDE = -4.0, 0.5
# The chi-square that one liquid may cost, before the measured liquids are taken to have been two.
_AFFORDABLE, _NEGLIGIBLE = 16.0, 2.0
_ROOM = 290.0
_MOST_POINTS = 60
# K. Cloud points say too little about the gap further away.
_REACH = 25.0


def outside_the_gap(
    liquid: Liquid, sets: Sequence[Dataset], mean: Array, covariance: Array
) -> list[Dataset]:
    """The sets without the VLE and HE points that their LLE shows to be overall compositions."""
    split = [one for one in sets if one.kind == "lle"]
    if not split or not any(one.kind in ("vle", "he") for one in sets):
        return list(sets)
    c, _ = evidence_of(liquid, split, mean, covariance).update(mean, covariance)
    measured, found = np.concatenate([one.T for one in split]), []
    for one in sets:
        kept = np.ones(len(one), bool)
        if one.kind in ("vle", "he"):
            near = np.abs(one.T[:, None] - measured).min(axis=1) < _REACH
            if (asked := near & (one.x.min(axis=1) > 0)).any():
                kept[asked] = CloudPoints.at(liquid, one.T[asked], one.x[asked, 0])(c)[0] > _INSIDE
        if kept.any():
            found.append(one if kept.all() else one.select(kept))
    return found


def as_one_liquid(liquid: Liquid, sets: Sequence[Dataset], c: Array, covariance: Array) -> Array:
    """The nearest coefficients with which no liquid of the VLE and HE sets splits.

    Those liquids are also kept whole at room temperature, if that costs next to nothing.
    Temperatures near measured LLE do not count. If nothing near will do, nothing changes.
    """
    single = [one for one in sets if one.kind in ("vle", "he")]
    if not single:
        return c
    T, x1 = (np.concatenate(z) for z in zip(*((d.T, d.x[:, 0]) for d in single), strict=True))
    # An isobar's temperatures are rounded, so that its points share their trial liquids.
    measured = np.column_stack([5 * np.floor(T / 5), x1])[(x1 > 0.1) & (x1 < 0.9)]
    at_room = np.column_stack([np.full(len(measured), _ROOM), measured[:, 1]])
    for states, cost in ((measured, _AFFORDABLE), (np.vstack([measured, at_room]), _NEGLIGIBLE)):
        for split in (one.T for one in sets if one.kind == "lle"):
            is_near = (states[:, 0] > split.min() - _REACH) & (states[:, 0] < split.max() + _REACH)
            states = states[~is_near]
        if len(states := np.unique(states.round(2), axis=0)):
            points = CloudPoints.at(liquid, *states[:: 1 + len(states) // _MOST_POINTS].T)
            c = _stable(points, c, covariance, cost)
    return c


def _stable(points: CloudPoints, c: Array, covariance: Array, cost: float) -> Array:
    moved = c
    for _ in range(30):
        r, slopes = points(moved)
        if (moved - c) @ np.linalg.solve(covariance, moved - c) > cost:
            break
        if r.min() >= 0:
            return moved
        moved = raised(moved, covariance, slopes[r.argmin()], _OUTSIDE - r.min())
    return c
