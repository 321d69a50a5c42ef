"""`thermo`'s correlations, which take one temperature at a time, as interpolants for arrays."""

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
_LOWEST_REDUCED_T = 0.3  # For a method that states no lower limit of its own.
_HIGHEST_REDUCED_T = 0.99  # A volume and a heat of vaporisation have infinite slopes at Tc.
_BLEND = 15.0  # K
_GREATEST_MISMATCH = 0.1  # In ln P, between two equations that are to be joined.


class _Curve(NamedTuple):
    method: str
    value: Callable[[float], float]
    T_min: float
    T_max: float

    @property
    def source(self) -> str:
        kind = "estimated from critical constants, " if self.method in _ESTIMATES else ""
        return f"{kind}thermo {self.method}"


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
    return {
        "vapor_pressure": _vapor_pressure(list(_curves(thermo.VaporPressure(**shared)))),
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
            yield _Curve(method, lambda T, m=method: methods.calculate(T, m), low, high)  # type: ignore[misc]


def _below_critical(methods: Any) -> Correlation | None:
    for curve in _curves(methods):
        top = _HIGHEST_REDUCED_T * min(curve.T_max, methods.Tc or math.inf)
        try:
            return Interpolated.of(
                curve.value, curve.T_min, top, source=curve.source, tolerance=1e-7
            )
        except ComponentError:
            continue
    return None


def _vapor_pressure(curves: list[_Curve]) -> Correlation | None:
    """The preferred curve exactly, and beyond its range other measured ones that reach further."""
    for curve in curves:
        try:
            preferred = Interpolated.of(curve.value, curve.T_min, curve.T_max, source=curve.source)
            check_vapor_pressure(preferred)
        except ComponentError:
            continue
        for other in curves:
            if other.method not in _ESTIMATES:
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
    low, high = (part, inner) if side < 0 else (inner, part)
    return attrs.evolve(
        low,
        T_max=high.T_max,
        knots=low.knots + high.knots[1:],
        coefficients=low.coefficients + high.coefficients,
        source=f"{inner.source}; {outer.method} {'below' if side < 0 else 'above'} {joint:g} K",
    )
