"""Fits as files for colleagues, and as parameters for process simulators."""

from assoctherm.report.export.assembly import export
from assoctherm.report.export.conventions import MODELS, PROGRAMS
from assoctherm.report.export.document import Export, export_suffix

__all__ = ["MODELS", "PROGRAMS", "Export", "export", "export_suffix"]
