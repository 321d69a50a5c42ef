"""What a pair's GE must gain for an ideal vapour to give the bubble curve of a real one.

The term is a least-squares fit of `sdk.series` to the vapour's departure from Raoult's law. It
cannot be exact, as that departure does not obey the Gibbs-Duhem equation, so pressure comes first.
"""

from collections.abc import Sequence

import attrs
import numpy as np

from assoctherm import sdk
from assoctherm.classic.auto.estimates import base_of
from assoctherm.classic.dimer import DimerVapor
from assoctherm.classic.virial import VirialVapor, virial_of
from assoctherm.sdk import Array, series

# The changes that count alike. The last two should be none: of HE/RT at room temperature, and of
# ln of the thermodynamic factor, which decides where the liquid splits.
_LN_P, _LN_VOLATILITY, _HE_RT, _LN_FACTOR = 0.002, 0.06, 0.0003, 0.05
_LEAST_FACTOR = 0.01
# Pa. Higher pressures count for less; the second holds at temperatures that were measured.
_USUAL_PRESSURE, _MEASURED_PRESSURE = 3e5, 1e6
# The virial equation gives a large molecule's trace in a dense vapour any value at all.
_FURTHEST = 1.0
_ROOM, _COOLEST_TOP, _HOTTEST_TOP = 298.0, 350.0, 480.0
_LOGITS = np.linspace(-4.5, 4.5, 15)
_X = 1 / (1 + np.exp([-_LOGITS, _LOGITS]))
_RESTRAINT = 3 * np.linalg.inv(series.USUAL_ERRORS)


def real_vapor(components: Sequence[sdk.Component]) -> VirialVapor | None:
    """The virial vapour; None if a constant is lacking, or if acid dimers take its place."""
    return None if DimerVapor.needed_by(components) else virial_of(components)


def for_ideal_vapor(pair: sdk.GroupEstimate, one: sdk.PairDescription) -> sdk.PairDescription:
    """The description with the term, if it was fitted under the real vapour."""
    first, second = (component.vapor_pressure for component in pair.components)
    if not (one.real_vapor and first and second and (gas := real_vapor(pair.components))):
        return one
    top = np.clip(max(c.Tb or 0 for c in pair.components), _COOLEST_TOP, _HOTTEST_TOP)
    low, high = one.T_range or (_ROOM, _ROOM)
    across = np.linspace(min(low, _ROOM - 10), max(high, top), 8)
    T = np.append([_ROOM - 1, _ROOM + 1], across).repeat(len(_LOGITS))
    x = np.tile(_X, len(across) + 2)
    slopes = series.slopes(np.array([sdk.molecular_size(c) for c in pair.components]), T, x)
    ln_gamma = base_of(pair.components).ln_gamma(T, x) + slopes @ one.correction.ravel()
    with np.errstate(all="ignore"):
        ln_Psat = np.array([first.ln(T), second.ln(T)])
        P, y, departure = _bubble(gas, T, np.log(x) + ln_gamma, ln_Psat)
        usual = np.where((T >= low) & (T <= high), _MEASURED_PRESSURE, _USUAL_PRESSURE)
        known = np.isfinite(departure).all(axis=0) & (T < gas.Tc.min())
        weighted = slopes[:, known] / (1 + (P / usual) ** 2)[known, None]
        wanted = (departure / (1 + (P / usual) ** 2))[:, known]

    def of_vapor(values: Array) -> Array:
        """What a change in ln gamma does to ln P and to ln of the relative volatility."""
        in_P = np.einsum("im,im...->m...", y[:, known], values)
        return np.concatenate([in_P / _LN_P, (values[0] - values[1]) / _LN_VOLATILITY])

    cool, warm, _ = np.split(np.einsum("im,imk->mk", x, slopes), [len(_LOGITS), 2 * len(_LOGITS)])
    factor = np.abs(1 + _slope_in_logit(ln_gamma[..., None])) + _LEAST_FACTOR
    rows = of_vapor(weighted)
    kept = np.concatenate(
        [(warm - cool) * _ROOM / 2 / _HE_RT, _slope_in_logit(slopes) / factor / _LN_FACTOR]
    )
    term = np.linalg.solve(rows.T @ rows + kept.T @ kept + _RESTRAINT, rows.T @ of_vapor(wanted))
    return attrs.evolve(
        one, correction=one.correction + term.reshape(series.SHAPE), real_vapor=False
    )


def _bubble(gas: VirialVapor, T: Array, ln_activity: Array, ln_Psat: Array) -> tuple[Array, ...]:
    """P, y and the departure from Raoult's law."""
    departure = np.zeros_like(ln_Psat)
    for _ in range(2):
        # No activity exceeds 1 in a stable liquid.
        partial = np.exp(np.minimum(ln_activity, 0) + ln_Psat + departure)
        P = partial.sum(axis=0)
        departure = gas.ln_departure(T, P, partial / P, ln_Psat).clip(-_FURTHEST, _FURTHEST)
    return P, partial / P, departure


def _slope_in_logit(ln_gamma: Array) -> Array:
    """That of ln gamma_1/gamma_2 between the grid's points, from shape (2, states, columns)."""
    ratio = (ln_gamma[0] - ln_gamma[1]).reshape(-1, len(_LOGITS), ln_gamma.shape[-1])
    return (np.diff(ratio, axis=1) / (_LOGITS[1] - _LOGITS[0])).reshape(-1, ratio.shape[-1])
