import importlib
from pathlib import Path

import numpy as np
import pytest

import assoctherm as at
from assoctherm.sdk import series

KEY = ("67-56-1", "7732-18-5")
X = np.linspace([0.1, 0.9], [0.9, 0.1], 9)


@pytest.fixture
def reduction(monkeypatch):
    monkeypatch.syspath_prepend(Path(__file__).parents[1] / "scripts")
    return importlib.import_module("reduction")


def measured(source, A, key=KEY, T=330):
    P = at.Mixture(key, "margules", parameters={"A": A}, vapor="virial").bubble_pressure(T, X).P
    return at.Dataset(components=key, T=T, x=X, P=P, source=source)


def ge_rt_in_the_middle(reduction, key, sets):
    system = reduction.from_row(key, reduction.reduce_system((key, sets)))
    (estimate,) = system.estimates
    c, _ = system.combined().update(estimate.mean.ravel(), 9 * series.USUAL_ERRORS)
    size = np.array([at.sdk.molecular_size(one) for one in estimate.components])
    whole = series.Series(size, {(0, 1): estimate.base + c.reshape(series.SHAPE)})
    return whole.ln_gamma(sets[0].T[:1], np.full((2, 1), 0.5)).mean()


def test_a_mislabelled_source_is_outvoted(reduction):
    sets = [measured(name, [[0, 0.8], [0.5, 0]]) for name in "ab"]
    sets.append(measured("wrong", [[0, 1.6], [1.3, 0]]))
    assert ge_rt_in_the_middle(reduction, KEY, sets) == pytest.approx((0.8 + 0.5) / 8, abs=0.01)


def test_the_fitted_gibbs_energy_holds_nothing_of_the_vapour(reduction):
    # With pentane's 6 bar, an ideal vapour would make it about 0.03 lower.
    pentane_and_decane = ("109-66-0", "124-18-5")
    sets = [measured("a", [[0, 0.2], [0.2, 0]], pentane_and_decane, T=373)]
    assert ge_rt_in_the_middle(reduction, pentane_and_decane, sets) == pytest.approx(
        0.05, abs=0.005
    )
