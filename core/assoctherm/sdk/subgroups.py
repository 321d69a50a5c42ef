"""The subgroups of the three UNIFACs, from `thermo`'s tables."""

import functools
from collections.abc import Mapping
from typing import NamedTuple

from assoctherm.sdk.errors import ComponentError, near_matches

SCHEMES = {"unifac": "UFSG", "unifac-dortmund": "DOUFSG", "unifac-lyngby": "LUFSG"}
"""The name of each scheme's table in `thermo.unifac`."""


class Subgroup(NamedTuple):
    """A subgroup: its number in the published table, its main group, volume and area."""

    number: int
    main_number: int
    main: str
    R: float
    Q: float


@functools.cache
def subgroups(scheme: str) -> Mapping[str, Subgroup]:
    """A scheme's subgroups by name. The tables call two of them CHO; the ether is CH-O here."""
    from thermo import unifac

    found: dict[str, Subgroup] = {}
    for number, row in sorted(getattr(unifac, SCHEMES[scheme]).items()):
        name = "CH-O" if row.group == "CHO" and "CHO" in found else row.group
        found[name] = Subgroup(number, row.main_group_id, row.main_group, row.R, row.Q)
    return found


def subgroup_name(scheme: str, given: str | int) -> str:
    """A subgroup's name, from its number or its name in any case."""
    text = str(given).strip().upper()
    for name, group in subgroups(scheme).items():
        if text in (name, str(group.number)):
            return name
    raise ComponentError(
        f"{scheme} has no subgroup {given!r}.{near_matches(text, subgroups(scheme))}"
    )
