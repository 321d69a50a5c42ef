"""Densities, saturation and phase boundaries from any equation of state."""

from assoctherm.equilibrium.eos.system import EosSystem

__all__ = ["EosSystem"]
