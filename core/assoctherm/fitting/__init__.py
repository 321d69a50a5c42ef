"""Fitting, comparing and screening."""

from assoctherm.fitting.deviations import Deviations, Residuals
from assoctherm.fitting.ranking import Ranking
from assoctherm.fitting.result import Band, Fit, Outlier, Splits
from assoctherm.fitting.storage import load

__all__ = ["Band", "Deviations", "Fit", "Outlier", "Ranking", "Residuals", "Splits", "load"]
