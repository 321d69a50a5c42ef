"""The Flory-Huggins model."""

import math

import numpy as np

from assoctherm import sdk
from assoctherm.classic.local_composition import sum_over_columns
from assoctherm.sdk import Array


@sdk.model
class FloryHuggins(sdk.ActivityModel):
    """The Flory-Huggins lattice model.

    GE/RT = sum_i x_i ln(psi_i/x_i) + rbar sum_(i<j) psi_i psi_j chi_ij
    chi = chi0 + chi1/T + chi2/T^2; psi_i = x_i r_i / rbar
    """

    name = "flory-huggins"
    source = "Flory, J. Chem. Phys. 10, 51 (1942); Huggins, J. Phys. Chem. 46, 151 (1942)."
    physical = True

    r: Array = sdk.parameter(
        "number of segments", shape="component", from_component="r", bounds=(1e-6, math.inf)
    )
    chi0: Array = sdk.parameter(
        "constant part of chi",
        shape="pair",
        symmetry="symmetric",
        fitted=True,
        start=0.2,
        span=(-0.5, 1.5),
    )
    chi1: Array = sdk.parameter(
        "part of chi in 1/T",
        unit="K",
        shape="pair",
        symmetry="symmetric",
        default=0,
        temperature_term=True,
        span=(-400, 400),
    )
    chi2: Array = sdk.parameter(
        "part of chi in 1/T^2",
        unit="K^2",
        shape="pair",
        symmetry="symmetric",
        default=0,
        span=(-1e5, 1e5),
    )

    def ln_gamma(self, T: Array, x: Array) -> Array:
        r = self.r[:, None]
        V = r / (self.r @ x)
        psi = x * V
        chi = self.chi0[:, :, None] + (self.chi1[:, :, None] + self.chi2[:, :, None] / T) / T
        contacts = sum_over_columns(chi, psi)
        return np.log(V) + 1 - V + r * (contacts - (psi * contacts).sum(axis=0) / 2)
