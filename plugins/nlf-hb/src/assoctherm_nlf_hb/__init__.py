"""The NLF-HB lattice-fluid equation of state for assoctherm."""

from assoctherm import sdk
from assoctherm_nlf_hb import tables
from assoctherm_nlf_hb.model import NlfHb
from assoctherm_nlf_hb.saturation_fit import SaturationFitter

SDK_VERSION = 1


@sdk.hookimpl
def assoctherm_equations_of_state() -> list[type[sdk.EquationOfState]]:
    return [NlfHb]


@sdk.hookimpl
def assoctherm_parameter_sets() -> list[sdk.ParameterSet]:
    return list(tables.parameter_sets())


@sdk.hookimpl
def assoctherm_pure_fitters() -> list[type[sdk.PureFitter]]:
    return [SaturationFitter]
