import itertools

import numpy as np
import pytest

import assoctherm as at
from assoctherm import sdk
from assoctherm.streams import assemble

pytestmark = pytest.mark.filterwarnings("ignore:Outside the measured range")

NAMES = ["hexane", "water", "ethanol"]
X = np.linspace([0, 1], [1, 0], 11)
A = [[0, 420], [610, 0]]


def origins(stream):
    return {pair.components: pair.origin for pair in stream.pairs}


def on_edge(at, n=3):
    x = np.zeros((len(X), n))
    x[:, at] = X
    return x


@pytest.fixture(scope="module")
def nrtl():
    return at.fit("nrtl", at.example("ethanol-hexane"))


@pytest.fixture(scope="module")
def stream(nrtl):
    return assemble(NAMES, [nrtl, at.example("ethanol-water")])


def test_a_mixture_with_no_model_is_the_assembled_one():
    x = [0.2, 0.3, 0.5]
    found = assemble(NAMES).mixture.ln_gamma(330, x)
    assert (found == at.Mixture(NAMES).ln_gamma(330, x)).all()


def test_fits_of_different_models_each_come_back(nrtl):
    wilson = at.Mixture(["water", "ethanol"], "wilson", parameters={"a": [[0, 480], [190, 0]]})
    mix = assemble(NAMES, [nrtl, wilson]).mixture
    for own, edge in ((nrtl.mixture, [2, 0]), (wilson, [1, 2])):
        for T in (280, 420):
            found = mix.ln_gamma(T, on_edge(edge))[:, edge]
            assert found == pytest.approx(own.ln_gamma(T, X), abs=2e-4)
            heat = mix.excess_enthalpy(T, on_edge(edge))
            assert heat == pytest.approx(own.excess_enthalpy(T, X), abs=0.1)


def test_ln_gamma_is_the_derivative_of_one_gibbs_energy(stream):
    model, T, x = stream.mixture.kernel, np.array([330.0]), np.array([[0.2], [0.3], [0.5]])
    assert model.ln_gamma(T, x) == pytest.approx(sdk.partial_molar(model.ge_rt, x, T), abs=1e-9)


def test_the_order_of_the_components_changes_nothing(stream, nrtl):
    x = np.array([0.2, 0.3, 0.5])
    errors = {frozenset(p.components): p.expected_error_percent for p in stream.pairs}
    for order in map(list, itertools.islice(itertools.permutations(range(3)), 3, None, 2)):
        other = assemble([NAMES[i] for i in order], [at.example("ethanol-water"), nrtl])
        found = other.mixture.ln_gamma(340, x[order])
        assert found == pytest.approx(stream.mixture.ln_gamma(340, x)[order], abs=1e-6)
        for pair in other.pairs:
            assert pair.expected_error_percent == pytest.approx(errors[frozenset(pair.components)])


def test_data_are_followed_at_least_as_well_as_by_nrtl(stream):
    data = at.example("ethanol-water")
    assert origins(stream)["water", "ethanol"] == "yours"
    assert stream.deviations.P_percent < at.fit("nrtl", data).deviations.P_percent


def test_data_win_over_what_was_known():
    names = ["methanol", "water"]
    truth = at.Mixture(names, "margules", parameters={"A": [[0, -0.5], [-0.3, 0]]})
    data = at.Dataset(components=names, T=330, x=X, P=truth.bubble_pressure(330, X).P)
    found = assemble([*names, "acetone"], data).mixture.bubble_pressure(330, on_edge([0, 1]))
    assert found.P == pytest.approx(data.P, rel=0.003)


def test_data_are_fitted_under_the_vapour_that_is_asked_for():
    names = ["pentane", "decane"]
    truth = at.Mixture(names, "margules", parameters={"A": [[0, 0.2], [0.2, 0]]}, vapor="virial")
    data = at.Dataset(components=names, T=373, x=X, P=truth.bubble_pressure(373, X).P)
    found = assemble(names, data, vapor="virial").mixture
    assert found.bubble_pressure(373, X).P == pytest.approx(data.P, rel=0.003)


def test_one_measured_liquid_is_enough_to_place_the_gap():
    names = ["1-butanol", "water"]
    data = at.Dataset(components=names, T=[300, 300], x=[0.55, np.nan], x_II=[np.nan, 0.012])
    found = np.sort(assemble(names, data).mixture.liquid_split(300)[:, 0])
    assert found == pytest.approx([0.012, 0.55], rel=0.08)


