"""Wertheim site association for assoctherm."""

from assoctherm import sdk
from assoctherm_wertheim.theory import Wertheim

SDK_VERSION = 1


@sdk.hookimpl
def assoctherm_association_theories() -> list[type[sdk.AssociationTheory]]:
    return [Wertheim]
