"""With one donor and one acceptor, site association is the chain theory of another plugin."""

import numpy as np
import pytest
from numpy.testing import assert_allclose

import assoctherm as at

pytestmark = pytest.mark.skipif("chain" not in at.models(), reason="needs the chain theory")

COMPONENTS = ["ethanol", "hexane", "cyclohexane"]
R = [2.1055, 4.4998, 4.0464]
A0, B0 = -5.64, 3080.0
X = [[0, 0.5, 0.5], [1e-4, 0.9999, 0], [0.1, 0.6, 0.3], [0.7, 0.1, 0.2], [1, 0, 0]]


@pytest.mark.parametrize("T", [270.0, 323.15, 400.0])
def test_one_donor_and_one_acceptor_is_the_chain_theory(T):
    chain = at.Mixture(
        COMPONENTS,
        "ideal+chain",
        parameters={"r": R, "A0": [A0, None, None], "B0": [B0, None, None]},
    )
    # Delta = r_A Ke, with Ke = exp(1 + A0 + B0/T). The -1 in Delta is 1e-11 of it here.
    bond_energy = 1e4
    sites = {
        "r": R,
        **dict.fromkeys(["donors", "acceptors", "donor_strength", "acceptor_strength"], (1, 0, 0)),
        "kappa": R[0] * np.exp(1 + A0 + (B0 - bond_energy) / 298.15),
        "bond_energy": bond_energy,
        "donor_energy": [B0 - bond_energy, 0, 0],
    }
    wertheim = at.Mixture(COMPONENTS, "ideal+wertheim", parameters=sites)
    assert_allclose(wertheim.ln_gamma(T, X), chain.ln_gamma(T, X), rtol=0, atol=1e-9)
    assert_allclose(wertheim.excess_enthalpy(T, X), chain.excess_enthalpy(T, X), rtol=0, atol=1e-5)
    assert_allclose(
        wertheim.association(T, X)["monomer_fraction"],
        chain.association(T, X)["monomer_fraction"],
        rtol=1e-9,
    )
