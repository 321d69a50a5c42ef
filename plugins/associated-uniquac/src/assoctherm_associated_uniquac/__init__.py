"""A-UNIQUAC and AS-UNIQUAC, for an alcohol among hydrocarbons."""

from assoctherm import sdk
from assoctherm_associated_uniquac import printed
from assoctherm_associated_uniquac.as_uniquac import AsUniquac
from assoctherm_associated_uniquac.chain import Chain
from assoctherm_associated_uniquac.homomorph import HomomorphFit

SDK_VERSION = 1


@sdk.hookimpl
def assoctherm_association_theories() -> list[type[sdk.AssociationTheory]]:
    return [Chain]


@sdk.hookimpl
def assoctherm_activity_models() -> list[type[sdk.ActivityModel] | sdk.Alias]:
    description = "UNIQUAC with linear chains of one alcohol."
    return [sdk.Alias("a-uniquac", "uniquac+chain", description, source=Chain.source), AsUniquac]


@sdk.hookimpl
def assoctherm_pure_fitters() -> list[type[sdk.PureFitter]]:
    return [HomomorphFit]


@sdk.hookimpl
def assoctherm_parameter_sets() -> list[sdk.ParameterSet]:
    return list(printed.parameter_sets())
