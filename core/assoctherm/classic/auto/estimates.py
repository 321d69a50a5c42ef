"""A pair from the group methods alone: their mean, with their disagreement as its error."""

import contextlib
import math
from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np

from assoctherm import sdk
from assoctherm.classic import unifac, unifac_groups
from assoctherm.classic.auto.nearest_groups import nearest_groups
from assoctherm.classic.regrouping import groups_in
from assoctherm.sdk import Array, series

BASE = unifac.UnifacDortmund2
"""Its table has no gaps, so a pair's base does not depend on what else is in the mixture."""
_AVERAGED = (unifac.UnifacDortmund, unifac.UnifacNist)
_OTHERS = (*_AVERAGED, unifac.Unifac, unifac.UnifacLyngby, unifac.UnifacLle)
# In ln gamma. A few entries of the tables give tens, as for pyridines with cycloalkanes.
_ASTRAY = 3.5


def base_groups(component: sdk.Component) -> tuple[dict[str, int], bool]:
    """Its groups in the base, if any, and whether they are only the nearest."""
    if groups := groups_in(BASE.name, component):
        return groups, False
    structure = component.structure
    if structure is None or _is_ionic(structure):
        return {}, True
    return nearest_groups(structure), True


def _is_ionic(molecule: sdk.Structure) -> bool:
    """Whether it is charged, or falls into several pieces as a salt does."""
    charge = sum(atom.charge for atom in molecule.atoms)
    return charge != 0 or len(molecule.atoms) - len(molecule.bonds) + len(molecule.rings) > 1


def built(
    model: type[unifac.Unifac], groups: unifac_groups.Groups, table: Mapping[str, Any]
) -> unifac.Unifac:
    """A UNIFAC with nothing in place of its tables' values."""
    none = np.full(len(groups), np.nan)
    return model(groups=groups, table=table, interactions={}, q_residual=none, r_combinatorial=none)


def base_of(components: Sequence[sdk.Component]) -> unifac.Unifac:
    """The base model of components that all have groups."""
    groups = [base_groups(component)[0] for component in components]
    return built(BASE, groups, unifac_groups.published(BASE.name, groups))


def estimate(components: Sequence[sdk.Component]) -> sdk.GroupEstimate | None:
    """What each method says of two components; None if one of them has no groups."""
    first, second = components
    (groups_1, rough_1), (groups_2, rough_2) = base_groups(first), base_groups(second)
    if not groups_1 or not groups_2:
        return None
    size = np.array([sdk.molecular_size(first), sdk.molecular_size(second)])

    def expanded(model: type[unifac.Unifac], groups: unifac_groups.Groups) -> Array:
        return series.expand(
            built(model, groups, unifac_groups.published(model.name, groups)).ge_rt, size
        )

    base, others = expanded(BASE, [groups_1, groups_2]), {}
    for model in _OTHERS:
        groups = [groups_in(model.name, component) for component in components]
        # A pair of groups that the table lacks is a KeyError.
        with contextlib.suppress(KeyError), np.errstate(all="ignore"):
            if all(groups) and np.isfinite(found := expanded(model, groups)).all():
                others[model.name] = found - base
    return sdk.GroupEstimate(
        components=(first, second),
        base=base,
        others=others,
        mean=_mean(others),
        rough=(rough_1, rough_2),
    )


def _mean(others: Mapping[str, Array]) -> Array:
    """Of the three modified UNIFACs, without one that lacks the pair or has gone astray."""
    zero = np.zeros(series.SHAPE)
    found = np.array([zero, *(others[m.name] for m in _AVERAGED if m.name in others)])
    middle = np.median(found, axis=0) if len(found) > 2 else zero
    distance = series.magnitude(found - middle)
    return found[distance <= max(_ASTRAY, distance.min())].mean(axis=0)


def described(pair: sdk.GroupEstimate) -> sdk.PairDescription:
    """The methods' mean, which is the less sure the more they differ."""
    names = [model.name for model in _AVERAGED if model.name in pair.others]
    apart = {
        name: min(float(series.magnitude(one - pair.mean)), _ASTRAY)
        for name, one in {BASE.name: 0 * pair.mean, **pair.others}.items()
    }
    whole = pair.base + pair.mean
    # In units of the usual errors. The weights were fitted to the errors of 2,500 measured pairs.
    scale = math.hypot(
        0.35,
        *(2.2 * apart[name] for name in (BASE.name, *names)),
        1.1 * apart.get(unifac.Unifac.name, 0),
        0.33 * float(series.magnitude(whole)),
        1.1 * (unifac.UnifacDortmund.name not in names),
        3.0 * any(pair.rough),
    )
    return sdk.PairDescription(
        correction=pair.mean,
        covariance=scale**2 * series.USUAL_ERRORS + series.laboratory_errors(whole),
        origin="predicted",
        sources=(BASE.name, *names),
        rough=any(pair.rough),
    )
