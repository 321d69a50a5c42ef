"""Plain fits: the published figures, each kind of data, and what may be held or freed."""

import attrs
import numpy as np
import pytest
from numpy.testing import assert_allclose

import assoctherm as at


def test_association_fits_ethanol_and_hexane_with_one_liquid(ethanol_hexane):
    fit = at.fit("a-uniquac", ethanol_hexane, vapor="ideal")
    assert fit.deviations.P_percent <= 1.1
    assert fit.parameter_count == 2
    assert not fit.splits.in_data
    assert fit.mixture.liquid_split(331.15) is None


def test_a_false_split_is_flagged_with_its_temperatures(ethanol_hexane):
    fit = at.fit("uniquac", ethanol_hexane, vapor="ideal")
    assert fit.deviations.P_percent > 1.8
    assert any("two liquids" in warning for warning in fit.warnings)
    [(_, critical)] = fit.splits.ranges
    assert fit.mixture.liquid_split(critical - 0.5) is not None
    assert fit.mixture.liquid_split(critical + 0.5) is None


def test_a_fit_that_ends_in_a_known_split_says_so(maker):
    sizes = {"r": [2.1055, 4.4998], "q": [1.972, 3.856]}
    made = maker(["ethanol", "hexane"], "uniquac", a=[[0, -74.096], [557.358, 0]], **sizes)
    x = np.linspace(0.03, 0.97, 12)
    found = made.mixture.bubble_pressure(298.15, np.column_stack([x, 1 - x]), stability=False)
    fit = at.fit("uniquac", made.dataset(T=298.15, P=found.P, x=x), parameters=sizes)
    assert_allclose(fit.mixture.liquid_split(298.15)[:, 0], [0.103364, 0.711393], atol=1e-6)
    assert fit.splits.in_data
    assert any("two liquids" in warning for warning in fit.warnings)


def test_ethanol_and_heptane(measured_data):
    [file] = measured_data.glob("vle/ethanol__heptane__303.27K*")
    assert at.fit("a-uniquac", at.read(file), vapor="ideal").deviations.P_percent <= 0.35


def test_acid_dimers_are_chosen_and_fit():
    fit = at.fit("nrtl", at.example("water-acetic-acid"))
    assert fit.mixture.vapor == "dimer"
    assert any("dimer" in note for note in fit.notes)
    assert fit.deviations.P_percent <= 0.6
    assert fit.deviations.y <= 0.010


@pytest.mark.parametrize(
    "make",
    [
        lambda made: made.vle(T=330),
        lambda made: made.vle(T=330, y=False),
        lambda made: made.vle(P=101325),
        lambda made: made.vle(P=101325, y=False),
        lambda made: made.he(300),
        lambda made: made.gamma_inf([320.0]),
        lambda made: [made.vle(T=330), made.he(300), made.gamma_inf([300.0, 350.0])],
    ],
    ids=["P-x-y", "P-x", "T-x-y", "T-x", "HE", "gamma_inf", "all"],
)
def test_each_kind_of_data_gives_back_its_parameters(miscible, make):
    fit = at.fit("nrtl", make(miscible))
    assert_allclose(fit.parameters["a"], miscible.parameters["a"], atol=1e-3)


def test_a_ternary_is_fitted_from_its_own_points(ternary):
    x = np.random.default_rng(1).dirichlet([1, 1, 1], 20)
    fit = at.fit("nrtl", ternary.vle(P=101325, x=x))
    assert_allclose(fit.parameters["a"], ternary.parameters["a"], atol=0.01)


def test_a_ternary_is_fitted_from_its_binaries_in_any_order(ternary, maker):
    a, names = np.array(ternary.parameters["a"]), np.array(["methanol", "ethanol", "water"])
    pairs = [maker(list(names[p]), "nrtl", a=a[np.ix_(p, p)]) for p in ([1, 0], [0, 2], [2, 1])]
    sets = [pairs[0].vle(T=330), pairs[1].vle(T=330), pairs[2].gamma_inf([310.0, 340.0])]
    assert_allclose(at.fit("nrtl", sets, components=list(names)).parameters["a"], a, atol=0.01)
    assert at.evaluate(ternary.mixture, sets[2]).gamma_inf_percent < 1e-9


def test_an_equation_of_state_is_fitted_like_any_model(maker):
    made = maker(["ethanol", "hexane"], "nlf-hb", **{"lambda": 0.01})
    fit = at.fit("nlf-hb", made.vle(T=340, x=np.array([[0.1, 0.9], [0.5, 0.5], [0.9, 0.1]])))
    assert fit.parameters["lambda"][0][1] == pytest.approx(0.01, abs=1e-6)


