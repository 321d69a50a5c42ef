"""Wertheim's first-order theory of association, as a term of GE."""

import math
from collections.abc import Mapping
from typing import Any

import numpy as np

from assoctherm import sdk
from assoctherm.sdk import Array
from assoctherm_wertheim.assignment import default_sites
from assoctherm_wertheim.bonding import Bonding
from assoctherm_wertheim.memory import remembered

T_REFERENCE = 298.15
KAPPA = 0.034
BOND_ENERGY = 1960.0
_NOT_NEGATIVE = (0, math.inf)
_ENERGIES = (-1e4, 1e4)


@sdk.model
class Wertheim(sdk.AssociationTheory):
    """Hydrogen bonds between the donor and acceptor sites of any number of components.

    GE/RT = A(x) - sum_i x_i A(pure i),   A = sum_i x_i [d_i h(XD_i) + a_i h(XA_i)]
    h(X) = ln X - X/2 + 1/2,              rho_i = x_i / sum_k x_k r_k
    1/XD_i = 1 + sum_j rho_j a_j XA_j Delta_ij,   1/XA_j = 1 + sum_i rho_i d_i XD_i Delta_ij
    Delta_ij = donor_strength_i acceptor_strength_j kappa (exp(bond_energy/T) - 1)
               exp((donor_energy_i + acceptor_energy_j) (1/T - 1/298.15))
    """

    name = "wertheim"
    source = "Wertheim's first-order perturbation theory, with the strength of a bond as a product."
    scope = "Any number of components with donor or acceptor sites, but no carboxylic acid."

    r: Array = sdk.parameter(
        "volume", shape="component", from_component="r", bounds=(1e-6, math.inf)
    )
    donors: Array = sdk.parameter(
        "number of donor sites", shape="component", none_is_zero=True, bounds=_NOT_NEGATIVE
    )
    acceptors: Array = sdk.parameter(
        "number of acceptor sites", shape="component", none_is_zero=True, bounds=_NOT_NEGATIVE
    )
    donor_strength: Array = sdk.parameter(
        "strength of a donor at 298.15 K",
        shape="component",
        none_is_zero=True,
        bounds=_NOT_NEGATIVE,
        span=(0, 3),
    )
    acceptor_strength: Array = sdk.parameter(
        "strength of an acceptor at 298.15 K",
        shape="component",
        none_is_zero=True,
        bounds=_NOT_NEGATIVE,
        span=(0, 3),
    )
    donor_energy: Array = sdk.parameter(
        "a donor's addition to the bond energy",
        unit="K",
        shape="component",
        none_is_zero=True,
        default=0,
        bounds=_ENERGIES,
        span=(-1000, 1000),
    )
    acceptor_energy: Array = sdk.parameter(
        "an acceptor's addition to the bond energy",
        unit="K",
        shape="component",
        none_is_zero=True,
        default=0,
        bounds=_ENERGIES,
        span=(-1000, 1000),
    )
    kappa: float = sdk.parameter(
        "bonding volume", default=KAPPA, bounds=_NOT_NEGATIVE, span=(0.001, 0.1)
    )
    bond_energy: float = sdk.parameter(
        "energy of a bond over R", unit="K", default=BOND_ENERGY, bounds=(0, 1e4), span=(1000, 3500)
    )

    @classmethod
    def defaults(cls, context: sdk.Context, given: Mapping[str, Any]) -> Mapping[str, Any]:
        return default_sites(context, given)

    @remembered
    def ln_gamma(self, T: Array, x: Array) -> Array:
        return self._bonding(T).ln_gamma(x)

    @remembered
    def he_rt(self, T: Array, x: Array) -> Array:
        donor_heat = bond_heat(T, self.bond_energy) + self.donor_energy[:, None] / T
        return self._bonding(T).he_rt(x, donor_heat, self.acceptor_energy[:, None] / T)

    def association(self, T: Array, x: Array) -> Mapping[str, Array]:
        XD, XA = self._bonding(T).free_fractions(x)
        d, a = self.donors[:, None], self.acceptors[:, None]
        bonded = d * (1 - XD) + a * (1 - XA)
        return {
            "monomer_fraction": XD**d * XA**a,
            "bonded_fraction": bonded / np.where(d + a > 0, d + a, 1),
            "free_donor_fraction": np.where(d > 0, XD, 1),
            "free_acceptor_fraction": np.where(a > 0, XA, 1),
            "bonds_per_molecule": (x * bonded).sum(axis=0) / 2,
        }

    def _bonding(self, T: Array) -> Bonding:
        cooling = 1 / T - 1 / T_REFERENCE
        D = self.donor_strength[:, None] * np.exp(self.donor_energy[:, None] * cooling)
        A = self.acceptor_strength[:, None] * np.exp(self.acceptor_energy[:, None] * cooling)
        return Bonding(
            self.r[:, None],
            self.donors[:, None],
            self.acceptors[:, None],
            D * (self.kappa * np.expm1(self.bond_energy / T)),
            A,
        )


def bond_heat(T: Array, bond_energy: float) -> Array:
    """-d ln(exp(bond_energy/T) - 1)/d ln T, which tends to 1 as the energy goes to 0."""
    u = bond_energy / T
    return -u / np.expm1(-u) if bond_energy else np.ones_like(T)
