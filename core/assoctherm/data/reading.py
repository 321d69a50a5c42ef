"""Read measurements from a file."""

import csv
import os
from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import Any

import numpy as np

from assoctherm.sdk import Component, DataError, Dataset


def read(
    source: Any,
    *,
    components: Sequence[str | Component] | None = None,
    T: float | str | None = None,
    P: float | str | None = None,
    units: Mapping[str, str] | None = None,
    columns: Mapping[str, str | int] | None = None,
    kind: str | None = None,
    sheet: str | int | None = None,
    check: bool = True,
) -> list[Dataset]:
    """The data sets in a file."""
    if any(option is not None for option in (components, T, P, units, columns, kind, sheet)):
        raise DataError("Only the plain CSV form is read so far, with no options.")
    return _read(source)


def _read(path: str | os.PathLike[str]) -> list[Dataset]:
    try:
        lines = Path(path).read_text(encoding="utf-8").splitlines()
    except (OSError, UnicodeError) as error:
        raise DataError(f"Cannot read {path}: {error}.") from error
    about = dict(line[2:].split(": ", 1) for line in lines if line.startswith("# "))
    rows = list(csv.DictReader(line for line in lines if not line.startswith("#")))
    if not rows:
        raise DataError(f"{path} holds no data.")
    if "solute" in rows[0]:
        pairs: dict[tuple[str, ...], list[dict[str, str]]] = {}
        for row in rows:
            key = (row["solute"], row["solvent"], row["solute_cas"], row["solvent_cas"])
            pairs.setdefault(key, []).append(row)
        return [
            Dataset(
                components=key[:2],
                cas=key[2:],
                T=[float(row["T_K"]) for row in group],
                gamma_inf=[float(row["gamma_inf"]) for row in group],
                name=Path(path).stem,
            )
            for key, group in pairs.items()
        ]
    columns = {name: np.array([float(row[name] or "nan") for row in rows]) for name in rows[0]}

    def fractions(*names: str) -> np.ndarray | None:
        found = [columns[name] for name in names if name in columns]
        return np.column_stack(found) if found else None

    return [
        Dataset(
            components=about["components"].split(";"),
            cas=about["cas"].split(";"),
            T=columns["T_K"],
            P=columns.get("P_Pa", float(about.get("P_Pa", "nan"))),
            x=fractions("x1", "x2", "x1_I"),
            y=fractions("y1", "y2"),
            x_II=fractions("x1_II"),
            HE=columns.get("HE_J_mol"),
            name=Path(path).stem,
            source=about["source"],
        )
    ]
