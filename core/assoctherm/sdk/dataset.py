"""One set of measurements on one mixture."""

from collections.abc import Mapping
from typing import Literal

import attrs

from assoctherm.sdk.arrays import Array


@attrs.frozen(kw_only=True, eq=False)
class Dataset:
    """Measurements in SI units, one row a point, components last. NaN is a value not measured.

    | kind | holds |
    |---|---|
    | `vle` | `T`, `P`, `x`, and `y` or None |
    | `he` | `T`, `x`, `HE`, and `P` or None |
    | `lle` | `T`, and the two liquids `x` and `x_II`, either of which may be NaN |
    | `gamma_inf` | `T`, `gamma_inf`, and `x`, in which the solute is the component at 0 |
    """

    kind: Literal["vle", "he", "lle", "gamma_inf"]
    components: tuple[str, ...]
    cas: tuple[str | None, ...] = ()
    T: Array
    x: Array
    P: Array | None = None
    y: Array | None = None
    HE: Array | None = None
    x_II: Array | None = None
    gamma_inf: Array | None = None
    uncertainty: Mapping[str, Array] = attrs.field(factory=dict)
    """Stated standard uncertainties, shape (m,), by the name of the field."""
    name: str = ""
    source: str = ""
    notes: tuple[str, ...] = ()

    @property
    def identifiers(self) -> tuple[str, ...]:
        """For each component, its CAS number where that is known, and else its name."""
        numbers = self.cas or (None,) * len(self.components)
        return tuple(cas or name for name, cas in zip(self.components, numbers, strict=True))

    def __len__(self) -> int:
        return len(self.T)
