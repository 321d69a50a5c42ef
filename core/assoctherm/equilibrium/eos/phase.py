"""A phase at a given density.

Solvers measure density by the packing fraction, eta = rho / rho_limit, and vary its logit
s = ln(eta / (1 - eta)), so that no step can leave the range in which the model is defined.
"""

import numpy as np

from assoctherm.sdk import Array, EquationOfState, R

_STIFFEST_VAPOR = 4.0
"""d ln P / ds is about 1 in a gas. Above this, the lighter of two phases is a second liquid."""

_DENSEST_VAPOR = 0.6
"""A packing fraction. Under high pressure d ln P / ds is small in a liquid too."""

_STENCIL = 1e-3


def packing(s: Array) -> Array:
    """The packing fraction whose logit is `s`."""
    return 1 / (1 + np.exp(-s))


def logit(eta: Array) -> Array:
    """The logit of a packing fraction."""
    return np.log(eta / (1 - eta))


def volume(model: EquationOfState, T: Array, s: Array, x: Array) -> Array:
    """The molar volume."""
    return (1 + np.exp(-s)) / model.limiting_density(T, x)


def pressure_and_fugacity(
    model: EquationOfState, T: Array, s: Array, x: Array
) -> tuple[Array, Array]:
    """P, and ln(f_i / x_i). The latter avoids Z, which is all noise in a liquid near vacuum."""
    v = volume(model, T, s, x)
    Z, mu_res = model.compressibility_and_mu_res(T, v, x)
    ideal_pressure = R * T / v
    return Z * ideal_pressure, mu_res + np.log(ideal_pressure)


def reduced_pressure(model: EquationOfState, T: Array, eta: Array, x: Array) -> Array:
    """P / (R T rho_limit) at packing fractions of shape (k, m)."""
    k = len(eta)
    v = 1 / (eta * model.limiting_density(T, x))
    return eta * model.isotherm(np.tile(T, k), np.tile(x, k))(v.ravel()).reshape(eta.shape)


def may_be_vapor(s: Array, stiffness: Array) -> Array:
    """Whether the lighter of two phases is a vapour and no second liquid, from d ln P / ds."""
    return (stiffness < _STIFFEST_VAPOR) & (packing(s) < _DENSEST_VAPOR)


def looks_like_vapor(model: EquationOfState, T: Array, s: Array, x: Array) -> Array:
    """Whether a phase is a vapour, by the shape of its isotherm.

    Below the critical point, P against density is concave for a vapour and convex for a liquid.
    A hot gas is convex too, but its pressure is high and nearly proportional to its density.
    """
    vapor = s < 0
    if vapor.any():
        eta = packing(s[vapor])
        step = _STENCIL * eta
        stencil = eta + np.outer([-1, 0, 1], step)
        below, at, above = reduced_pressure(model, T[vapor], stencil, x[:, vapor])
        stiffness = (above - below) / (2 * _STENCIL * at)
        vapor[s < 0] = (below + above < 2 * at) | ((at > eta / 2) & (stiffness < 1.5))
    return vapor
