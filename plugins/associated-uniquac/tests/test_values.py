"""The models against values from outside, and against the paper's equations as printed."""

import json
from pathlib import Path

import numpy as np
import pytest
from numpy.testing import assert_allclose
from scipy.optimize import minimize_scalar

import assoctherm as at
from assoctherm.testing import Case, conformance

CHECK_VALUES = json.loads(Path(__file__).with_name("check_values.json").read_text())
SOLVATED = {"a": [[0, 60], [-20, 0]], "A1": -1.5, "B1": 1000}

test_conformance = conformance(
    Case("a-uniquac", ["ethanol", "hexane"]),
    Case("nrtl+chain", ["cyclohexane", "1-propanol"], {"a": [[0, 150], [-40, 0]]}),
    Case(
        "wilson+chain",
        ["hexane", "ethanol", "toluene"],
        {"a": [[0, 90, 30], [130, 0, -40], [160, 70, 0]]},
    ),
    Case("as-uniquac", ["ethanol", "toluene"], SOLVATED),
    Case("as-uniquac", ["benzene", "1-propanol"], SOLVATED | {"j": 3}),
)


@pytest.mark.parametrize("case", CHECK_VALUES, ids=lambda c: f"{c['model']}-{c['T']}-{c['x'][0]}")
def test_check_values(case):
    mixture = at.Mixture(case["components"], case["model"], parameters=case["parameters"])
    T, x = case["T"], case["x"]
    assert_allclose(mixture.ln_gamma(T, x), case["ln_gamma"], rtol=0, atol=1e-9)
    assert_allclose(mixture.excess_enthalpy(T, x), case["HE"], rtol=0, atol=1e-6)
    state = mixture.association(T, x)
    for name in {"xi", "z_monomer", "chi"} & set(case):
        assert_allclose(state[name], case[name], rtol=0, atol=1e-9)


def as_printed(p, T, x_A, chi):
    """Eq 67, and the activities of A_1 and B, from Eqs 49-61 with no simplification."""
    (r_A, r_B), (q_A, q_B), j, x_B = p["r"], p["q"], p["j"], 1 - x_A
    ln_K, ln_K_AB = p["A0"][0] + p["B0"][0] / T, p["A1"] + p["B1"] / T
    tau_AB, tau_BA = np.exp(-p["a"][0][1] / T), np.exp(-p["a"][1][0] / T)
    rbar, qbar, left = x_A * r_A + x_B * r_B, x_A * q_A + x_B * q_B, x_A - j * chi
    chains = 2 * left / (1 + np.sqrt(1 + 4 * left * r_A / rbar * np.exp(1 + ln_K)))
    xi, theta = 1 / (chains + x_B), left * q_A / qbar
    S_A, S_B = theta + (1 - theta) * tau_BA, theta * tau_AB + 1 - theta
    of_A = 1 - np.log(S_A) - theta / S_A - (1 - theta) * tau_AB / S_B
    of_B = 1 - np.log(S_B) - theta * tau_BA / S_A - (1 - theta) / S_B

    def ln_activity(z, r, q, residual):
        size, shape = r / (xi * rbar), q * rbar / (r * qbar)
        return np.log(z * size) + 1 - size + 5 * q * (np.log(shape) - 1 + 1 / shape) + q * residual

    A = ln_activity(xi * chains**2 / left, r_A, q_A, of_A)
    B = ln_activity(xi * (x_B - chi), r_B, q_B, of_B)
    BA = ln_activity(xi * chi, r_B + j * r_A, q_B + j * q_A, of_B)
    formation = ln_K_AB + (j - 1) * ln_K + np.log(j)
    return -chi * formation + left * A + (x_B - chi) * B + chi * BA, A, B


