"""`thermo`'s correlations, which take one temperature at a time, as interpolants for arrays."""

import contextlib
import functools
import math
from collections.abc import Callable, Iterator, Mapping
from typing import Any, NamedTuple

import attrs
import numpy as np

from assoctherm.sdk import ComponentError, Correlation, Interpolated
from assoctherm.sdk.interpolated import ln_or_nan
from assoctherm.sdk.vapor_pressure import check_vapor_pressure

# The methods of `thermo` that predict from critical constants, and rest on no measured curve.
_ESTIMATES = frozenset({
    "AMBROSE_WALTON", "LEE_KESLER_PSAT", "EDALAT", "BOILING_CRITICAL", "EOS", "SANJARI",
    "MMSNM0", "HTCOSTALD", "YEN_WOODS_SAT", "RACKETT", "YAMADA_GUNN", "BHIRUD_NORMAL",
    "TOWNSEND_HALES", "CAMPBELL_THODOS", "MORGAN_KOBAYASHI", "SIVARAMAN_MAGEE_KOBAYASHI",
    "VELASCO", "PITZER", "ALIBAKHSHI", "CLAPEYRON", "RIEDEL", "CHEN", "VETERE", "LIU",
})  # fmt: skip
_LOWEST_REDUCED_T = 0.3
_REACH_WITHOUT_TC = 1.15
_HIGHEST_REDUCED_T = 0.99  # A volume and a heat of vaporisation have infinite slopes at Tc.
_BLEND = 15.0  # K
_GREATEST_MISMATCH = 0.1  # In ln P, between two equations that are to be joined.


class _Curve(NamedTuple):
    method: str
    value: Callable[[float], float]
    T_min: float
    T_max: float

    def interpolated(self, T_max: float, tolerance: float) -> Interpolated:
        source = f"thermo {self.method}"
        found = Interpolated.of(self.value, self.T_min, T_max, source=source, tolerance=tolerance)
        if self.method not in _ESTIMATES:
            return found
        return attrs.evolve(
            found, source=f"{source}, from critical constants", estimated=[(0, T_max + 1)]
        )


def correlations_of(cas: str, constants: Mapping[str, Any]) -> dict[str, Correlation | None]:
    """A component's three correlations, by field, each None if `thermo` has nothing usable."""
    import chemicals
    import thermo

    shared = {"CASRN": cas} | {name: constants[name] for name in ("Tb", "Tc", "Pc", "omega")}
    volume = thermo.VolumeLiquid(
        MW=constants["molar_mass"] * 1000,
        Vc=chemicals.Vc(cas),
        Zc=chemicals.Zc(cas),
        dipole=constants["dipole"],
        **shared,
    )
    pressure = _vapor_pressure(list(_curves(thermo.VaporPressure(**shared))))
    return {
        "vapor_pressure": pressure and _extrapolated(pressure, constants["Tc"], constants["omega"]),
        "liquid_volume": _below_critical(volume),
        "heat_of_vaporization": _below_critical(thermo.EnthalpyVaporization(**shared)),
    }


def _curves(methods: Any) -> Iterator[_Curve]:
    """What one of `thermo`'s property objects offers, in its order of preference."""
    for method in dict.fromkeys([methods.method, *methods.ranked_methods]):
        if method in methods.all_methods and method in methods.T_limits:
            low, high = map(float, methods.T_limits[method])
            if method in _ESTIMATES or low < 0.1 * high:
                low = max(low, _LOWEST_REDUCED_T * high)
            yield _Curve(method, functools.partial(_value, methods, method), low, high)


def _value(methods: Any, method: str, T: float) -> float:
    try:
        return float(methods.calculate(T, method))
    except (TypeError, UnboundLocalError):  # How some methods fail when they lack a constant.
        return math.nan


def _below_critical(methods: Any) -> Correlation | None:
    for curve in _curves(methods):
        top = _HIGHEST_REDUCED_T * min(curve.T_max, methods.Tc or math.inf)
        try:
            found = curve.interpolated(top, tolerance=1e-7)
        except ComponentError:
            continue
        # In a mixture, a component is often liquid below its melting point.
        low = math.floor(_LOWEST_REDUCED_T * (methods.Tc or top))
        if low >= found.T_min:
            return found
        return attrs.evolve(found, T_min=low, estimated=[*found.estimated, (0, found.T_min)])
    return None


