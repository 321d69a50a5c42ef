"""A pair of any model, written as a correction to the base."""

from collections.abc import Callable
from typing import Any, TypeAlias

import numpy as np

from assoctherm import sdk
from assoctherm.equilibrium import Mixture
from assoctherm.fitting.objective.splits import Positions
from assoctherm.sdk import Array, series
from assoctherm.streams.inputs import GivenPair
from assoctherm.streams.residuals import Liquid

Gibbs: TypeAlias = Callable[[Array, Array], Array]
"""A binary's GE/RT."""

_WIDE = (230.0, 500.0)
_ORDERS_IN_X = (16, 32, 64, 128)
_NEGLIGIBLE = 1e-7
# In ln gamma.
_NOTICEABLE = 0.02


def edge_of(mixture: Mixture, at: Positions) -> Gibbs:
    """The GE/RT of two of a mixture's components alone."""

    def ge_rt(T: Array, x: Array) -> Array:
        whole = np.zeros((len(mixture.components), len(T)))
        whole[list(at)] = x
        return mixture.system.ge_rt(T, None, whole)

    return ge_rt


def pair_mixture(mixture: Mixture, at: Positions) -> Mixture:
    """Two of a stream's components alone. `at` rises."""
    if len(mixture.components) == 2:
        return mixture
    members = [mixture.components[i] for i in at]
    solvents = mixture.definition.solvents
    i, j = map(solvents.index, members)
    spec, values = mixture.definition.spec, dict[str, Any](mixture.definition.values)
    if "terms" in values:
        # Before they are copied, which for all of a large stream's would take most of the time.
        values["terms"] = [{**one, "at": [0, 1]} for one in values["terms"] if one["at"] == [i, j]]
    for name, value in spec.public(values).items():
        parameter = spec.parameters[name]
        if parameter.shape == "pair":
            value = [[value[a][b] for b in (i, j)] for a in (i, j)]
        elif parameter.shape == "component" or parameter.by_component:
            value = [value[i], value[j]]
        values[name] = value
    return Mixture(members, mixture.model, parameters=values, vapor=mixture.vapor, gases=[])


def copied(liquid: Liquid, given: GivenPair) -> tuple[Array, list[str]]:
    """The correction, as long as it must be to give the pair back, and any warning."""
    own = edge_of(given.mixture, given.at)
    name = f"{given.mixture.model} for {' + '.join(c.name for c in liquid.components)}"

    def difference(T: Array, x: Array) -> Array:
        return own(T, x) - liquid.base_ge_rt(T, x)

    low, high = (given.record and given.record.T_range) or (290.0, 330.0)
    # An equation of state has no liquid near a critical point, and a long series in T does not
    # extrapolate. So it gets a short one around its data.
    ranges = [((min(_WIDE[0], low - 30), max(_WIDE[1], high + 30)), 11), ((low - 20, high + 20), 4)]
    for T_range, order_in_T in ranges[given.mixture.vapor is None :]:
        for order in _ORDERS_IN_X:
            c = series.expand(difference, liquid.size, (order, order_in_T), T_range)
            sizes = np.abs(c) @ np.abs(np.log(np.array(T_range) / series.T0)).max() ** np.arange(
                order_in_T
            )
            if not sizes[-2:].max() > _NEGLIGIBLE:
                break
        if np.isfinite(c).all():
            c = c[: 1 + np.flatnonzero(sizes > _NEGLIGIBLE).max(initial=0)]
            return c, _warnings(name, liquid, difference, c, (low, high))
    raise sdk.ScopeError(f"{name} has no liquid somewhere from {low - 20:g} to {high + 20:g} K.")


def _warnings(
    name: str, liquid: Liquid, difference: Gibbs, c: Array, T_range: tuple[float, float]
) -> list[str]:
    x = np.tile(1 / (1 + np.exp(np.outer([1, -1], np.linspace(-7, 7, 15)))), 2)
    T = np.repeat(T_range, 15).astype(float)
    found = (x * series.Series(liquid.size, {(0, 1): c}).ln_gamma(T, x)).sum(axis=0)
    worst = np.abs((found - difference(T, x)) / x.prod(axis=0)).max()
    if worst < _NOTICEABLE:
        return []
    return [f"The stream follows {name} only within {worst:.2g} in ln gamma; dilute states suffer."]
