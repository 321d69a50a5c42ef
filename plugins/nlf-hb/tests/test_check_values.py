"""Values computed independently at 50 digits, with the printed parameters."""

import json
from pathlib import Path

import numpy as np
import pytest
from numpy.testing import assert_allclose

import assoctherm as at
from assoctherm.sdk import R

pytestmark = pytest.mark.filterwarnings("ignore::assoctherm.AssocthermWarning")

CASES = json.loads((Path(__file__).parent / "check_values.json").read_text("utf-8"))
CLASSES = {"water": "water", "ol": "alcohol", "amine": "amine", "acid": "acid"}


def cases(kind):
    titles = [f"{c.get('components', c.get('component'))} {c['T']}" for c in CASES[kind]]
    return pytest.mark.parametrize("case", CASES[kind], ids=titles)


def printed(components, value=0.0):
    lambdas = (value * (1 - np.eye(len(components)))).tolist()
    return at.Mixture(components, "nlf-hb", parameter_set="printed", parameters={"lambda": lambdas})


def close(found, expected):
    assert_allclose(found, expected, rtol=1e-8)


@cases("states")
def test_state(case):
    state = printed(case["components"], case["lambda"]).state(case["T"], case["v"], case["x"])
    for name in ("P", "Z", "ln_phi"):
        close(getattr(state, name), case[name])
    for name in ("a_res", "mu_res", "h_res"):
        close(getattr(state, name) / (R * case["T"]), case[f"{name}_RT"])
    bonds = state.association
    close(bonds["bonds_per_molecule"], case.get("B", 0))
    close(bonds["dimers_per_molecule"], case.get("dimers_per_molecule", 0))
    for i, component in enumerate(case["components"]):
        kind = next((kind for end, kind in CLASSES.items() if component.endswith(end)), None)
        if kind == "acid":
            close(bonds["monomer_fraction"][i], case["X"]["acid monomer"])
        else:
            for site in ("donor", "acceptor"):
                close(
                    bonds[f"free_{site}_fraction"][i], case["X"][f"{kind} {site}s"] if kind else 1
                )


@cases("states")
def test_density(case):
    mix, phase = printed(case["components"], case["lambda"]), case["phase"].replace("ou", "o")
    close(mix.density(case["T"], case["P"], case["x"], phase), 1 / case["v"])


@cases("saturation")
def test_saturation(case):
    mix = printed([case["component"]])
    found = mix.saturation(case["T"])
    close(found.P, case["P"])
    close(found.v_liquid, case["v_liquid"])
    close(found.v_vapor, case["v_vapour"])
    close(mix.compressibility_factor(case["T"], case["P"], [1], "vapor"), case["Z_vapour"])
    close(mix.bubble_pressure(case["T"], [1]).P, case["P"])


@cases("bubble")
def test_bubble_point_from_all_four_sides(case):
    mix = printed(case["components"], case["lambda"])
    T, P, x, y = (case[name] for name in "TPxy")
    for point in (
        mix.bubble_pressure(T, x),
        mix.bubble_temperature(P, x),
        mix.dew_pressure(T, y),
        mix.dew_temperature(P, y),
    ):
        close([point.T, point.P, *point.x, *point.y], [T, P, *x, *y])
    close(1 / mix.density(T, P, x, "liquid"), case["v_liquid"])
    close(1 / mix.density(T, P, y, "vapor"), case["v_vapour"])
