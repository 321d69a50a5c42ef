"""The core, given only a cubic's Helmholtz energy, agrees with thermo's closed forms."""

import attrs
import numpy as np
import pytest
import thermo
from numpy.testing import assert_allclose

import assoctherm as at
from assoctherm.sdk import R

TERNARY = ["methane", "propane", "hexane"]
Z = [0.2, 0.3, 0.5]


def constants(mix):
    p = mix.parameters
    return {"Tcs": p["Tc"], "Pcs": p["Pc"], "omegas": p["omega"], "kijs": p["k"]}


def theirs(mix, T, P, x):
    return thermo.PRMIX(T=float(T), P=float(P), zs=list(map(float, x)), **constants(mix))


def flasher(mix, liquids=1):
    known = constants(mix)
    package = thermo.ChemicalConstantsPackage(
        **{name: known[name] for name in ("Tcs", "Pcs", "omegas")},
        MWs=[1000 * c.molar_mass for c in mix.components],
        CASs=[c.cas for c in mix.components],
    )
    gas, liquid = (phase(thermo.PRMIX, known) for phase in (thermo.CEOSGas, thermo.CEOSLiquid))
    correlations = thermo.PropertyCorrelationsPackage(package, skip_missing=True)
    if liquids == 1:
        return thermo.FlashVL(package, correlations, gas=gas, liquid=liquid)
    return thermo.FlashVLN(package, correlations, gas=gas, liquids=[liquid] * liquids)


def assert_equilibrium(mix, point):
    """By thermo's fugacities, which holds even where its own solvers give up."""
    assert point.converged.all()
    for T, P, x, y in zip(point.T, point.P, point.x, point.y, strict=True):
        liquid, vapor = theirs(mix, T, P, x), theirs(mix, T, P, y)
        dense, light = liquid.phase[0], vapor.phase[-1]  # of "l", "g" or "l/g"
        f_liquid = getattr(liquid, f"fugacities_{dense}")
        assert_allclose(f_liquid, getattr(vapor, f"fugacities_{light}"), rtol=1e-8)
        v_liquid, v_vapor = getattr(liquid, f"V_{dense}"), getattr(vapor, f"V_{light}")
        assert liquid.b / v_liquid > 1.0005 * vapor.b / v_vapor


@pytest.mark.parametrize(("T", "P", "root"), [(300, 8e6, "l"), (450, 2e5, "g")])
def test_the_state_at_a_given_volume(cubic, T, P, root):
    mix = cubic(TERNARY, 0.02)
    known = theirs(mix, T, P, Z)
    state = mix.state(T, getattr(known, f"V_{root}"), Z)
    assert_allclose(state.P, P, rtol=1e-8)
    assert_allclose(state.Z, getattr(known, f"Z_{root}"), rtol=1e-8)
    assert_allclose(state.ln_phi, getattr(known, f"lnphis_{root}"), atol=1e-8)
    assert_allclose(state.h_res, getattr(known, f"H_dep_{root}"), rtol=1e-9)


def test_densities_of_random_states(cubic):
    mix, random = cubic(TERNARY, 0.02), np.random.default_rng(1)
    T, P = random.uniform(110, 700, 600), 10 ** random.uniform(0, 9, 600)
    x = random.dirichlet([0.5] * 3, 600)
    known = [theirs(mix, *state) for state in zip(T, P, x, strict=True)]
    stable = [e.V_l if e.more_stable_phase == "l" else e.V_g for e in known]
    assert_allclose(1 / mix.density(T, P, x), stable, rtol=1e-9)
    assert_allclose(mix.compressibility_factor(T, P, x), P * stable / (R * T), rtol=1e-9)
    both = np.array([e.phase == "l/g" for e in known])
    assert both.sum() > 100
    for phase, name in (("liquid", "V_l"), ("vapor", "V_g")):
        volumes = [getattr(e, name) for e in known if e.phase == "l/g"]
        assert_allclose(1 / mix.density(T[both], P[both], x[both], phase), volumes, rtol=1e-9)


@pytest.mark.parametrize("name", TERNARY)
def test_saturation_up_to_the_critical_point(cubic, name):
    mix = cubic([name])
    [c] = mix.components
    T = c.Tc * np.array([0.3, 0.5, 0.7, 0.9, 0.99, 0.999, 0.9999])
    found = mix.saturation(T)
    pure = thermo.PR(Tc=c.Tc, Pc=c.Pc, omega=c.omega, T=300, P=1e5)
    P = [pure.Psat(t, polish=True) for t in T]
    known = [pure.to(T=t, P=p) for t, p in zip(T, P, strict=True)]
    assert_allclose(found.P[:, 0], P, rtol=1e-9)
    assert_allclose(found.v_liquid[:, 0], [e.V_l for e in known], rtol=1e-7)
    assert_allclose(found.v_vapor[:, 0], [e.V_g for e in known], rtol=1e-7)
    latent = [e.H_dep_g - e.H_dep_l for e in known]
    assert_allclose(found.heat_of_vaporization[:, 0], latent, rtol=1e-6)
    assert_allclose(mix.system.pure.critical[:2], [[c.Tc], [c.Pc]], rtol=1e-5)


@pytest.mark.parametrize(
    ("method", "given", "vapor_fraction"),
    [
        ("bubble_pressure", {"T": 320}, 0),
        ("bubble_temperature", {"P": 4e6}, 0),
        ("dew_pressure", {"T": 380}, 1),
        ("dew_temperature", {"P": 1e6}, 1),
    ],
)
def test_bubble_and_dew_points(cubic, method, given, vapor_fraction):
    mix = cubic(TERNARY, 0.02)
    point = getattr(mix, method)(*given.values(), Z)
    known = flasher(mix).flash(zs=Z, VF=vapor_fraction, **given)
    assert_allclose([point.T, point.P], [known.T, known.P], rtol=1e-6)
    assert_allclose([point.x, point.y], [known.liquid0.zs, known.gas.zs], atol=1e-6)


