"""A pure component, with the data that models and solvers need."""

from collections.abc import Mapping
from typing import Any

import attrs

from assoctherm.sdk.correlation import Correlation
from assoctherm.sdk.errors import ComponentError


@attrs.frozen(eq=False, slots=False)
class Component:
    """A pure component, in SI units. What is not known is None.

    `r` and `q` are UNIQUAC's volume and area. `groups` maps a scheme (`"unifac"`,
    `"unifac-dortmund"`, `"unifac-lyngby"`) to the count of each subgroup, by its name.
    """

    name: str
    cas: str | None = attrs.field(default=None, kw_only=True)
    formula: str | None = attrs.field(default=None, kw_only=True)
    smiles: str | None = attrs.field(default=None, kw_only=True)
    molar_mass: float | None = attrs.field(default=None, kw_only=True)
    Tb: float | None = attrs.field(default=None, kw_only=True)
    Tc: float | None = attrs.field(default=None, kw_only=True)
    Pc: float | None = attrs.field(default=None, kw_only=True)
    omega: float | None = attrs.field(default=None, kw_only=True)
    dipole: float | None = attrs.field(default=None, kw_only=True)
    r: float | None = attrs.field(default=None, kw_only=True)
    q: float | None = attrs.field(default=None, kw_only=True)
    groups: Mapping[str, Mapping[str, int]] = attrs.field(factory=dict, kw_only=True)
    vapor_pressure: Correlation | None = attrs.field(default=None, kw_only=True, repr=False)
    liquid_volume: Correlation | None = attrs.field(default=None, kw_only=True, repr=False)
    heat_of_vaporization: Correlation | None = attrs.field(default=None, kw_only=True, repr=False)

    @property
    def key(self) -> str:
        """What identifies the component: its CAS number, or else its name."""
        return self.cas or self.name

    def require(self, field: str) -> Any:
        """The value of a field, or an error that says how to supply it."""
        value = getattr(self, field)
        if value is None:
            raise ComponentError(
                f"No {field} is known for {self.name}. Give your own: "
                f"assoctherm.component({self.name!r}, {field}=...)."
            )
        return value
