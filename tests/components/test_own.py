import json
import math
import pickle

import chemicals
import numpy as np
import pytest

import assoctherm as at
from assoctherm.components import as_dict, from_dict

T = np.linspace(300, 360, 7)
ANTOINE = 8.20417, 1642.89, 230.3  # Ethanol, in mmHg and degC.
DIPPR = 73.304, -7122.3, -7.1424, 2.8853e-6, 2
WAGNER = -8.68587, 1.17831, -4.8762, 1.588
MMHG = 101325 / 760


def antoine(T):
    A, B, C = ANTOINE
    return MMHG * 10 ** (A - B / (T - 273.15 + C))


def wagner(exponents):
    return at.Wagner(*WAGNER, Tc=513.92, Pc=6.132e6, exponents=exponents, T_min=250)


EQUATIONS = {
    "antoine": (lambda: at.Antoine(*ANTOINE, P_unit="mmHg", T_unit="degC"), antoine),
    "antoine in ln, kPa and degF": (
        lambda: at.Antoine(
            ANTOINE[0] * math.log(10) + math.log(MMHG / 1000),
            ANTOINE[1] * math.log(10) * 1.8,
            ANTOINE[2] * 1.8 - 32,
            P_unit="kPa",
            T_unit="degF",
            log="ln",
        ),
        antoine,
    ),
    "dippr": (
        lambda: at.Dippr101(*DIPPR, T_min=160, T_max=514),
        lambda T: chemicals.EQ101(T, *DIPPR),
    ),
    "wagner": (lambda: wagner((2.5, 5)), lambda T: chemicals.Wagner(T, 513.92, 6.132e6, *WAGNER)),
    "wagner 3-6": (
        lambda: wagner((3, 6)),
        lambda T: chemicals.Wagner_original(T, 513.92, 6.132e6, *WAGNER),
    ),
    "function": (lambda: lambda T: math.exp(math.log(antoine(T))), antoine),
    "scaled": (lambda: at.Interpolated.of(antoine, 280, 400).scaled(2), lambda T: 2 * antoine(T)),
}


@pytest.mark.parametrize("name", EQUATIONS)
def test_own_equations_evaluate_and_save(name):
    make, reference = EQUATIONS[name]
    own = at.component("ethanol", vapor_pressure=make())
    expected = np.array([reference(value) for value in T])
    assert own.vapor_pressure(T) == pytest.approx(expected, rel=1e-9)
    slopes = [math.log(reference(value + 1e-3) / reference(value - 1e-3)) / 2e-3 for value in T]
    assert own.vapor_pressure.ln_and_slope(T)[1] == pytest.approx(slopes, rel=1e-7)
    for copy in (from_dict(json.loads(json.dumps(as_dict(own)))), pickle.loads(pickle.dumps(own))):
        assert (copy.vapor_pressure(T) == own.vapor_pressure(T)).all()


def test_an_own_component_boils_by_its_own_equation():
    own = at.Component("spirit", vapor_pressure=antoine, liquid_volume=5.9e-5)
    mixture = at.Mixture([own, "water"], "ideal", vapor="ideal")
    assert mixture.bubble_pressure(340, [1, 0]).P == pytest.approx(antoine(340), rel=1e-9)
    assert own.liquid_volume(300) == pytest.approx(5.9e-5)


def test_an_own_component_gets_groups_and_sizes_from_its_smiles():
    own, known = at.component(at.Component("mine", smiles="OC(C)C", q=3)), at.component("IPA")
    assert (own.groups, own.r, own.q) == (known.groups, known.r, 3)


def test_own_groups_replace_only_their_scheme():
    changed = at.component("ethanol", groups={"unifac": {"CH3OH": 1, "CH2": 1}})
    assert changed.groups["unifac"] == {"CH3OH": 1, "CH2": 1}
    assert changed.groups["unifac-dortmund"] == at.component("ethanol").groups["unifac-dortmund"]


def test_a_missing_property_says_how_to_supply_it():
    with pytest.raises(at.ComponentError, match=r"assoctherm.Component\('mine', Tc=...\)"):
        at.Component("mine").require("Tc")


@pytest.mark.parametrize(
    ("make", "message"),
    [
        (lambda: at.Antoine(*ANTOINE), "State Antoine's P_unit"),
        (lambda: at.Antoine(8.2, -1642, 230, P_unit="mmHg", T_unit="degC"), "sign of B"),
        (lambda: at.Antoine(*ANTOINE, P_unit="mmHg", T_unit="degC", T_min=0, T_max=80), "in K"),
        (lambda: at.Dippr101(73.3, 7122.3, T_min=200, T_max=500), "must rise"),
        (lambda: wagner(()), "State Wagner's form"),
        (lambda: at.component("ethanol", vapor_pressure=lambda T: antoine(T) / 1e3), "its units"),
        (lambda: at.component("ethanol", vapor_pressure=lambda: 1), "one temperature"),
        (lambda: at.component("ethanol", vapor_pressure=5000), "function of T"),
        (lambda: at.component("ethanol", liquid_volume=58.7), "m3/mol"),
        (lambda: at.component("ethanol", Pc=61.5), "Pc is in Pa"),
        (lambda: at.component("ethanol", molar_mass=46.07), "kg/mol"),
        (lambda: at.component("ethanol", Tc=241), "below Tc"),
        (lambda: at.component("ethanol", r=math.nan), "finite number"),
        (lambda: at.component("ethanol", vapour_pressure=antoine), "mean 'vapor_pressure'"),
        (lambda: at.component("ethanol", groups={"CH3": 1}), "go by scheme"),
        (lambda: at.Interpolated.of(lambda T: 1 + (T > 310), 300, 330), "jumps"),
    ],
)
def test_mistakes_are_refused(make, message):
    with pytest.raises(at.ComponentError, match=message):
        make()
