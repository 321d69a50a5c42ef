import json

import numpy as np
import pytest
from thermo import unifac as reference

import assoctherm as at
from assoctherm.sdk import R, subgroup
from assoctherm.testing import Case, conformance

MODELS = {
    "unifac": (0, "UFSG", "UFIP"),
    "unifac-dortmund": (1, "DOUFSG", "DOUFIP2016"),
    "unifac-lyngby": (4, "LUFSG", "LUFIP"),
}
LIQUIDS = [
    "water", "methanol", "ethanol", "2-propanol", "hexane", "cyclohexane", "toluene", "acetone",
    "ethyl acetate", "diisopropyl ether", "acetic acid", "isooctane",
]  # fmt: skip


def from_thermo(model, names, T, x):
    version, subgroups, interactions = MODELS[model]
    groups = [
        {subgroup(model, name).number: n for name, n in at.component(c).groups[model].items()}
        for c in names
    ]
    return reference.UNIFAC.from_subgroups(
        T, list(x), groups, getattr(reference, subgroups), getattr(reference, interactions), version
    )


@pytest.mark.parametrize("model", MODELS)
@pytest.mark.parametrize("n", [2, 3, 4, 5])
def test_random_mixtures_match_thermo(model, n):
    random = np.random.default_rng(n)
    for _ in range(4):
        names = random.choice(LIQUIDS, n, replace=False).tolist()
        T, x = random.uniform(280, 420, 4), random.dirichlet(np.ones(n), 4)
        expected = [from_thermo(model, names, *state) for state in zip(T, x, strict=True)]
        mixture = at.Mixture(names, model, vapor="ideal")
        ln_gamma = np.log([state.gammas() for state in expected])
        assert mixture.ln_gamma(T, x) == pytest.approx(ln_gamma, abs=1e-10, rel=0)
        he_rt = np.array([state.HE() for state in expected]) / (R * T)
        assert mixture.excess_enthalpy(T, x) / (R * T) == pytest.approx(he_rt, abs=1e-10, rel=0)


@pytest.mark.parametrize("model", MODELS)
def test_pure_ends_give_the_dilute_limit(model):
    names = ["ethanol", "hexane"]
    ends = at.Mixture(names, model).ln_gamma(320, [[0, 1], [1, 0]])
    assert np.diag(ends[::-1]) == pytest.approx(0, abs=1e-14)
    near = from_thermo(model, names, 320, [1e-13, 1 - 1e-13])
    assert ends[0, 0] == pytest.approx(np.log(near.gammas()[0]), abs=1e-10)


def test_a_pair_with_no_published_parameters_is_named():
    assert 20 not in reference.UFIP[26]
    with pytest.raises(
        at.ScopeError, match=r"CNO2 \(in nitromethane\) and COOH \(in acetic acid\)"
    ):
        at.Mixture(["nitromethane", "acetic acid"], "unifac")


def test_own_interactions_fill_a_gap_and_replace_published_ones():
    names = ["nitromethane", "acetic acid"]
    with pytest.raises(at.ScopeError, match="both ways"):
        at.Mixture(names, "unifac", parameters={"interactions": {"CNO2": {"COOH": 50}}})
    own = {"CNO2": {"COOH": 50, "CH2": 10}, "COOH": {"CNO2": [-20]}}
    mixture = at.Mixture(names, "unifac", parameters={"interactions": own})
    table = {main: dict(row) for main, row in reference.UFIP.items()}
    table[26][20], table[26][1], table[20][26] = 50, 10, -20
    expected = reference.UNIFAC.from_subgroups(
        330, [0.3, 0.7], [{54: 1}, {1: 1, 42: 1}], reference.UFSG, table
    )
    assert mixture.ln_gamma(330, [0.3, 0.7]) == pytest.approx(np.log(expected.gammas()), abs=1e-10)


def test_own_groups_by_name_or_number():
    expected = at.Mixture(["ethanol", "hexane"], "unifac").ln_gamma(320, [0.4, 0.6])
    own = at.Component("spirit", groups={"unifac": {"ch3": 1, 2: 1, "OH": 1}})
    for mixture in (
        at.Mixture([own, "hexane"], "unifac"),
        at.Mixture(
            ["water", "benzene"],
            "unifac",
            parameters={"groups": [{1: 1, 2: 1, 14: 1}, {"CH3": 2, "CH2": 4}]},
        ),
    ):
        assert mixture.ln_gamma(320, [0.4, 0.6]) == pytest.approx(expected, abs=1e-14)


def test_parameters_hold_the_tables(monkeypatch):
    mixture = at.Mixture(["ethanol", "hexane"], "unifac")
    saved = json.loads(json.dumps(dict(mixture.parameters)))
    monkeypatch.setitem(reference.UFIP[1], 5, 500.0)
    state = 320, [0.4, 0.6]
    again = at.Mixture(["ethanol", "hexane"], "unifac", parameters=saved)
    assert (again.ln_gamma(*state) == mixture.ln_gamma(*state)).all()
    revised = at.Mixture(["ethanol", "hexane"], "unifac")
    assert revised.ln_gamma(*state) != pytest.approx(mixture.ln_gamma(*state), abs=0.01)


def test_a_molecule_with_no_groups_is_out_of_scope():
    with pytest.raises(at.ScopeError, match="no groups for ammonia"):
        at.Mixture(["ammonia", "water"], "unifac")


@pytest.mark.parametrize(
    ("parameters", "message"),
    [
        ({"groups": [{"CH3": 2}]}, "each of the 2 components"),
        ({"groups": [{"CH3": 2}, None]}, "one component's alone"),
        ({"groups": [{"CH3": 2}, {"CH3": 1.5}]}, "whole counts"),
        ({"groups": [{"CH3": 2}, {"CH3OOH": 1}]}, "no subgroup 'CH3OOH'. Did you mean 'CH3OH'"),
        ({"groups": [{"CH3": 2}, {"C": 1}]}, "no area"),
        ({"interactions": [1, 2]}, "goes by main groups"),
        ({"interactions": {"CH3": {"OH": 1}}}, "main groups: CH2, OH"),
        ({"interactions": {"CH2": {"OH": "1"}}}, "takes a number"),
        ({"table": {"subgroups": {}}}, "table is damaged"),
        ({"q_residual": [None, -1]}, "q_residual"),
    ],
)
def test_bad_parameters_are_refused(parameters, message):
    with pytest.raises(at.InputError, match=message):
        at.Mixture(["ethanol", "hexane"], "unifac", parameters=parameters)


test_conformance = conformance(
    Case("unifac", ["ethanol", "water"]),
    Case("unifac-lyngby", ["ethanol", "toluene"]),
    Case("unifac-dortmund", ["acetone", "methanol", "water"]),
)
