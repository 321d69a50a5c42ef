"""How a compound's segment number and contact energy vary with temperature."""

import numpy as np

from assoctherm.sdk import Array

T0 = 298.15
"""The reference temperature, K."""
COEFFICIENTS = ("e_a", "e_b", "e_c", "r_a", "r_b", "r_c")


def temperature_terms(T: Array) -> Array:
    """1, T - T0 and T ln(T0/T) + T - T0, which the coefficients a, b and c multiply."""
    return np.array([np.ones_like(T), T - T0, T * np.log(T0 / T) + T - T0])
