"""An ensemble of linear associates, the building block of both theories."""

from typing import NamedTuple, Self

import numpy as np

from assoctherm import sdk
from assoctherm.sdk import Array

SOURCE = "Browarzik, J. Mol. Liq. (2010), doi:10.1016/j.molliq.2010.07.006."


class Ensemble(NamedTuple):
    """Associates at u = e K psi, where psi is their segment fraction in the liquid."""

    f: Array
    """(1 + 1/u) ln(1 + u), the bracket of Eq 2."""
    bonded: Array
    """u df/du = 1 - ln(1 + u)/u, the number of bonds for each molecule."""
    ln_monomer: Array
    """-ln(1 + u), the logarithm of the share of molecules that have no bond."""

    @classmethod
    def at(cls, u: Array) -> Self:
        """The ensemble, for any u from 0 up."""
        ln, small = sdk.log1p(u), u.real < 1e-4
        if small.any():
            # The quotient is 0/0 at u = 0, and its derivative loses its digits well before that.
            series = u * (1 / 2 - u * (1 / 3 - u / 4))
            bonded = np.where(small, series, 1 - ln / np.where(small, 1, u))
        else:
            bonded = 1 - ln / u
        return cls(ln + 1 - bonded, bonded, -ln)
