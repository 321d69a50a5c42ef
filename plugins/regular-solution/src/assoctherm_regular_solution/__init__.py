"""The extended regular solution models for assoctherm."""

from assoctherm import sdk
from assoctherm_regular_solution.exponent import RsmAlpha
from assoctherm_regular_solution.local import RsmL
from assoctherm_regular_solution.pure import FedorsLeBas
from assoctherm_regular_solution.stored import parameter_sets

SDK_VERSION = 1


@sdk.hookimpl
def assoctherm_activity_models() -> list[type[sdk.ActivityModel]]:
    return [RsmL, RsmAlpha]


@sdk.hookimpl
def assoctherm_pure_fitters() -> list[type[sdk.PureFitter]]:
    return [FedorsLeBas]


@sdk.hookimpl
def assoctherm_parameter_sets() -> list[sdk.ParameterSet]:
    return list(parameter_sets())
