"""The stored sets, the saturation fit, and compounds by name."""

import warnings

import numpy as np
import pytest
from numpy.testing import assert_allclose

import assoctherm as at
from assoctherm_nlf_hb import tables
from assoctherm_nlf_hb.segments import COEFFICIENTS

REFITTED = ["1-propanol", "1-butanol", "acetic acid", "pentanoic acid", "butylamine"]


def percent_errors(mix, T):
    found, [known] = mix.saturation(T), mix.components
    ratios = found.P[:, 0] / known.vapor_pressure(T), known.liquid_volume(T) / found.v_liquid[:, 0]
    return 100 * np.abs(np.array(ratios) - 1).mean(axis=1)


def over_its_range(mix):
    return np.linspace(mix.parameters["T_min"][0], mix.parameters["T_max"][0], 50)


def test_all_that_is_printed_is_offered():
    sizes = [len(s.components) for s in tables.parameter_sets() if s.origin == "printed"]
    assert (sizes.count(1), sizes.count(2)) == (17, 22)
    for row in (*tables.rows("pure"), *tables.rows("binaries")):
        for key in row.keys() & {"cas", "cas_1", "cas_2"}:
            assert at.component(row[key.replace("cas", "name")]).cas == row[key]


@pytest.mark.parametrize("name", REFITTED)
def test_a_faulty_compound_is_not_the_default(name):
    default = at.Mixture([name], "nlf-hb")
    assert "'refitted'" in default.notes[0]
    with pytest.warns(at.AssocthermWarning, match="known to be faulty"):
        printed = at.Mixture([name], "nlf-hb", parameter_set="printed")
    T = over_its_range(default)
    assert (percent_errors(default, T) < [2, 1]).all()
    assert percent_errors(printed, T)[0] > 3


@pytest.mark.parametrize("pair", ["propane__ethanol__313.58K", "ethanol__1-propanol__323.15K"])
@pytest.mark.filterwarnings("ignore::assoctherm.AssocthermWarning")
def test_a_faulty_binary_is_not_the_default(measured_data, pair):
    [data] = at.read(next((measured_data / "vle").glob(f"{pair}*")))
    default, printed = (
        at.evaluate(at.Mixture(data.components, "nlf-hb", parameter_set=name), data).P_percent
        for name in (None, "printed")
    )
    assert default < 2.5
    assert printed > 4 * default


def test_two_printed_lambdas_are_a_line_and_a_given_one_has_no_slope():
    pair = ["butane", "methanol"]
    stored = at.Mixture(pair, "nlf-hb").parameters
    line = stored["lambda"][0][1] + stored["lambda_T"][0][1] * np.array([25, 75])
    assert_allclose(line, [0.029, 0.047])
    own = at.Mixture(pair, "nlf-hb", parameter_set="printed", parameters={"lambda": 0.04})
    assert not np.any(own.parameters["lambda_T"])


def test_a_pair_with_no_lambda_is_an_error():
    with pytest.raises(at.ParameterError, match=r"lambda for heptane \+ water"):
        at.Mixture(["heptane", "water"], "nlf-hb")


@pytest.mark.parametrize(
    ("name", "limits"),
    [("propane", [115, 345]), ("ethanol", [249, 489]), ("acetic acid", [298, 569])],
)
def test_a_refit_over_the_printed_range(name, limits):
    found = at.fit_pure("nlf-hb-saturation", name)
    mix = at.Mixture([name], "nlf-hb", parameters=found.parameters)
    T = over_its_range(mix)
    assert [T[0], T[-1]] == limits
    errors = percent_errors(mix, T)
    assert (errors < [2, 1]).all()
    assert_allclose(list(found.deviations.values()), errors, rtol=0.05)


