"""Linear self-association, as a term that adds to any liquid model."""

import math
from collections.abc import Mapping, Sequence
from functools import cached_property
from typing import Any

import numpy as np

from assoctherm import sdk
from assoctherm.sdk import Array
from assoctherm_associated_uniquac import alcohol
from assoctherm_associated_uniquac.equilibrium import SOURCE, chain_state, unbonded


@sdk.model
class OneAlcohol(sdk.ActivityModel):
    """A model in which one component, A, forms chains with `ln K = A0 + B0/T` (Eq 72)."""

    source = SOURCE

    r: Array = sdk.parameter(
        "volume", shape="component", from_component="r", bounds=(1e-6, math.inf)
    )
    A0: Array = sdk.parameter(
        "constant part of ln K",
        shape="component",
        optional=True,
        span=(-8, -3),
        fit_bounds=(-20, 5),
    )
    B0: Array = sdk.parameter(
        "part of ln K in 1/T", unit="K", shape="component", optional=True, span=(2000, 3800)
    )

    @classmethod
    def check_scope(cls, context: sdk.Context, given: Mapping[str, Any]) -> None:
        alcohol.position(context, given)

    @classmethod
    def defaults(cls, context: sdk.Context, given: Mapping[str, Any]) -> Mapping[str, Any]:
        return alcohol.constants(context, given)

    @cached_property
    def A(self) -> int:
        """The position of the component that forms chains."""
        return int(np.isnan(self.A0).argmin())

    def Ke(self, T: Array) -> Array:
        """e K, of Eq 42."""
        return np.exp(self.B0[self.A] / T + (1 + self.A0[self.A]))


@sdk.model
class Chain(OneAlcohol, sdk.AssociationTheory):
    """Linear chains of one alcohol among inert components.

    GE/RT = x_A [2 ln(w/w*) - w + w*]
    w = 2 / (1 + sqrt(1 + 4 phi_A Ke)), and w* is the same in pure A; Ke = exp(1 + A0 + B0/T)

    This is what Eqs 34, 35, 43, 44 and 71 add to ordinary UNIQUAC.
    """

    name = "chain"
    scope = "One alcohol, with any number of components that do not self-associate."

    @classmethod
    def variants(cls, context: sdk.Context) -> Sequence[sdk.Variant]:
        """A solvent that breaks chains acts as a smaller K, as Kretschmer and Wiebe took it."""
        molecules = [component.structure for component in context.components]
        if all(m and (m.donors or m.is_saturated_hydrocarbon) for m in molecules):
            return ()
        return [sdk.Variant("A0 fitted", free=("A0",))]

    def ge_rt(self, T: Array, x: Array) -> Array:
        _, w, w_pure = self._unbonded(T, x)
        return x[self.A] * (2 * np.log(w / w_pure) - w + w_pure)

    def ln_gamma(self, T: Array, x: Array) -> Array:
        x_over_r, w, w_pure = self._unbonded(T, x)
        ln_gamma = self.r[:, None] * (x_over_r * (1 - w))
        ln_gamma[self.A] += 2 * np.log(w / w_pure) + w_pure - 1
        return ln_gamma

    def he_rt(self, T: Array, x: Array) -> Array:
        _, w, w_pure = self._unbonded(T, x)
        return self.B0[self.A] / T * x[self.A] * (w - w_pure)

    def association(self, T: Array, x: Array) -> Mapping[str, Array]:
        _, w, _ = self._unbonded(T, x)
        return chain_state(x, self.A, w)

    def _unbonded(self, T: Array, x: Array) -> tuple[Array, Array, Array]:
        """x_A/rbar, w and w*."""
        Ke, x_over_r = self.Ke(T), x[self.A] / (self.r @ x)
        return x_over_r, unbonded(self.r[self.A] * x_over_r * Ke), unbonded(Ke)
