"""Rebuild the databank's tables from a folder of measured data.

    python plugins/databank/scripts/build.py ../shared/data

It keeps each system's result as it goes, and takes up a run that was stopped.
"""

import argparse
from collections.abc import Mapping, Sequence
from pathlib import Path

import measurements
import numpy as np
import simulators
import systems
from entries import write_table, write_tables
from journaled import Runner, source_of
from measurements import Key
from reduction import Reduced, component
from regression import Observed, Process
from systems import pure_identity

from assoctherm import sdk
from assoctherm.classic.auto import vapor_term
from assoctherm.refit import accepted, descent, form, search, targets
from assoctherm_databank.databank import TABLES
from assoctherm_databank.prior import Prior
from assoctherm_databank.tables import Table


def describe(data: Mapping[Key, Sequence[sdk.Dataset]], reduced: Mapping[Key, Reduced]) -> None:
    """Write the most accurate description of each pair, and the predictor."""
    process = Process(reduced, Prior.stored())
    observed = [Observed.of(key, system) for key, system in reduced.items()]
    (solution,) = process.solve(observed, np.ones((len(observed), 1), bool))
    write_tables(TABLES, process, solution, reduced, data)
    members = [component(cas) for cas in sorted({cas for key in reduced for cas in key})]
    rows = [[one.cas, one.name, one.r, one.q] for one in members]
    write_table(TABLES / "components.csv", ["cas", "name", "r", "q"], rows)


def refit(runner: Runner) -> None:
    """Write NRTL and UNIQUAC for each pair that is described."""
    entries = dict(enumerate(Table(TABLES / "pairs.csv").rows()))
    method = source_of(simulators, vapor_term, search, targets, descent, form, accepted)

    def identity(entry: dict[str, str]) -> bytes:
        members = [pure_identity(entry[place]) for place in ("first", "second")]
        return f"{method}{entry | {'uncertainty': '', 'sources': ''}}{members}".encode()

    rows = runner.run(simulators.refit_pair, entries, identity).values()
    cells = ([row[heading] for heading in simulators.HEADINGS] for row in rows)
    write_table(TABLES / "simulators.csv", simulators.HEADINGS, cells)


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("data", type=Path)
    Runner.add_options(parser)
    options = parser.parse_args()
    runner = Runner.from_options(options)
    data = systems.with_chemsep(measurements.read_all(options.data))
    describe(data, systems.reduced(data, runner))
    refit(runner)
