"""A molecule as a count of the groups that carry hydrogen-bonding sites."""

from collections import Counter

from assoctherm import sdk

_HALOGENS = ("F", "Cl", "Br", "I")
_ALCOHOLS = ("methanol", "primary alcohol", "secondary alcohol", "tertiary alcohol")
_AMINES = ("tertiary amine", "secondary amine", "primary amine")
_ANILINES = ("tertiary aniline", "secondary aniline", "primary aniline")
_AMIDES = ("tertiary amide", "secondary amide", "primary amide")
_SAME_NAME = (
    "water", "phenol", "ketone", "aldehyde", "ester", "carbonate",
    "nitrile", "nitro", "sulfoxide", "sulfone", "sulfide",
)  # fmt: skip
# These groups are known by one atom, and own the O and N atoms that are bonded to it.
_WITH_NEIGHBORS = (
    "ketone",
    "aldehyde",
    "ester",
    "carbonate",
    "amide",
    "nitro",
    "sulfoxide",
    "sulfone",
)


def site_groups(molecule: sdk.Structure) -> Counter[str]:
    """How often each group of the table occurs. `ScopeError` says what cannot be classified."""
    if molecule.count("carboxylic_acid"):
        raise sdk.ScopeError("it is a carboxylic acid, whose closed dimers sites do not describe")
    if not molecule.elements.keys() & {"C", "O"}:
        raise sdk.ScopeError("the table has no inorganic compound but water")
    groups: Counter[str] = Counter()
    left = {i for i, atom in enumerate(molecule.atoms) if atom.element not in ("C", *_HALOGENS)}
    for kind, atoms in molecule.functional_groups.items():
        for atom in atoms:
            groups[_group(molecule, kind, atom)] += 1
            near = molecule.neighbors(atom) if kind in _WITH_NEIGHBORS else ()
            left -= {atom, *(i for i in near if molecule.atoms[i].element in "ON")}
    if left:
        elements = " and ".join(sorted({molecule.atoms[i].element for i in left}))
        raise sdk.ScopeError(f"it has {elements} in a group that is not in the table")
    return groups + _weak_groups(molecule)


def _group(molecule: sdk.Structure, kind: str, atom: int) -> str:
    hydrogens, near = molecule.atoms[atom].hydrogens, molecule.neighbors(atom)
    on_ring = any(map(molecule.is_aromatic, near))
    match kind:
        case _ if kind in _SAME_NAME:
            return kind
        case "alcohol":
            return _alcohol(molecule, atom)
        case "ether" | "aromatic_oxygen":
            return (
                "aryl ether" if on_ring else "cyclic ether" if molecule.in_ring(atom) else "ether"
            )
        case "primary_amine" | "secondary_amine" | "tertiary_amine":
            return (_ANILINES if on_ring else _AMINES)[hydrogens]
        case "aromatic_nitrogen":
            return "pyrrole" if hydrogens else "pyridine" if len(near) == 2 else "tertiary aniline"
        case "amide" if len(nitrogens := _of(molecule, atom, "N")) == 1:
            return _AMIDES[molecule.atoms[nitrogens[0]].hydrogens]
    name = "urea" if kind == "amide" else kind
    raise sdk.ScopeError(f"the table has no strengths for its {name} group")


def _alcohol(molecule: sdk.Structure, oxygen: int) -> str:
    (carbon,) = molecule.neighbors(oxygen)
    beta = _of(molecule, carbon, "C")
    if any(len(_of(molecule, atom, *_HALOGENS)) >= 2 for atom in beta):
        return "halogenated alcohol"
    partners = [other for atom in beta for other in _of(molecule, atom, "O", "N")]
    if any(molecule.atoms[i].element == "O" and molecule.atoms[i].hydrogens for i in partners):
        return "glycol"
    return "chelated alcohol" if partners else _ALCOHOLS[len(beta)]


def _weak_groups(molecule: sdk.Structure) -> Counter[str]:
    """Pi electrons, which accept, and C-H beside halogens, which donates."""
    groups = Counter(
        "aromatic ring" for ring in molecule.rings if all(map(molecule.is_aromatic, ring))
    )
    for (i, j), order in molecule.bonds.items():
        if order >= 2 and molecule.atoms[i].element == molecule.atoms[j].element == "C":
            groups["alkene"] += not (_of(molecule, i, *_HALOGENS) + _of(molecule, j, *_HALOGENS))
    for i, atom in enumerate(molecule.atoms):
        if atom.element == "C" and atom.hydrogens and (halogens := _of(molecule, i, *_HALOGENS)):
            groups[("haloalkane", "dihalomethyl", "chloroform")[len(halogens) - 1]] += 1
    return groups


def _of(molecule: sdk.Structure, atom: int, *elements: str) -> list[int]:
    """The neighbours that are of these elements."""
    return [i for i in molecule.neighbors(atom) if molecule.atoms[i].element in elements]
