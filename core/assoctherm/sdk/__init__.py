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
from assoctherm.sdk.functional_groups import FunctionalGroup
from assoctherm.sdk.hooks import SDK_VERSION, Alias, hookimpl
from assoctherm.sdk.interpolated import Interpolated
from assoctherm.sdk.model import Model, Variant, model
from assoctherm.sdk.parameter import MISSING, Entry, Parameter, declared_parameters, parameter
from assoctherm.sdk.parameter_set import ParameterSet
from assoctherm.sdk.pure import PureFit, PureFitter
from assoctherm.sdk.smiles import Atom
from assoctherm.sdk.structure import Structure
from assoctherm.sdk.subgroups import Subgroup, subgroup
from assoctherm.sdk.vapor import VaporModel
from assoctherm.sdk.vapor_pressure import Antoine, Dippr101, Wagner

__all__ = [
    "MISSING",
    "SDK_VERSION",
    "ActivityModel",
    "Alias",
    "Antoine",
    "Array",
    "AssociationTheory",
    "AssocthermError",
    "AssocthermWarning",
    "Atom",
    "Component",
    "ComponentError",
    "Context",
    "ConvergenceError",
    "Correlation",
    "DataError",
    "Dataset",
    "DiluteDefect",
    "Dippr101",
    "Entry",
    "EquationOfState",
    "FunctionalGroup",
    "InputError",
    "Interpolated",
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
    "Structure",
    "Subgroup",
    "UnknownModelError",
    "VaporModel",
    "Variant",
    "Wagner",
    "declared_parameters",
    "derivative",
    "hookimpl",
    "implicit_root",
    "log1p",
    "model",
    "near_matches",
    "parameter",
    "partial_molar",
    "subgroup",
    "warn",
    "xlogx",
]
