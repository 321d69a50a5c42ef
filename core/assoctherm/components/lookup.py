"""Find a component and its data."""

import functools
from collections.abc import Sequence
from typing import Any

import attrs
import numpy as np

from assoctherm.sdk import Array, Component, ComponentError, Correlation, InputError


@attrs.frozen(eq=False)
class _Series(Correlation):
    series: np.polynomial.Chebyshev
    T_min: float
    T_max: float
    source: str = "thermo"

    def ln(self, T: Array) -> Array:
        return self.series(1 / T)

    def as_dict(self) -> dict[str, Any]:
        return {"coefficients": self.series.coef.tolist(), "T": [self.T_min, self.T_max]}


def component(identifier: str | Component, **own: Any) -> Component:
    """A component by name or CAS number; keywords replace its fields."""
    known = identifier if isinstance(identifier, Component) else _look_up(identifier)
    return attrs.evolve(known, **own) if own else known


def components_from(identifiers: Sequence[str | Component]) -> tuple[Component, ...]:
    """The components of a mixture, each once."""
    found = tuple(component(identifier) for identifier in identifiers)
    if len({c.key for c in found}) < len(found):
        raise InputError("A component is listed twice.")
    return found


@functools.cache
def _look_up(identifier: str) -> Component:
    import thermo

    try:
        c = thermo.Chemical(identifier)
    except ValueError as error:
        raise ComponentError(f"Unknown component {identifier!r}.") from error

    def series(function: Any) -> _Series:
        T = np.linspace(0.4 * c.Tc, 0.95 * c.Tc, 60)
        values = np.log([function.T_dependent_property(t) for t in T])
        return _Series(np.polynomial.Chebyshev.fit(1 / T, values, 8), T[0], T[-1])

    return Component(
        c.name, cas=c.CAS, formula=c.formula, smiles=c.smiles, molar_mass=c.MW / 1000,
        Tb=c.Tb, Tc=c.Tc, Pc=c.Pc, omega=c.omega, dipole=c.dipole, r=c.UNIFAC_R, q=c.UNIFAC_Q,
        vapor_pressure=series(c.VaporPressure), liquid_volume=series(c.VolumeLiquid),
    )  # fmt: skip
