"""The virial and dimer vapours, against `chemicals`, identities and a direct solution."""

import chemicals
import numpy as np
import pytest
from scipy.optimize import fsolve

import assoctherm as at
from assoctherm.sdk import R, partial_molar


def gas(components, vapor, **parameters):
    return at.Mixture(components, "ideal", vapor=vapor, vapor_parameters=parameters).system.gas


def ln_phi(model, T, P, y):
    return model.ln_phi(np.array([T]), np.array([P]), np.array(y, float)[:, None])[:, 0]


def K(T, entropy=-136):
    return np.exp(entropy / R + 58500 / (R * T)) / 1e5


@pytest.mark.parametrize(
    ("name", "kind"),
    [
        ("hexane", "normal"),
        ("water", "water"),
        ("methanol", "methyl alcohol"),
        ("1-butanol", "alkanol"),
        ("acetone", "ketone"),
        ("acetonitrile", "alkyl nitrile"),
    ],
)
def test_pure_second_coefficients_match_chemicals(name, kind):
    c, T, P = at.component(name), 360.0, 5e4
    B = chemicals.BVirial_Tsonopoulos_extended(
        T, c.Tc, c.Pc, c.omega, species_type=kind, dipole=c.dipole
    )
    assert ln_phi(gas([name], "virial"), T, P, [1]) == pytest.approx(B * P / (R * T), rel=1e-9)


def test_the_cross_coefficient_follows_the_mixing_rules():
    pair, T, P = [at.component("ethanol"), at.component("hexane")], 340.0, 1e5
    Zc = [0.291 - 0.08 * c.omega for c in pair]
    Vc = [Z * R * c.Tc / c.Pc for Z, c in zip(Zc, pair, strict=True)]
    Tc = (pair[0].Tc * pair[1].Tc) ** 0.5 * (1 - 0.15)
    Pc = 4 * Tc * R * sum(Zc) / np.cbrt(Vc).sum() ** 3
    cross = chemicals.BVirial_Tsonopoulos_extended(T, Tc, Pc, (pair[0].omega + pair[1].omega) / 2)
    dilute, pure = ln_phi(gas(pair, "virial", k=0.15), T, P, [0, 1])
    assert (dilute + pure) / 2 == pytest.approx(cross * P / (R * T), rel=1e-9)


def test_the_poynting_factor_has_the_liquid_volume():
    model, T = gas(["hexane"], "virial"), np.array([320.0, 320.0])
    ln_f = model.ln_pure_liquid_fugacity(T, np.array([1e5, 11e5]), np.full((1, 2), 10.0))[0]
    v = at.component("hexane").liquid_volume(320.0)
    assert (ln_f[1] - ln_f[0]) * R * 320 / 1e6 == pytest.approx(v, rel=0.005)


def test_a_compressed_liquid_does_not_boil_again():
    mixture = at.Mixture(["ethanol", "hexane"], "ideal", vapor="virial")
    assert (mixture.flash(330, np.logspace(5.5, 9, 30), [0.4, 0.6]).vapor_fraction == 0).all()


@pytest.mark.parametrize(
    ("vapor", "P"), [("virial", 2e5), ("virial", 5e6), ("dimer", 3e3), ("dimer", 2e5)]
)
def test_fugacity_coefficients_obey_gibbs_duhem(vapor, P):
    model = gas(["water", "formic acid", "acetic acid"], vapor)
    y, T, P = np.random.default_rng(0).dirichlet([1, 1, 1], 5).T, np.full(5, 380.0), np.full(5, P)
    derived = partial_molar(lambda T, P, y: (y * model.ln_phi(T, P, y)).sum(axis=0), y, T, P)
    np.testing.assert_allclose(model.ln_phi(T, P, y), derived, atol=1e-12)


@pytest.mark.parametrize("vapor", ["virial", "dimer"])
def test_a_pure_liquid_boils_at_its_vapour_pressure(vapor):
    mixture = at.Mixture(["water", "acetic acid"], "ideal", vapor=vapor)
    Psat = [float(c.vapor_pressure(370.0)) for c in mixture.components]
    assert mixture.bubble_pressure(370, np.eye(2)).P == pytest.approx(Psat, rel=1e-11)
    assert mixture.dew_temperature(Psat, np.eye(2)).T == pytest.approx(370, abs=1e-8)


