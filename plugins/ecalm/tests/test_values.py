"""The models against values from outside, and against the paper's equations as printed."""

import json
from pathlib import Path

import numpy as np
import pytest
from numpy.testing import assert_allclose

import assoctherm as at
from assoctherm import sdk
from assoctherm.testing import Case, conformance

CHECK_VALUES = json.loads(Path(__file__).with_name("check_values.json").read_text())
COMPONENTS = ["water", "ethanol"]
CONSTANTS = {"r": [1.0, 3.2], "A0": [-4.0, -5.6], "B0": [2400.0, 3080.0], "chi0": 0.4}
CROSS = {"dominant": 2, "eta_AA": 0.3, "eta_AB": 0.7}
T = 310.0
x_A = np.linspace(0.05, 0.95, 7)
x_B = 1 - x_A
X = np.c_[x_A, x_B]

test_conformance = conformance(
    Case("calm", ["hexane", "ethanol"], {"chi0": 0.05, "chi1": 40}),
    Case(
        "wilson+calm-association",
        ["hexane", "1-propanol", "toluene"],
        {"a": [[0, 90, 30], [130, 0, -40], [160, 70, 0]]},
    ),
    Case("ecalm", ["chloroform", "methanol"], T=313.15),
    Case("ecalm", COMPONENTS, CONSTANTS | CROSS),
    Case(
        "nrtl+ecalm-association",
        ["ethanol", "acetone"],
        CROSS | {"a": [[0, 50], [-30, 0]], "A0": [-5.64, -2], "B0": [3080, 400]},
    ),
)


def ecalm(**given):
    return at.Mixture(COMPONENTS, "ecalm", parameters=CONSTANTS | given)


def f(u):
    return (1 + 1 / u) * np.log(1 + u)


def shared_terms():
    """The Flory-Huggins terms of Eqs 2 and 9, psi, and e K."""
    (r_A, r_B), chi = CONSTANTS["r"], CONSTANTS["chi0"]
    psi_A, psi_B = np.array([r_A * x_A, r_B * x_B]) / (r_A * x_A + r_B * x_B)
    lattice = x_A * np.log(psi_A / x_A) + x_B * np.log(psi_B / x_B) + r_B * x_B * psi_A * chi
    return (
        lattice,
        psi_A,
        psi_B,
        *np.exp(1 + np.add(CONSTANTS["A0"], np.divide(CONSTANTS["B0"], T))),
    )


@pytest.mark.parametrize("reverse", [False, True], ids=["as listed", "reversed"])
@pytest.mark.parametrize("case", CHECK_VALUES, ids=lambda c: f"{c['components'][0]}-{c['x'][0]}")
def test_check_values(case, reverse):
    order = slice(None, None, -1 if reverse else 1)
    given = {k: v[order] if isinstance(v, list) else v for k, v in case["parameters"].items()}
    if reverse and "dominant" in given:
        given["dominant"] = 3 - given["dominant"]
    mixture = at.Mixture(case["components"][order], case["model"], parameters=given)
    T, x = case["T"], case["x"][order]
    assert_allclose(mixture.ln_gamma(T, x), case["ln_gamma"][order], rtol=0, atol=1e-9)
    assert_allclose(mixture.excess_enthalpy(T, x), case["HE"], rtol=0, atol=1e-6)


