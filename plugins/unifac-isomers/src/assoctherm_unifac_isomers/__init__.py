"""UNIFAC corrected for branched paraffins, for assoctherm."""

from assoctherm import sdk
from assoctherm_unifac_isomers.areas import ParaffinQ, PolarGroupQ
from assoctherm_unifac_isomers.correction import corrected
from assoctherm_unifac_isomers.regression import QRegression
from assoctherm_unifac_isomers.volumes import IsomerR

SDK_VERSION = 1


@sdk.hookimpl
def assoctherm_activity_models() -> list[sdk.Alias]:
    return [corrected("unifac", "The original UNIFAC"), corrected("unifac-lyngby", "Lyngby UNIFAC")]


@sdk.hookimpl
def assoctherm_pure_fitters() -> list[type[sdk.PureFitter]]:
    return [ParaffinQ, PolarGroupQ, IsomerR, QRegression]
