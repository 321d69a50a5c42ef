"""The NLF-HB lattice-fluid equation of state for assoctherm."""

from assoctherm import sdk
from assoctherm_nlf_hb import tables
from assoctherm_nlf_hb.model import NlfHb

SDK_VERSION = 1


@sdk.hookimpl
def assoctherm_equations_of_state() -> list[type[sdk.EquationOfState]]:
    return [NlfHb]


@sdk.hookimpl
def assoctherm_parameter_sets() -> list[sdk.ParameterSet]:
    return list(tables.parameter_sets())
