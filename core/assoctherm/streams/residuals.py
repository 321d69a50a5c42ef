"""How far measurements lie from a base model plus `sdk.series`, and the slopes of that.

ln gamma is linear in the series' coefficients, so all but VLE and cloud points are linear too.
Residuals are in units of a measurement's usual scatter.
"""

from collections.abc import Callable
from functools import cached_property
from typing import TypeAlias

import attrs
import numpy as np

from assoctherm import sdk
from assoctherm.fitting.objective.end_points import end_points_of
from assoctherm.fitting.objective.measurements import solutes
from assoctherm.sdk import Array, Dataset, R, series

Residuals: TypeAlias = Callable[[Array], tuple[Array, Array]]
"""From the coefficients to the residuals (m,) and their slopes (m, coefficients)."""

# The usual scatter within one set: of ln P, of x and y at 0.5, of HE, and of ln activity.
_LN_P, _X, _Y = 0.004, 0.001, 0.01
_HE, _HE_SHARE = 5.0, 0.01
_LN_ACTIVITY, _LN_ACTIVITY_SHARE = 0.03, 0.02
_TIE_LINE_X, _TIE_LINE_TRACE = 0.01, 0.0005
# ln(x1/x2) of the liquids that are tried against a measured one.
_TRIALS = 2.2 * np.sinh(np.linspace(-2.9, 2.9, 120))
_STEP = 1e-6


@attrs.frozen(eq=False, slots=False)
class Liquid:
    """The components of some measurements, with the model that the series is added to."""

    components: tuple[sdk.Component, ...]
    base: Callable[[Array, Array], Array]
    """ln gamma."""
    gas: sdk.VaporModel

    @cached_property
    def size(self) -> Array:
        """The molecules' sizes in the series."""
        return np.array([sdk.molecular_size(component) for component in self.components])

    def base_ge_rt(self, T: Array, x: Array) -> Array:
        """GE/RT of the base."""
        return (x * self.base(T, x)).sum(axis=0)

    def at(self, T: Array, x: Array) -> tuple[Array, Array]:
        """ln gamma of the base, (n, m), and its slopes in the coefficients."""
        return self.base(T, x), series.slopes(self.size, T, x)


def residuals_of(liquid: Liquid, data: Dataset) -> Residuals:
    """The residuals of a set whose components are the liquid's, in its order."""
    if data.kind == "vle":
        return BubblePoints.of(liquid, data)
    if data.kind == "lle":
        return (
            CloudPoints.of(liquid, data) if len(data.components) == 2 else _tie_lines(liquid, data)
        )
    return _enthalpy(liquid, data) if data.kind == "he" else _infinite_dilution(liquid, data)


def _linear(offset: Array, slopes: Array, scatter: Array | float) -> Residuals:
    offset, slopes = offset / scatter, (slopes.T / scatter).T
    return lambda c: (offset + slopes @ c, slopes)


def _enthalpy(liquid: Liquid, data: Dataset) -> Residuals:
    assert data.HE is not None
    T, x = data.T, data.x.T
    (cold, cold_slopes), (hot, hot_slopes) = (liquid.at(T * (1 + s), x) for s in (-_STEP, _STEP))
    weights = x * R * T / (2 * _STEP)
    return _linear(
        (weights * (cold - hot)).sum(axis=0) - data.HE,
        np.einsum("im,imk->mk", weights, cold_slopes - hot_slopes),
        _HE + _HE_SHARE * np.abs(data.HE).max(),
    )


def _infinite_dilution(liquid: Liquid, data: Dataset) -> Residuals:
    assert data.gamma_inf is not None
    solute, measured = (solutes(data), np.arange(len(data))), np.log(data.gamma_inf)
    base, slopes = liquid.at(data.T, data.x.T)
    scatter = _LN_ACTIVITY + _LN_ACTIVITY_SHARE * np.abs(measured)
    return _linear(base[solute] - measured, slopes[solute], scatter)


def _tie_lines(liquid: Liquid, data: Dataset) -> Residuals:
    """Each component's activity is the same in both liquids. A trace counts for little."""
    assert data.x_II is not None
    whole = ~np.isnan(data.x + data.x_II).any(axis=1)
    T, x = data.T[whole], np.array([data.x[whole].T, data.x_II[whole].T])
    (base_I, slopes_I), (base_II, slopes_II) = liquid.at(T, x[0]), liquid.at(T, x[1])
    present, x = (x > 0).any(axis=0), np.maximum(x, _TIE_LINE_TRACE / 5)
    offset = np.log(x[0] / x[1]) + base_I - base_II
    of_x = ((_TIE_LINE_X**2 * x * (1 - x) + _TIE_LINE_TRACE**2) / x**2).sum(axis=0)
    scatter = np.sqrt(of_x + (_LN_ACTIVITY * np.abs(x[0] - x[1]).max(axis=0)) ** 2)
    return _linear(offset[present], (slopes_I - slopes_II)[present], scatter[present])