@pytest.mark.parametrize("model", ["nrtl", "a-uniquac", "rsm-l", "rsm-alpha", "ecalm"])
def test_the_order_of_the_components_changes_nothing(model, ethanol_hexane, ethanol_water):
    data = ethanol_water if model == "ecalm" else ethanol_hexane
    one, other = at.fit(model, data), at.fit(model, data.reordered([1, 0]))
    x = np.array([[0.02, 0.98], [0.4, 0.6], [0.97, 0.03]])
    expected = one.mixture.ln_gamma(340, x)
    assert_allclose(other.mixture.ln_gamma(340, x[:, ::-1])[:, ::-1], expected, atol=1e-5)


def test_a_second_run_gives_the_same_digits(ethanol_water):
    one, other = (at.fit("nrtl", ethanol_water, free="alpha", borrow=True) for _ in range(2))
    assert (one.parameters, one.stderr) == (other.parameters, other.stderr)


def test_temperature_terms_are_fitted_only_if_the_model_asks(ethanol_water):
    data = [ethanol_water, *at.example("ethanol-water-he")]
    nrtl = at.fit("nrtl", data)
    assert nrtl.parameter_count == 2
    assert any("freeing a_T" in note for note in nrtl.notes)
    assert "chi1" in at.fit("ecalm", data, fixed={"dominant": 2}).stderr


def test_freeing(maker):
    made = maker(["ethanol", "water"], "nrtl", a=[[0, 90], [520, 0]], alpha=0.45)
    fit = at.fit("nrtl", made.vle(T=330), free="alpha")
    assert fit.parameters["alpha"][1][0] == pytest.approx(0.45, abs=1e-5)


def test_fixing_one_entry(miscible):
    fit = at.fit("nrtl", miscible.vle(T=330), fixed={"a[0][1]": -30})
    assert_allclose(fit.parameters["a"], miscible.parameters["a"], atol=1e-4)
    assert [str(entry) for entry in fit.entries] == ["a[1][0]"]
    assert fit.stderr["a"][0][1] == 0


def test_a_bound_holds_and_is_reported(miscible):
    fit = at.fit("nrtl", miscible.vle(T=330), bounds={"a[0][1]": (0, None)})
    assert fit.parameters["a"][0][1] == pytest.approx(0, abs=1e-9)
    assert any("bound of a[0][1]" in warning for warning in fit.warnings)


def test_own_end_points_undo_an_offset_in_the_vapour_pressures(miscible):
    x = np.linspace(0, 1, 11)
    exact = miscible.vle(T=330, x=np.column_stack([x, 1 - x]))
    partial = exact.P[:, None] * exact.y * [1.02, 0.97]
    data = attrs.evolve(exact, P=partial.sum(axis=1), y=partial / partial.sum(axis=1)[:, None])
    fit = at.fit("nrtl", data)
    assert_allclose(fit.parameters["a"], miscible.parameters["a"], atol=1e-3)
    assert any("ethanol +2.00 %, water -3.00 %" in note for note in fit.notes)
    assert_allclose(fit.mixture_for(0).bubble_pressure(330, data.x).P, data.P, rtol=1e-7)
    own, known = (at.evaluate(miscible.mixture, data, end_points=use) for use in (True, False))
    assert own.P_percent < 1e-9 < 0.5 < known.P_percent
    assert (own.points, known.points) == (9, 11)
    assert own.notes
    assert not known.notes
    assert at.fit("nrtl", data, end_points=False).deviations.P_percent > 0.3


def test_end_points_of_two_isotherms_in_one_set(miscible):
    x = np.tile(np.linspace(0, 1, 6), 2)
    exact = miscible.vle(T=np.repeat([320.0, 350.0], 6), x=np.column_stack([x, 1 - x]))
    data = attrs.evolve(exact, P=exact.P * np.repeat([1.02, 0.99], 6))
    fit = at.fit("nrtl", data)
    assert fit.deviations.P_percent < 1e-6
    assert_allclose(fit.mixture_for(0).bubble_pressure(data.T, data.x).P, data.P, rtol=1e-4)


def test_an_unbelievable_end_point_is_not_used():
    x = np.array([0, 0.3, 0.6, 1])
    swapped = at.Dataset(components=["ethanol", "water"], T=330, x=x, P=[40e3, 41e3, 37e3, 17e3])
    fit = at.fit("nrtl", swapped, fixed={"a[0][1]": 0})
    assert any("order of the components" in warning for warning in fit.warnings)
    assert not fit.residuals[0].ln_pressure_scale.any()


