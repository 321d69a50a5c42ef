"""The critical points and saturation states of a model's pure components."""

from functools import cached_property
from typing import NamedTuple

import numpy as np

from assoctherm import sdk
from assoctherm.equilibrium.eos.boundary import solve_from_scratch
from assoctherm.equilibrium.eos.coexistence import GIVEN, LN_T, TRACE, Coexistence
from assoctherm.equilibrium.eos.phase import logit, reduced_pressure, volume
from assoctherm.sdk import Array, EquationOfState, R

_SCAN_T = np.geomspace(2.0, 4000.0, 64)
_SCAN_PACKING = np.linspace(0.04, 0.7, 16)
_STENCIL = 1e-3 * np.arange(-2, 3)
_TO_TAYLOR = np.linalg.inv(np.vander(_STENCIL, increasing=True))
_ESTIMATE_AT = np.array([0.85, 0.7, 0.55, 0.4])
"""The reduced temperatures between which estimates of the vapour pressure interpolate."""


class CriticalPoints(NamedTuple):
    """Shapes (n,). Near each, the saturated phases are at eta +- width sqrt(1 - T/Tc)."""

    T: Array
    P: Array
    eta: Array
    width: Array


class PureFluids:
    """The `n` components of a model, each by itself. Results have shape (n, m)."""

    def __init__(self, model: EquationOfState, n: int) -> None:
        self.model, self.n = model, n

    def states(self, T: Array) -> tuple[Array, Array]:
        """T and x of every component at every temperature, as n m states."""
        return np.tile(T, self.n), np.repeat(np.eye(self.n), len(T), axis=1)

    def saturation(self, T: Array) -> sdk.Saturation:
        """The saturated liquids and vapours; NaN above a component's critical point."""
        T_all, x = self.states(T)
        equations = Coexistence(self.model, x)
        u = solve_from_scratch(equations, T_all)
        if len(failed := np.flatnonzero(np.isnan(u[LN_T]))):
            start = self._near_critical(T_all[failed], failed // len(T))
            u[:, failed] = equations.take(failed).solve(start)
        v_liquid, v_vapor = (volume(self.model, T_all, u[phase], x) for phase in (GIVEN, TRACE))
        h_res = self.model.h_res(np.tile(T_all, 2), np.append(v_liquid, v_vapor), np.tile(x, 2))
        shape = (self.n, len(T))
        h_liquid, h_vapor = h_res.reshape(2, *shape)
        return sdk.Saturation(
            T=T_all.reshape(shape),
            P=equations.pressure(u).reshape(shape),
            v_liquid=v_liquid.reshape(shape),
            v_vapor=v_vapor.reshape(shape),
            heat_of_vaporization=R * T * (h_vapor - h_liquid),
            converged=np.isfinite(u[LN_T]).reshape(shape),
        )

    def estimate(self, T: Array, component: int) -> tuple[Array, Array]:
        """ln Psat and its slope in T, on straight lines in 1/T that go on past both ends."""
        inverse_T, ln_P = self._known_points[component]
        if len(ln_P) < 2:
            return np.nan * T, np.nan * T
        k = np.searchsorted(inverse_T[1:-1], 1 / T)
        rise = (np.diff(ln_P) / np.diff(inverse_T))[k]
        return ln_P[k] + rise * (1 / T - inverse_T[k]), -rise / T**2

    def supercritical(self, T: Array) -> Array:
        """Where each component is above its critical temperature."""
        # A plain loop in the hottest isotherms spares the search for the critical points.
        if (self._rises(np.array([T.max()])).min(axis=0) < 0).all():
            return np.zeros((self.n, len(T)), bool)
        return T > self.critical.T[:, None]

    @cached_property
    def critical(self) -> CriticalPoints:
        """Where the first two derivatives of P in density vanish; NaN if there is no such point."""
        T, eta = self._scan_for_critical()
        x = np.tile(np.eye(self.n), 2)
        for _ in range(30):
            stencil = np.tile(eta, 2) + _STENCIL[:, None]
            p = reduced_pressure(self.model, np.append(T, T * (1 + 1e-5)), stencil, x)
            taylor, warmer = np.split(_TO_TAYLOR @ p, 2, axis=1)
            by_ln_T = (warmer - taylor) / 1e-5
            _, p1, p2, p3, _ = taylor
            determinant = 3 * p3 * by_ln_T[1] - 2 * p2 * by_ln_T[2]
            T_step = (3 * p3 * p1 - 2 * p2 * p2) / determinant
            eta_step = (by_ln_T[1] * p2 - by_ln_T[2] * p1) / determinant
            T, eta = T * np.exp(-np.clip(T_step, -0.1, 0.1)), eta - np.clip(eta_step, -0.04, 0.04)
            if not (unsettled := np.abs(T_step) + np.abs(eta_step) > 1e-6).any():
                break
        T = np.where(unsettled, np.nan, T)
        P = taylor[0] * R * T * self.model.limiting_density(T, np.eye(self.n))
        return CriticalPoints(T, P, eta, np.sqrt(by_ln_T[1] / p3))

    def _scan_for_critical(self) -> tuple[Array, Array]:
        """The last temperature of a scan at which the isotherm has a loop, and the loop's place."""
        rises = self._rises(_SCAN_T)
        least = rises.min(axis=0)
        # Coefficients that are extrapolated far enough can bring a loop back, so take the first.
        ends = (least[:, :-1] < 0) & (least[:, 1:] >= 0)
        last = ends.argmax(axis=1)
        steepest = rises[:, np.arange(self.n), last].argmin(axis=0)
        T = np.where(ends.any(axis=1), _SCAN_T[last], np.nan)
        return T, (_SCAN_PACKING[steepest] + _SCAN_PACKING[steepest + 1]) / 2

    def _rises(self, T: Array) -> Array:
        """The steps of P along a scan of densities, shape (steps, n, m)."""
        T_all, x = self.states(T)
        p = reduced_pressure(self.model, T_all, np.outer(_SCAN_PACKING, np.ones_like(T_all)), x)
        return np.diff(p, axis=0).reshape(-1, self.n, len(T))

    def _near_critical(self, T: Array, component: Array) -> Array:
        Tc, _, eta, width = (values[component] for values in self.critical)
        half_gap = width * np.sqrt(1 - T / Tc) / (eta * (1 - eta))
        ln_K = np.zeros((self.n, len(T)))
        return np.vstack([logit(eta) + half_gap, logit(eta) - half_gap, ln_K, np.log(T)])

    @cached_property
    def _known_points(self) -> list[tuple[Array, Array]]:
        """For each component, rising values of 1/T, and ln Psat at them."""
        T = np.outer(self.critical.T, _ESTIMATE_AT)
        equations = Coexistence(self.model, self.states(_ESTIMATE_AT)[1])
        P = equations.pressure(solve_from_scratch(equations, T.ravel())).reshape(T.shape)
        T, P = np.column_stack([self.critical.T, T]), np.column_stack([self.critical.P, P])
        return [(1 / T_i[P_i > 0], np.log(P_i[P_i > 0])) for T_i, P_i in zip(T, P, strict=True)]
