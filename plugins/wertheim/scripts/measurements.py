"""The measured binaries that the table of sites can describe."""

import argparse
import csv
from collections import Counter, defaultdict
from functools import cache
from pathlib import Path

import attrs
import numpy as np

import assoctherm as at
from assoctherm import sdk
from assoctherm_wertheim.groups import site_groups

# An ideal vapour is assumed.
HIGHEST_PRESSURE = 4e5
T_RANGE = (260, 450)


@attrs.frozen(eq=False)
class System:
    """A pair of components, and all its data sets with the components in that order."""

    components: tuple[sdk.Component, sdk.Component]
    sets: list[sdk.Dataset]
    roles: list[str]
    """Each set's role in the prediction benchmark, or "" if it has none."""

    @property
    def in_benchmark(self) -> bool:
        return any(self.roles)

    @property
    def groups(self) -> list[Counter[str]]:
        return [site_groups(component.structure) for component in self.components]


def from_command_line(description: str) -> list[System]:
    """The systems in the folder that the option --data names."""
    parser = argparse.ArgumentParser(description=description)
    parser.add_argument("--data", type=Path, default=Path("../shared/data"), help="measured data")
    return load(parser.parse_args().data)


def load(folder: Path) -> list[System]:
    """Every system with VLE, HE or gamma_inf, in the order of the CAS numbers."""
    with (folder / "prediction-benchmark.csv").open(encoding="utf-8") as file:
        roles = {folder / row["file"]: row["role"] for row in csv.DictReader(file)}
    found = defaultdict(list)
    for path in (
        *sorted(folder.glob("vle/*.csv")),
        *sorted(folder.glob("he/*.csv")),
        folder / "gamma_inf.csv",
    ):
        for data in at.read(path, check=False):
            pair = tuple(sorted(data.cas))
            if pair[0] != pair[1] and all(map(_component, pair)):
                found[pair].append((data.reordered(pair), roles.get(path, "")))
    return [
        System(tuple(map(_component, pair)), *map(list, zip(*found[pair], strict=True)))
        for pair in sorted(found)
    ]


def usable(data: sdk.Dataset) -> np.ndarray:
    """Which points are in the range that the table is for."""
    within = (data.T >= T_RANGE[0]) & (data.T <= T_RANGE[1])
    return within & (data.P <= HIGHEST_PRESSURE) if data.kind == "vle" else within


def vapor_pressures(system: System, data: sdk.Dataset) -> np.ndarray:
    """Shape (2, m), scaled to the set's own end points where it has them."""
    pressures = np.full((2, len(data)), np.nan)
    for i, component in enumerate(system.components):
        if component.vapor_pressure:
            pressures[i] = component.vapor_pressure(data.T)
            pure = (data.x[:, i] == 1) & np.isfinite(pressures[i])
            if pure.any():
                pressures[i] *= np.median(data.P[pure] / pressures[i, pure])
    return pressures


@cache
def _component(cas: str) -> sdk.Component | None:
    try:
        component = at.component(cas)
        site_groups(component.require("structure"))
        component.require("liquid_volume")
    except sdk.InputError:
        return None
    return component
