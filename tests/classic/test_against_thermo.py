import numpy as np
import pytest
import thermo

import assoctherm as at

NAMES = ["ethanol", "hexane", "water", "acetone", "benzene"]


def pairs(rng, n, low, high):
    return rng.uniform(low, high, (n, n)) * (1 - np.eye(n))


def nrtl(rng, n, a, a_T):
    alpha = pairs(rng, n, 0.1, 0.25)
    alpha += alpha.T
    peer = {"tau_as": a_T.tolist(), "tau_bs": a.tolist(), "alpha_cs": alpha.tolist()}
    return {"alpha": alpha}, thermo.NRTL, peer


def wilson(rng, n, a, a_T):
    v = rng.uniform(2e-5, 2e-4, n)
    peer = {"lambda_as": (np.log(v / v[:, None]) - a_T).tolist(), "lambda_bs": (-a).tolist()}
    return {"v": v}, thermo.Wilson, peer


def uniquac(rng, n, a, a_T):
    r, q = rng.uniform(1, 6, n).tolist(), rng.uniform(1, 5, n).tolist()
    peer = {"rs": r, "qs": q, "tau_as": (-a_T).tolist(), "tau_bs": (-a).tolist()}
    return {"r": r, "q": q}, thermo.UNIQUAC, peer


@pytest.mark.parametrize("n", [2, 3, 4, 5])
@pytest.mark.parametrize("model", [nrtl, wilson, uniquac])
def test_matches_thermo(model, n):
    rng = np.random.default_rng(n)
    for _ in range(5):
        a, a_T = pairs(rng, n, -200, 700), pairs(rng, n, -0.5, 0.5)
        own, peer_class, peer_parameters = model(rng, n, a, a_T)
        mixture = at.Mixture(NAMES[:n], model.__name__, parameters={"a": a, "a_T": a_T, **own})
        T, x = rng.uniform(280, 420, 4), rng.dirichlet(np.ones(n), 4)
        peers = [peer_class(T=t, xs=list(z), **peer_parameters) for t, z in zip(T, x, strict=True)]
        ln_gamma = np.log([peer.gammas() for peer in peers])
        np.testing.assert_allclose(mixture.ln_gamma(T, x), ln_gamma, rtol=0, atol=1e-10)
        np.testing.assert_allclose(mixture.excess_gibbs(T, x), [p.GE() for p in peers], atol=1e-7)
        np.testing.assert_allclose(
            mixture.excess_enthalpy(T, x), [p.HE() for p in peers], atol=1e-6
        )


def test_flory_huggins_matches_its_textbook_binary_form():
    r, chi, T = np.array([1.0, 7.0]), 0.2 + 60 / 300 + 900 / 300**2, 300
    parameters = {"r": r, "chi0": 0.2, "chi1": 60, "chi2": 900}
    x = np.array([0.4, 0.6])
    psi = x * r / (x @ r)
    solvent = np.log(psi[0] / x[0]) + (1 - 1 / 7) * psi[1] + chi * psi[1] ** 2
    found = at.Mixture(NAMES[:2], "flory-huggins", parameters=parameters).ln_gamma(T, x)
    assert found[0] == pytest.approx(solvent, abs=1e-13)


def test_wilson_takes_a_gas_volume_at_its_boiling_point():
    a = [[0, 100], [100, 0]]
    v = at.Mixture(["propane", "hexane"], "wilson", parameters={"a": a}).parameters["v"]
    propane, hexane = thermo.Chemical("propane"), thermo.Chemical("hexane")
    expected = [
        propane.VolumeLiquid.T_dependent_property(propane.Tb),
        hexane.VolumeLiquid.T_dependent_property(298.15),
    ]
    assert v == pytest.approx(expected, rel=1e-4)