def _vapor_pressure(curves: list[_Curve]) -> Interpolated | None:
    """The preferred curve exactly, and beyond its range other measured ones that reach further."""
    for curve in curves:
        try:
            preferred = curve.interpolated(curve.T_max, tolerance=1e-10)
            check_vapor_pressure(preferred)
        except ComponentError:
            continue
        for other in curves:
            if not {curve.method, other.method} & _ESTIMATES:
                preferred = _extended(_extended(preferred, other, -1), other, +1)
        return preferred
    return None


def _extended(inner: Interpolated, outer: _Curve, side: int) -> Interpolated:
    """Go on along another curve, downwards (-1) or upwards, if it reaches further and agrees.

    The mismatch in value and slope at the joint is added to the other curve, and fades within a
    few tens of kelvin. So the whole is smooth, and each part is what was measured there.
    """
    joint, end = (inner.T_min, outer.T_min) if side < 0 else (inner.T_max, outer.T_max)
    if side * (end - joint) < _BLEND / 3 or not outer.T_min <= joint <= outer.T_max:
        return inner
    step = side * 1e-3
    near, mid, far = (ln_or_nan(outer.value, joint + k * step) for k in range(3))
    ln, slope = (float(values[0]) for values in inner.ln_and_slope(np.array([joint])))
    gap, kink = ln - near, slope - (4 * mid - 3 * near - far) / (2 * step)
    if not abs(gap) + abs(kink) * _BLEND < _GREATEST_MISMATCH:
        return inner

    def blended(T: float) -> float:
        fading = math.exp(-(((T - joint) / _BLEND) ** 2))
        return outer.value(T) * math.exp((gap + kink * (T - joint)) * fading)

    try:
        part = Interpolated.of(blended, min(joint, end), max(joint, end), tolerance=1e-8)
        check_vapor_pressure(part)
    except ComponentError:
        return inner
    return _joined(inner, part, outer.method)


def _extrapolated(measured: Interpolated, Tc: float | None, omega: float | None) -> Interpolated:
    """Go on down into the subcooled liquid and up to Tc, and mark that as estimated.

    The shape is Ambrose and Walton's, stretched to meet the measured curve in value and slope.
    """
    from chemicals.vapor_pressure import Ambrose_Walton

    def shape(T: float) -> float:
        return math.log(Ambrose_Walton(T, Tc, 1.0, omega)) if Tc and omega else -1 / T

    def beyond(joint: float, end: float) -> Interpolated:
        ln, slope = (float(values[0]) for values in measured.ln_and_slope(np.array([joint])))
        at_joint = shape(joint)
        stretch = slope * 2e-3 / (shape(joint + 1e-3) - shape(joint - 1e-3))
        part = Interpolated.of(
            lambda T: math.exp(ln + stretch * (shape(T) - at_joint)),
            min(joint, end),
            max(joint, end),
            tolerance=1e-7,
        )
        check_vapor_pressure(part)
        return attrs.evolve(part, estimated=[(0, joint) if end < joint else (joint, end + 1)])

    top = Tc or round(_REACH_WITHOUT_TC * measured.T_max)
    whole = measured
    for joint, end, side in (
        (measured.T_min, math.floor(_LOWEST_REDUCED_T * top), -1),
        (measured.T_max, top, +1),
    ):
        if side * (end - joint) > 1:
            with contextlib.suppress(ArithmeticError, ValueError):
                whole = _joined(whole, beyond(joint, end), "extrapolated")
    return whole


def _joined(inner: Interpolated, part: Interpolated, label: str) -> Interpolated:
    below = part.T_min < inner.T_min
    low, high = (part, inner) if below else (inner, part)
    return attrs.evolve(
        low,
        T_max=high.T_max,
        knots=low.knots + high.knots[1:],
        coefficients=low.coefficients + high.coefficients,
        estimated=low.estimated + high.estimated,
        source=f"{inner.source}; {label} {'below' if below else 'above'} {low.T_max:g} K",
    )
