"""A compound's UNIFAC groups, and the volume and area that follow from them."""

from collections import Counter
from collections.abc import Mapping

from assoctherm.sdk.subgroups import subgroups

# UNIFAC's OH (1.0, 1.2) was fitted. DECHEMA's r and q for alcohols are sums with Bondi's own.
_BONDI_HYDROXYL = (0.53, 0.584)

# Lyngby's subgroups, for those of the original that it splits or names otherwise.
_LYNGBY_PARTS = {
    "ACCH3": ("AC", "CH3"),
    "ACCH2": ("AC", "CH2"),
    "ACCH": ("AC", "CH"),
    "CH3NH2": ("CH3", "NH2"),
    "CH2NH2": ("CH2", "NH2"),
    "CHNH2": ("CH", "NH2"),
    "ACNH2": ("AC", "ANH2"),
    "DOH": ("CH2", "CH2", "OH", "OH"),
    "C2H5O2": ("CH2O", "CH2", "OH"),
    "C2H4O2": ("CH-O", "CH2", "OH"),
}


def groups_of(cas: str) -> dict[str, dict[str, int]]:
    """The counts of subgroups in each scheme that can describe the compound."""
    from thermo.unifac import UNIFAC_group_assignment_DDBST

    found = {}
    for scheme, model in (("unifac", "UNIFAC"), ("unifac-dortmund", "MODIFIED_UNIFAC")):
        names = {group.number: name for name, group in subgroups(scheme).items()}
        counts = UNIFAC_group_assignment_DDBST(cas, model)
        if counts and counts.keys() <= names.keys():
            found[scheme] = {names[number]: n for number, n in counts.items()}
    if lyngby := lyngby_groups(found.get("unifac", {})):
        found["unifac-lyngby"] = lyngby
    return found


def lyngby_groups(original: Mapping[str, int]) -> dict[str, int]:
    """Lyngby's groups from the original's, or none if it lacks one that is needed."""
    counts: Counter[str] = Counter()
    for name, n in original.items():
        for part in _LYNGBY_PARTS.get(name, (name,)):
            counts[part] += n
    return dict(counts) if counts.keys() <= subgroups("unifac-lyngby").keys() else {}


def volume_and_area(original: Mapping[str, int]) -> tuple[float, float]:
    """UNIQUAC's r and q, from groups of the original UNIFAC."""
    table = subgroups("unifac")
    r = q = 0.0
    for name, n in original.items():
        R, Q = _BONDI_HYDROXYL if name == "OH" else (table[name].R, table[name].Q)
        r, q = r + n * R, q + n * Q
    return round(r, 6), round(q, 6)
