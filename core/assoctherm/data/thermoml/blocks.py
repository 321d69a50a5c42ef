"""What a block measures, as the fields of a data set."""

import attrs
import numpy as np

from assoctherm.data.series import completed, from_mass_fractions
from assoctherm.data.thermoml.document import Block, Document, Quantity
from assoctherm.sdk import Array, DataError

_TEMPERATURES = {
    "Temperature, K",
    "Boiling temperature at pressure P, K",
    "Normal boiling temperature, K",
    "Liquid-liquid equilibrium temperature, K",
    "Azeotropic temperature, K",
}
_PRESSURES = {"Pressure, kPa", "Vapor or sublimation pressure, kPa", "Azeotropic pressure, kPa"}
_FRACTIONS = {"Mole fraction", "Mass fraction"}
_AZEOTROPES = {"Azeotropic composition: mole fraction", "Azeotropic composition: mass fraction"}
_PHASE_FIELDS = {
    "": "x",
    "Liquid": "x",
    "Liquid mixture 1": "x",
    "Liquid mixture 2": "x_II",
    "Gas": "y",
}


@attrs.frozen(eq=False)
class Part:
    """Fields in SI from one block or several, with the compounds in the order of `keys`."""

    kind: str
    keys: tuple[str, ...]
    numbers: tuple[int, ...]
    values: dict[str, Array]
    uncertainty: dict[str, Array]
    given: frozenset[str]
    """The fields that were set rather than measured, by which blocks are joined."""

    def __len__(self) -> int:
        return len(next(iter(self.values.values())))


def _kind_of(quantity: Quantity, block: Block) -> str | None:
    phases = set(block.phases) or {quantity.phase}
    liquids = sum(phase.startswith("Liquid") for phase in phases)
    others = {phase for phase in phases if not phase.startswith(("Liquid", "Gas", "Air"))}
    if others or not liquids or (not quantity.is_direct and "Excess" not in quantity.name):
        return None
    if quantity.name.startswith("Excess molar enthalpy"):
        return "he" if liquids == 1 and quantity.phase != "Gas" else None
    if "activity coefficient" in quantity.name.lower() and "ionic" not in quantity.name:
        return (
            "gamma_inf"
            if quantity.standard_state.startswith("Pure") or not quantity.standard_state
            else None
        )
    if quantity.name in _TEMPERATURES | _PRESSURES | _FRACTIONS | _AZEOTROPES | {
        "Partial pressure, kPa"
    }:
        return "lle" if liquids == 2 else "vle" if liquids == 1 and "Gas" in phases else None
    return None


def parts_of(block: Block, document: Document, keys: tuple[str, ...]) -> list[Part]:
    """What can be used of a block: nothing, for other properties and for pure compounds."""
    if len(set(keys)) < max(2, len(block.compounds)) or not block.quantities:
        return []
    kinds = {q: _kind_of(q, block) for q in block.quantities if q.is_property}
    parts = []
    for kind in dict.fromkeys(filter(None, kinds.values())):
        used = [q for q in block.quantities if kinds.get(q, kind) == kind and len(q.values)]
        if kind == "gamma_inf":
            fixed = [q for q in used if not q.is_property]
            for gamma in (q for q in used if q.is_property):
                parts += _at_infinite_dilution(
                    _part(kind, [*fixed, gamma], block, document, keys), gamma
                )
        elif used:
            parts.append(_part(kind, used, block, document, keys))
    return [part for part in parts if part.values]


def _part(
    kind: str, used: list[Quantity], block: Block, document: Document, keys: tuple[str, ...]
) -> Part:
    values: dict[str, Array] = {}
    uncertainty: dict[str, Array] = {}
    given = set()
    fractions: dict[str, list[Quantity]] = {}
    for quantity in used:
        field, scale = _field_of(quantity)
        if field == "fraction":
            for name in (
                ("x", "y")
                if quantity.name in _AZEOTROPES
                else [_PHASE_FIELDS.get(quantity.phase, "")]
            ):
                fractions.setdefault(name, []).append(quantity)
        elif field:
            values[field], uncertainty[field] = (
                quantity.values * scale,
                quantity.uncertainty * scale,
            )
            given |= set() if quantity.is_property else {field}
        if quantity.name.startswith("Normal boiling"):
            values["P"], uncertainty["P"] = np.full(
                (2, len(quantity.values)), [[101325.0], [np.nan]]
            )
    for field, quantities in fractions.items():
        if field and (found := _composition(quantities, document, keys)):
            values[field], uncertainty[field] = found
            given |= set() if any(q.is_property for q in quantities) else {field}
    partial = {
        keys.index(q.compound): q.values * 1e3
        for q in used
        if q.name.startswith("Partial") and q.compound in keys
    }
    for place, pressure in partial.items():
        values[f"p{place}"] = pressure
    return Part(kind, keys, (block.number,), values, uncertainty, frozenset(given))


def _field_of(quantity: Quantity) -> tuple[str, float]:
    name = quantity.name
    if name in _TEMPERATURES:
        return "T", 1
    if name in _PRESSURES:
        return "P", 1e3
    if name.startswith("Excess molar enthalpy"):
        return "HE", 1e3
    if "activity coefficient" in name.lower():
        return "gamma_inf", 1
    return "fraction" if name in _FRACTIONS | _AZEOTROPES or name.startswith("Molality") else "", 1


def _composition(
    quantities: list[Quantity], document: Document, keys: tuple[str, ...]
) -> tuple[Array, Array] | None:
    known = {keys.index(q.compound): q for q in quantities if q.compound in keys}
    if len(known) < len(keys) - 1 or len({q.name for q in known.values()}) > 1:
        return None
    first = next(iter(known.values()))
    fractions, u = {place: q.values for place, q in known.items()}, first.uncertainty
    mixture = [document.compound(key) for key in keys]
    if first.name.startswith("Molality"):
        place = next(iter(known))
        solute = mixture[place].molar_mass
        if len(keys) > 2 or not solute:
            return None
        mass = first.values * solute
        fractions, u = {place: mass / (1 + mass)}, u * solute / (1 + mass) ** 2
    z = completed(fractions, len(keys))
    if "ole fraction" in first.name:
        return z, u
    try:
        z, stretch = from_mass_fractions(z, mixture)
    except DataError:
        return None
    return z, u * stretch


def _at_infinite_dilution(part: Part, gamma: Quantity) -> list[Part]:
    if gamma.compound not in part.keys or "x" not in part.values:
        return []
    solute = part.keys.index(gamma.compound)
    dilute = part.values["x"][:, solute] == 0
    values = {field: column[dilute] for field, column in part.values.items()}
    uncertainty = {field: u[dilute] for field, u in part.uncertainty.items()}
    order = [solute, *(i for i in range(len(part.keys)) if i != solute)]
    values["x"] = values["x"][:, order]
    keys = tuple(part.keys[i] for i in order)
    return [attrs.evolve(part, keys=keys, values=values, uncertainty=uncertainty)] * bool(
        dilute.any()
    )
