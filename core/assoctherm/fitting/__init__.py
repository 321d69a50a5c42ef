"""Fitting, comparing and screening."""

from assoctherm.fitting.deviations import Deviations, Residuals
from assoctherm.fitting.ranking import Ranking
from assoctherm.fitting.result import Band, Fit, Outlier, Splits

__all__ = ["Band", "Deviations", "Fit", "Outlier", "Ranking", "Residuals", "Splits"]
