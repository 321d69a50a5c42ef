"""The density at a given temperature, pressure and composition."""

from collections.abc import Callable

import numpy as np

from assoctherm.equilibrium.eos.phase import logit, packing
from assoctherm.sdk import Array, EquationOfState, R

_MAX_ITERATIONS = 80
_MAX_STEP = 2.0
_LIQUID_START = 1.2
_FIRST_STEP = 1e-4
# Beyond this, 1 - eta has lost half of its digits.
_DENSEST = 18.0
# The secant method's error is about the product of its last two steps.
_ERROR = 1e-15


def density_root(model: EquationOfState, T: Array, P: Array, x: Array, *, liquid: bool) -> Array:
    """The logit of the packing fraction at the densest or the lightest stable root, or NaN.

    An isotherm is convex on its liquid branch and concave on its vapour branch. So the secant
    method, started at that end, comes to the outermost root without passing it. Where the branch
    has no root, a bracket leads the search to the other one.
    """
    limit = model.limiting_density(T, x)
    target = P / (R * T * limit)
    s = np.full(len(T), _LIQUID_START) if liquid else logit(np.minimum(target, 0.1))
    root = np.full(len(T), np.nan)
    states = np.arange(len(T))
    search = _Search(model.isotherm(T, x), limit, target, s, liquid)
    for _ in range(_MAX_ITERATIONS):
        found = search.advance()
        if found.any():
            root[states[found]] = search.s[found]
        remaining = np.count_nonzero(search.open)
        if not remaining:
            break
        if len(states) > 200 and remaining < len(states) / 3:
            states = states[search.open]
            search.narrow(model.isotherm(T[states], x[:, states]))
    return root


class _Search:
    """A bracketed secant search for the `s` at which eta Z has its target value."""

    def __init__(
        self, Z: Callable[[Array], Array], limit: Array, target: Array, s: Array, liquid: bool
    ) -> None:
        self.Z, self.limit, self.target = Z, limit, target
        eta = packing(s)
        self.s_last, self.p_last = s, eta * Z(1 / (eta * limit))
        self.s = s + (-_FIRST_STEP if liquid else _FIRST_STEP)
        self.low, self.high = np.full_like(s, -np.inf), np.full_like(s, np.inf)
        self.open = np.isfinite(self.p_last + target)

    def advance(self) -> Array:
        """Take a step, and say which states have just converged."""
        s, target = self.s, self.target
        eta = packing(s)
        p = eta * self.Z(1 / (eta * self.limit))
        last_step, excess = s - self.s_last, p - target
        too_dense = excess > 0
        low, high = np.where(too_dense, self.low, s), np.where(too_dense, s, self.high)
        share = excess / (p - self.p_last)
        gas_like = (s < -1) & (p > eta / 4) & (self.p_last > 0)
        if gas_like.any():
            share = np.where(gas_like, np.log(p / target) / np.log(p / self.p_last), share)
        step = np.where(excess == 0, 0.0, -share * last_step)
        size = np.abs(step)
        found = self.open & (size * np.maximum(size, np.abs(last_step)) < _ERROR)
        following = s + np.minimum(np.maximum(step, -_MAX_STEP * (1 + 3 * gas_like)), _MAX_STEP)
        sound = found | ((following > low) & (following < high))
        if (self.open & ~sound).any():
            middle = np.clip((low + high) / 2, s - _MAX_STEP, s + _MAX_STEP)
            following = np.where(sound, following, middle)
            found |= self.open & (high - low < 1e-14)
        self.open = self.open & ~found & (low < _DENSEST) & ~np.isnan(p)
        self.s_last, self.p_last, self.low, self.high = s, p, low, high
        self.s = np.where(self.open | found, following, s)
        return found

    def narrow(self, Z: Callable[[Array], Array]) -> None:
        """Drop the states that are done; `Z` is the isotherm of the rest."""
        keep, self.Z = self.open, Z
        for name in ("limit", "target", "s", "s_last", "p_last", "low", "high", "open"):
            setattr(self, name, getattr(self, name)[keep])
