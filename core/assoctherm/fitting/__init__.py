"""Fitting, comparing and screening."""

from assoctherm.fitting.comparison import compare
from assoctherm.fitting.deviations import Deviations, Residuals
from assoctherm.fitting.evaluation import evaluate, residuals
from assoctherm.fitting.options import LOSSES, OBJECTIVES
from assoctherm.fitting.ranking import Ranking
from assoctherm.fitting.regression import fit
from assoctherm.fitting.result import Band, Fit, Outlier, Splits
from assoctherm.fitting.storage import load

__all__ = [
    "LOSSES",
    "OBJECTIVES",
    "Band",
    "Deviations",
    "Fit",
    "Outlier",
    "Ranking",
    "Residuals",
    "Splits",
    "compare",
    "evaluate",
    "fit",
    "load",
    "residuals",
]
