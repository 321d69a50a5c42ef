"""The stored parameter sets: Table 1, and ethanol with each of its six hydrocarbons."""

from collections.abc import Iterator, Mapping
from typing import Any, Literal

from assoctherm import sdk
from assoctherm_regular_solution import tables
from assoctherm_regular_solution.pure import PROPERTIES

_NO_ENTHALPY = "These parameters correlate VLE near 101.3 kPa and nothing else"
_ENTHALPY_CAUTIONS = {
    "rsm-l": f"{_NO_ENTHALPY}. Their HE is meaningless: for ethanol + hexane it is near "
    "-3,700 J/mol, where the measured one is positive.",
    "rsm-alpha": f"{_NO_ENTHALPY}. Do not rely on their HE, to which they were not fitted.",
}


def parameter_sets() -> Iterator[sdk.ParameterSet]:
    """Every set, the printed ones first."""
    for row in tables.read("rsm_l_printed").values():
        values = {"z": int(row["z"]), "m": float(row["m"]), "epsilon": float(row["epsilon"])}
        yield _with_ethanol("rsm-l", "printed", row, values)
    for row in tables.read("rsm_alpha_printed").values():
        yield _with_ethanol("rsm-alpha", "printed", row, _alpha_values(row))
    for row in tables.read("rsm_alpha_fitted").values():
        yield _with_ethanol("rsm-alpha", "fitted", row, _alpha_values(row))
    for model in ("rsm-l", "rsm-alpha"):
        for row in tables.read("pure").values():
            yield sdk.ParameterSet(
                name="kobuchi-2010-table-1",
                model=model,
                components=(row["cas"],),
                names=(row["name"],),
                parameters={name: [float(row[name])] for name in PROPERTIES},
                origin="printed",
                source=row["source"],
            )


def antoine(name: str) -> sdk.Antoine:
    """Table 1's vapour pressure of a component."""
    row = tables.read("pure")[name]
    A, B, C = (float(row[constant]) for constant in "ABC")
    return sdk.Antoine(A, B, -C, P_unit="kPa", T_unit="K", source=row["source"])


def _alpha_values(row: Mapping[str, str]) -> dict[str, Any]:
    alpha, m, n = (float(row[name]) for name in ("alpha", "m", "n"))
    return {"alpha": [[1, alpha], [1, 1]], "m": m, "n": [[0, n], [-n, 0]]}


def _with_ethanol(
    model: str,
    origin: Literal["printed", "fitted"],
    row: Mapping[str, str],
    values: Mapping[str, Any],
) -> sdk.ParameterSet:
    """A binary's set, with the volumes and vapour pressures that its values belong with."""
    pair = [tables.read("pure")[name] for name in ("ethanol", row["hydrocarbon"])]
    return sdk.ParameterSet(
        name="kobuchi-2010" if origin == "printed" else "fitted",
        model=model,
        components=tuple(pure["cas"] for pure in pair),
        names=tuple(pure["name"] for pure in pair),
        parameters={name: [float(pure[name]) for pure in pair] for name in PROPERTIES} | {**values},
        origin=origin,
        source=row["source"],
        T_range=(float(row["T_min"]), float(row["T_max"])),
        vapor="ideal",
        vapor_pressures={pure["cas"]: antoine(pure["name"]) for pure in pair},
        cautions={"HE": _ENTHALPY_CAUTIONS[model]},
    )
