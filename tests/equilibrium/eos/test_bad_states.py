"""A state with no answer is a flagged NaN, and a call with none is an error that says why."""

import numpy as np
import pytest

import assoctherm as at

HALVES = [0.5, 0.5]


@pytest.fixture
def mix(cubic):
    return cubic(["propane", "hexane"])


def test_saturation_above_a_critical_point(mix):
    with pytest.warns(at.AssocthermWarning, match=r"critical temperature of propane \(369.9 K"):
        found = mix.saturation([300, 400])
    assert found.converged.tolist() == [[True, True], [False, True]]
    assert (np.isnan(found.P) == ~found.converged).all()
    with pytest.raises(at.ConvergenceError, match="above the model's critical temperature"):
        mix.saturation(600)


@pytest.mark.parametrize(
    ("method", "values"),
    [
        ("bubble_pressure", [300, 600]),
        ("dew_pressure", [300, 600]),
        ("bubble_temperature", [1e5, 2e7]),
        ("dew_temperature", [1e5, 2e7]),
    ],
)
def test_no_boundary_above_the_critical_line(mix, method, values):
    with pytest.warns(at.AssocthermWarning, match="1 of 2 states.*critical"):
        point = getattr(mix, method)(values, HALVES)
    assert point.converged.tolist() == [True, False]
    assert np.isnan(point.T[1] + point.P[1])


@pytest.mark.parametrize(("phase", "T", "P"), [("liquid", 500, 1e5), ("vapor", 300, 1e7)])
def test_a_density_root_that_does_not_exist(mix, phase, T, P):
    with pytest.warns(at.AssocthermWarning, match="no (liquid|vapour) density root"):
        density = mix.density([300, T], [1e5, P], HALVES, phase)
    assert np.isnan(density).tolist() == [False, True]


def test_no_excess_property_without_the_pure_liquids(mix):
    with pytest.warns(at.AssocthermWarning, match="critical temperature of propane"):
        HE = mix.excess_enthalpy([300, 400], HALVES, P=5e7)
    assert np.isnan(HE).tolist() == [False, True]
    with pytest.raises(at.ConvergenceError, match="no value for the liquid"):
        mix.ln_gamma(360, HALVES, P=1e3)


@pytest.mark.parametrize("v", [1e-6, 0, -1, np.nan, np.inf])
def test_an_impossible_volume(mix, v):
    with pytest.warns(at.AssocthermWarning, match="closely packed"):
        assert np.isnan(mix.state(300, [1, v], HALVES).P).tolist() == [False, True]
    with pytest.raises(at.InputError, match="m3/mol"):
        mix.state(300, v, HALVES)


def test_malformed_arguments(mix):
    with pytest.raises(at.InputError, match="'stable', 'liquid' or 'vapor', not 'gas'"):
        mix.density(300, 1e5, HALVES, "gas")
    with pytest.raises(at.InputError, match=r"T \(2,\), v \(3,\)"):
        mix.state([300, 310], [1, 2, 3], HALVES)


def test_results_take_the_shape_of_the_states(mix):
    T = np.array([[280.0], [300.0], [320.0]])
    assert mix.state(T, [1, 2], HALVES).ln_phi.shape == (3, 2, 2)
    assert mix.density(T, [1e3, 1e7], HALVES).shape == (3, 2)
    assert mix.saturation(T).P.shape == (3, 1, 2)
    assert mix.saturation([]).P.shape == (0, 2)


def test_an_activity_model_has_no_density():
    with pytest.raises(at.ScopeError, match="takes an equation of state"):
        at.Mixture(["ethanol", "water"], "ideal").density(300, 1e5, HALVES)


@pytest.mark.parametrize("P", [1e7, 5e7, 1e8, 1e9])
def test_a_compressed_second_liquid_is_no_vapour(P):
    mixture = at.Mixture(["water", "hexane"], "nlf-hb", parameters={"lambda": 0.1})
    flash = mixture.flash(300, P, HALVES)
    assert flash.vapor_fraction == 0
    assert flash.liquid_fractions.min() > 0.4
