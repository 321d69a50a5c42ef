"""Sites from structure, and what the fitted table predicts."""

import numpy as np
import pytest
from numpy.testing import assert_allclose

import assoctherm as at
from assoctherm import sdk
from assoctherm.testing import Case, conformance
from assoctherm_wertheim.groups import site_groups
from assoctherm_wertheim.sites import fitted_table

MOLECULES = {
    "O": {"water": 1},
    "CO": {"methanol": 1},
    "CC(C)O": {"secondary alcohol": 1},
    "CC(C)(C)O": {"tertiary alcohol": 1},
    "OCC=C": {"primary alcohol": 1, "alkene": 1},
    "OCC(O)CO": {"glycol": 3},
    "COCCO": {"chelated alcohol": 1, "ether": 1},
    "OCC(F)(F)F": {"halogenated alcohol": 1},
    "Oc1ccccc1OC": {"phenol": 1, "aryl ether": 1, "aromatic ring": 1},
    "C1COCCN1": {"cyclic ether": 1, "secondary amine": 1},
    "NCCN(C)C": {"primary amine": 1, "tertiary amine": 1},
    "NC1=CC=CC=C1": {"primary aniline": 1, "aromatic ring": 1},
    "CNc1ccccc1": {"secondary aniline": 1, "aromatic ring": 1},
    "Cn1ccnc1": {"tertiary aniline": 1, "pyridine": 1, "aromatic ring": 1},
    "c1cc[nH]c1": {"pyrrole": 1, "aromatic ring": 1},
    "O=Cc1ccco1": {"aldehyde": 1, "aryl ether": 1, "aromatic ring": 1},
    "CC(=O)CC(=O)OCC": {"ketone": 1, "ester": 1},
    "COC(=O)OC": {"carbonate": 1},
    "NC=O": {"primary amide": 1},
    "CNC(C)=O": {"secondary amide": 1},
    "CN1CCCC1=O": {"tertiary amide": 1},
    "CC#N": {"nitrile": 1},
    "C[N+](=O)[O-]": {"nitro": 1},
    "CS(C)=O": {"sulfoxide": 1},
    "O=S1(=O)CCCC1": {"sulfone": 1},
    "CSC": {"sulfide": 1},
    "ClC(Cl)Cl": {"chloroform": 1},
    "ClCC(Cl)Cl": {"haloalkane": 1, "dihalomethyl": 1},
    "ClC(Cl)(Cl)Cl": {},
    "CCCCCC": {},
}
OWN_SITES = {
    "donors": [1, 0],
    "acceptors": [1, 0],
    "donor_strength": [2, 0],
    "acceptor_strength": [1, 0],
}

test_conformance = conformance(
    Case("wilson+wertheim", ["ethanol", "water"], {"a": [[0, 60], [250, 0]]}),
    Case(
        "uniquac+wertheim",
        ["methanol", "acetone", "chloroform"],
        {"a": [[0, -40, 30], [90, 0, 50], [120, -20, 0]]},
    ),
)


def sites_of(components, **parameters):
    return at.Mixture(components, "ideal+wertheim", parameters=parameters).parameters


@pytest.mark.parametrize("smiles", MOLECULES)
def test_groups(smiles):
    assert site_groups(sdk.Structure.from_smiles(smiles)) == MOLECULES[smiles]


def test_those_molecules_cover_the_table():
    assert set().union(*MOLECULES.values()) == set(fitted_table().groups)


@pytest.mark.parametrize(
    ("smiles", "reason"),
    [
        ("CC(=O)O", "closed dimers"),
        ("CCS", "thiol"),
        ("CC(=O)OC(C)=O", "anhydride"),
        ("CN(C)C(=O)N(C)C", "urea"),
        ("CCCCN=C=O", "N and O in a group"),
        ("c1ccsc1", "S in a group"),
        ("C[Si](C)(C)C", "Si in a group"),
        ("OO", "O in a group"),
        ("Cl", "inorganic"),
        ("N", "inorganic"),
        ("ClOCl", "O in a group"),
        ("C[N+](C)(C)C", "N in a group"),
        (None, "structure is not known"),
    ],
)
def test_what_cannot_be_classified_is_refused_with_the_reason(smiles, reason):
    stranger = at.Component("stranger", smiles=smiles, r=2.0)
    with pytest.raises(at.ScopeError, match=f"sites to stranger: .*{reason}"):
        sites_of([stranger, "ethanol"])


