"""The stored sets, against check values, reference azeotropes and measured isobars."""

import json
from pathlib import Path

import numpy as np
import pytest
from numpy.testing import assert_allclose

import assoctherm as at

CASES = json.loads((Path(__file__).parent / "check_values.json").read_text())
# The benzene cases of RSM-L have an n of their own.
PRINTED = [c for c in CASES if c["model"] == "rsm-alpha" or "n" not in c["parameters"]]


@pytest.mark.parametrize("case", PRINTED[1::3], ids=lambda c: f"{c['model']}-{c['components'][1]}")
@pytest.mark.parametrize("order", [1, -1])
@pytest.mark.filterwarnings("ignore:.*extrapolated")
def test_printed_sets_give_the_check_values_in_either_order(case, order):
    mix = at.Mixture(case["components"][::order], case["model"])
    assert_allclose(
        mix.ln_gamma(case["T"], case["x"][::order])[::order], case["ln_gamma"], atol=1e-9
    )


@pytest.mark.parametrize(
    ("model", "hydrocarbon", "x1", "T"),
    [
        ("rsm-l", "hexane", 0.341, 332.12),
        ("rsm-l", "heptane", 0.671, 343.56),
        ("rsm-l", "octane", 0.862, 349.26),
        ("rsm-l", "cyclohexane", 0.457, 339.10),
        ("rsm-l", "benzene", 0.454, 341.39),
        ("rsm-l", "toluene", 0.854, 350.12),
        ("rsm-alpha", "hexane", 0.341, 331.52),
        ("rsm-alpha", "cyclohexane", 0.461, 338.80),
        ("rsm-alpha", "benzene", 0.447, 341.48),
    ],
)
@pytest.mark.filterwarnings("ignore::assoctherm.AssocthermWarning")
def test_azeotropes(model, hydrocarbon, x1, T):
    (azeotrope,) = at.Mixture(["ethanol", hydrocarbon], model).azeotropes(P=101300)
    assert azeotrope.x[0] == pytest.approx(x1, abs=0.001)
    assert azeotrope.T == pytest.approx(T, abs=0.01)


@pytest.mark.parametrize(
    "name",
    [
        "heptane__101.33kPa__jaubert-2020-ref606",
        "octane__101.3kPa__je400238j",
        "toluene__101.3kPa__je200921u",
    ],
)
@pytest.mark.filterwarnings("ignore::assoctherm.AssocthermWarning")
def test_fitted_sets_describe_their_isobars(measured_data, name):
    (data,) = at.read(measured_data / "vle" / f"ethanol__{name}.csv")
    mix = at.Mixture(data.components, "rsm-alpha", parameter_set="fitted")
    assert np.abs(mix.bubble_temperature(data.P, data.x, stability=False).T - data.T).mean() < 1


@pytest.mark.parametrize("model", ["rsm-l", "rsm-alpha"])
@pytest.mark.parametrize(
    "hydrocarbon", ["hexane", "heptane", "octane", "cyclohexane", "benzene", "toluene"]
)
@pytest.mark.filterwarnings("ignore::assoctherm.AssocthermWarning")
def test_no_default_set_boils_as_two_liquids_at_its_own_pressure(model, hydrocarbon):
    x1 = np.linspace(0.02, 0.98, 25)
    mix = at.Mixture(["ethanol", hydrocarbon], model)
    assert not mix.bubble_temperature(101300, np.column_stack([x1, 1 - x1])).two_liquids.any()


@pytest.mark.parametrize("model", ["rsm-l", "rsm-alpha"])
def test_enthalpy_from_a_stored_set_warns(model):
    with pytest.warns(at.AssocthermWarning, match="VLE near 101.3 kPa and nothing else"):
        at.Mixture(["ethanol", "hexane"], model).excess_enthalpy(340, [0.45, 0.55])