def test_an_isotherm_up_to_the_mixtures_critical_point(cubic):
    mix, x1 = cubic(["methane", "hexane"]), np.linspace(0, 1, 101)
    with pytest.warns(at.AssocthermWarning, match="critical temperature of methane"):
        point = mix.bubble_pressure(400, np.column_stack([x1, 1 - x1]))
    last = point.converged.sum() - 1
    assert point.converged[: last + 1].all()
    assert 0 < point.y[last, 0] - point.x[last, 0] < 0.025
    assert np.isnan(point.P[last + 1 :]).all()
    assert_equilibrium(mix, mix.bubble_pressure(400, point.x[: last + 1], stability=False))


@pytest.mark.parametrize(
    "method", ["bubble_pressure", "dew_pressure", "bubble_temperature", "dew_temperature"]
)
def test_points_close_to_the_critical_line(cubic, method):
    """Propane + butane has critical points from 370 K and 4.25 MPa to 425 K and 3.80 MPa."""
    mix, x1 = cubic(["propane", "butane"]), np.linspace(0, 1, 21)
    given = 369.5 if method.endswith("pressure") else 3.79e6
    assert_equilibrium(mix, getattr(mix, method)(given, np.column_stack([x1, 1 - x1])))


def test_flashes(cubic):
    mix, random = cubic(TERNARY, 0.02), np.random.default_rng(2)
    T, P = random.uniform(250, 450, 60), 10 ** random.uniform(5, 7.1, 60)
    z = random.dirichlet([2] * 3, 60)
    found, peer = mix.flash(T, P, z), flasher(mix)
    assert found.converged.all()
    two_phases = (found.vapor_fraction > 0) & (found.vapor_fraction < 1)
    assert two_phases.sum() > 20
    assert (mix.stability(T, P, z).stable == ~two_phases).all()
    for i in range(len(T)):
        known = peer.flash(T=T[i], P=P[i], zs=z[i].tolist())
        assert known.phase_count == 1 + two_phases[i]
        if two_phases[i]:
            lighter = np.argmax([phase.zs[0] for phase in known.phases])
            assert_allclose(found.vapor_fraction[i], known.betas[lighter], atol=1e-6)
            assert_allclose(found.y[i], known.phases[lighter].zs, atol=1e-6)


def test_a_flash_into_three_phases(cubic):
    mix, z = cubic(["methane", "hexane", "water"], 0.1), [0.2, 0.4, 0.4]
    found, known = mix.flash(320, 1e6, z), flasher(mix, 2).flash(T=320, P=1e6, zs=z)
    assert_allclose(found.vapor_fraction, known.VF, atol=1e-6)
    assert_allclose(found.liquids, sorted(liquid.zs for liquid in known.liquids), atol=1e-6)


@pytest.mark.parametrize("P", [101325, 2e7])
def test_excess_properties_at_a_given_pressure(cubic, P):
    mix, T, x = cubic(["hexane", "benzene"], 0.02), 300, np.array([0.3, 0.7])
    mixed, pure = theirs(mix, T, P, x), [theirs(mix, T, P, row) for row in np.eye(2)]
    ln_gamma = np.subtract(mixed.lnphis_l, [pure[i].lnphis_l[i] for i in range(2)])
    assert_allclose(mix.ln_gamma(T, x, P), ln_gamma, atol=1e-9)
    assert_allclose(mix.excess_gibbs(T, x, P), R * T * x @ ln_gamma, atol=1e-6)
    HE = mixed.H_dep_l - x @ [e.H_dep_l for e in pure]
    assert_allclose(mix.excess_enthalpy(T, x, P), HE, atol=1e-6)


def test_a_fit_recovers_thermos_parameter_and_survives_saving(cubic, tmp_path):
    true = cubic(["propane", "benzene"], 0.035)
    x1, peer = np.linspace(0.1, 0.9, 7), flasher(true)
    points = [peer.flash(T=344, VF=0, zs=[x, 1 - x]) for x in x1]
    data = at.Dataset(components=["propane", "benzene"], T=344, x=x1, P=[p.P for p in points])
    fit = at.fit("peng-robinson", data)
    assert fit.mixture.parameters["k"][0][1] == pytest.approx(0.035, abs=1e-6)
    fit.save(tmp_path / "fit.json")
    assert at.evaluate(at.load(tmp_path / "fit.json").mixture, data).P_percent < 1e-4


def test_components_need_no_vapor_pressure(cubic):
    known = cubic(["propane", "hexane"])
    bare = cubic([attrs.evolve(c, vapor_pressure=None) for c in known.components])
    for method, given in (("bubble_temperature", 2e6), ("dew_temperature", 1e3), ("ln_gamma", 200)):
        first, second = (getattr(mix, method)(given, [0.4, 0.6]) for mix in (known, bare))
        if method != "ln_gamma":
            first, second = first.T, second.T
        assert_allclose(first, second, rtol=1e-9)


def test_a_gas_dissolved_at_very_high_pressure(cubic):
    mix, x1 = cubic(["nitrogen", "hexane"], 0.1), np.linspace(0.7, 0.8, 9)
    assert_equilibrium(
        mix, mix.bubble_pressure(350, np.column_stack([x1, 1 - x1]), stability=False)
    )
