"""The virial vapour, with Tsonopoulos's second coefficients."""

import math
from collections.abc import Iterator, Mapping, Sequence
from functools import cached_property
from typing import Any

import numpy as np

from assoctherm import sdk
from assoctherm.sdk import Array, R

_POSITIVE = (1e-6, math.inf)
_METHANOL = "67-56-1"
_DIPOLAR = frozenset({"ketone", "aldehyde", "nitrile", "ether", "ester", "carboxylic_acid"})
_DENSEST = -0.5
"""The least BP/RT for which the equation is used. At the critical point it is about -0.35."""
_HOTTEST = 0.85
"""The T/Tc at which a vapour pressure is a third of Pc, and an azeotrope's may be half."""


@sdk.model
class VirialVapor(sdk.VaporModel):
    """Z = 1 + BP/RT, with B by Tsonopoulos, and the Poynting factor.

    ln phi_i = (2 sum_j y_j B_ij - B) P / RT,  B = sum_ij y_i y_j B_ij
    ln f_i = ln Psat_i + (B_ii Psat_i + v_i (P - Psat_i)) / RT
    B Pc / R Tc = f0(Tr) + omega f1(Tr) + a / Tr^6 - b / Tr^8
    v = (R Tc / Pc) Z_RA^(1 + (1 - Tr)^(2/7))
    """

    name = "virial"
    source = "Tsonopoulos, AIChE J. 20, 263 (1974); Fluid Phase Equilib. 57, 261 (1990)."

    Tc: Array = sdk.parameter(
        "critical temperature", unit="K", shape="component", from_component="Tc", bounds=_POSITIVE
    )
    Pc: Array = sdk.parameter(
        "critical pressure", unit="Pa", shape="component", from_component="Pc", bounds=_POSITIVE
    )
    omega: Array = sdk.parameter(
        "acentric factor", shape="component", from_component="omega", bounds=(-1, 3)
    )
    a: Array = sdk.parameter("polar term", shape="component", none_is_zero=True)
    b: Array = sdk.parameter("hydrogen-bonding term", shape="component", none_is_zero=True)
    k: Array = sdk.parameter(
        "correction to a pair's Tc", shape="pair", symmetry="symmetric", default=0, bounds=(-1, 0.9)
    )
    Z_RA: Array = sdk.parameter(
        "Rackett's constant of the liquid volume", shape="component", bounds=(0.01, 1)
    )

    @classmethod
    def defaults(cls, context: sdk.Context, given: Mapping[str, Any]) -> Mapping[str, Any]:
        found: dict[str, list[Any]] = {"a": [], "b": [], "Z_RA": []}
        for i, component in enumerate(context.components):
            Tc, Pc = (
                given[name][i] if name in given else component.require(name)
                for name in ("Tc", "Pc")
            )
            polar = _polar_terms(component, Tc, Pc)
            if polar is None and "a" not in given:
                context.note(f"The virial vapour has no polar term for {component.name}.")
            values = (*(polar or (0.0, 0.0)), _rackett_constant(component, Tc, Pc))
            for column, value in zip(found.values(), values, strict=True):
                column.append(value)
        return found

    def ln_phi(self, T: Array, P: Array, y: Array) -> Array:
        partial = np.einsum("ijm,jm->im", _series(self._coefficients, T), y) * (P / (R * T))
        mean = (y * partial).sum(axis=0)
        # Z would pass through zero, and a compressed liquid would seem to boil. A term in the
        # square of the excess over the limit makes such a vapour the less stable phase.
        beyond = np.where(mean.real < _DENSEST, mean - _DENSEST, 0)
        return 2 * partial - mean + beyond * (beyond + 4 * (partial - mean))

    def ln_pure_liquid_fugacity(self, T: Array, P: Array, ln_Psat: Array) -> Array:
        Psat, Tc = np.exp(ln_Psat), self.Tc[:, None]
        B = _series(np.einsum("iik->ik", self._coefficients), T)
        below_critical = np.where(T.real < Tc, 1 - T / Tc, 0)
        v = R * Tc / self.Pc[:, None] * self.Z_RA[:, None] ** (1 + below_critical ** (2 / 7))
        return ln_Psat + (B * Psat + v * (P - Psat)) / (R * T)

    def cautions(self, T: Array, x: Array) -> Iterator[str]:
        limits = _HOTTEST * self.Tc
        if (hot := ((T > limits[:, None]) & (x > 0)).any(axis=1)).any():
            yield (
                f"Above {limits[hot].min():.0f} K, {_HOTTEST} of a component's critical "
                "temperature, a saturated vapour is too dense for the virial equation, and "
                "pressures may be far off. Use an equation of state."
            )

    @cached_property
    def _coefficients(self) -> Array:
        """B_ij in m3/mol as a series in 1/T, shape (n, n, 6), by Tsonopoulos's mixing rules."""
        Zc = 0.291 - 0.08 * self.omega
        size = np.cbrt(Zc * self.Tc / self.Pc)
        Tc = np.sqrt(np.outer(self.Tc, self.Tc)) * (1 - self.k)
        omega, volume = _mean(self.omega), R * _mean(size) ** 3 / _mean(Zc)
        both_polar = np.outer(*[(self.a != 0) | (self.b != 0)] * 2)
        reduced = [
            0.1445 + 0.0637 * omega,
            -0.33 * Tc,
            (-0.1385 + 0.331 * omega) * Tc**2,
            (-0.0121 - 0.423 * omega) * Tc**3,
            both_polar * _mean(self.a) * Tc**6,
            (-0.000607 - 0.008 * omega - both_polar * _mean(self.b)) * Tc**8,
        ]
        return np.stack(reduced, axis=-1) * volume[:, :, None]


