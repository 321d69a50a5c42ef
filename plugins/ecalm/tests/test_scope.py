import pytest

import assoctherm as at
from assoctherm import sdk

GIVEN = {"A0": [-2, -4.7], "B0": [0, 3000], "chi0": 0, "dominant": 1, "eta_AA": 0.2, "eta_AB": 0.5}


@pytest.mark.parametrize(
    ("model", "components", "message"),
    [
        ("ecalm", ["methanol", "ethanol", "water"], "binary model.* 3 components. Use wertheim"),
        ("nrtl+ecalm-association", ["acetone", "ethanol", "water"], "binary model"),
        ("ecalm", ["acetone", "chloroform"], "has none. Use wertheim"),
        ("ecalm", ["ethanol", "hexane"], "hexane is a saturated hydrocarbon.* Use calm"),
        ("calm", ["ethanol", "water"], "ethanol and water. Use wertheim or.* ecalm"),
        ("calm", ["acetone", "hexane"], "has none. Use flory-huggins"),
    ],
)
def test_a_mixture_out_of_scope_is_refused_with_the_reason(model, components, message):
    with pytest.raises(sdk.ScopeError, match=message):
        at.Mixture(components, model)


@pytest.mark.parametrize(
    ("given", "message"),
    [
        ({"eta_AB": 1.2}, "eta_AB is 1.2"),
        ({"eta_AA": -0.1}, "eta_AA is -0.1"),
        ({"eta_AA": 0.6}, "eta_AA is 0.6, and may not exceed eta_AB"),
        ({"dominant": 0}, "dominant is 0"),
        ({"dominant": 3}, "dominant is 3"),
        ({"r": [1, -1]}, r"r\[1\]"),
        ({"A0": [None, -4.7]}, "Give both as numbers"),
        ({"A0": [None, -4.7], "B0": [None, 3000]}, "acetone are None"),
        ({"A0": [None, -4.7], "B0": [None, 3000], "eta_AA": 0, "eta_AB": 0}, "other component"),
    ],
)
def test_bad_parameters_are_refused_by_name(given, message):
    with pytest.raises(sdk.ParameterError, match=message):
        at.Mixture(["acetone", "methanol"], "ecalm", parameters=GIVEN | given)


@pytest.mark.parametrize("name", ["A0", "B0"])
def test_half_an_association_constant_is_an_error(name):
    given = {key: value for key, value in GIVEN.items() if key != name}
    with pytest.raises(sdk.ParameterError, match=f"missing the parameter {name} for acetone"):
        at.Mixture(["acetone", "methanol"], "ecalm", parameters=given)


def test_calm_takes_a_stored_constant_and_any_inert_components():
    inert = at.Component("oil", r=9)
    chi0 = [[0, 0.1, 0.2], [0.1, 0, 0], [0.2, 0, 0]]
    mixture = at.Mixture(["ethanol", "hexane", inert], "calm", parameters={"chi0": chi0})
    assert mixture.parameters["A0"] == [-5.64, None, None]
    assert any("oil has no known structure" in note for note in mixture.notes)
