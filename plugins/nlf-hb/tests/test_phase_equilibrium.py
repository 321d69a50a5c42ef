"""Bubble points against measurements, and through splits against a search of every phase."""

import numpy as np
import pytest
from numpy.testing import assert_allclose

import assoctherm as at
from assoctherm.equilibrium.eos.density import density_root

pytestmark = pytest.mark.filterwarnings("ignore::assoctherm.AssocthermWarning")

X1 = np.linspace(0, 1, 41)
X = np.column_stack([X1, 1 - X1])


def assert_true_equilibria(mix, point):
    """The phases differ, and no phase of any density lies under the vapour's tangent plane."""
    trial = 1 / (1 + np.exp(np.linspace(-12, 12, 97)))
    for i in np.flatnonzero(point.converged & (X1 > 0) & (X1 < 1))[::2]:
        T, P, y = point.T[i], point.P[i], point.y[i]
        liquids = point.liquids[i, : 1 + point.two_liquids[i]]
        vapor, dense = mix.density(T, P, y, "vapor"), mix.density(T, P, liquids, "liquid")
        assert (dense > 1.001 * vapor).all()
        w = np.vstack([liquids, np.column_stack([trial, 1 - trial])])
        density = np.append(dense, mix.density(T, P, w[len(liquids) :]))
        mu = potentials(mix, T, density, w) - potentials(mix, T, vapor, y)
        assert_allclose(mu[: len(liquids)], 0, atol=1e-8)
        assert (w * mu).sum(axis=1).min() > -1e-8


def potentials(mix, T, density, x):
    return mix.state(T, 1 / density, x).mu_res / (at.sdk.R * T) + np.log(x.T * density).T


@pytest.mark.parametrize(
    ("components", "T", "splits"),
    [
        (["propane", "methanol"], 310.7, False),
        (["propane", "methanol"], 280, True),
        (["butane", "methanol"], 323.15, True),
        (["butane", "methanol"], 373.15, False),
        (["heptane", "acetic acid"], 313.15, True),
    ],
)
def test_an_isotherm_through_its_three_phase_line(components, T, splits):
    mix = at.Mixture(components, "nlf-hb", parameter_set="printed")
    point = mix.bubble_pressure(T, X)
    assert point.converged.all()
    assert point.two_liquids.any() == splits
    assert_allclose(point.P[[-1, 0]], mix.saturation(T).P, rtol=1e-10)
    assert_true_equilibria(mix, point)
    if splits:
        P = point.P[point.two_liquids]
        assert_allclose(P, P[0], rtol=1e-9)
        ends = mix.liquid_split(T, P[0])[:, 0]
        assert (point.two_liquids == ((X1 > ends[0]) & (X1 < ends[1]))).all()


@pytest.mark.parametrize("P", [1e3, 3.5e6])
def test_immiscible_liquids_boil_together(P):
    mix = at.Mixture(["hexane", "water"], "nlf-hb", parameters={"lambda": 0.1})
    point = mix.bubble_temperature(P, X)
    assert point.converged.all()
    assert point.two_liquids[1:20].all()
    assert_allclose(point.T[1:20], point.T[1], rtol=1e-9)
    assert_true_equilibria(mix, point)


def test_no_bubble_point_beyond_the_critical_point():
    mix = at.Mixture(["propane", "methanol"], "nlf-hb")
    point = mix.bubble_pressure(450, X)
    solved = point.converged.sum()
    assert 10 < solved < 20
    assert point.converged[:solved].all()
    assert np.isnan(point.P[solved:]).all()
    assert 1e-3 < (point.y - point.x)[solved - 1, 0] < 0.06


@pytest.mark.parametrize(
    ("file", "P_percent", "y"),
    [
        ("1-propanol__hexane__338.15K__jaubert-2020-ref130", 2.15, 0.0097),
        ("propane__methanol__310.70K__jaubert-2020-ref95", 1.86, None),
    ],
)
def test_the_slides_deviations(measured_data, file, P_percent, y):
    [data] = at.read(measured_data / "vle" / f"{file}.csv")
    found = at.evaluate(at.Mixture(data.components, "nlf-hb", parameter_set="printed"), data)
    assert round(found.P_percent, 2) == P_percent
    assert y is None or round(found.y, 4) == y


def test_butane_and_methanol_as_measured(measured_data):
    mix = at.Mixture(["butane", "methanol"], "nlf-hb")
    for path in (measured_data / "vle").glob("butane__methanol__323*"):
        [data] = at.read(path)
        assert np.abs(mix.bubble_pressure(data.T, data.x).P / data.P - 1).mean() < 0.025


def test_a_comparison_takes_it_in_and_saves_it(tmp_path):
    data = at.example("ethanol-hexane")
    [fit] = at.compare(data, models=["nlf-hb"], borrow=False)
    assert fit.deviations.P_percent < 2.2
    fit.save(tmp_path / "fit.json")
    loaded = at.load(tmp_path / "fit.json").mixture
    assert (loaded.bubble_pressure(335, X).P == fit.mixture.bubble_pressure(335, X).P).all()


def test_liquids_near_their_limit_of_superheat_are_no_split():
    mix = at.Mixture(["ethanol", "hexane"], "nlf-hb")
    [(_, highest)] = mix.split_ranges(250, 520, P=1e5)
    assert highest < 290


@pytest.mark.parametrize("pair", [["propane", "methanol"], ["decane", "water"]])
def test_density_roots_are_the_outermost_crossings_of_a_scan(pair):
    mix, random = at.Mixture(pair, "nlf-hb", parameters={"lambda": 0.03}), np.random.default_rng(3)
    T, P = random.uniform(200, 700, 1500), 10 ** random.uniform(-2, 8.7, 1500)
    x = random.dirichlet([0.4, 0.4], 1500).T
    grid = np.concatenate([np.arange(-32, -6, 2), np.arange(-6, 6, 0.1), np.arange(6, 18, 2)])
    Z, limit = mix.kernel.isotherm(T, x), mix.kernel.limiting_density(T, x)
    above = np.array([Z(v) * at.sdk.R * T / v > P for v in (1 + np.exp(-grid))[:, None] / limit])
    rising = ~above[:-1] & above[1:]
    cells = {False: rising.argmax(axis=0), True: len(rising) - 1 - rising[::-1].argmax(axis=0)}
    for liquid, cell in cells.items():
        with np.errstate(all="ignore"):
            s = density_root(mix.kernel, T, P, x, liquid=liquid)
        assert ((grid[cell] <= s) & (s <= grid[cell + 1])).all()