@pytest.mark.parametrize(("AA", "AB"), [(0.3, 0.7), (0.001, 0.05), (0.9, 1), (0.5, 0.5)])
def test_eqs_1_to_8_as_printed(AA, AB):
    lattice, psi_A, psi_B, K_A, K_B = shared_terms()
    y_B = x_B * (x_A * AB + x_B) / (x_A**2 * AA + 2 * x_A * x_B * AB + x_B**2)
    L, K_ca = x_B * (1 - y_B) / (x_A * y_B), K_A ** (1 - y_B) * K_B**y_B
    C_A = sum(s * (f(K_A * s) - np.log(s)) for s in (1 - AA / AB, AA / AB) if s)
    expected = (
        lattice
        - x_A * (1 - L) * f(K_A * psi_A * (1 - L))
        - x_B / y_B * f(K_ca * (psi_B + psi_A * L))
        + x_A * ((1 - L) * np.log(1 - L) + L * np.log(L))
        + x_A * C_A
        + x_B * f(K_B)
    )
    mixture = ecalm(dominant=2, eta_AA=AA, eta_AB=AB)
    assert_allclose(mixture.excess_gibbs(T, X) / (sdk.R * T), expected, atol=1e-12)
    state = mixture.association(T, X)
    assert_allclose(state["cross_associate_composition"], np.c_[1 - y_B, y_B], atol=1e-12)
    assert_allclose(state["cross_associated_fraction"], np.c_[L, np.ones_like(L)], atol=1e-12)


@pytest.mark.parametrize("dominant", [{}, {"dominant": 1}, {"dominant": "ethanol"}])
def test_the_statistical_case_is_eq_9_whichever_dominates(dominant):
    lattice, _, _, K_A, K_B = shared_terms()
    expected = lattice - f(K_A**x_A * K_B**x_B) + x_A * f(K_A) + x_B * f(K_B)
    mixture = ecalm(eta_AA=1, eta_AB=1, **dominant)
    assert_allclose(mixture.excess_gibbs(T, X) / (sdk.R * T), expected, atol=1e-12)
    assert_allclose(mixture.association(T, X)["cross_associate_composition"], X)
    assert_allclose(
        mixture.ln_gamma(T, np.eye(2)), mixture.ln_gamma(T, abs(np.eye(2) - 1e-13)), atol=1e-9
    )


def test_equal_constants_cancel_in_the_statistical_case():
    equal = ecalm(eta_AA=1, eta_AB=1, A0=[-5, -5], B0=[3000, 3000])
    given = {"r": CONSTANTS["r"], "chi0": CONSTANTS["chi0"]}
    plain = at.Mixture(COMPONENTS, "flory-huggins", parameters=given)
    assert_allclose(equal.ln_gamma(T, X), plain.ln_gamma(T, X), atol=1e-12)


def test_with_no_cross_association_it_is_calm():
    one = {"A0": [None, -5.6], "B0": [None, 3080]}
    calm = at.Mixture(COMPONENTS, "calm", parameters=CONSTANTS | one)
    limit, x = ecalm(eta_AA=0, eta_AB=0, **one), np.vstack([X, np.eye(2)])
    assert_allclose(limit.ln_gamma(T, x), calm.ln_gamma(T, x), atol=1e-12)
    assert_allclose(limit.excess_enthalpy(T, x), calm.excess_enthalpy(T, x), atol=1e-9)


def test_the_enthalpy_is_that_of_the_bonds_reported():
    """With one B0 for both components, every bond has the enthalpy -R B0."""
    mixture = ecalm(**CROSS, B0=[2800, 2800])
    mixed, pure = (mixture.association(T, x)["bonded_fraction"] for x in (X, np.eye(2)))
    broken = (X * (np.diag(pure) - mixed)).sum(axis=1)
    assert_allclose(mixture.excess_enthalpy(T, X), sdk.R * 2800 * broken, atol=1e-8)


@pytest.mark.parametrize("dominant", [1, 2])
@pytest.mark.parametrize(("AA", "AB"), [(0, 0.5), (0, 1), (0.5, 0.5)])
def test_an_edge_diverges_with_a_warning(AA, AB, dominant):
    B = dominant - 1
    with pytest.warns(sdk.AssocthermWarning, match="diverges"):
        mixture = ecalm(dominant=dominant, eta_AA=AA, eta_AB=AB)
        traces = np.array([1e-6, 1e-12, 0])[:, None]
        ln_gamma = mixture.ln_gamma(T, np.where(np.arange(2) == B, traces, 1 - traces))
    assert ln_gamma[0, B] - 1 > ln_gamma[1, B] > ln_gamma[2, B] == -np.inf
    assert ln_gamma[2, 1 - B] == pytest.approx(0, abs=1e-12)
