"""The bond state satisfies its equations and its balances."""

import numpy as np
import pytest
from numpy.testing import assert_allclose

import assoctherm as at
from assoctherm_nlf_hb import mass_action


@pytest.mark.parametrize("acids", [False, True])
@pytest.mark.parametrize("classes", [1, 2, 3])
def test_mass_action_holds_in_random_states(classes, acids):
    random, m = np.random.default_rng(classes), 5000
    x = random.dirichlet([0.5] * (classes + 1), m).T * (random.random((classes + 1, m)) > 0.2)
    Na, C = x[:-1], x[-1] * acids
    Nd = Na * np.array([1, 2, 2])[:classes, None]
    root, G0 = np.sqrt(random.uniform(0, 20, (classes + 1, m))), 10 ** random.uniform(-9, -0.5, m)
    G = G0 * np.exp(root[:-1, None] * root[:-1])
    G_c, G_cc = G0 * np.exp(root[:-1] * root[-1]), G0 * np.exp(2 * root[-1] ** 2)
    sites, strengths = mass_action.Sites(Nd, Na, C), mass_action.Strengths(G, G_c, G_cc)
    XD, XA, XM, B = mass_action.solve(sites, strengths, acids=acids)
    FD, FA, M = Nd * XD, Na * XA, C * XM
    u, w = (G_c * FA).sum(axis=0), (G_c * FD).sum(axis=0)
    assert np.isfinite(B).all()
    assert_allclose(1 / XD, 1 + (G * FA).sum(axis=1) + G_c * M * (1 + u), rtol=1e-11)
    assert_allclose(1 / XA, 1 + (G * FD).sum(axis=1) + G_c * M * (1 + w), rtol=1e-11)
    if acids:
        assert_allclose(1 / XM, (1 + u) * (1 + w) + G_cc * M, rtol=1e-11)


def test_every_bond_has_a_donor_and_an_acceptor_in_both_phases():
    names = ["water", "ethanol", "butylamine", "acetic acid", "heptane"]
    mix = at.Mixture(names, "nlf-hb", parameters={"lambda": np.zeros((5, 5)).tolist()})
    x = np.array([0.2, 0.4, 0.1, 0.25, 0.05])
    bonds, y = mix.association(350, x), mix.bubble_pressure(350, x, stability=False).y
    for prefix, z in (("", x), ("vapor_", y)):
        dimers = bonds[f"{prefix}dimers_per_molecule"]
        assert dimers == pytest.approx(z @ bonds[f"{prefix}dimer_fraction"] / 2)
        for site, counts in (("donor", [2, 1, 2, 1, 0]), ("acceptor", [1, 1, 1, 1, 0])):
            bonded = z * counts @ (1 - bonds[f"{prefix}free_{site}_fraction"])
            # A dimer counts as one bond, and takes two sites of each kind.
            assert bonded == pytest.approx(bonds[f"{prefix}bonds_per_molecule"] + dimers)
    assert bonds["bonds_per_molecule"] > 3 * bonds["vapor_bonds_per_molecule"]


def test_the_liquid_is_taken_at_a_given_pressure():
    mix, x = at.Mixture(["ethanol", "hexane"], "nlf-hb"), [0.3, 0.7]
    compressed = mix.state(320, 1 / mix.density(320, 1e8, x), x).association
    assert_allclose(mix.association(320, x, 1e8)["bonded_fraction"], compressed["bonded_fraction"])
    assert abs(mix.association(320, x)["bonded_fraction"] - compressed["bonded_fraction"])[0] > 1e-3


def test_no_liquid_has_no_bond_state():
    mix = at.Mixture(["ethanol"], "nlf-hb")
    with pytest.raises(at.ConvergenceError, match="critical temperature of ethanol"):
        mix.association(600, [1])


@pytest.mark.parametrize(
    ("given", "message"),
    [
        ({"U": [-5000, -5370]}, "all acids have the same U and S"),
        ({"U": [None, None]}, "needs U and S"),
    ],
)
def test_inconsistent_sites_are_refused(given, message):
    with pytest.raises(at.ParameterError, match=message):
        at.Mixture(["acetic acid", "propionic acid"], "nlf-hb", parameters={"lambda": 0, **given})
