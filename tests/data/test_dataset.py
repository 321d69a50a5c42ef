import pickle

import numpy as np
import pytest

import assoctherm as at

PAIR = ["ethanol", "water"]


def test_constants_and_the_last_fraction_are_filled_in():
    data = at.Dataset(components=PAIR, P=101325, T=[360.5, 355.4], x=[0.079, 0.244])
    assert (data.kind, data.P.tolist(), data.y) == ("vle", [101325] * 2, None)
    np.testing.assert_allclose(data.x, [[0.079, 0.921], [0.244, 0.756]])
    assert repr(pickle.loads(pickle.dumps(data))) == repr(data)


def test_reordering_and_selecting(clean):
    other = clean.reordered(["water", "64-17-5"]).select([0])
    assert other.components == ("water", "ethanol")
    assert (other.x[0, 1], other.y[0, 1], len(other)) == (clean.x[0, 0], clean.y[0, 0], 1)


@pytest.mark.parametrize(
    ("change", "expected"),
    [
        ({"x": [[0.4, 0.5]]}, "sums to 0.9"),
        ({"x": [40]}, "per cent"),
        ({"x": [0.1, 0.2, 0.3], "T": [300, 301]}, "numbers of points differ"),
        ({"T": -5}, "in K"),
        ({"T": np.nan}, "T is missing"),
        ({"P": None}, "needs P"),
        ({"HE": 3, "y": 0.5}, "one set a kind"),
        ({"uncertainty": {"T": -1}}, "none negative"),
        ({"components": "ethanol"}, "as a list"),
    ],
)
def test_bad_arrays(change, expected):
    with pytest.raises(at.DataError, match=expected):
        at.Dataset(**{"components": PAIR, "T": 350, "P": 1e5, "x": 0.5} | change)