def test_the_fit_recovers_coefficients_from_their_own_saturation_states():
    true = at.Mixture(["ethanol"], "nlf-hb")
    T = np.linspace(249, 489, 200)
    found = true.saturation(T)

    def correlation(values):
        curve = np.polynomial.Chebyshev.fit(1 / T, np.log(values[:, 0]), 24)
        return lambda t: np.exp(curve(1 / t)) if 249 <= t <= 489 else np.nan

    own = at.component(
        "ethanol", vapor_pressure=correlation(found.P), liquid_volume=correlation(found.v_liquid)
    )
    fitted = at.fit_pure("nlf-hb-saturation", own, T_min=260, T_max=470).parameters
    for name in COEFFICIENTS:
        assert fitted[name] == pytest.approx(true.parameters[name][0], rel=1e-3)


@pytest.mark.parametrize(
    ("name", "sites"),
    [
        ("cyclohexane", (0, 0, 0)),
        ("2-propanol", (1, 1, 0)),
        ("ethylene glycol", (2, 2, 0)),
        ("methylamine", (2, 1, 0)),
        ("butyric acid", (1, 1, 1)),
    ],
)
def test_another_compound_works_by_name(name, sites):
    mix = at.Mixture([name], "nlf-hb")
    assert tuple(mix.parameters[key][0] for key in ("donors", "acceptors", "acid")) == sites
    assert "were fitted from" in mix.notes[0]
    assert (percent_errors(mix, over_its_range(mix)) < [2, 1.5]).all()


@pytest.mark.parametrize(
    ("name", "why"), [("acetone", "ketone"), ("chloroform", "Cl"), ("2-ethoxyethanol", "ether")]
)
def test_a_group_with_no_class_is_inert_only_if_asked(name, why):
    with pytest.raises(at.ScopeError, match=f"no bond class.*{why}.*inert to 1"):
        at.Mixture([name, "ethanol"], "nlf-hb", parameters={"lambda": 0})
    with pytest.raises(at.ScopeError, match="option inert"):
        at.fit_pure("nlf-hb-saturation", name)
    mix = at.Mixture([name, "ethanol"], "nlf-hb", parameters={"lambda": 0, "inert": 1})
    assert mix.parameters["donors"] == [why == "ether", 1]
    assert any("taken as inert" in note for note in mix.notes)


def test_given_sites_replace_the_structures():
    sites = {"donors": 0, "acceptors": 1, "U": -2000, "S": -1.5}
    assert at.Mixture(["acetone"], "nlf-hb", parameters=sites).parameters["acceptors"] == [1]


@pytest.mark.parametrize("name", ["ethanolamine", "succinic acid"])
def test_a_molecule_of_two_classes_or_two_acid_groups_is_refused(name):
    with pytest.raises(at.ScopeError, match="one bond class"):
        at.Mixture([name], "nlf-hb", parameters={"inert": 1})


def test_a_range_that_the_properties_do_not_cover_is_refused():
    with pytest.raises(at.ComponentError, match="cannot be fitted from 249 to 900 K"):
        at.fit_pure("nlf-hb-saturation", "ethanol", T_max=900)


def test_leaving_a_compounds_range_warns_only_if_it_is_present():
    mix = at.Mixture(["decane", "ethanol"], "nlf-hb", parameters={"lambda": 0})
    with pytest.warns(at.AssocthermWarning, match="range, 368 to 598 K.*of decane") as caught:
        mix.bubble_pressure(340, [0.1, 0.9])
    assert len(caught) == 1
    with warnings.catch_warnings(action="error"):
        mix.bubble_pressure(340, [0, 1])


def test_a_set_for_one_temperature_warns_about_its_excess_enthalpy():
    with pytest.warns(at.AssocthermWarning, match="depends on its slope"):
        at.Mixture(["ethanol", "water"], "nlf-hb").excess_enthalpy(323.15, [0.2, 0.8])
    with warnings.catch_warnings(action="error"):
        at.Mixture(["methanol", "water"], "nlf-hb").excess_enthalpy(323.15, [0.2, 0.8])