def test_solvation_is_the_lowest_minimum_of_eq_67():
    """Large pair energies give Eq 67 two minima, and the lower one must be found."""
    random, with_two_minima = np.random.default_rng(1), 0
    logits = np.linspace(-25, 25, 2001)
    for _ in range(60):
        a12, a21 = random.uniform(-200, 900, 2)
        given = {"a": [[0, a12], [a21, 0]], "A1": random.uniform(-2, 8), "j": random.integers(1, 5)}
        mixture = at.Mixture(["ethanol", "toluene"], "as-uniquac", parameters=given)
        p, x_A = mixture.parameters, np.linspace(0.05, 0.95, 7)
        found = mixture.association(320, np.c_[x_A, 1 - x_A])["chi"]
        for x, chi in zip(x_A, found, strict=True):
            most = min(1 - x, x / p["j"])
            gibbs = as_printed(p, 320, x, most / (1 + np.exp(-logits)))[0]
            with_two_minima += np.count_nonzero(np.diff(np.diff(gibbs[400:-400]) > 0)) > 2
            assert as_printed(p, 320, x, min(chi, most * (1 - 1e-12)))[0] <= gibbs.min() + 1e-9
    assert with_two_minima > 5


@pytest.mark.parametrize("j", [1, 2, 3, 4])
def test_activity_coefficients_follow_from_that_minimum(j):
    mixture = at.Mixture(["ethanol", "toluene"], "as-uniquac", parameters=SOLVATED | {"j": j})
    p, T, x = mixture.parameters, 330, 0.4
    chi = minimize_scalar(
        lambda chi: as_printed(p, T, x, chi)[0], bounds=(0, x / j), options={"xatol": 1e-12}
    ).x
    _, A, B = as_printed(p, T, x, chi)
    _, pure_A, _ = as_printed(p, T, 1 - 1e-12, 1e-14)
    expected = [A - pure_A - np.log(x), B - np.log(1 - x)]
    assert_allclose(mixture.ln_gamma(T, [x, 1 - x]), expected, atol=1e-6)


def test_without_solvation_it_is_a_uniquac():
    components, x = ["toluene", "ethanol"], [[0, 1], [0.3, 0.7], [1, 0]]
    chains = at.Mixture(components, "a-uniquac", parameters={"a": SOLVATED["a"]})
    solvated = at.Mixture(components, "as-uniquac", parameters=SOLVATED | {"A1": -50})
    assert_allclose(solvated.ln_gamma(320, x), chains.ln_gamma(320, x), atol=1e-12)


@pytest.mark.parametrize(("model", "j"), [("a-uniquac", 0), ("as-uniquac", 1), ("as-uniquac", 2)])
def test_the_species_add_up(model, j):
    # K is small enough for the ten reported lengths to hold nearly all the chains.
    given = {"A0": [None, -3], "B0": [None, 0], "a": SOLVATED["a"]}
    given |= {"A1": 1, "j": j} if j else {}
    x = np.array([[0.9, 0.1], [0.5, 0.5], [0.2, 0.8]])
    state = at.Mixture(["toluene", "ethanol"], model, parameters=given).association(320, x)
    in_chains, chi = state["chain_lengths"].sum(axis=1), state["chi"]
    chains = (state["chain_lengths"] / np.arange(1, 11)).sum(axis=1)
    assert_allclose(x[:, 1] * in_chains + j * chi, x[:, 1], rtol=1e-7)
    assert_allclose(state["mean_chain_length"], in_chains / chains, rtol=1e-7)
    assert_allclose(
        state["monomer_fraction"], np.c_[1 - chi / x[:, 0], state["chain_lengths"][:, 0]]
    )
    assert_allclose(state["bonded_fraction"], np.c_[chi / x[:, 0], 1 - chains], rtol=1e-6)
    assert_allclose(1 / state["xi"], x[:, 0] + x[:, 1] * chains, rtol=1e-7)


def test_solvation_has_the_shape_of_figure_1():
    """The solvated share of benzene is small, has a maximum, and in rich alcohol rises with T."""
    x = np.linspace(0.005, 0.995, 199)
    mixture = at.Mixture(["1-propanol", "benzene"], "as-uniquac")
    cool, warm = (
        mixture.association(T, np.c_[x, 1 - x])["chi"] / (1 - x) for T in (318.15, 333.15)
    )
    assert cool[0] < cool[-1] < cool.max()
    assert cool[-1] < warm[-1] < 0.1
