"""All that a plugin imports."""

from assoctherm.sdk.activity import ActivityModel, AssociationTheory, DiluteDefect
from assoctherm.sdk.arrays import Array, R
from assoctherm.sdk.calculus import derivative, implicit_root, log1p, partial_molar, xlogx
from assoctherm.sdk.component import Component
from assoctherm.sdk.context import Context
from assoctherm.sdk.correlation import Correlation
from assoctherm.sdk.dataset import Dataset
from assoctherm.sdk.eos import EquationOfState, Saturation
from assoctherm.sdk.errors import (
    AssocthermError,
    AssocthermWarning,
    ComponentError,
    ConvergenceError,
    DataError,
    InputError,
    ParameterError,
    PluginError,
    ScopeError,
    UnknownModelError,
    near_matches,
    warn,
)
from assoctherm.sdk.hooks import SDK_VERSION, Alias, hookimpl
from assoctherm.sdk.model import Model, Variant, model
from assoctherm.sdk.parameter import MISSING, Entry, Parameter, declared_parameters, parameter
from assoctherm.sdk.parameter_set import ParameterSet
from assoctherm.sdk.pure import PureFit, PureFitter
from assoctherm.sdk.vapor import VaporModel

__all__ = [
    "MISSING",
    "SDK_VERSION",
    "ActivityModel",
    "Alias",
    "Array",
    "AssociationTheory",
    "AssocthermError",
    "AssocthermWarning",
    "Component",
    "ComponentError",
    "Context",
    "ConvergenceError",
    "Correlation",
    "DataError",
    "Dataset",
    "DiluteDefect",
    "Entry",
    "EquationOfState",
    "InputError",
    "Model",
    "Parameter",
    "ParameterError",
    "ParameterSet",
    "PluginError",
    "PureFit",
    "PureFitter",
    "R",
    "Saturation",
    "ScopeError",
    "UnknownModelError",
    "VaporModel",
    "Variant",
    "declared_parameters",
    "derivative",
    "hookimpl",
    "implicit_root",
    "log1p",
    "model",
    "near_matches",
    "parameter",
    "partial_molar",
    "warn",
    "xlogx",
]
