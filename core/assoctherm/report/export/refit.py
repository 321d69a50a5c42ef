"""Fit NRTL, UNIQUAC or Wilson to another model, one pair of components at a time."""

import itertools
from typing import Any

import attrs
import numpy as np

from assoctherm import sdk
from assoctherm.equilibrium import Mixture
from assoctherm.sdk import Array

# What each residual weighs against one in ln P. HE/RT is the slope of GE/RT in ln T.
_Y_WEIGHT, _GAMMA_WEIGHT, _ENTHALPY_WEIGHT = 1.0, 0.05, 0.05
_SPLIT_WEIGHTS = (3.0, 100.0)
_LEAST_SLOPE = 0.02
_STARTS = ((0.2, 0.2), (1.5, 1.5), (2.0, -0.3), (-0.3, 2.0), (-0.7, -0.7), (5.0, 1.0), (1.0, 5.0))
_TEMPERATURES = 5
_X = (1 - np.cos(np.linspace(0, np.pi, 42)[1:-1])) / 2


def refit(
    source: Mixture, model: str, T_range: tuple[float, float], *, temperature_terms: bool
) -> Mixture:
    """The model with the parameters that best give the source's P, y, gamma and HE.

    It is kept from predicting two liquids at temperatures where the source has one.
    """
    n = len(source.components)
    found = {name: np.zeros((n, n)) for name in ("a", "a_T", "alpha")}
    for i, j in itertools.combinations(range(n), 2):
        pair = _Pair.of(source, (i, j), model, T_range, temperature_terms)
        for name, value in pair.fitted().items():
            found[name][np.ix_([i, j], [i, j])] = value
    if model != "nrtl":
        del found["alpha"]
    own_vapor: dict[str, Any] = {}
    if vapor := source.definition.vapor:
        own_vapor["vapor_parameters"] = vapor.public(source.definition.vapor_values)
    parameters = {name: value.tolist() for name, value in found.items()}
    return Mixture(source.components, model, parameters=parameters, vapor=source.vapor, **own_vapor)


@attrs.frozen(kw_only=True, eq=False)
class _Pair:
    """The source on a grid of one binary. Arrays have states last."""

    blank: Mixture
    T: Array
    x: Array
    ln_gamma: Array
    he_rt: Array
    y: Array
    one_liquid: Array
    temperature_terms: bool

    @classmethod
    def of(
        cls,
        source: Mixture,
        pair: tuple[int, int],
        model: str,
        T_range: tuple[float, float],
        temperature_terms: bool,
    ) -> "_Pair":
        components = [source.components[i] for i in pair]
        T = np.repeat(np.linspace(*T_range, _TEMPERATURES), len(_X))
        x = np.tile([_X, 1 - _X], _TEMPERATURES)
        whole = np.zeros((len(source.components), len(T)))
        whole[list(pair)] = x
        with np.errstate(all="ignore"):
            ln_gamma = source.system.ln_gamma(T, None, whole)[list(pair)]
            he_rt = source.system.he_rt(T, None, whole)
        if not (np.isfinite(ln_gamma).all() and np.isfinite(he_rt).all()):
            raise sdk.ScopeError(
                f"{source.model} gives no liquid somewhere from {T_range[0]:g} to "
                f"{T_range[1]:g} K. Choose a narrower range."
            )
        ln_Psat = [c.vapor_pressure.ln(T) if c.vapor_pressure else 0 * T for c in components]
        partial = x * np.exp(ln_gamma + ln_Psat)
        return cls(
            blank=Mixture(components, model, parameters={"a": [[0, 0], [0, 0]]}, vapor="ideal"),
            T=T,
            x=x,
            ln_gamma=ln_gamma,
            he_rt=he_rt,
            y=partial / partial.sum(axis=0),
            one_liquid=_activity_slopes(ln_gamma).min(axis=1) > 0,
            temperature_terms=temperature_terms,
        )

    def fitted(self) -> dict[str, Array]:
        """The best of several starts."""
        from scipy.optimize import least_squares

        extra = [(0.0, -20.0, 20.0)] * 2 * self.temperature_terms
        extra += [(0.35, 0.1, 0.8)] * (self.blank.model == "nrtl")
        _, low, high = np.array([(0, -6.0, 15.0)] * 2 + extra).T

        def solved(first: Any, split_weight: float) -> Any:
            options = {"bounds": (low, high), "args": (split_weight,), "max_nfev": 150}
            with np.errstate(all="ignore"):
                return least_squares(self._residuals, first, **options)

        # A gentle barrier lets the search move; a steep one then makes sure.
        gentle, steep = _SPLIT_WEIGHTS
        results = (solved([*start, *(entry[0] for entry in extra)], gentle) for start in _STARTS)
        return self._values(solved(min(results, key=lambda result: result.cost).x, steep).x)

    def _values(self, numbers: Array) -> dict[str, Array]:
        """From each energy over RT at the middle T, and the part of it that T does not change."""
        slopes = numbers[2:4] if self.temperature_terms else np.zeros(2)
        pairs = {"a": (numbers[:2] - slopes) * self.T.mean(), "a_T": slopes}
        if self.blank.model == "nrtl":
            pairs["alpha"] = numbers[[-1, -1]]
        return {name: np.array([[0, ij], [ji, 0]]) for name, (ij, ji) in pairs.items()}

    def _residuals(self, numbers: Array, split_weight: float) -> Array:
        values = {**self.blank.definition.values, **self._values(numbers)}
        system = self.blank.with_values(values).system
        ln_gamma = system.ln_gamma(self.T, None, self.x)
        error = np.clip(ln_gamma - self.ln_gamma, -50, 50)
        partial = self.y * np.exp(error)
        total = partial.sum(axis=0)
        too_flat = np.maximum(self._least_slopes() - _activity_slopes(ln_gamma), 0)
        parts = [
            np.log(total),
            _Y_WEIGHT * (partial[0] / total - self.y[0]),
            _GAMMA_WEIGHT * error.ravel(),
            split_weight * too_flat[self.one_liquid].ravel(),
        ]
        if self.temperature_terms:
            parts.append(_ENTHALPY_WEIGHT * (system.he_rt(self.T, None, self.x) - self.he_rt))
            # Slopes that cancel each other fit hardly better, and extrapolate badly.
            parts.append(0.003 * numbers[2:4])
        return np.nan_to_num(np.concatenate(parts), nan=1e3, posinf=1e3, neginf=-1e3)

    def _least_slopes(self) -> Array:
        return np.minimum(_activity_slopes(self.ln_gamma), _LEAST_SLOPE)


def _activity_slopes(ln_gamma: Array) -> Array:
    """The thermodynamic factor, negative in an unstable liquid: a row for each temperature."""
    ratio = (ln_gamma[0] - ln_gamma[1]).reshape(_TEMPERATURES, -1)
    return 1 + np.diff(ratio) / np.diff(np.log(_X / (1 - _X)))
