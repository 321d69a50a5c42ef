"""What is known of a pair of components, and the plugins that know it."""

from abc import ABC, abstractmethod
from collections.abc import Mapping, Sequence
from typing import Literal

import attrs
import numpy as np

from assoctherm.sdk.base.arrays import Array
from assoctherm.sdk.components.component import Component
from assoctherm.sdk.numerics import series


@attrs.frozen(kw_only=True, eq=False)
class GroupEstimate:
    """What the group methods say of a pair, as coefficients of `sdk.series`."""

    components: tuple[Component, Component]
    """In the order of their keys."""
    base: Array
    """The base model's GE."""
    others: Mapping[str, Array]
    """By name, each further method that covers the pair, less the base."""
    mean: Array
    """The mean of the best methods, less the base."""
    rough: tuple[bool, bool]
    """For each, whether no groups describe it, so that the base has only the nearest."""


@attrs.frozen(kw_only=True, eq=False)
class PairDescription:
    """A pair's correction to the base model, where it came from, and how sure it is."""

    correction: Array
    """Coefficients of `sdk.series`."""
    covariance: Array
    """Of those coefficients, flattened."""
    origin: Literal["yours", "databank", "predicted"]
    sources: tuple[str, ...]
    T_range: tuple[float, float] | None = None
    """K. The temperatures of the measurements behind it."""
    rough: bool = False
    """Whether it is only a guess, from a molecule that no group method describes."""
    real_vapor: bool = False
    """Whether it was fitted under the virial vapour, so that an ideal one needs a further term."""

    def swapped(self) -> "PairDescription":
        """The same, for the two components in the other order."""
        signs = series.swapped(np.ones(series.SHAPE)).ravel()
        return attrs.evolve(
            self,
            correction=series.swapped(self.correction),
            covariance=self.covariance * np.outer(signs, signs),
        )


class PairSource(ABC):
    """Knows pairs better than the group methods alone do."""

    name: str

    @abstractmethod
    def describe(self, estimates: Sequence[GroupEstimate]) -> Sequence[PairDescription | None]:
        """A description of each pair, or None where it has nothing to add."""

    def triples(self, estimates: Sequence[GroupEstimate]) -> Mapping[tuple[str, str, str], Array]:
        """The ternary coefficients of `sdk.series` among these pairs, by components' keys."""
        return {}

    def two_liquids(self, first: Component, second: Component) -> tuple[float, float] | None:
        """From and to which temperature, K, the pair was measured as two liquids, if it was."""
        return None
