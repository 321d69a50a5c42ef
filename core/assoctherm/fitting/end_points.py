"""A data set's own vapour pressures, from its pure end points."""

from typing import Any

import attrs
import numpy as np

from assoctherm import sdk
from assoctherm.equilibrium import Mixture
from assoctherm.sdk import Array


@attrs.frozen(eq=False)
class _Scaled(sdk.Correlation):
    """A vapour pressure times a factor that is interpolated in T, and held beyond its ends."""

    base: sdk.Correlation
    T: Array
    ln_scale: Array
    T_min: float
    T_max: float
    source: str

    def ln(self, T: Array) -> Array:
        return self.base.ln(T) + np.interp(np.real(T), self.T, self.ln_scale)

    def as_dict(self) -> dict[str, Any]:
        raise sdk.InputError("A mixture with one data set's vapour pressures cannot be saved.")


def with_own_pressures(mixture: Mixture, T: Array, ln_scale: Array) -> Mixture:
    """The mixture with its vapour pressures scaled, by `ln_scale` (m, n) at temperatures `T`."""
    if not ln_scale.any():
        return mixture
    knots, first = np.unique(T, return_index=True)
    components = []
    for component, scale in zip(mixture.components, ln_scale[first].T, strict=True):
        base = component.require("vapor_pressure")
        source = f"{base.source}, scaled to a data set's end points"
        scaled = _Scaled(base, knots, scale, base.T_min, base.T_max, source)
        components.append(attrs.evolve(component, vapor_pressure=scaled))
    return Mixture.from_definition(attrs.evolve(mixture.definition, components=tuple(components)))