def virial_of(components: Sequence[sdk.Component]) -> VirialVapor | None:
    """The vapour with its default parameters; None if a component lacks a constant."""
    rows = []
    for one in components:
        if one.Tc is None or one.Pc is None or one.omega is None:
            return None
        a, b = _polar_terms(one, one.Tc, one.Pc) or (0.0, 0.0)
        rows.append([one.Tc, one.Pc, one.omega, a, b, _rackett_constant(one, one.Tc, one.Pc)])
    Tc, Pc, omega, polar, bonding, Z_RA = np.transpose(rows)
    k = np.zeros((len(rows), len(rows)))
    return VirialVapor(Tc=Tc, Pc=Pc, omega=omega, a=polar, b=bonding, k=k, Z_RA=Z_RA)


def _series(coefficients: Array, T: Array) -> Array:
    u = 1 / T
    square = u * u
    cube = square * u
    return coefficients @ np.array([np.ones_like(u), u, square, cube, cube**2, cube**2 * square])


def _mean(values: Array) -> Array:
    return (values + values[:, None]) / 2


def _polar_terms(component: sdk.Component, Tc: float, Pc: float) -> tuple[float, float] | None:
    """a and b; None for a component that may be polar, and of no class that has a rule."""
    structure, dipole = component.structure, component.dipole
    groups = set(structure.functional_groups) if structure else set()
    if "water" in groups:
        return -0.0109, 0.0
    if component.cas == _METHANOL:
        return 0.0878, 0.0525
    if dipole == 0 or (structure and set(structure.elements) == {"C", "H"}):
        return 0.0, 0.0
    if dipole is None:
        return None
    reduced = 1e5 * dipole**2 * (Pc / 101325) / Tc**2
    if "alcohol" in groups:
        return 0.0878, 0.00908 + 0.0006957 * reduced
    return (-2.14e-4 * reduced - 4.308e-21 * reduced**8, 0.0) if groups & _DIPOLAR else None


def _rackett_constant(component: sdk.Component, Tc: float, Pc: float) -> Any:
    """From the liquid volume at 0.65 Tc, near the boiling point, or else from omega."""
    if component.liquid_volume is None:
        return sdk.MISSING if component.omega is None else 0.29056 - 0.08775 * component.omega
    v = math.exp(component.liquid_volume.ln(np.array([0.65 * Tc]))[0])
    return (v * Pc / (R * Tc)) ** (1 / (1 + 0.35 ** (2 / 7)))
