"""Densities, saturation and phase boundaries from any equation of state."""
