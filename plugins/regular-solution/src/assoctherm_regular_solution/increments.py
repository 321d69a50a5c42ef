"""A molecule as a sum of Fedors' groups, or of Le Bas' atoms and rings."""

from collections import Counter
from collections.abc import Mapping

from assoctherm import sdk
from assoctherm_regular_solution import tables

_SATURATED_CARBONS = {3: "CH3", 2: "CH2", 1: ">CH-", 0: ">C<"}
# Fedors' name for a functional group, and how many neighbouring oxygens belong to it.
_FUNCTIONAL_GROUPS = {
    "alcohol": ("OH", 0),
    "phenol": ("OH", 0),
    "ketone": ("CO", 1),
    "ester": ("COO", 2),
    "primary_amine": ("NH2", 0),
    "secondary_amine": ("NH", 0),
    "tertiary_amine": ("N", 0),
}


def fedors_groups(molecule: sdk.Structure) -> Counter[str] | None:
    """The count of each group, or None if some part of the molecule is not in the table."""
    groups: Counter[str] = Counter()
    left = set(range(len(molecule.atoms)))
    for ring in molecule.rings:
        if len(ring) < 5:
            return None
        if _is_benzene_ring(molecule, ring, hydrogens=5):
            groups["phenyl"] += 1
            left -= set(ring)
        else:
            groups["ring"] += 1
            groups["conjugated double bond in a ring"] += _conjugated_bonds(molecule, ring)
    for kind, atoms in molecule.functional_groups.items():
        for atom in atoms:
            is_formate = kind == "ester" and molecule.atoms[atom].hydrogens
            if kind not in _FUNCTIONAL_GROUPS or is_formate:
                return None
            name, oxygens = _FUNCTIONAL_GROUPS[kind]
            groups[name] += 1
            near = [i for i in molecule.neighbors(atom) if molecule.atoms[i].element == "O"]
            left -= {atom, *near[:oxygens]}
    single = [_single_atom_group(molecule, atom) for atom in sorted(left)]
    return None if None in single else groups + Counter(filter(None, single))


def le_bas_increments(molecule: sdk.Structure) -> Counter[str] | None:
    """The count of each increment, or None if an atom or a ring is not in the table."""
    counts = Counter(molecule.elements)
    primary, secondary = molecule.count("primary_amine"), molecule.count("secondary_amine")
    counts["N"] -= primary + secondary
    counts.update({"N in a primary amine": primary, "N in a secondary amine": secondary})
    counts += Counter(f"ring of {len(ring)}" for ring in molecule.rings)
    ring_atoms = [atom for ring in molecule.rings for atom in ring]
    fused = len(ring_atoms) > len(set(ring_atoms))
    return counts if counts.keys() <= tables.read("le_bas").keys() and not fused else None


def total(table: str, column: str, counts: Mapping[str, int]) -> float:
    """The sum of a table's column over the groups."""
    return sum(count * float(tables.read(table)[name][column]) for name, count in counts.items())


def _single_atom_group(molecule: sdk.Structure, position: int) -> str | None:
    atom, orders = molecule.atoms[position], sorted(molecule.neighbors(position).values())
    if atom.element == "Cl" and orders == [1]:
        return "Cl"
    if atom.element != "C" or atom.charge:
        return None
    if orders == [1] * (4 - atom.hydrogens):
        return _SATURATED_CARBONS.get(atom.hydrogens)
    return "-CH=" if atom.hydrogens == 1 and orders in ([1, 2], [1.5, 1.5]) else None


def _is_benzene_ring(molecule: sdk.Structure, ring: tuple[int, ...], hydrogens: int) -> bool:
    return (
        len(ring) == 6
        and all(molecule.atoms[i].element == "C" and molecule.is_aromatic(i) for i in ring)
        and sum(molecule.atoms[i].hydrogens for i in ring) == hydrogens
    )


def _conjugated_bonds(molecule: sdk.Structure, ring: tuple[int, ...]) -> int:
    if _is_benzene_ring(molecule, ring, hydrogens=6):
        return 3
    double = [molecule.neighbors(ring[k - 1])[ring[k]] == 2 for k in range(len(ring))]
    return sum(
        double[k] and (double[k - 2] or double[(k + 2) % len(ring)]) for k in range(len(ring))
    )
