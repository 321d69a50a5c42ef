import numpy as np
import pytest

import assoctherm as at
from assoctherm_databank import Databank
from assoctherm_databank.databank import TABLES
from assoctherm_databank.tables import Table

pytestmark = pytest.mark.filterwarnings("ignore::assoctherm.AssocthermWarning")

X = np.linspace([0, 1], [1, 0], 11)


def test_a_measured_pair_has_its_sources_range_and_error():
    (pair,) = at.assemble(["ethanol", "water"]).pairs
    assert (pair.origin, pair.two_liquids) == ("databank", False)
    assert pair.T_range[0] < 298.15 < 373 < pair.T_range[1]
    assert any(source.startswith("doi:") for source in pair.sources)
    assert 0.3 < pair.expected_error_percent < 3


def test_glycerol_has_its_measured_activity_coefficients():
    # Dortmund UNIFAC gives 1.66 and 2.74.
    for solute, measured in (("ethanol", 3.7), ("water", 0.7)):
        found = np.exp(at.Mixture([solute, "glycerol"]).ln_gamma(351.15, [0, 1])[0])
        assert found == pytest.approx(measured, rel=0.25)


@pytest.mark.parametrize("model", ["auto", "nrtl", "uniquac"])
def test_ethanol_and_water_have_their_azeotrope(model):
    (found,) = at.Mixture(["water", "ethanol"], model).azeotropes(P=101325)
    assert found.T == pytest.approx(351.3, abs=0.5)
    assert found.x[1] == pytest.approx(0.894, abs=0.03)


def test_tie_lines_do_not_bend_a_pair_away_from_its_own_vle():
    (found,) = at.Mixture(["ethanol", "water"]).azeotropes(P=101325)
    assert found.x[0] == pytest.approx(0.894, abs=0.01)


def test_every_described_pair_has_a_set_for_simulators():
    described, refitted = (Table(TABLES / f"{name}.csv").rows() for name in ("pairs", "simulators"))
    assert [(row["first"], row["second"]) for row in described] == [
        (row["first"], row["second"]) for row in refitted if row["nrtl"] or row["uniquac"]
    ]


@pytest.mark.parametrize(
    ("names", "two_liquids"),
    [
        (["ethanol", "hexane"], False),
        (["1-propanol", "water"], False),
        (["tert-butanol", "water"], False),
        (["acetonitrile", "water"], False),
        (["tetrahydrofuran", "water"], False),
        (["ethanol", "heptane"], False),
        (["methanol", "hexane"], True),
        (["1-butanol", "water"], True),
        (["2-butanone", "water"], True),
    ],
)
def test_miscibility_near_the_limit(names, two_liquids):
    assert (at.Mixture(names).liquid_split(298.15) is not None) == two_liquids


@pytest.mark.parametrize(
    ("names", "T"), [(["furfural", "water"], 298.15), (["cyclohexanone", "water"], 318.15)]
)
def test_a_measured_split_is_one_gap(names, T):
    feeds = np.linspace([0.1, 0.9], [0.6, 0.4], 26)
    flash = at.Mixture(names).flash(T, 101325, feeds)
    assert (flash.liquid_fractions > 0).all()
    assert np.ptp(np.sort(flash.liquids[..., 0]), axis=0) == pytest.approx(0, abs=1e-6)


@pytest.mark.parametrize(
    "names", [["pentane", "decane"], ["acetone", "1-butanol"], ["2-heptanol", "1-chloropropane"]]
)
def test_the_ideal_vapour_gives_the_real_one_s_boiling_points(names):
    ideal, real = (at.Mixture(names, vapor=vapor) for vapor in (None, "virial"))
    T = real.bubble_temperature(101325, X).T
    assert ideal.bubble_pressure(T, X).P == pytest.approx(101325, rel=0.01)
    without_term = at.Mixture(names, parameters=real.parameters)
    assert without_term.bubble_pressure(T, X).P.max() > 1.025 * 101325
    assert ideal.excess_enthalpy(298, X) == pytest.approx(real.excess_enthalpy(298, X), abs=5)


def test_a_stream_has_the_vapour_s_term_as_a_mixture_does():
    names = ["pentane", "decane"]
    for vapor in (None, "virial"):
        found = at.assemble(names, vapor=vapor).mixture.ln_gamma(350, X)
        assert (found == at.Mixture(names, vapor=vapor).ln_gamma(350, X)).all()


def test_a_trace_in_a_dense_vapour_does_not_blow_the_term_up():
    ideal, real = (at.Mixture(["ethane", "triolein"], vapor=v, gases=[]) for v in (None, "virial"))
    assert ideal.ln_gamma(298, X) == pytest.approx(real.ln_gamma(298, X), abs=1.5)


def test_an_acid_s_pair_has_no_vapour_s_term():
    dimer, virial = (at.Mixture(["acetic acid", "pentane"], vapor=v) for v in (None, "virial"))
    assert (dimer.ln_gamma(350, X) == virial.ln_gamma(350, X)).all()


def test_a_pair_is_the_same_in_any_stream_and_order():
    binary = at.Mixture(["acetone", "water"]).ln_gamma(330, X)
    x = np.column_stack([X[:, 1], 0 * X, X[:, 0]])
    found = at.Mixture(["water", "toluene", "hexane", "acetone"]).ln_gamma(330, x)
    assert found[:, [3, 0]] == pytest.approx(binary, abs=1e-10)


def test_an_unmeasured_pair_is_predicted_and_has_no_stored_set():
    names = ["2-heptanol", "1-chloropentane"]
    (pair,) = at.assemble(names).pairs
    assert (pair.origin, pair.T_range) == ("predicted", None)
    assert (
        pair.expected_error_percent
        > at.assemble(["methanol", "water"]).pairs[0].expected_error_percent
    )
    with pytest.raises(at.AssocthermError, match="missing"):
        at.Mixture(names, "nrtl")


def test_a_saved_stream_loads_without_the_plugin(tmp_path, own_registry):
    stream, x = at.assemble(["water", "acetone", "toluene"]), [0.1, 0.7, 0.2]
    stream.save(tmp_path / "stream.json")
    at.disable_plugins("databank")
    loaded = at.load(tmp_path / "stream.json")
    assert (loaded.mixture.ln_gamma(320, x) == stream.mixture.ln_gamma(320, x)).all()
    assert loaded.pairs[0].sources == stream.pairs[0].sources


def test_measured_splits_are_told():
    low, high = Databank().two_liquids(at.component("water"), at.component("1-butanol"))
    assert low < 298.15 < 370 < high
    assert Databank().two_liquids(at.component("water"), at.component("methanol")) is None


def test_a_table_finds_a_key_that_begins_another(tmp_path):
    (tmp_path / "t.csv").write_text('number,text\n1,a\n10,"b, c"\n2,d\n')
    table = Table(tmp_path / "t.csv")
    assert [table.row(key)["text"] for key in ("1", "10", "2")] == ["a", "b, c", "d"]
    assert table.row("3") is None
