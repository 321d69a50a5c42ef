"""A compound's bond class and sites, from its structure."""

from assoctherm import sdk
from assoctherm_nlf_hb import tables

Sites = dict[str, float | None]

# Each functional group's class, and its atoms other than carbon and hydrogen.
_CLASSES = {
    "water": ("water", 1),
    "alcohol": ("alcohol", 1),
    "primary_amine": ("amine", 1),
    "carboxylic_acid": ("acid", 2),
}


def sites_of(component: sdk.Component, *, inert: bool, how_to_ask: str) -> tuple[Sites, str]:
    """The bond parameters, and a description of them.

    A hydrocarbon has no sites. Any other group that has no class is an error, unless `inert`.
    """
    structure, classes = component.structure, tables.bond_classes()
    groups = {} if structure is None else structure.functional_groups
    counts = {str(group): len(atoms) for group, atoms in groups.items() if group in _CLASSES}
    if len(counts) > 1 or counts.get("carboxylic_acid", 0) > 1:
        raise sdk.ScopeError(
            f"nlf-hb cannot describe {component.name}: a molecule has the groups of one bond "
            "class, and at most one acid group."
        )
    unclassed = _unclassed(component, counts)
    if unclassed and not inert:
        raise sdk.ScopeError(
            f"nlf-hb has no bond class for {component.name} ({unclassed}), only for alcohols, "
            f"water, primary amines and carboxylic acids. To treat it as inert, {how_to_ask}."
        )
    asked = f"; {unclassed} taken as inert, as asked" if unclassed else ""
    if not counts:
        return classes[tables.INERT], f"no hydrogen bonds{asked}"
    [(group, count)] = counts.items()
    name = _CLASSES[group][0]
    sites = classes[name] | {k: count * (classes[name][k] or 0) for k in ("donors", "acceptors")}
    return sites, f"bond class {name}{f', {count} groups' if count > 1 else ''}{asked}"


def _unclassed(component: sdk.Component, counts: dict[str, int]) -> str:
    """What the molecule has besides a hydrocarbon frame and the counted groups, in words."""
    structure = component.structure
    if structure is None:
        return "unknown structure"
    others = {e: n for e, n in structure.elements.items() if e not in ("C", "H")}
    if sum(others.values()) == sum(_CLASSES[group][1] * n for group, n in counts.items()):
        return ""
    groups = [g.replace("_", " ") for g in structure.functional_groups if g not in counts]
    return ", ".join(groups) or f"atoms of {', '.join(others)}"
