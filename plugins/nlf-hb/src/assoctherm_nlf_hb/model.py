"""The revised NLF-HB equation of state."""

from collections.abc import Callable, Iterator, Mapping
from functools import cached_property
from typing import Any

import numpy as np

from assoctherm import sdk
from assoctherm.sdk import Array
from assoctherm_nlf_hb import by_name
from assoctherm_nlf_hb.bonds import Bonding, HydrogenBonds, SiteClasses
from assoctherm_nlf_hb.lattice import V_H, Lattice, Molecules
from assoctherm_nlf_hb.segments import T0, temperature_terms


@sdk.model
class NlfHb(sdk.EquationOfState):
    """A nonrandom lattice fluid with hydrogen bonds and acid dimers, for both phases.

    a_res = a_lattice + a_bonds
    r_i   = r_a + r_b (T - T0) + r_c [T ln(T0/T) + T - T0],  and eps_i likewise from e_a, e_b, e_c
    e_ij  = sqrt(eps_i eps_j) (1 - lambda_ij - lambda_T_ij (T - T0)) / T,  T0 = 298.15 K
    """

    name = "nlf-hb"
    source = (
        "You, Yoo and Lee, Fluid Phase Equilib. 93, 193 and 215 (1994), with the bond counting of "
        "Veytsman (1990) extended to acid dimers."
    )
    scope = (
        "Any number of hydrocarbons, alcohols, primary amines, carboxylic acids and water. "
        "Its alcohol vapours are over-associated."
    )

    lambda_: Array = sdk.parameter(
        "correction to the contact energy of unlike segments, at 298.15 K",
        name="lambda",
        shape="pair",
        symmetry="symmetric",
        bounds=(-1, 1),
        fitted=True,
        start=0.0,
        span=(-0.2, 0.1),
    )
    lambda_T: Array = sdk.parameter(
        "slope of lambda with temperature",
        unit="1/K",
        shape="pair",
        symmetry="symmetric",
        default=0.0,
        temperature_term=True,
        span=(-1e-3, 1e-3),
    )
    e_a: Array = sdk.parameter(
        "contact energy eps/k at 298.15 K", unit="K", shape="component", bounds=(1, np.inf)
    )
    e_b: Array = sdk.parameter("slope of eps/k", shape="component")
    e_c: Array = sdk.parameter("curvature term of eps/k", shape="component")
    r_a: Array = sdk.parameter("segments at 298.15 K", shape="component", bounds=(0.1, np.inf))
    r_b: Array = sdk.parameter("slope of r", unit="1/K", shape="component")
    r_c: Array = sdk.parameter("curvature term of r", unit="1/K", shape="component")
    T_min: Array = sdk.parameter(
        "start of the fitted range", unit="K", shape="component", optional=True, default=None
    )
    T_max: Array = sdk.parameter(
        "end of the fitted range", unit="K", shape="component", optional=True, default=None
    )
    donors: Array = sdk.parameter(
        "donor sites", shape="component", none_is_zero=True, bounds=(0, np.inf)
    )
    acceptors: Array = sdk.parameter(
        "acceptor sites", shape="component", none_is_zero=True, bounds=(0, np.inf)
    )
    acid: Array = sdk.parameter(
        "1 if it bonds with its own class in cyclic dimers only",
        shape="component",
        none_is_zero=True,
        choices=(0, 1),
    )
    U: Array = sdk.parameter(
        "bond energy over k", unit="K", shape="component", optional=True, bounds=(-2e4, 0)
    )
    S: Array = sdk.parameter("bond entropy over k", shape="component", optional=True)
    inert: int = sdk.parameter(
        "1 takes groups that have no bond class, such as a ketone's, as forming no bonds",
        choices=(0, 1),
        default=0,
    )

    @classmethod
    def defaults(cls, context: sdk.Context, given: Mapping[str, Any]) -> Mapping[str, Any]:
        return by_name.fill_in(context, given)

    def a_res(self, T: Array, v: Array, x: Array) -> Array:
        lattice, bonds = self._parts(T, v, x)
        return lattice.a_res() + bonds.a_res()

    def limiting_density(self, T: Array, x: Array) -> Array:
        r_i, _ = self._segments(T)
        return 1 / (V_H * (x * r_i).sum(axis=0))

    def isotherm(self, T: Array, x: Array) -> Callable[[Array], Array]:
        molecules, bonding = self._molecules(T, x), Bonding(self._classes, T, x)

        def Z(v: Array) -> Array:
            lattice = Lattice(molecules, v)
            return lattice.compressibility() + HydrogenBonds(bonding, lattice).compressibility()

        return Z

    def compressibility_and_mu_res(self, T: Array, v: Array, x: Array) -> tuple[Array, Array]:
        lattice, bonds = self._parts(T, v, x)
        Z = lattice.compressibility() + bonds.compressibility()
        return Z, lattice.mu_res() + bonds.mu_res()

    def association(self, T: Array, v: Array, x: Array) -> Mapping[str, Array]:
        """The bond state.

        By component: `monomer_fraction`, `bonded_fraction`, `free_donor_fraction`,
        `free_acceptor_fraction`, and `dimer_fraction`, the share of its molecules in cyclic
        dimers. For the mixture: `dimers_per_molecule`, and `bonds_per_molecule`, in which a dimer
        counts once.
        """
        _, bonds = self._parts(T, v, x)
        return bonds.state()

    def cautions(self, T: Array, x: Array) -> Iterator[str]:
        for i, (low, high) in enumerate(zip(self.T_min, self.T_max, strict=True)):
            if (((T < low) | (T > high)) & (x[i] > 0)).any():
                yield (
                    f"T is outside the range, {low:g} to {high:g} K, in which the nlf-hb "
                    f"coefficients of component {i + 1} were fitted."
                )

    def __attrs_post_init__(self) -> None:
        _ = self._classes  # Refuse inconsistent sites at once.

    def _parts(self, T: Array, v: Array, x: Array) -> tuple[Lattice, HydrogenBonds]:
        lattice = Lattice(self._molecules(T, x), v)
        return lattice, HydrogenBonds(Bonding(self._classes, T, x), lattice)

    def _molecules(self, T: Array, x: Array) -> Molecules:
        r_i, eps = self._segments(T)
        root = np.sqrt(eps / T)
        unlike = 1 - self.lambda_[:, :, None] - self.lambda_T[:, :, None] * (T - T0)
        return Molecules(r_i, root[:, None] * root * unlike, x)

    def _segments(self, T: Array) -> Array:
        """r_i and eps_i, shape (2, n, m)."""
        return self._coefficients @ temperature_terms(T)

    @cached_property
    def _coefficients(self) -> Array:
        r, eps = (self.r_a, self.r_b, self.r_c), (self.e_a, self.e_b, self.e_c)
        return np.array([np.transpose(r), np.transpose(eps)])

    @cached_property
    def _classes(self) -> SiteClasses:
        return SiteClasses.pool(self.donors, self.acceptors, self.acid, self.U, self.S)
