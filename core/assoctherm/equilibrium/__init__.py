"""Mixtures and their phase equilibrium."""

from assoctherm.equilibrium.mixture import Mixture

__all__ = ["Mixture"]