def test_pressures_in_the_wrong_unit_are_warned_of(miscible):
    exact = miscible.vle(T=330)
    fit = at.fit("wilson", attrs.evolve(exact, P=exact.P / 1000))
    assert any("P is in Pa" in warning for warning in fit.warnings)


def test_evaluate_agrees_with_the_mixtures_own_answers(miscible, ethanol_water):
    data, mixture = ethanol_water, miscible.mixture
    found = at.evaluate(mixture, data.reordered([1, 0]), end_points=False)
    at_T, at_P = mixture.bubble_pressure(data.T, data.x), mixture.bubble_temperature(data.P, data.x)
    assert found.P_percent == pytest.approx(100 * np.abs(at_T.P / data.P - 1).mean())
    assert found.T == pytest.approx(np.abs(at_P.T - data.T).mean())
    assert found.HE is None


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"objective": "likelyhood"}, "Did you mean 'likelihood'"),
        ({"loss": "huber"}, "squares, robust"),
        ({"uncertainty": {"P": -1}}, "positive number"),
        ({"uncertainty": {"Q": 1}}, "no uncertain quantity 'Q'"),
        ({"free": "alfa"}, "Did you mean 'alpha'"),
        ({"fixed": "a"}, "missing the parameter a"),
        ({"fixed": "alpha", "free": "alpha"}, "both free and fixed"),
        ({"fixed": {"a[0][2]": 1}}, "no entry"),
        ({"bounds": {"a": (5, 1)}}, "must be .low, high."),
        ({"bounds": {"alpha": (0.1, 0.5)}}, "not fitted"),
        ({"borrow": "wilson"}, "missing the parameter"),
        ({"components": ["ethanol", "water", "acetone"]}, "No point holds"),
    ],
)
def test_bad_options(ethanol_water, options, message):
    with pytest.raises(at.InputError, match=message):
        at.fit("nrtl", ethanol_water, **options)


def test_bad_data(miscible, ethanol_water, ethanol_hexane):
    for data, message in [
        (miscible.vle(T=330).select([2, 7]), "Too few points: 2 distinct points .* 2 parameters"),
        (miscible.vle(T=330).select([5] * 6), "Too few points: 1 distinct point "),
        (miscible.vle(T=330, x=np.eye(2)), "only the pure components"),
        ([ethanol_water, ethanol_hexane], "different mixtures: ethanol . water, ethanol . hexane"),
        ([], "no data sets"),
        ("run.csv", "assoctherm.read"),
        (miscible.dataset(T=600, P=9e6, x=[0.2, 0.5, 0.8]), "outside the range .* of ethanol"),
    ]:
        with pytest.raises(at.InputError, match=message):
            at.fit("nrtl", data)
    with pytest.raises(at.DataError, match="different mixture"):
        at.evaluate(miscible.mixture, ethanol_hexane)


def test_options_of_the_wrong_type(ethanol_hexane):
    assert at.fit("nrtl", ethanol_hexane, free=None, fixed=None).parameter_count == 2
    for options in ({"fixed": 3}, {"bounds": [0, 1]}):
        with pytest.raises(at.ParameterError):
            at.fit("nrtl", ethanol_hexane, **options)


@pytest.mark.parametrize("measured", [{"x": [0.2, 0.5, 0.8], "HE": [500] * 3}, {"gamma_inf": [40]}])
def test_data_in_celsius_are_refused(measured):
    data = at.Dataset(components=["ethanol", "heptane"], T=25, **measured)
    with pytest.raises(at.DataError, match="Celsius"):
        at.fit("nrtl", data)
    with pytest.raises(at.DataError, match="Celsius"):
        at.evaluate(at.Mixture(data.components, "unifac"), data)


def test_evaluate_passes_on_what_a_stored_set_says_of_its_enthalpies():
    data = at.example("ethanol-cyclohexane-he")
    with pytest.warns(at.AssocthermWarning, match="HE is meaningless"):
        at.evaluate(at.Mixture(["ethanol", "cyclohexane"], "rsm-l"), data)


def test_a_band_needs_numbers(ethanol_hexane):
    with pytest.raises(at.InputError, match="not SaturationPoint"):
        at.fit("nrtl", ethanol_hexane).confidence_band(lambda mix: mix.bubble_pressure(330, [1, 0]))
