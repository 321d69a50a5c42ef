"""A vapour in which carboxylic acids pair up."""

import math
from collections.abc import Iterator, Mapping, Sequence
from functools import cached_property
from typing import Any

import numpy as np

from assoctherm import sdk
from assoctherm.sdk import Array, R

_BAR = 1e5
_T_RANGE = (303, 423)
_DH, _DS, _DS_FORMIC = -58500.0, -136.0, -149.0
_FORMIC = "64-18-6"
_MEASURED = (_FORMIC, "64-19-7", "79-09-4", "107-92-6", "109-52-4")


@sdk.model
class DimerVapor(sdk.VaporModel):
    """An ideal mixture of monomers and of the dimers of carboxylic acids.

    K_i = p_ii / p_i^2,  ln(K_i bar) = dS_i / R - dH_i / RT,  K_ij = 2 sqrt(K_i K_j)
    A component's fugacity is p_i, its monomer's partial pressure. With k = sqrt(K) and
    s = sum_i k_i p_i, the dimers' pressure is s^2, and phi_i = (1 + s^2 / P) / (1 + 2 k_i s).
    """

    name = "dimer"
    source = "Constants from J. Chem. Eng. Data 44, 48 (1999)."

    dH: Array = sdk.parameter(
        "enthalpy of dimerisation", unit="J/mol", shape="component", optional=True
    )
    dS: Array = sdk.parameter(
        "entropy of dimerisation, at 1 bar", unit="J/(mol K)", shape="component", optional=True
    )

    @classmethod
    def needed_by(cls, components: Sequence[sdk.Component]) -> str | None:
        if not (acids := [c.name for c in components if _is_acid(c)]):
            return None
        verb = "forms" if len(acids) == 1 else "form"
        return f"In the vapour, {' and '.join(acids)} {verb} acid dimers."

    @classmethod
    def defaults(cls, context: sdk.Context, given: Mapping[str, Any]) -> Mapping[str, Any]:
        acids = [_is_acid(component) for component in context.components]
        if not any(acids) and not given:
            context.note("No component is a carboxylic acid, so the dimer vapour is ideal.")
        for component, acid in zip(context.components, acids, strict=True):
            if acid and component.cas not in _MEASURED and given.keys() != {"dH", "dS"}:
                context.note(
                    f"The dimerisation constant of {component.name} is taken to be that of acetic "
                    "to valeric acid. Give dH and dS as vapour parameters if you know better."
                )
        entropies = [_DS_FORMIC if c.cas == _FORMIC else _DS for c in context.components]
        return {
            "dH": [_DH if acid else None for acid in acids],
            "dS": [dS if acid else None for acid, dS in zip(acids, entropies, strict=True)],
        }

    def __attrs_post_init__(self) -> None:
        if (np.isnan(self.dH) != np.isnan(self.dS)).any():
            raise sdk.ParameterError("Give a component both dH and dS, or None for both.")

    def ln_phi(self, T: Array, P: Array, y: Array) -> Array:
        if not self._pairs.any():
            return np.zeros_like(y)
        k = self._root_K(T)
        # Exact where all the acids have the same K.
        acid, mean_k = y[self._pairs].sum(axis=0), (y * k).sum(axis=0)
        strongest = k.max(axis=0)
        s = 2 * P * mean_k / (1 + np.sqrt(1 + 4 * (2 - acid) * P * mean_k * strongest))
        if not self._alike:
            s = sdk.implicit_root(_balance, 0 * P, np.sqrt(P), args=(P, y, k), start=s)
        return sdk.log1p(s**2 / P) - sdk.log1p(2 * k * s)

    def ln_pure_liquid_fugacity(self, T: Array, P: Array, ln_Psat: Array) -> Array:
        return np.log(_pure_monomer(self._root_K(T), np.exp(ln_Psat)))

    def partial_pressures(self, T: Array, ln_Psat: Array, activity: Array) -> Array:
        k = self._root_K(T)
        p = activity * _pure_monomer(k, np.exp(ln_Psat))
        s, monomers = (k * p).sum(axis=0), p.sum(axis=0)
        return p * (1 + 2 * k * s) * ((monomers + s**2) / (monomers + 2 * s**2))

    def cautions(self, T: Array, x: Array) -> Iterator[str]:
        low, high = _T_RANGE
        if np.any(((T < low) | (T > high)) & (x[self.dH == _DH] > 0)):
            yield (
                f"The acids' dimerisation constants hold from {low} to {high} K; "
                "at other temperatures they are extrapolated."
            )

    def _root_K(self, T: Array) -> Array:
        """sqrt(K) in 1/sqrt(Pa), shape (n, m); zero for a component that forms no dimer."""
        entropy, enthalpy = self._half_ln_K
        return np.exp(entropy - enthalpy / T)

    @cached_property
    def _half_ln_K(self) -> tuple[Array, Array]:
        entropy = np.where(self._pairs, self.dS / R - math.log(_BAR), -np.inf)
        return entropy[:, None] / 2, np.nan_to_num(self.dH / R)[:, None] / 2

    @cached_property
    def _pairs(self) -> Array:
        return ~np.isnan(self.dH)

    @cached_property
    def _alike(self) -> bool:
        return len(set(zip(self.dH[self._pairs], self.dS[self._pairs], strict=True))) == 1


def _pure_monomer(k: Array, P: Array) -> Array:
    """The monomer's partial pressure in a pure vapour."""
    return P / (0.5 + np.sqrt(0.25 + k**2 * P))


def _balance(s: Array, P: Array, y: Array, k: Array) -> Array:
    """s = sum_i k_i p_i, with each p_i from its component's share of all the molecules."""
    return s - (P + s**2) * (y * k / (1 + 2 * k * s)).sum(axis=0)


def _is_acid(component: sdk.Component) -> bool:
    if component.structure is None:
        return component.cas in _MEASURED
    return component.structure.count("carboxylic_acid") > 0
