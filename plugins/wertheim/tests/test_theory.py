"""The kernel, against check values, the defining equations and the chain theory."""

import json
from pathlib import Path

import attrs
import numpy as np
import pytest
from numpy.testing import assert_allclose

import assoctherm as at
from assoctherm import sdk
from assoctherm_wertheim.theory import Wertheim

CASES = json.loads((Path(__file__).parent / "check_values.json").read_text())


def random_theory(seed, n=4, decades=1.5):
    rng = np.random.default_rng(seed)
    theory = Wertheim(
        r=rng.uniform(0.9, 8, n),
        donors=rng.integers(0, 4, n).astype(float),
        acceptors=rng.integers(0, 4, n).astype(float),
        donor_strength=10 ** rng.uniform(-decades, decades, n),
        acceptor_strength=10 ** rng.uniform(-decades, decades, n),
        donor_energy=rng.uniform(-900, 900, n),
        acceptor_energy=rng.uniform(-900, 900, n),
        kappa=0.034,
        bond_energy=1960.0,
    )
    x = np.hstack([rng.dirichlet(np.full(n, 0.3), 30).T, np.eye(n)])
    return theory, rng.uniform(220, 500, x.shape[1]), x


def delta(theory, T):
    energy = (theory.donor_energy[:, None] + theory.acceptor_energy)[..., None]
    strength = np.outer(theory.donor_strength, theory.acceptor_strength)[..., None]
    bond = theory.kappa * (np.exp(theory.bond_energy / T) - 1)
    return strength * bond * np.exp(energy * (1 / T - 1 / 298.15))


def free_fractions(theory, T, x):
    state = theory.association(T, x)
    return state["free_donor_fraction"], state["free_acceptor_fraction"]


def defining_ge_rt(theory, T, x):
    def A(x):
        hD, hA = (np.log(X) - X / 2 + 1 / 2 for X in free_fractions(theory, T, x))
        return theory.donors @ (x * hD) + theory.acceptors @ (x * hA)

    pure = np.array([A(np.outer(unit, np.ones(len(T)))) for unit in np.eye(len(x))])
    return A(x) - (x * pure).sum(axis=0)


@pytest.mark.parametrize("case", CASES, ids=lambda case: "+".join(case["components"]))
def test_check_values(case):
    mix = at.Mixture(case["components"], case["model"], parameters=case["parameters"])
    assert_allclose(mix.ln_gamma(case["T"], case["x"]), case["ln_gamma"], rtol=0, atol=1e-9)
    assert_allclose(mix.excess_enthalpy(case["T"], case["x"]), case["HE"], rtol=0, atol=1e-6)


@pytest.mark.parametrize("seed", range(40))
def test_site_balances_hold_over_eight_decades_of_strength(seed):
    theory, T, x = random_theory(seed, decades=4)
    XD, XA = free_fractions(theory, T, x)
    d, a, rho = theory.donors, theory.acceptors, x / (theory.r @ x)
    to_acceptors = np.einsum("jm,ijm->im", rho * a[:, None] * XA, delta(theory, T))
    to_donors = np.einsum("im,ijm->jm", rho * d[:, None] * XD, delta(theory, T))
    assert_allclose((XD * (1 + to_acceptors))[d > 0], 1, rtol=1e-10)
    assert_allclose((XA * (1 + to_donors))[a > 0], 1, rtol=1e-10)


@pytest.mark.parametrize("seed", range(8))
def test_closed_forms_are_the_derivatives_of_the_defining_ge(seed):
    theory, T, x = random_theory(seed)
    ln_gamma = sdk.partial_molar(lambda T, x: defining_ge_rt(theory, T, x), x, T)
    he_rt = -T * sdk.derivative(lambda T: defining_ge_rt(theory, T, x), T)
    assert_allclose(theory.ln_gamma(T, x), ln_gamma, rtol=1e-9, atol=1e-9)
    assert_allclose(theory.he_rt(T, x), he_rt, rtol=1e-9, atol=1e-9)


def test_every_bond_takes_one_donor_and_one_acceptor():
    theory, T, x = random_theory(1)
    XD, XA = free_fractions(theory, T, x)
    bonds = theory.association(T, x)["bonds_per_molecule"]
    assert bonds.max() > 0.5
    assert_allclose(theory.donors @ (x * (1 - XD)), bonds, atol=1e-12)
    assert_allclose(theory.acceptors @ (x * (1 - XA)), bonds, atol=1e-12)


@pytest.mark.parametrize("off", ["kappa", "bond_energy"])
def test_no_bonds_leave_an_ideal_solution(off):
    case = CASES[1]
    mix = at.Mixture(case["components"], case["model"], parameters=case["parameters"] | {off: 0})
    assert_allclose(mix.ln_gamma(300, [0.3, 0.7]), 0, atol=0)
    assert mix.excess_enthalpy(300, [0.3, 0.7]) == 0


def test_a_remembered_result_is_not_changed_through_the_callers_arrays():
    theory, T, x = random_theory(2)
    first = theory.ln_gamma(T, x)
    expected = first.copy()
    first[:] = 0
    assert_allclose(theory.ln_gamma(T, x), expected, rtol=0, atol=0)
    T += 10
    assert np.abs(theory.ln_gamma(T, x) - expected).max() > 1e-3
    assert not attrs.evolve(theory, kappa=0.0).ln_gamma(T, x).any()


def test_none_means_no_such_site():
    def ln_gamma(nothing):
        sites = {"donors": 1, "acceptors": 2, "donor_strength": 1, "acceptor_strength": 1.1}
        sites |= {"donor_energy": 100, "acceptor_energy": 200}
        parameters = {name: [value, nothing] for name, value in sites.items()}
        mixture = at.Mixture(["ethanol", "acetone"], "wertheim", parameters=parameters)
        return mixture.ln_gamma(323.15, [0.1, 0.9])

    assert_allclose(ln_gamma(None), ln_gamma(0))
