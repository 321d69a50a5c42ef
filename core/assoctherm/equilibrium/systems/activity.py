"""A liquid model beside a vapour model: y_i phi_i P = x_i gamma_i f_i."""

from collections.abc import Callable, Iterable, Mapping
from functools import cached_property
from typing import Self

import attrs
import numpy as np

from assoctherm import sdk
from assoctherm.equilibrium.systems import dilute_limit
from assoctherm.equilibrium.systems.system import ATMOSPHERE, System
from assoctherm.sdk import Array, R

_NO_VAPOR = sdk.Interpolated(
    T_min=1, T_max=5000, source="non-volatile", knots=(1, 5000), coefficients=[(0, -70)]
)
"""A pressure too low to matter, which still leaves the solvers a logarithm."""


@attrs.frozen(eq=False, slots=False)
class ActivitySystem(System):
    """`liquid` is ln gamma, and `standard` is the pure liquids' ln f."""

    components: tuple[sdk.Component, ...]
    model: sdk.ActivityModel
    gas: sdk.VaporModel
    ln_Psat: Array | None = None
    ln_scale: Array | None = None
    floor: Array | None = None
    """Under these mole fractions, shape (n, 1), Henry's law stands in for the model."""

    @cached_property
    def precision(self) -> float:
        return max(super().precision, self.model.precision)

    @property
    def ideal_vapor(self) -> bool:
        return self.gas.is_ideal

    @property
    def exact_bubble(self) -> bool:
        return self.gas.has_closed_form()

    @property
    def incompressible(self) -> bool:
        return True

    @cached_property
    def nonvolatile(self) -> Array:
        return np.array([component.nonvolatile for component in self.components])

    def liquid(self, T: Array, P: Array | None, x: Array) -> Array:
        if self.defect is None:
            return self.model.ln_gamma(T, x)
        floor = np.zeros((len(x), 1)) if self.floor is None else self.floor
        return dilute_limit.ln_gamma(self.model, T, x, floor)

    def vapor(self, T: Array, P: Array, y: Array) -> Array:
        return self.gas.ln_phi(T, P, y) + np.log(P)

    def standard(self, T: Array, P: Array) -> Array:
        return self._pure_liquid_fugacity(T, P, self._ln_Psat(T))

    def estimate_saturation(self, T: Array) -> tuple[Array, Array]:
        ln_Psat, slope = np.swapaxes([p.ln_and_slope(T) for p in self._vapor_pressures], 0, 1)
        return self._adjust(ln_Psat if self.ln_Psat is None else self.ln_Psat), slope

    def estimate_bubble(self, T: Array, x: Array) -> Array:
        activity = x * np.exp(self.liquid(T, None, x))
        return self.gas.partial_pressures(T, self._ln_Psat(T), activity)

    def liquid_pressure(self, T: Array) -> Array:
        return np.full(len(T), ATMOSPHERE)

    def ln_gamma(self, T: Array, P: Array | None, x: Array) -> Array:
        ln_gamma = self.model.ln_gamma(T, x)
        if self.defect is None:
            return ln_gamma
        sign = np.sign(self.defect.sign @ x)
        diverges = (x == 0) & (sign != 0) & ~np.isinf(ln_gamma)
        return np.where(diverges, np.copysign(np.inf, sign), ln_gamma)

    def ge_rt(self, T: Array, P: Array | None, x: Array) -> Array:
        return self.model.ge_rt(T, x)

    def he_rt(self, T: Array, P: Array | None, x: Array) -> Array:
        return self.model.he_rt(T, x)

    def residual_enthalpy(self, T: Array, P: Array, x: Array, *, vapor: bool) -> Array:
        if not vapor:
            return (x * self._condensation(T, P)).sum(axis=0) + R * T * self.model.he_rt(T, x)
        if self.gas.is_ideal:
            return np.zeros(len(T))
        return self._enthalpy_of(lambda T: (x * self.gas.ln_phi(T, P, x)).sum(axis=0), T)

    def association(self, T: Array, P: Array | None, x: Array) -> Mapping[str, Array]:
        return self.model.association(T, x)

    def cautions(self, T: Array, x: Array) -> Iterable[str]:
        return self.model.cautions(T, x)

    def vapor_cautions(self, T: Array, x: Array) -> Iterable[str]:
        yield from self.gas.cautions(T, x)
        for component, fraction in zip(self.components, x, strict=True):
            caution = component.vapor_pressure_caution(T[fraction > 0])
            if caution and not component.nonvolatile:
                yield caution

    def temperature_limits(self) -> Array:
        return np.array([(p.T_min, p.T_max) for p in self._vapor_pressures])

    @cached_property
    def defect(self) -> sdk.DiluteDefect | None:
        return self.model.dilute_defect()

    def regular(self) -> Self:
        if self.defect is None:
            return self
        return attrs.evolve(self, floor=self.defect.below[:, None])

    def adjusted(self, *, ln_Psat: Array | None = None, ln_scale: Array | None = None) -> Self:
        return attrs.evolve(self, ln_Psat=ln_Psat, ln_scale=ln_scale)

    def take(self, states: Array) -> Self:
        if self.ln_Psat is None and self.ln_scale is None:
            return self
        return self.adjusted(
            ln_Psat=None if self.ln_Psat is None else self.ln_Psat[:, states],
            ln_scale=None if self.ln_scale is None else self.ln_scale[:, states],
        )

    @cached_property
    def _vapor_pressures(self) -> list[sdk.Correlation]:
        return [self._vapor_pressure_of(component) for component in self.components]

    def _vapor_pressure_of(self, component: sdk.Component) -> sdk.Correlation:
        return _NO_VAPOR if component.nonvolatile else component.require("vapor_pressure")

    def _pure_liquid_fugacity(self, T: Array, P: Array, ln_Psat: Array) -> Array:
        return self.gas.ln_pure_liquid_fugacity(T, P, ln_Psat)

    @cached_property
    def _heats_of_vaporization(self) -> list[sdk.Correlation | None]:
        """Those to use. A gas's is of no use in a solution, and an estimate is blind to dimers."""
        curves = [component.heat_of_vaporization for component in self.components]
        return [
            None if gas or curve is None or (curve.origin == "estimated" and paired) else curve
            for curve, gas, paired in zip(curves, self.gases, self._dimerize, strict=True)
        ]

    @property
    def _dimerize(self) -> list[bool]:
        return [self.gas.needed_by([component]) is not None for component in self.components]

    def _condensation(self, T: Array, P: Array) -> Array:
        """Each pure liquid's enthalpy less its ideal gas's, shape (n, m).

        The heat of vaporisation leads to the saturated vapour, and the vapour model from there.
        Clausius and Clapeyron's equation stands in for a heat that is not known.
        """
        ln_Psat, slope = self.estimate_saturation(T)
        heats = np.zeros_like(slope)
        for i, curve in enumerate(self._heats_of_vaporization):
            if curve is not None:
                heats[i], slope[i] = np.exp(curve.ln(T)), 0
        if self.gas.is_ideal:
            return -R * T**2 * slope - heats

        def ln_f(near: Array) -> Array:
            return self._pure_liquid_fugacity(near, P, ln_Psat + slope * (near - T))

        return self._enthalpy_of(ln_f, T) - heats

    def _enthalpy_of(self, ln_f: Callable[[Array], Array], T: Array) -> Array:
        """-R T^2 d ln f / dT, by differences, which any vapour model allows."""
        step = max(1e-4, self.gas.precision ** (1 / 3))
        return -R * T * (ln_f(T * (1 + step)) - ln_f(T * (1 - step))) / (2 * step)

    def _ln_Psat(self, T: Array) -> Array:
        if self.ln_Psat is not None:
            return self._adjust(self.ln_Psat)
        return self._adjust(np.array([p.ln(T) for p in self._vapor_pressures]))

    def _adjust(self, ln_Psat: Array) -> Array:
        return ln_Psat if self.ln_scale is None else ln_Psat + self.ln_scale
