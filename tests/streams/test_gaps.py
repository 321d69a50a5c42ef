import numpy as np

import assoctherm as at
from assoctherm.sdk import series
from assoctherm.streams.gaps import as_one_gap
from assoctherm.streams.residuals import Liquid

NAMES = ["1-butanol", "1-chlorobutane"]
LIQUID = Liquid(tuple(map(at.component, NAMES)), lambda T, x: 0 * x, None)
SPLIT = at.Dataset(components=NAMES, T=[325], x=[0.05], x_II=[0.95])
X1 = np.linspace(0.002, 0.998, 499)


def coefficients(middle, ends):
    c = np.zeros(series.SHAPE)
    c[0, 0], c[2, 0] = middle, ends
    return c.ravel()


def above_the_level_tangent(c):
    """The molecules are of one size, so the gap is symmetric."""
    x = np.array([X1, 1 - X1])
    ln_gamma = series.Series(LIQUID.size, {(0, 1): c.reshape(series.SHAPE)}).ln_gamma(
        0 * X1 + 325, x
    )
    gibbs = (x * (np.log(x) + ln_gamma)).sum(axis=0)
    return gibbs[np.abs(X1 - 0.5) < 0.3].min() - gibbs[X1 < 0.1].min()


def test_a_false_liquid_between_two_gaps_is_removed():
    sagging = coefficients(3.0, 0.9)
    assert above_the_level_tangent(sagging) < -0.05
    assert above_the_level_tangent(as_one_gap(LIQUID, [SPLIT], sagging, series.USUAL_ERRORS)) > 0


def test_one_gap_is_left_as_it_is():
    sound = coefficients(3.0, 0)
    assert (as_one_gap(LIQUID, [SPLIT], sound, series.USUAL_ERRORS) == sound).all()
