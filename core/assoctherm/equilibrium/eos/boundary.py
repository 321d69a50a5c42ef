"""Bubble and dew points of one liquid, with no guess from the caller."""

from collections.abc import Callable

import numpy as np

from assoctherm.equilibrium.eos.coexistence import GIVEN, LN_K, LN_T, TRACE, Coexistence
from assoctherm.equilibrium.eos.phase import logit, pressure_and_fugacity
from assoctherm.sdk import Array, EquationOfState, R

# P / (R T rho_limit) is about 0.1 at a critical point, so every subcritical liquid exists here.
_START_PRESSURE = 0.12
_LIQUID_GRID = np.array([-0.8, -0.2, 0.3, 0.7, 1.1, 1.6, 2.2, 3.2, 5.0])
_DENSEST_START = 0.08
_DEW_SUBSTITUTIONS = 6
# A liquid this dense that has no bubble point lacks one because it would split.
_FAR_FROM_CRITICAL = 0.8
_RETREATS = (0.92, 0.8, 0.6)
_CORRECTIONS = 8
_MAX_STRIDES = 60


def at_temperature(equations: Coexistence, T: Array) -> Array:
    """The solution at `T`. Where a direct search fails, it is followed from an easier state."""
    guess = _start(equations, T)
    u = equations.solve(guess)
    hard = guess[TRACE if equations.dew else GIVEN] < _FAR_FROM_CRITICAL
    if len(failed := np.flatnonzero(np.isnan(u[LN_T]) & hard)):
        u[:, failed] = _from_colder(equations.take(failed), T[failed])
    hard &= equations.z.max(axis=0) < 1
    if not equations.dew and len(failed := np.flatnonzero(np.isnan(u[LN_T]) & hard)):
        solvent = np.where(equations.z > 0, guess[LN_K], np.inf)[:, failed].argmin(axis=0)
        u[:, failed] = _from_solvent(equations.take(failed), T[failed], solvent)
    return u


def at_pressure(equations: Coexistence, P: Array, T_estimate: Array) -> Array:
    """The solution at `P`. Where a direct search fails, it is followed up from a lower pressure."""
    u = equations.solve(_start(equations, T_estimate), P)
    if len(failed := np.flatnonzero(np.isnan(u[LN_T]))):
        hard = equations.take(failed)

        def solve(states: Array, start: Array, ln_P: Array) -> Array:
            return hard.take(states).solve(start, np.exp(ln_P), _CORRECTIONS)

        start = _retreat(hard, T_estimate[failed])
        u[:, failed] = _follow(solve, start, np.log(hard.pressure(start)), np.log(P[failed]), 1e-4)
    return u


def solve_from_scratch(equations: Coexistence, T: Array) -> Array:
    """The solution at `T`, from a compressed liquid and an ideal gas. It fails near Tc."""
    return equations.solve(_start(equations, T))


def _start(equations: Coexistence, T: Array) -> Array:
    model, z = equations.model, equations.z
    s_liquid, ln_f = _compressed_liquid(model, T, z)
    if not equations.dew:
        P = (z * np.exp(ln_f)).sum(axis=0)
        return np.vstack([s_liquid, _ideal_gas(model, T, P, z), ln_f - np.log(P), np.log(T)])
    # Substitution finds a liquid that is locally stable, as Newton's method alone might not.
    P = 1 / (z * np.exp(-ln_f)).sum(axis=0)
    for _ in range(_DEW_SUBSTITUTIONS):
        _, ln_f_vapor = pressure_and_fugacity(model, T, _ideal_gas(model, T, P, z), z)
        amounts = z * np.exp(ln_f_vapor - ln_f)
        total = amounts.sum(axis=0)
        ln_K, P = ln_f_vapor - ln_f - np.log(total), P / total
        s_liquid, latest = _compressed_liquid(model, T, amounts / total)
        # Damped, since it oscillates where unlike molecules attract strongly.
        ln_f = ln_f + 0.7 * (latest - ln_f)
    return np.vstack([_ideal_gas(model, T, P, z), s_liquid, ln_K, np.log(T)])


