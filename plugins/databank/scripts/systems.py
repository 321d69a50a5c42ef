"""Every measured system, reduced to evidence."""

import sys
from collections.abc import Mapping, Sequence

import attrs
import chemsep
import numpy as np
import reduction
from journaled import Runner, source_of
from measurements import Key
from reduction import Reduced, component

from assoctherm import sdk
from assoctherm.classic import virial
from assoctherm.classic.auto import estimates
from assoctherm.streams import evidence, miscibility, residuals

# K.
_NEAR = 25.0


def with_chemsep(data: Mapping[Key, Sequence[sdk.Dataset]]) -> dict[Key, list[sdk.Dataset]]:
    """The sets, and ChemSep's for each pair that has no VLE or LLE near its temperature."""
    found = {key: list(sets) for key, sets in data.items()}
    for key, isotherm in chemsep.pseudo_measurements():
        measured = (one.T for one in found.get(key, ()) if one.kind in ("vle", "lle"))
        if not any(np.abs(T - isotherm.T[0]).min() < _NEAR for T in measured):
            found.setdefault(key, []).append(isotherm)
    return found


def reduced(data: Mapping[Key, Sequence[sdk.Dataset]], runner: Runner) -> dict[Key, Reduced]:
    """The systems that have a usable source. The others are named on standard error."""
    method = source_of(reduction, evidence, residuals, miscibility, estimates, virial, sdk.series)

    def identity(task: tuple[Key, Sequence[sdk.Dataset]]) -> bytes:
        columns = (column.tobytes() for one in task[1] for column in one.table().values())
        labels = [(one.kind, one.source) for one in task[1]]
        members = [pure_identity(cas) for cas in task[0]]
        return f"{method}{members}{labels}".encode() + b"".join(columns)

    rows = runner.run(reduction.reduce_system, {key: (key, data[key]) for key in data}, identity)
    for reason in (reason for row in rows.values() for reason in row["left_out"]):
        print(f"Left out {reason}", file=sys.stderr)
    return {key: reduction.from_row(key, row) for key, row in rows.items() if row.get("sources")}


def without(system: Reduced, citation: str) -> Reduced:
    """The system as it would be without one source."""
    return attrs.evolve(system, sources=[one for one in system.sources if one.citation != citation])


def pure_identity(cas: str) -> object:
    """All of a component that a result may depend on."""
    one = component(cas)
    pressures = one.vapor_pressure and one.vapor_pressure.ln(np.array([300.0, 400.0])).round(6)
    constants = one.r, one.q, one.Tb, one.Tc, one.Pc, one.omega, one.dipole
    return cas, one.smiles, one.groups, pressures, constants