def test_a_ternary_set_informs_its_three_pairs():
    names, rng = ["methanol", "acetone", "water"], np.random.default_rng(0)
    a = [[0, 150, 20], [90, 0, 300], [210, 400, 0]]
    x = rng.dirichlet(np.ones(3), 25)
    states = at.Mixture(names, "nrtl", parameters={"a": a}).bubble_pressure(330, x)
    found = assemble(names, at.Dataset(components=names, T=330, x=x, y=states.y, P=states.P))
    assert set(origins(found).values()) == {"yours"}
    assert found.deviations.P_percent < 0.3


def test_it_saves_and_loads(stream, tmp_path):
    stream.save(tmp_path / "stream.json")
    loaded, x = at.load(tmp_path / "stream.json"), [0.1, 0.1, 0.8]
    assert loaded.mixture.bubble_pressure(340, x).P == stream.mixture.bubble_pressure(340, x).P
    assert [p.summary() for p in loaded.pairs] == [p.summary() for p in stream.pairs]
    again = assemble([*NAMES, "acetone"], tmp_path / "stream.json")
    assert list(origins(again).values()).count("yours") == 2


def test_a_simulators_model_copies_a_fit_in_that_model(nrtl):
    found = assemble(["hexane", "benzene", "ethanol"], [nrtl], model="nrtl")
    assert found.model == "nrtl"
    assert found.parameters["a"][2][0] == pytest.approx(nrtl.parameters["a"][0][1], rel=1e-12)


def test_miscibility_is_shown():
    assert [pair.two_liquids for pair in assemble(["toluene", "water", "acetone"]).pairs] == [
        True,
        False,
        False,
    ]


def test_use_far_from_a_pairs_data_warns_once_and_names_it(stream):
    with pytest.warns(at.AssocthermWarning, match="hexane . ethanol") as caught:
        stream.mixture.ln_gamma([280, 285, 290], [0.5, 0, 0.5])
    assert len(caught) == 1
    assert "water" not in str(caught[0].message)


def test_a_molecule_beyond_the_groups_is_a_rough_estimate_with_a_warning():
    odd = at.Component("phosphine oxide", smiles="CCP(=O)(CC)CC")
    found = assemble([odd, "hexane", "heptane"])
    assert "phosphine oxide + hexane" in found.warnings[0]
    assert found.pairs[0].expected_error_percent > 5 * found.pairs[2].expected_error_percent
    with pytest.warns(at.AssocthermWarning, match="rough estimate"):
        at.Mixture([odd, "hexane"]).ln_gamma(300, [0.5, 0.5])


def test_a_component_with_no_structure_needs_its_pairs_given():
    oil = at.Component("oil")
    with pytest.raises(at.AssocthermError, match="Nothing is known of oil . hexane"):
        assemble([oil, "hexane"])
    own = at.Mixture([oil, "hexane"], "nrtl", parameters={"a": A})
    found = assemble(["oil", "hexane"], own).mixture
    assert found.ln_gamma(300, X) == pytest.approx(own.ln_gamma(300, X), abs=1e-4)


def test_bad_input_is_named(nrtl):
    for arguments, message in (
        ((["water", "unobtainium"],), "unobtainium"),
        ((["water", "ethanol", "7732-18-5"],), "water"),
        ((["water"],), "second component"),
        ((["water", "ethanol"], at.example("ethanol-hexane")), "hexane"),
        ((["water", "ethanol"], nrtl), "holds hexane"),
        ((NAMES, [nrtl, nrtl]), "two fits for hexane . ethanol"),
        ((NAMES, [nrtl, at.example("ethanol-hexane")]), "both a fit and data"),
        ((NAMES, [3]), "not int"),
    ):
        with pytest.raises(at.AssocthermError, match=message):
            assemble(*arguments)
    with pytest.raises(at.AssocthermError, match="not as unifac"):
        assemble(NAMES, model="unifac")


def test_a_gas_dissolves_by_henrys_law_and_is_in_no_pair():
    names, z = ["water", "nitrogen", "ethanol"], [0.4, 0.3, 0.3]
    found = assemble(names)
    assert [pair.components for pair in found.pairs] == [("water", "ethanol")]
    assert found.mixture.flash(300, 1e5, z).y == pytest.approx(
        at.Mixture(names).flash(300, 1e5, z).y
    )


def test_the_core_alone_predicts_and_says_what_the_plugin_adds(own_registry):
    at.disable_plugins("databank")
    found = assemble(["methanol", "water"])
    assert found.pairs[0].origin == "predicted"
    assert "databank plugin" in found.notes[0]
    members = ("unifac-dortmund", "unifac-nist", "unifac-dortmund-2")
    mean = np.mean([at.Mixture(["methanol", "water"], m).ln_gamma(330, X) for m in members], axis=0)
    assert found.mixture.ln_gamma(330, X) == pytest.approx(mean, abs=0.005)
