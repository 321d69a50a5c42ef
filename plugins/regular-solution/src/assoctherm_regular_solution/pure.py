"""The volumes and the solubility parameter of a pure liquid, from its structure where possible."""

import math
from collections.abc import Iterator, Mapping, Sequence

import attrs
import numpy as np

from assoctherm import sdk
from assoctherm_regular_solution import tables
from assoctherm_regular_solution.increments import fedors_groups, le_bas_increments, total

T25 = 298.15
PROPERTIES = {"v25": "cm3/mol", "vb": "cm3/mol", "delta25": "(J/cm3)^0.5", "Tb": "K"}
"""What the models need of each component, with the units."""

_CM3_PER_M3 = 1e6
# Up to this many atoms besides hydrogen, as in ethanol, the paper takes a measured vb.
_SMALL_MOLECULE = 3
# Fedors' groups are set aside where they miss the measured volume by more, as for chloroform.
_VOLUME_TOLERANCE = 0.1
# The mean thermal expansion of a liquid between 25 degC and its boiling point, per K.
_USUAL_EXPANSION = (2e-4, 3e-3)
_SCALED = "from v25 and the measured thermal expansion"


@attrs.frozen
class Estimate:
    """A component's properties, and a sentence that says how they were found."""

    values: Mapping[str, float]
    route: str


@attrs.frozen
class FedorsLeBas(sdk.PureFitter):
    """Volumes and solubility parameter from structure, for rsm-l and rsm-alpha.

    v25 and delta25 come from Fedors' groups, and vb from Le Bas' atoms. Where those do not
    apply, the measured volumes and heat of vaporisation take their place, and a note says so.
    """

    name = "fedors-le-bas"
    source = "The methods of Fedors and Le Bas, as Kobuchi et al. (2010) apply them."

    def fit(self, context: sdk.Context, data: Sequence[sdk.Dataset]) -> sdk.PureFit:
        if data:
            raise sdk.InputError(f"{self.name} works from structure, and takes no data sets.")
        found = [estimate(component, known={}) for component in context.components]
        columns = {name: [each.values[name] for each in found] for name in PROPERTIES}
        return sdk.PureFit(
            parameters=found[0].values if len(found) == 1 else columns,
            units=PROPERTIES,
            notes=tuple(each.route for each in found),
        )


def estimate(component: sdk.Component, known: Mapping[str, float]) -> Estimate:
    """Fill in the properties that are not known yet."""
    values = dict(known)
    routes: dict[str, list[str]] = {}
    for name in ("Tb", "v25", "delta25", "vb"):
        if name not in values:
            values[name], route = _first_known(component, name, values)
            routes.setdefault(route, []).append(name)
    said = "; ".join(f"{' and '.join(names)} {route}" for route, names in routes.items())
    return Estimate({name: values[name] for name in PROPERTIES}, f"{component.name}: {said}.")


def _first_known(
    component: sdk.Component, name: str, values: Mapping[str, float]
) -> tuple[float, str]:
    if name == "Tb":
        candidates = iter([(component.Tb or math.nan, "from the component's data")])
    elif name == "vb":
        candidates = (
            (vb, route)
            for vb, route in _boiling_volumes(component, values["v25"], values["Tb"])
            if route is _SCALED or _expands_as_usual(values["v25"], vb, values["Tb"])
        )
    else:
        candidates = ((found[name], route) for found, route in _at_25_degC(component))
    for value, route in candidates:
        if math.isfinite(value):
            return value, route
    lacking = (
        "its boiling point is not known"
        if name == "Tb"
        else "the tables of Fedors and Le Bas do not describe it, and it has no measured liquid "
        "volume and heat of vaporisation at 25 degC"
    )
    raise sdk.ScopeError(
        f"{name} cannot be estimated for {component.name}: {lacking}. "
        f"Give the parameters {', '.join(PROPERTIES)}."
    )


def _at_25_degC(component: sdk.Component) -> Iterator[tuple[dict[str, float], str]]:
    """v25 and delta25 by each route, the preferred one first."""
    volume = _measured(component.liquid_volume, T25) * _CM3_PER_M3
    groups = fedors_groups(component.structure) if component.structure else None
    why = "Fedors' groups do not cover it"
    if groups:
        v, E = total("fedors", "v", groups), total("fedors", "E", groups)
        why = f"Fedors' groups give {v:.1f} cm3/mol, which is too far from it"
        if v > 0 and (math.isnan(volume) or abs(v / volume - 1) <= _VOLUME_TOLERANCE):
            listed = ", ".join(f"{count} {name}" for name, count in groups.items())
            yield {"v25": v, "delta25": math.sqrt(E / v)}, f"from Fedors' groups ({listed})"
    E = _measured(component.heat_of_vaporization, T25) - sdk.R * T25
    subcooled = component.liquid_volume and component.liquid_volume.T_min > T25
    yield (
        {"v25": volume, "delta25": math.sqrt(E / volume) if E > 0 else math.nan},
        "from the measured volume and heat of vaporisation"
        f"{', extrapolated to 25 degC' if subcooled else ''} ({why})",
    )


def _boiling_volumes(
    component: sdk.Component, v25: float, Tb: float
) -> Iterator[tuple[float, str]]:
    """vb by each route, the preferred one first."""
    molecule = component.structure
    if molecule and len(molecule.atoms) > _SMALL_MOLECULE:
        v25_is_measured = v25 == _measured(component.liquid_volume, T25) * _CM3_PER_M3
        if not v25_is_measured and (counts := le_bas_increments(molecule)):
            yield total("le_bas", "v", counts), "from Le Bas' atoms"
    else:
        for row in tables.read("pure").values():
            if row["cas"] == component.cas:
                yield float(row["vb"]), f"as measured, from {row['source']}"
    measured = _measured(component.liquid_volume, Tb)
    yield measured * _CM3_PER_M3, "from the measured volume"
    yield v25 * measured / _measured(component.liquid_volume, T25), _SCALED


def _expands_as_usual(v25: float, vb: float, Tb: float) -> bool:
    """Two independent estimates may differ by more than the expansion between them."""
    low, high = sorted(v25 * (1 + rate * (Tb - T25)) for rate in _USUAL_EXPANSION)
    return low < vb < high


def _measured(correlation: sdk.Correlation | None, T: float) -> float:
    """The liquid's property, subcooled if need be; NaN where there is no liquid."""
    if correlation is None or T > correlation.T_max:
        return math.nan
    return float(np.exp(correlation.ln(np.array([T])))[0])