@attrs.frozen(eq=False)
class BubblePoints:
    """Bubble pressure and vapour at the measured T and x, with the set's own end points."""

    gas: sdk.VaporModel
    data: Dataset
    ln_Psat: Array
    base: Array
    slopes: Array
    pressure_errors: Array
    """Shape (n,): how wrong each ln Psat may be for this set."""

    @classmethod
    def of(cls, liquid: Liquid, data: Dataset) -> "BubblePoints":
        curves = [component.require("vapor_pressure") for component in liquid.components]
        errors = np.hypot([curve.relative_error(data.T).mean() for curve in curves], _LN_P)
        ln_scale = end_points_of(data, liquid.components, use=True).ln_scale
        mixed = data.x.max(axis=1) < 1
        data = data if mixed.all() or not mixed.any() else data.select(mixed)
        ln_Psat = np.array([curve.ln(data.T) for curve in curves])
        ln_Psat += ln_scale[mixed | ~mixed.any()].T
        errors = np.where(ln_scale.any(axis=0), _LN_P / 2, errors)
        base, slopes = liquid.at(data.T, data.x.T)
        if not liquid.gas.has_closed_form():
            # It hardly depends on y, so the base's will do.
            assert data.P is not None
            partial = data.x.T * np.exp(base + ln_Psat)
            ln_Psat += liquid.gas.ln_departure(data.T, data.P, partial / partial.sum(0), ln_Psat)
        return cls(liquid.gas, data, ln_Psat, base, slopes, errors)

    def __call__(self, c: Array) -> tuple[Array, Array]:
        r, in_ln_gamma = self._with_slopes_in_ln_gamma(c)
        return r, np.einsum("irm,imk->rmk", in_ln_gamma, self.slopes).reshape(len(r), -1)

    def shared_errors(self, c: Array) -> Array:
        """What each vapour pressure's error adds to the residuals, shape (m, n)."""
        slopes = self._with_slopes_in_ln_gamma(c)[1]
        return slopes.reshape(len(slopes), -1).T * self.pressure_errors

    def _with_slopes_in_ln_gamma(self, c: Array) -> tuple[Array, Array]:
        """The residuals, and their slopes of shape (n, quantities, m)."""
        data, x = self.data, self.data.x.T
        assert data.P is not None
        n = len(x)
        nudges = np.exp(_STEP * np.eye(n, n + 1))[:, :, None]
        activity = (x * np.exp(self.base + self.slopes @ c))[:, None] * nudges
        partial = self.gas.partial_pressures(
            np.tile(data.T, n + 1), np.tile(self.ln_Psat, n + 1), activity.reshape(n, -1)
        ).reshape(activity.shape)
        P = partial.sum(axis=0)
        found = [np.log(P / data.P) / self._pressure_scatter()]
        if data.y is not None:
            y = data.y.T[:, None]
            scatter = _Y * (0.2 + 2 * np.sqrt(np.abs(y * (1 - y)))) * np.sqrt(n / (n - 1))
            found += list(np.nan_to_num((partial / P - y) / scatter))
        r = np.array(found).transpose(1, 0, 2)
        return r[-1].ravel(), (r[:-1] - r[-1]) / _STEP

    def _pressure_scatter(self) -> Array:
        """With what an error in x adds, where the bubble curve is steep."""
        x = self.data.x.T
        volatility = np.exp(self.base + self.ln_Psat)
        volatility /= (x * volatility).sum(axis=0)
        steepness = (x * (volatility - 1) ** 2).sum(axis=0)
        return np.sqrt(_LN_P**2 + 4 * _X**2 * np.minimum(steepness, 1e3))


@attrs.frozen(eq=False)
class CloudPoints:
    """A binary's saturated liquids, each on its own, so that one measured liquid is enough.

    The residual is the least tangent-plane distance of any other liquid, over the square of its
    distance in x: zero on the binodal, negative inside the gap and positive outside.
    """

    offset: Array
    """Shape (m, trials)."""
    slopes: Array
    scatter: Array

    @classmethod
    def of(cls, liquid: Liquid, data: Dataset) -> "CloudPoints":
        """Those of a set of any kind: `x`, and `x_II` if it has that."""
        x1 = np.concatenate([z[:, 0] for z in (data.x, data.x_II) if z is not None])
        kept = (x1 > 0) & (x1 < 1)
        return cls.at(liquid, np.resize(data.T, len(x1))[kept], x1[kept])

    @classmethod
    def at(cls, liquid: Liquid, T: Array, x1: Array) -> "CloudPoints":
        """Those of liquids with these temperatures and fractions of the first component."""
        x, trial = np.array([x1, 1 - x1]), 1 / (1 + np.exp([-_TRIALS, _TRIALS]))
        distinct, which = np.unique(T, return_inverse=True)
        tried = np.tile(trial, len(distinct))
        base, slopes = liquid.at(distinct.repeat(len(_TRIALS)), tried)
        shape = (len(distinct), len(_TRIALS))
        gibbs = (tried * (np.log(tried) + base)).sum(axis=0).reshape(shape)
        gibbs_slopes = np.einsum("im,imk->mk", tried, slopes).reshape(*shape, slopes.shape[-1])
        base, slopes = liquid.at(T, x)
        squared = (trial[0] - x1[:, None]) ** 2
        apart = np.abs(_TRIALS - np.log(x1 / (1 - x1))[:, None]) > 0.01
        squared = np.where(apart, squared, 1)
        offset = np.where(apart, gibbs[which] - (np.log(x) + base).T @ trial, 1e6) / squared
        slopes = (gibbs_slopes[which] - np.einsum("imk,it->mtk", slopes, trial)) / squared[
            ..., None
        ]
        scatter = _LN_ACTIVITY + _LN_ACTIVITY_SHARE * np.abs(np.log(4 * x.prod(axis=0)))
        return cls(offset, slopes, scatter / 2)

    def __call__(self, c: Array) -> tuple[Array, Array]:
        distance = self.offset + self.slopes @ c
        least = np.arange(len(distance)), distance.argmin(axis=1)
        return distance[least] / self.scatter, self.slopes[least] / self.scatter[:, None]
