"""RSM-L and RSM-alpha, against check values, the paper's limits and other models."""

import json
import warnings
from pathlib import Path

import numpy as np
import pytest
from numpy.testing import assert_allclose

import assoctherm as at
from assoctherm import sdk
from assoctherm.testing import Case, conformance

CASES = json.loads((Path(__file__).parent / "check_values.json").read_text())
TERNARY = ["ethanol", "hexane", "toluene"]
M = [[0, 0.05, 0.03], [0.05, 0, 0.002], [0.03, 0.002, 0]]
N = [[0, -0.02, 0.01], [0.02, 0, 0.003], [-0.01, -0.003, 0]]
EPSILON = [[0, 0.1, -0.1], [0.1, 0, 0.01], [-0.1, 0.01, 0]]
ALPHA = [[1, 0.9, 0.95], [1, 1, 1], [1, 1, 1]]

test_conformance = conformance(
    Case("rsm-l", ["ethanol", "benzene"], T=345),
    Case("rsm-alpha", ["ethanol", "benzene"], T=345),
    Case("rsm-l", TERNARY, {"m": M, "n": N, "epsilon": EPSILON}),
    Case("rsm-alpha", TERNARY, {"m": M, "n": N, "alpha": ALPHA}),
)


def with_exponent(alpha, order=1):
    parameters = {"m": 0.02, "alpha": np.array([[1, alpha], [1, 1]])[::order, ::order]}
    return at.Mixture(["ethanol", "hexane"][::order], "rsm-alpha", parameters=parameters)


@pytest.mark.parametrize("case", CASES, ids=lambda c: f"{c['model']}-{c['components'][1]}")
def test_check_values(case):
    mix = at.Mixture(case["components"], case["model"], parameters=case["parameters"])
    assert_allclose(mix.ln_gamma(case["T"], case["x"]), case["ln_gamma"], rtol=0, atol=1e-9)
    assert_allclose(mix.excess_enthalpy(case["T"], case["x"]), case["HE"], rtol=0, atol=1e-6)


@pytest.mark.parametrize("alpha", [1, 1.2])
def test_finite_limits_are_eqs_a5_and_a6(alpha):
    v1, v2, delta1, delta2, T = 59.6, 131.4, 25.7, 14.9, 298.15
    A12 = (delta1 - delta2) ** 2 + 2 * 0.02 * delta1 * delta2
    expected = (alpha == 1) * A12 * v1 / (sdk.R * T) + np.log(v1 / v2) + 1 - v1 / v2
    assert_allclose(with_exponent(alpha).ln_gamma(T, [0, 1]), [expected, 0], atol=1e-12)


@pytest.mark.parametrize("order", [1, -1])
def test_an_exponent_under_one_diverges_with_a_warning(order):
    with pytest.warns(at.AssocthermWarning, match="infinite dilution"):
        ln_gamma = with_exponent(0.827, order).ln_gamma(340, [0, 1][::order])
    assert ln_gamma[::order].tolist() == [np.inf, 0]


def test_the_warning_covers_the_range_where_activity_rises_on_dilution():
    mix = at.Mixture(["ethanol", "hexane"], "rsm-alpha")
    x1 = np.logspace(-6, -1, 101)
    with pytest.warns(at.AssocthermWarning, match="artefact"):
        ln_activity = np.log(x1) + mix.ln_gamma(340, np.c_[x1, 1 - x1])[:, 0]
    turning = x1[ln_activity.argmin()]
    assert 1e-4 < turning < 3e-3
    with pytest.warns(at.AssocthermWarning, match="artefact"):
        mix.ln_gamma(340, [turning, 1 - turning])
    with warnings.catch_warnings(action="error"):
        mix.ln_gamma(340, [0.05, 0.95])


@pytest.mark.filterwarnings("ignore::assoctherm.AssocthermWarning")
def test_the_divergence_leaves_pure_hexane_its_vapour_pressure():
    bubble = at.Mixture(["ethanol", "hexane"], "rsm-alpha").bubble_pressure(340, [0, 1])
    assert_allclose(bubble.P, 1e3 * 10 ** (6.01098 - 1176.102 / (340 - 48.251)), rtol=1e-12)
    assert bubble.y.tolist() == [0, 1]


@pytest.mark.parametrize("order", [1, -1])
def test_a_fit_adjusts_only_the_exponent_on_the_more_polar_component(order):
    (data,) = at.example("ethanol-hexane")
    fit = at.fit("rsm-alpha", data.reordered(["ethanol", "hexane"][::order]), vapor="ideal")
    alpha = np.array(fit.mixture.parameters["alpha"])[::order, ::order]
    assert alpha[1, 0] == 1
    assert alpha[0, 1] == pytest.approx(0.827, abs=0.05)


def test_a_fit_finds_the_coordination_number_of_a_paraffin():
    fit = at.fit("rsm-l", at.example("ethanol-hexane"), vapor="ideal")
    assert fit.mixture.parameters["z"] == 4


@pytest.mark.parametrize(
    ("wrong", "named"),
    [
        ({"z": 6}, "z"),
        ({"m": 5}, "m"),
        ({"v25": [6e-5, 1e-4]}, "v25"),
        ({"Tb": [298.15, 342]}, "Tb"),
    ],
)
def test_impossible_parameters_are_refused_by_name(wrong, named):
    with pytest.raises(at.ParameterError, match=rf"\b{named}\b"):
        at.Mixture(["ethanol", "hexane"], "rsm-l", parameters={"m": 0, "epsilon": 0} | wrong)
