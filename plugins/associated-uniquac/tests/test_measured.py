"""The printed sets and fresh fits, against measurements."""

import numpy as np
import pytest
from numpy.testing import assert_allclose

import assoctherm as at
from assoctherm import registry, sdk

PRINTED = [s for s in registry.catalog().parameter_sets if s.name == "pessoa-2005"]
BINARIES = [s for s in PRINTED if len(s.components) == 2]


def read(folder, pattern):
    (path,) = folder.glob(f"vle/{pattern}*")
    return at.read(path)


def test_the_tables_are_whole():
    models = [stored.model for stored in BINARIES]
    assert [models.count(m) for m in ("a-uniquac", "as-uniquac", "uniquac")] == [6, 4, 10]
    assert len({s.components for s in PRINTED if len(s.components) == 1}) == 5


@pytest.mark.filterwarnings("ignore::assoctherm.AssocthermWarning")
@pytest.mark.parametrize("stored", BINARIES, ids=lambda s: f"{s.model}-{'-'.join(s.names)}")
def test_a_set_is_marked_faulty_if_and_only_if_it_splits(stored):
    mixture = at.Mixture(stored.names, stored.model, parameter_set=stored.name)
    assert [c.cas for c in mixture.components] == list(stored.components)
    splits = any(mixture.liquid_split(T) is not None for T in stored.T_range)
    assert splits == bool(stored.faulty)


def test_a_printed_set_serves_either_order():
    x = np.array([0.3, 0.7])
    forward = at.Mixture(["ethanol", "toluene"], "as-uniquac").ln_gamma(323.15, x)
    backward = at.Mixture(["toluene", "ethanol"], "as-uniquac").ln_gamma(323.15, x[::-1])
    assert_allclose([forward, backward[::-1]], [[0.9441716433478, 0.1258703157055]] * 2, atol=1e-9)


def test_a_set_for_one_temperature_warns_of_its_enthalpy():
    with pytest.warns(sdk.AssocthermWarning, match="lacks the heat of solvation"):
        at.Mixture(["ethanol", "benzene"], "as-uniquac").excess_enthalpy(298.15, [0.5, 0.5])


def test_association_removes_the_false_split_of_ethanol_and_hexane():
    data = at.example("ethanol-hexane")
    chains, plain = (at.fit(model, data, vapor="ideal") for model in ("a-uniquac", "uniquac"))
    assert chains.parameter_count == plain.parameter_count == 2
    assert chains.deviations.P_percent <= 1.1
    assert not chains.splits.in_data
    assert plain.deviations.P_percent > 1.8
    assert plain.splits.in_data


def test_ethanol_and_heptane(measured_data):
    fit = at.fit("a-uniquac", read(measured_data, "ethanol__heptane__303.27K"), vapor="ideal")
    assert fit.deviations.P_percent <= 0.35


@pytest.mark.parametrize(
    ("pattern", "model", "expected"),
    [
        ("ethanol__heptane__303.27K", "a-uniquac", 0.97),
        ("ethanol__benzene__298.15K*ref616", "as-uniquac", 0.35),
        ("1-propanol__benzene__333.15K", "as-uniquac", 0.42),
    ],
)
def test_printed_parameters_miss_as_an_independent_trial_did(
    measured_data, pattern, model, expected
):
    (data,) = read(measured_data, pattern)
    deviations = at.evaluate(at.Mixture(data.components, model), data, end_points=False)
    assert deviations.P_percent == pytest.approx(expected, abs=0.1)