def _compressed_liquid(model: EquationOfState, T: Array, x: Array) -> tuple[Array, Array]:
    """Roughly, a liquid's density and ln(f/x), interpolated in P from one call of the model."""
    (n, m), k = x.shape, len(_LIQUID_GRID)
    P, ln_f = pressure_and_fugacity(model, np.tile(T, k), np.repeat(_LIQUID_GRID, m), np.tile(x, k))
    excess = P.reshape(k, m) / (R * T * model.limiting_density(T, x)) - _START_PRESSURE
    low, states = ((excess[:-1] < 0) * np.arange(k - 1)[:, None]).max(axis=0), np.arange(m)
    share = np.maximum(excess[low, states] / (excess[low, states] - excess[low + 1, states]), 0)
    rows = np.concatenate([np.repeat(_LIQUID_GRID, m)[None], ln_f]).reshape(n + 1, k, m)
    found = (1 - share) * rows[:, low, states] + share * rows[:, low + 1, states]
    # The Poynting factor takes the fugacity back to a low pressure.
    return found[0], found[1:] - _START_PRESSURE


def _ideal_gas(model: EquationOfState, T: Array, P: Array, y: Array) -> Array:
    return logit(np.minimum(P / (R * T * model.limiting_density(T, y)), _DENSEST_START))


def _from_colder(equations: Coexistence, T: Array) -> Array:
    def solve(states: Array, start: Array, ln_T: Array) -> Array:
        return equations.take(states).solve(np.vstack([start[:LN_T], ln_T]), None, _CORRECTIONS)

    start = _retreat(equations, T)
    return _follow(solve, start, start[LN_T], np.log(T), 2e-5)


def _from_solvent(equations: Coexistence, T: Array, solvent: Array) -> Array:
    """Dissolve a gas bit by bit, since cooling may only raise its bubble pressure."""
    pure = np.eye(len(equations.z))[:, solvent]

    def diluted(states: Array, share: Array) -> Coexistence:
        z = share * equations.z[:, states] + (1 - share) * pure[:, states]
        return Coexistence(equations.model, z)

    def solve(states: Array, start: Array, share: Array) -> Array:
        return diluted(states, share).solve(start, None, _CORRECTIONS)

    share = np.full(len(T), 0.5)
    start = solve_from_scratch(diluted(np.arange(len(T)), share), T)
    return _follow(solve, start, np.where(np.isnan(start[LN_T]), np.nan, share), 2 * share, 2e-3)


def _retreat(equations: Coexistence, T: Array) -> Array:
    """A solution at some lower temperature."""
    u = np.full((len(equations.z) + 3, len(T)), np.nan)
    for share in _RETREATS:
        if len(failed := np.flatnonzero(np.isnan(u[LN_T]))):
            u[:, failed] = solve_from_scratch(equations.take(failed), share * T[failed])
    return u


def _follow(
    solve: Callable[[Array, Array, Array], Array], u: Array, at: Array, goal: Array, least: float
) -> Array:
    """Follow solutions `u` as a variable goes from `at` to `goal`; NaN where they end before it."""
    u, at = u.copy(), at.copy()
    stride, slope = np.abs(goal - at) / 2, np.zeros_like(u)
    for _ in range(_MAX_STRIDES):
        states = np.flatnonzero((at != goal) & (stride > least))
        if not len(states):
            break
        reach = np.clip(goal, at - stride, at + stride)[states]
        move = reach - at[states]
        found = solve(states, u[:, states] + slope[:, states] * move, reach)
        good = np.isfinite(found[LN_T])
        moved = states[good]
        slope[:, moved] = (found[:, good] - u[:, moved]) / move[good]
        u[:, moved], at[moved] = found[:, good], reach[good]
        stride[states] = np.where(good, stride[states], np.abs(move) / 3)
    return np.where(at == goal, u, np.nan)
