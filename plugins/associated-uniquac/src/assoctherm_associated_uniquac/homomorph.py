"""An alcohol's association constant, from its vapour pressure and its homomorph's."""

import functools
import math
from collections.abc import Sequence
from typing import Literal

import attrs
import numpy as np

from assoctherm import sdk
from assoctherm.sdk import Array
from assoctherm_associated_uniquac import printed
from assoctherm_associated_uniquac.equilibrium import SOURCE, unbonded

_POINTS = 50
_USUAL_PRESSURES = (1e3, 200e3)
_HIGHEST_REDUCED_T = 0.98
# In K. A narrower range does not tell A0 from B0 well, and one under _LEAST_RANGE not at all.
_USUAL_RANGE, _LEAST_RANGE = 70.0, 10.0
_POOR_PERCENT = 5.0


def hydroxyl(component: sdk.Component) -> int | None:
    """The oxygen of an alcohol or phenol that has no other donor of hydrogen bonds."""
    molecule = component.structure
    if molecule is None or len(molecule.donors) != 1:
        return None
    return molecule.donors[0] if molecule.count("alcohol") or molecule.count("phenol") else None


@attrs.frozen(kw_only=True)
class HomomorphFit(sdk.PureFitter):
    """A0 and B0 of an alcohol's chains, from its vapour pressure and its homomorph's.

    P_alcohol = w*^2 exp(1 - w*) P_homomorph, where w* follows from ln K = A0 + B0/T.

    Options:
        homomorph: The inert compound to compare with. By default, CH3 in place of OH.
        T_min, T_max: The range to fit, in K. By default that of Table 1; for other alcohols,
            where they boil at 1 to 200 kPa, below the homomorph's critical point.
        deviation: Minimise the mean relative deviation in P, which reproduces Table 1, or the
            mean absolute one, as Eq 73 is printed.
    """

    name = "homomorph"
    source = SOURCE

    homomorph: str | sdk.Component | None = None
    T_min: float | None = None
    T_max: float | None = None
    deviation: Literal["relative", "absolute"] = "relative"

    def fit(self, context: sdk.Context, data: Sequence[sdk.Dataset]) -> sdk.PureFit:
        if len(context.components) != 1:
            raise sdk.InputError("The homomorph fit takes one alcohol at a time.")
        if data:
            raise sdk.InputError(
                "The homomorph fit takes no data sets: it uses the components' vapour pressures. "
                "For your own, pass assoctherm.component(name, vapor_pressure=...)."
            )
        return self.of(context.components[0], context)

    def of(self, alcohol: sdk.Component, context: sdk.Context) -> sdk.PureFit:
        """The fit for one alcohol."""
        homomorph = self._homomorph_of(alcohol, context)
        T_min, T_max = self._range(alcohol, homomorph)
        A0, B0, percent = _regress(alcohol, homomorph, T_min, T_max, self.deviation)
        notes = [f"The homomorph is {homomorph.name}, from {T_min:.0f} to {T_max:.0f} K."]
        if percent > _POOR_PERCENT:
            notes.append(f"The fit misses P by {percent:.0f} %, so the constants are doubtful.")
        return sdk.PureFit(
            parameters={"A0": A0, "B0": B0},
            units={"B0": "K"},
            deviations={"P_percent": percent},
            notes=tuple(notes),
        )

    def _homomorph_of(self, alcohol: sdk.Component, context: sdk.Context) -> sdk.Component:
        if isinstance(self.homomorph, sdk.Component):
            return self.homomorph
        if self.homomorph is not None:
            return context.component(self.homomorph)
        molecule, oxygen = alcohol.require("structure"), hydroxyl(alcohol)
        if oxygen is None:
            raise sdk.ScopeError(
                f"{alcohol.name} is not an alcohol with one hydroxyl group, so it has no "
                "homomorph of its own. Name one with the option homomorph."
            )
        try:
            found = context.component(molecule.with_atom(oxygen, "C", 3))
        except sdk.ComponentError:
            found = None
        if found is None or found.vapor_pressure is None:
            raise sdk.ComponentError(
                f"No vapour pressure is known for {alcohol.name} with CH3 in place of OH. "
                "Name a similar compound with the homomorph fit's option homomorph."
            )
        return found

    def _range(self, alcohol: sdk.Component, homomorph: sdk.Component) -> tuple[float, float]:
        own, other = alcohol.require("vapor_pressure"), homomorph.require("vapor_pressure")
        lowest, highest = max(own.T_min, other.T_min), min(own.T_max, other.T_max)
        low, high = printed.fitted_range(alcohol) or _usual_range(own, homomorph.Tc)
        low = max(low, lowest) if self.T_min is None else self.T_min
        high = min(high, highest) if self.T_max is None else self.T_max
        if low < lowest or high > highest or high - low < _LEAST_RANGE:
            raise sdk.InputError(
                f"The homomorph fit cannot run from {low:g} to {high:g} K. It needs at least "
                f"{_LEAST_RANGE:g} K in which both vapour pressures hold: "
                f"{alcohol.name}'s does from {own.T_min:.0f} to {own.T_max:.0f} K, "
                f"and {homomorph.name}'s from {other.T_min:.0f} to {other.T_max:.0f} K. "
                "Set T_min and T_max, or name another homomorph."
            )
        return low, high


def _usual_range(pressure: sdk.Correlation, homomorph_Tc: float | None) -> tuple[float, float]:
    T = np.linspace(pressure.T_min, pressure.T_max, 200)
    low, high = np.interp(np.log(_USUAL_PRESSURES), pressure.ln(T), T).tolist()
    high = min(high, _HIGHEST_REDUCED_T * (homomorph_Tc or math.inf))
    return min(low, high - _USUAL_RANGE), high


# A comparison asks for the same alcohol once for each model that has chains.
@functools.lru_cache(maxsize=64)
def _regress(
    alcohol: sdk.Component, homomorph: sdk.Component, T_min: float, T_max: float, deviation: str
) -> tuple[float, float, float]:
    """A0, B0 and the mean deviation of P in percent."""
    from scipy.optimize import minimize

    T = np.linspace(T_min, T_max, _POINTS)
    P = alcohol.require("vapor_pressure")(T)
    ratio = P / homomorph.require("vapor_pressure")(T)
    if ratio.max() >= 1:
        raise sdk.InputError(
            f"{alcohol.name} is as volatile as {homomorph.name} at {T[ratio.argmax()]:.0f} K, "
            "which no association can explain. Name another homomorph."
        )
    # The unknowns are ln K at the two ends: A0 and B0 themselves are too strongly correlated.
    along = (1 / T - 1 / T_min) / (1 / T_max - 1 / T_min)

    def errors(ends: Array) -> Array:
        w = unbonded(np.exp(1 + ends[0] + along * (ends[1] - ends[0])))
        return np.abs(w**2 * np.exp(1 - w) / ratio - 1)

    weights = P / P.sum() if deviation == "absolute" else np.full(_POINTS, 1 / _POINTS)
    best = minimize(
        lambda ends: weights @ errors(ends),
        -np.log(ratio[[0, -1]]),
        method="Nelder-Mead",
        options={"xatol": 1e-8, "fatol": 1e-10, "maxiter": 2000},
    )
    if not best.success:
        raise sdk.ConvergenceError(f"The homomorph fit of {alcohol.name} did not converge.")
    B0 = (best.x[0] - best.x[1]) / (1 / T_min - 1 / T_max)
    return float(best.x[0] - B0 / T_min), float(B0), float(100 * errors(best.x).mean())
