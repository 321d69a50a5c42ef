"""`compare` on every system in a folder."""

from assoctherm.fitting.screening.run import Screening, screen

__all__ = ["Screening", "screen"]
