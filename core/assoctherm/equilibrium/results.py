"""What a mixture's methods return. Units are K, Pa and mole fractions, with components last."""

from functools import cached_property
from typing import Literal

import attrs
import numpy as np

from assoctherm.sdk import Array


@attrs.frozen(kw_only=True, eq=False, slots=False)
class SaturationPoint:
    """Bubble or dew points. What was sought is NaN where `converged` is false."""

    T: Array
    P: Array
    x: Array
    """The liquid; its overall composition, if it is two."""
    y: Array
    converged: Array
    # None where every liquid is one phase. They would double the memory, so are made on demand.
    _liquids: Array | None = attrs.field(default=None, repr=False)
    _liquid_fractions: Array | None = attrs.field(default=None, repr=False)

    @cached_property
    def liquids(self) -> Array:
        """Shape (..., 2, n), as in a `Flash`."""
        if self._liquids is not None:
            return self._liquids
        lone = np.where(self.converged[..., None], self.x, np.nan)
        return np.stack([lone, np.full_like(lone, np.nan)], axis=-2)

    @cached_property
    def liquid_fractions(self) -> Array:
        """Shape (..., 2), as shares of the liquid."""
        if self._liquid_fractions is not None:
            return self._liquid_fractions
        return np.where(self.converged[..., None], [1.0, 0.0], np.nan)

    @property
    def two_liquids(self) -> Array:
        """Where the liquid is more than one phase."""
        return self.converged & (self.liquid_fractions[..., 1] != 0)

    def as_dict(self) -> dict[str, Array]:
        """The arrays, by name."""
        names = ("T", "P", "x", "y", "converged", "liquids", "liquid_fractions")
        return {name: getattr(self, name) for name in names}


@attrs.frozen(kw_only=True, eq=False)
class Flash:
    """The phases of a feed. One that is absent has a fraction of 0, and NaN as its composition."""

    T: Array
    P: Array
    z: Array
    vapor_fraction: Array
    y: Array
    liquid_fractions: Array
    """Shape (..., 2), as shares of the feed."""
    liquids: Array
    """Shape (..., 2, n). A lone liquid is first; of two, the one poorer in the first component."""
    converged: Array


@attrs.frozen(kw_only=True, eq=False)
class Stability:
    """Whether a feed stays one phase, by the tangent-plane test."""

    stable: Array
    distance: Array
    """The least tangent-plane distance over RT: 0 if stable, and otherwise negative."""
    trial: Array
    """The composition at that distance: the feed's if stable."""
    trial_is_vapor: Array
    converged: Array


@attrs.frozen(kw_only=True, eq=False)
class CriticalPoint:
    """Where a binary's two liquids become one."""

    T: float
    x: Array
    kind: Literal["upper", "lower"]


@attrs.frozen(kw_only=True, eq=False)
class Azeotrope:
    """A liquid that boils to a vapour of its own overall composition, `x`."""

    T: float
    P: float
    x: Array
    kind: Literal["minimum-boiling", "maximum-boiling"]
    liquids: Array | None
    """The two liquids of a heterogeneous azeotrope, shape (2, 2)."""

    @property
    def heterogeneous(self) -> bool:
        """Whether the liquid is two phases."""
        return self.liquids is not None


@attrs.frozen(kw_only=True, eq=False)
class ThreePhase:
    """A binary's two liquids, shape (2, 2), and their vapour."""

    T: float
    P: float
    liquids: Array
    y: Array


@attrs.frozen(kw_only=True, eq=False)
class Binodal:
    """A binary's region of two liquids, by rising temperature."""

    T: Array
    liquids: Array
    """Shape (m, 2, 2)."""
    critical_points: tuple[CriticalPoint, ...]


@attrs.frozen(kw_only=True, eq=False)
class VleDiagram:
    """A P-x-y or T-x-y diagram, by rising x1: x gives the bubble curve, and y the dew curve."""

    T: Array
    P: Array
    x: Array
    y: Array
    two_liquids: Array
    azeotropes: tuple[Azeotrope, ...]
    three_phase: tuple[ThreePhase, ...]
    binodals: tuple[Binodal, ...]
    """In a T-x-y diagram, the regions of two liquids under the three-phase lines."""


@attrs.frozen(kw_only=True, eq=False)
class TwoLiquidRegion:
    """A ternary's region of two liquids."""

    tie_lines: Array
    """Shape (k, 2, 3), in order. Their first ends are one branch of the binodal, and so on."""
    plait_points: Array
    """Shape (j, 3): none, one, or two for an island."""


@attrs.frozen(kw_only=True, eq=False)
class TernaryDiagram:
    """A ternary's liquid-liquid equilibrium at one temperature."""

    T: float
    regions: tuple[TwoLiquidRegion, ...]
    three_liquids: Array
    """Shape (j, 3, 3): the corners of each triangle of three liquids."""
