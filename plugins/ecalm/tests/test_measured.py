"""The stored sets and fresh fits, against measurements."""

import numpy as np
import pytest
from numpy.testing import assert_allclose

import assoctherm as at
from assoctherm import registry, sdk

BINARIES = [stored for stored in registry.catalog().parameter_sets if stored.model == "ecalm"]
# The VLE sets, the HE sets, and the largest mean error in HE, J/mol.
TARGETS = {
    "methanol__water": ("*kurihara", "298.15K", 70),
    "ethanol__water": ("*kurihara", "*nagamachi", 150),
    "methanol__aniline": ("338.13K", "298.14K", 70),
    "chloroform__methanol": ("322.45K", "298.14K", 70),
    "2-butanone__methanol": ("101.32kPa", None, None),
    "2-butanone__ethanol": ("298.15K", None, None),
}


def read(folder, kind, system, pattern):
    paths = sorted(folder.glob(f"{kind}/{system}__{pattern}*"))
    assert paths
    return [one for path in paths for one in at.read(path)]


@pytest.mark.parametrize("system", TARGETS)
def test_a_stored_set_describes_each_of_its_measured_sets(measured_data, system):
    vle, he, limit = TARGETS[system]
    mixture = at.Mixture(system.split("__")[::-1], "ecalm")
    for data in read(measured_data, "vle", system, vle):
        for end_points in (True, False):
            assert at.evaluate(mixture, data, end_points=end_points).P_percent <= 1
    for data in read(measured_data, "he", system, he) if he else ():
        assert at.evaluate(mixture, data).HE <= limit


@pytest.mark.filterwarnings("ignore::assoctherm.AssocthermWarning")
@pytest.mark.parametrize("stored", BINARIES, ids=lambda stored: "-".join(stored.names))
def test_a_stored_set_is_labelled_as_fitted_and_has_no_artefact(stored):
    mixture = at.Mixture(stored.names, "ecalm")
    assert any("Not the paper's parameters" in note for note in mixture.notes)
    assert stored.origin == "fitted"
    assert not mixture.split_ranges(273, 400)
    assert np.abs(mixture.ln_gamma(320, np.eye(2))).max() < 2.5


def test_each_component_has_one_constant_in_all_its_systems():
    constants = {
        (name, stored.parameters["A0"][i], stored.parameters["B0"][i])
        for stored in BINARIES
        for i, name in enumerate(stored.names)
    }
    K = {name: np.exp(A0 + B0 / 320) for name, A0, B0 in constants}
    assert len(BINARIES) == len(constants) == len(K) == 6
    assert max(K["2-butanone"], K["chloroform"]) < K["ethanol"] / 20


def test_a_set_fitted_to_no_enthalpy_says_so():
    with pytest.warns(sdk.AssocthermWarning, match="No excess enthalpy was measured"):
        at.Mixture(["ethanol", "2-butanone"], "ecalm").excess_enthalpy(320, [0.5, 0.5])


def test_a_plain_fit_follows_vle_and_enthalpy_in_either_order(measured_data):
    system = "chloroform__methanol"
    data = read(measured_data, "vle", system, "322.45K") + read(measured_data, "he", system, "298")
    names = system.split("__")
    forward, backward = (at.fit("ecalm", data, components=order) for order in (names, names[::-1]))
    assert forward.deviations.P_percent <= 1
    assert forward.deviations.HE <= 70
    assert forward.parameters["dominant"] == 3 - backward.parameters["dominant"]
    assert_allclose(forward.parameters["A0"], backward.parameters["A0"][::-1], rtol=1e-5)
    assert_allclose(forward.parameters["eta_AA"], backward.parameters["eta_AA"], rtol=1e-5)


def test_compare_fits_what_is_in_scope_and_gives_the_reason_for_the_rest():
    ranking = at.compare(at.example("ethanol-water"), models=["calm", "ecalm"])
    (fit,) = ranking
    assert fit.model == "ecalm"
    assert fit.deviations.P_percent < 1
    assert "one self-associating component" in repr(ranking)
