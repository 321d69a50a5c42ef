"""Databanks that each lack some of the data, to be scored on what they lack."""

import itertools
import zlib
from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import NamedTuple

import numpy as np
from chemsep import SOURCE as CHEMSEP
from entries import write_tables
from measurements import Key
from reduction import Reduced
from regression import Observed, Process
from systems import without

from assoctherm import sdk
from assoctherm_databank.prior import Prior

FOLDS = {"ternary": 5, "binary": 5, "source": 3}


class Fold(NamedTuple):
    """A folder of tables, and the sets that they were fitted without."""

    scheme: str
    folder: Path
    left_out: Mapping[Key, Sequence[sdk.Dataset]]


def folds(
    data: Mapping[Key, Sequence[sdk.Dataset]], systems: Mapping[Key, Reduced], folder: Path
) -> list[Fold]:
    """Build them all, in one regression.

    `ternary` leaves out whole ternaries. `binary` leaves out pairs that have VLE, with every
    ternary that holds one. `source` leaves out one source of a pair's VLE, where it has others of
    any kind, with all else that this source says of the pair or of its ternaries. Each fold takes
    another of the pair's sources, as long as they last.
    """
    found, kept = [], []
    for scheme, count in FOLDS.items():
        for k in range(count):
            left_out = _left_out(scheme, k, data, systems)
            found.append(Fold(scheme, folder / f"{scheme}-{k}", left_out))
            kept.append(_remaining(scheme, systems, left_out))
    distinct = {id(system): (key, system) for one in kept for key, system in one.items()}
    used = np.array([[one.get(key) is system for one in kept] for key, system in distinct.values()])
    process = Process(systems, Prior.stored())
    solutions = process.solve([Observed.of(*item) for item in distinct.values()], used)
    for fold, own, solution in zip(found, kept, solutions, strict=True):
        pairs = {pair for key in fold.left_out for pair in itertools.combinations(key, 2)}
        write_tables(fold.folder, process, solution, own, data, only=pairs)
    return found


def _left_out(
    scheme: str,
    fold: int,
    data: Mapping[Key, Sequence[sdk.Dataset]],
    systems: Mapping[Key, Reduced],
) -> dict[Key, list[sdk.Dataset]]:
    due = {key for key in data if _hash(key) % FOLDS[scheme] == fold}
    if scheme == "ternary":
        return {key: list(sets) for key, sets in data.items() if len(key) == 3 and key in due}
    found = {}
    for key in (key for key in systems if len(key) == 2):
        sets = [one for one in data[key] if one.kind == "vle" and one.source != CHEMSEP]
        sources = sorted({one.source for one in sets})
        takes_turns = scheme == "source" and len(sources) > 1
        if not sets or not (fold < len(sources) if takes_turns else key in due):
            continue
        if scheme == "source":
            chosen = sources[(_hash((*key, "source")) + fold) % len(sources)]
            if not without(systems[key], chosen).sources:
                continue
            sets = [one for one in sets if one.source == chosen]
        found[key] = sets
    return found


def _remaining(
    scheme: str, systems: Mapping[Key, Reduced], left_out: Mapping[Key, Sequence[sdk.Dataset]]
) -> dict[Key, Reduced]:
    found = {}
    for key, system in systems.items():
        touched = [part for part in {key, *itertools.combinations(key, 2)} if part in left_out]
        if touched and scheme != "source":
            continue
        for part in touched:
            system = without(system, left_out[part][0].source)
        if system.sources:
            found[key] = system
    return found


def _hash(key: Key) -> int:
    return zlib.crc32(" ".join(key).encode())
