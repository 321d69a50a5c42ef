"""The chemical association lattice model (CALM), and its extension to cross association."""

from assoctherm import sdk
from assoctherm_ecalm import stored
from assoctherm_ecalm.calm import CalmAssociation
from assoctherm_ecalm.ecalm import EcalmAssociation
from assoctherm_ecalm.ensemble import SOURCE

SDK_VERSION = 1


@sdk.hookimpl
def assoctherm_association_theories() -> list[type[sdk.AssociationTheory]]:
    return [CalmAssociation, EcalmAssociation]


@sdk.hookimpl
def assoctherm_activity_models() -> list[sdk.Alias]:
    return [
        sdk.Alias(
            "calm",
            "flory-huggins+calm-association",
            "The chemical association lattice model: one self-associating component.",
            source=SOURCE,
        ),
        sdk.Alias(
            "ecalm",
            "flory-huggins+ecalm-association",
            "The lattice model extended to cross association in a binary.",
            source=SOURCE,
        ),
    ]


@sdk.hookimpl
def assoctherm_parameter_sets() -> list[sdk.ParameterSet]:
    return [*stored.alcohols(), *stored.binaries()]