def test_an_acid_may_have_sites_of_the_users_own():
    sites = sites_of(["acetic acid", "hexane"], **OWN_SITES)
    assert sites["donor_strength"] == [2, 0]
    assert sites["donor_energy"] == sites["acceptor_energy"] == [0, 0]


def test_a_strength_of_ones_own_leaves_the_other_side_as_tabulated():
    pair = ["ethanol", "acetone"]
    own, tabulated = sites_of(pair, donor_strength=[2, 0]), sites_of(pair)
    assert own["donor_energy"][0] == 0 != tabulated["donor_energy"][0]
    assert own["acceptor_energy"] == tabulated["acceptor_energy"]


@pytest.mark.parametrize("half", ["donors", "donor_strength"])
def test_half_of_a_new_site_is_an_error_and_not_a_zero(half):
    with pytest.raises(at.ParameterError, match="acetone has no donor site"):
        sites_of(["ethanol", "acetone"], **{half: [1, 1]})


def test_unlike_groups_keep_their_total_strength_and_its_slope():
    sites = sites_of(["3-methoxy-1-propanol", "1-propanol", "diethyl ether"])
    total = np.multiply(sites["acceptors"], sites["acceptor_strength"])
    slope = total * sites["acceptor_energy"]
    assert sites["acceptors"] == [2, 1, 1]
    assert_allclose([total[0], slope[0]], [total[1:].sum(), slope[1:].sum()])


def test_a_component_with_no_r_takes_it_from_its_volume():
    own = at.component("1-butanol", r=None)
    mix = at.Mixture([own, "hexane"], "ideal+wertheim")
    assert mix.parameters["r"][0] == pytest.approx(at.component("1-butanol").r, rel=0.05)
    assert any("from its liquid volume" in note for note in mix.notes)


def test_a_mixture_without_bonds_says_so():
    mix = at.Mixture(["acetone", "hexane"], "ideal+wertheim")
    assert not mix.ln_gamma(300, [0.4, 0.6]).any()
    assert any("adds nothing" in note for note in mix.notes)


@pytest.mark.parametrize(
    ("pair", "sign"),
    [
        (["ethanol", "hexane"], 1),
        (["chloroform", "acetone"], -1),
        (["chloroform", "tetrahydrofuran"], -1),
        (["methanol", "diethylamine"], -1),
    ],
)
def test_breaking_bonds_takes_heat_and_making_them_gives_it(pair, sign):
    assert sign * at.Mixture(pair, "ideal+wertheim").excess_enthalpy(298.15, [0.5, 0.5]) > 100


def test_sites_predict_the_enthalpy_of_a_held_out_system_better_than_wilson(measured_data):
    def sets(kind):
        paths = sorted(measured_data.glob(f"{kind}/2-ethyl-1-hexanol__4-methylpentan-2-one__*"))
        return at.read(paths[0])

    fits = [at.fit(model, sets("vle"), vapor="ideal") for model in ("wilson", "wilson+wertheim")]
    plain, with_sites = (at.evaluate(fit.mixture, sets("he")).HE for fit in fits)
    assert with_sites < plain / 2


def test_ethanol_and_hexane_stay_one_liquid_where_they_boil():
    data = at.example("ethanol-hexane")
    mixture = at.fit("nrtl+wertheim", data, vapor="ideal").mixture
    assert at.evaluate(mixture, data).P_percent < 1.3
    assert not mixture.split_ranges(331, 352)