def test_the_closed_form_of_dimer_pressures_equates_the_fugacities():
    mixture = at.Mixture(["water", "formic acid", "acetic acid"], "ideal", vapor="dimer")
    model, T = mixture.system.gas, np.linspace(300, 420, 5)
    ln_Psat = np.array([c.vapor_pressure.ln(T) for c in mixture.components])
    activity = np.random.default_rng(0).uniform(0.01, 0.6, (3, 5))
    partial = model.partial_pressures(T, ln_Psat, activity)
    P = partial.sum(axis=0)
    np.testing.assert_allclose(
        np.log(partial) + model.ln_phi(T, P, partial / P),
        np.log(activity) + model.ln_pure_liquid_fugacity(T, P, ln_Psat),
        rtol=1e-11,
    )


@pytest.mark.parametrize(("first", "entropy"), [("formic acid", -149), ("propionic acid", -136)])
def test_two_acids_match_a_direct_solution_for_the_species(first, entropy):
    T, P, y = 385.0, 9e4, np.array([0.3, 0.5, 0.2])
    K1, K2 = K(T, entropy), K(T)

    def balances(ln_p):
        p1, p2, inert = np.exp(ln_p)
        own1, own2, mixed = K1 * p1**2, K2 * p2**2, 2 * np.sqrt(K1 * K2) * p1 * p2
        molecules = np.array([p1 + 2 * own1 + mixed, p2 + 2 * own2 + mixed, inert])
        total = p1 + p2 + inert + own1 + own2 + mixed
        return [*(molecules / molecules.sum() - y)[:2], total / P - 1]

    expected = fsolve(balances, np.log(y * P / 2), xtol=1e-12) - np.log(y * P)
    found = ln_phi(gas([first, "acetic acid", "water"], "dimer"), T, P, y)
    assert found == pytest.approx(expected, abs=1e-9)


def test_boiling_acetic_acid_has_the_compressibility_that_clapeyron_gives():
    model, step = gas(["acetic acid"], "dimer"), 1e-6
    low, high = (ln_phi(model, 391.05, 101325 * f, [1])[0] for f in (1, 1 + step))
    assert 1 + (high - low) / step == pytest.approx(0.612, abs=0.006)


def test_an_acid_gets_dimers_by_default_and_a_line_says_so():
    mixture = at.Mixture(["water", "acetic acid"], "unifac")
    assert mixture.vapor == "dimer"
    assert any("acetic acid forms acid dimers" in note for note in mixture.notes)
    assert at.Mixture(["water", "ethyl acetate"], "unifac").vapor == "ideal"


def test_borrowed_and_extrapolated_constants_are_reported():
    assert any("taken to be" in note for note in at.Mixture(["hexanoic acid"], "ideal").notes)
    with pytest.warns(at.AssocthermWarning, match="303 to 423 K"):
        at.Mixture(["water", "acetic acid"], "ideal").bubble_pressure(450, [0.5, 0.5])


def test_half_of_a_dimerisation_constant_is_refused():
    with pytest.raises(at.ParameterError, match="both dH and dS"):
        gas(["water", "ethanol"], "dimer", dH=[None, -17000])


def test_dimers_let_nrtl_fit_water_and_acetic_acid():
    deviations = at.fit("nrtl", at.example("water-acetic-acid")).deviations
    assert deviations.P_percent < 0.6
    assert deviations.y < 0.010


@pytest.mark.filterwarnings("error")
def test_the_virial_vapour_warns_where_it_is_too_dense():
    mixture = at.Mixture(["ethanol", "hexane"], "unifac", vapor="virial")
    mixture.bubble_pressure(420, [0.5, 0.5])
    with pytest.warns(at.AssocthermWarning, match="too dense"):
        mixture.bubble_pressure(480, [0.5, 0.5])
