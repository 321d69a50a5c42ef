"""What NRTL, Wilson and UNIQUAC share: a pair energy, and sums over pairs."""

import numpy as np

from assoctherm import sdk
from assoctherm.sdk import Array


@sdk.model
class LocalComposition(sdk.ActivityModel):
    """A model with the pair energy `a[i][j] + a_T[i][j] T`, in K."""

    physical = True

    a: Array = sdk.parameter(
        "pair energy over R", unit="K", shape="pair", fitted=True, start=100, span=(-400, 1200)
    )
    a_T: Array = sdk.parameter(
        "slope of the pair energy in T",
        shape="pair",
        default=0,
        temperature_term=True,
        span=(-3, 3),
    )

    def energy_over_T(self, T: Array) -> Array:
        """The pair energies over T, shape (n, n, m)."""
        return self.a[:, :, None] / T + self.a_T[:, :, None]


def sum_over_rows(weights: Array, pairs: Array) -> Array:
    """sum_i weights_i pairs_ij, shape (n, m)."""
    return np.einsum("im,ijm->jm", weights, pairs)


def sum_over_columns(pairs: Array, weights: Array) -> Array:
    """sum_j pairs_ij weights_j, shape (n, m)."""
    return np.einsum("ijm,jm->im", pairs, weights)
