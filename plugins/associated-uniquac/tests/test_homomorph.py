import numpy as np
import pytest
from numpy.testing import assert_allclose

import assoctherm as at

TABLE_1 = {"ethanol": (-5.64, 3080), "1-propanol": (-6.17, 3130), "1-butanol": (-6.35, 3130)}


@pytest.mark.parametrize("alcohol", TABLE_1)
def test_table_1_is_reproduced(alcohol):
    fit, (A0, B0) = at.fit_pure("homomorph", alcohol), TABLE_1[alcohol]
    assert fit.parameters["A0"] == pytest.approx(A0, abs=0.1)
    assert fit.parameters["B0"] == pytest.approx(B0, abs=30)
    assert fit.deviations["P_percent"] < 2


def test_eq_73_as_printed_gives_other_constants():
    fit = at.fit_pure("homomorph", "ethanol", deviation="absolute")
    assert fit.parameters == {
        "A0": pytest.approx(-5.30, abs=0.03),
        "B0": pytest.approx(2974, abs=9),
    }


def test_constants_that_made_a_vapour_pressure_are_recovered():
    def pressure(T):
        w = 2 / (1 + np.sqrt(1 + 4 * np.exp(1 - 6 + 2900 / T)))
        return w**2 * np.exp(1 - w) * at.component("hexane").vapor_pressure(T)

    own = at.Component("made up", vapor_pressure=pressure)
    fit = at.fit_pure("homomorph", own, homomorph="hexane", T_min=300, T_max=400)
    assert_allclose([fit.parameters["A0"], fit.parameters["B0"]], [-6, 2900], rtol=1e-4)


@pytest.mark.parametrize(
    ("alcohol", "homomorph"),
    [("methanol", "ethane"), ("isobutanol", "isopentane"), ("cyclohexanol", "methylcyclohexane")],
)
def test_an_alcohol_outside_table_1_gets_fitted_constants_and_a_note(alcohol, homomorph):
    mixture = at.Mixture(["heptane", alcohol], "a-uniquac", parameters={"a": [[0, 20], [20, 0]]})
    fit = at.fit_pure("homomorph", alcohol, homomorph=homomorph)
    assert mixture.parameters["A0"] == [None, fit.parameters["A0"]]
    assert mixture.parameters["B0"] == [None, fit.parameters["B0"]]
    assert any("homomorph fit" in note and f"is {homomorph}," in note for note in mixture.notes)


@pytest.mark.parametrize(
    ("components", "options", "message"),
    [
        ("acetone", {}, "not an alcohol"),
        ("ethylene glycol", {}, "one hydroxyl group"),
        (["ethanol", "methanol"], {}, "one alcohol at a time"),
        ("ethanol", {"T_max": 400}, "propane's from"),
        ("ethanol", {"T_min": 340, "T_max": 300}, "from 340 to 300 K"),
        ("ethanol", {"homomorph": "decane", "T_min": 300}, "as volatile as decane"),
        ("ethanol", {"deviation": "squared"}, "relative or absolute"),
    ],
)
def test_bad_input_is_refused(components, options, message):
    with pytest.raises(at.AssocthermError, match=message):
        at.fit_pure("homomorph", components, **options)
