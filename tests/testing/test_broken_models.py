"""Each check fails on a model with the fault that it looks for, and says what the fault is."""

import functools
import itertools

import numpy as np
import pytest
from scipy.optimize import brentq

import assoctherm as at
from assoctherm import sdk, testing
from assoctherm.testing import Case, ConformanceError


@sdk.model
class Sound(sdk.ActivityModel):
    """GE/RT = A x1 x2 (300 K / T)"""

    name = "under-test"
    A: float = sdk.parameter("strength", fitted=True, span=(-1, 2))

    def ge_rt(self, T, x):
        return self.A * x[0] * x[1] * 300 / T


class Inconsistent(Sound):
    def ln_gamma(self, T, x):
        return self.A * np.array([x[1] ** 2, 2 * x[0] ** 2]) * 300 / T


class RealRootFinder(Sound):
    def ge_rt(self, T, x):
        bonded = [brentq(lambda u, p=p: u * np.exp(u) - p, 0, 1) for p in (x[0] * x[1]).real]
        return self.A * np.array(bonded) + 0 * x[0]


class RealTemperature(Sound):
    def ge_rt(self, T, x):
        return super().ge_rt(T.real, x)


class WrongClosedForm(Sound):
    def he_rt(self, T, x):
        return 1.0000001 * self.ge_rt(T, x)


class NoReference(Sound):
    def ge_rt(self, T, x):
        return super().ge_rt(T, x) + 0.1 * x[0]


class Diverging(Sound):
    def ge_rt(self, T, x):
        return -self.A * np.sqrt(x[0]) * x[1]


class FalselyDeclared(Sound):
    def dilute_defect(self):
        return sdk.DiluteDefect(np.array([[0, 1], [0, 0]]), np.zeros(2), "It diverges.")


class FractionOverOne(Sound):
    def association(self, T, x):
        return {"monomer_fraction": 1 + x}


class StatesFirst(Sound):
    def association(self, T, x):
        return {"monomer_fraction": x.T}


class FirstIsSpecial(Sound):
    def ge_rt(self, T, x):
        return super().ge_rt(T, x) * (1 + x[0])


class FirstStateOnly(Sound):
    def ge_rt(self, T, x):
        return super().ge_rt(T[0], x)


class Undeclared(Sound):
    built = itertools.count()

    @functools.cached_property
    def hidden(self):
        return 1 + 1e-11 * next(self.built)

    def ge_rt(self, T, x):
        return self.hidden * super().ge_rt(T, x)


@sdk.model
class Redundant(Sound):
    B: float = sdk.parameter("the same again", fitted=True, span=(-1, 2))

    def ge_rt(self, T, x):
        return (self.A + self.B) * x[0] * x[1] * 300 / T


@sdk.model
class OutOfReach(Sound):
    A: float = sdk.parameter("strength", fitted=True, span=(-1, 0.5), fit_bounds=(-1, 0.5))


@sdk.model
class WrongCompressibility(sdk.EquationOfState):
    name = "under-test"
    A: float = sdk.parameter("attraction")

    def a_res(self, T, v, x):
        return -sdk.log1p(-1e-4 / v) - self.A / (sdk.R * T * v)

    def limiting_density(self, T, x):
        return np.full(T.shape, 1e4)

    def isotherm(self, T, x):
        return lambda v: v / (v - 1e-4) + self.A / (sdk.R * T * v)


FAULTS = [
    (Inconsistent, testing.check_gibbs_duhem, "breaks the Gibbs-Duhem equation"),
    (RealRootFinder, testing.check_derivatives, "ln gamma is not the derivative.*implicit_root"),
    (RealTemperature, testing.check_derivatives, "HE/RT is not"),
    (WrongClosedForm, testing.check_closed_forms, "WrongClosedForm.he_rt differs"),
    (WrongCompressibility, testing.check_closed_forms, "isotherm differs"),
    (NoReference, testing.check_pure_limits, "GE/RT of a pure component is not zero"),
    (Diverging, testing.check_infinite_dilution, "ethanol at infinite dilution.*dilute_defect"),
    (FalselyDeclared, testing.check_infinite_dilution, "Correct the declaration"),
    (FractionOverOne, testing.check_association, "not between 0 and 1"),
    (StatesFirst, testing.check_association, "states belong on the last axis"),
    (FirstIsSpecial, testing.check_order, "changes with the order"),
    (FirstStateOnly, testing.check_batch, "between a batch and single states"),
    (Undeclared, testing.check_save_and_load, "changes when a fit is saved"),
    (Redundant, testing.check_recovery, "No data can determine it"),
    (OutOfReach, testing.check_recovery, "does not reproduce.*fit_bounds"),
]


@pytest.fixture
def case_of():
    def register(model):
        at.register(model)
        parameters = {p.name: 1.1 if p.name == "A" else 0.2 for p in sdk.declared_parameters(model)}
        return Case(model.name, ["ethanol", "water"], parameters)

    yield register
    at.unregister(Sound.name)


@pytest.mark.filterwarnings("ignore::assoctherm.AssocthermWarning")
@pytest.mark.parametrize(("model", "check", "words"), FAULTS, ids=[f[0].__name__ for f in FAULTS])
def test_a_fault_is_found_and_named(case_of, model, check, words):
    with pytest.raises(ConformanceError, match=rf"^under-test\(ethanol \+ water\): .*{words}"):
        check(case_of(model))


@pytest.mark.parametrize("check", testing.CHECKS)
def test_the_model_without_its_faults_passes(case_of, check):
    assert check(case_of(Sound)) is None


def test_every_check_is_shown_to_fail():
    assert {check for _, check, _ in FAULTS} == set(testing.CHECKS)
