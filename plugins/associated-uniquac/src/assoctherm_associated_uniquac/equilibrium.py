"""The equilibrium among an alcohol's chains."""

import numpy as np

from assoctherm.sdk import Array

SOURCE = "Pessôa Filho, Mohamed and Maurer, Braz. J. Chem. Eng. 22, 471 (2005)."
LONGEST_REPORTED = 10


def unbonded(phi_Ke: Array) -> Array:
    """w of Eq 44: the number of chains for each molecule in them, so 1 - w of bonds."""
    return 1 / (0.5 + np.sqrt(0.25 + phi_Ke))


def chain_state(x: Array, A: int, w: Array, in_chains: Array | float = 1.0) -> dict[str, Array]:
    """The association state, given the share of A that is in chains and not in a complex."""
    monomer, bonded = np.ones(x.shape), np.zeros(x.shape)
    monomer[A], bonded[A] = in_chains * w**2, 1 - in_chains * w
    xi = 1 / (1 - x[A] * bonded[A])
    k = np.arange(1, LONGEST_REPORTED + 1)[:, None]
    return {
        "monomer_fraction": monomer,
        "bonded_fraction": bonded,
        "mean_chain_length": 1 / w,
        "chain_lengths": k * monomer[A] * (1 - w) ** (k - 1),
        "xi": xi,
        "z_monomer": xi * x[A] * monomer[A],
        "chi": np.zeros_like(w),
    }
