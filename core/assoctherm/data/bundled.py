"""The published data sets that ship inside the package."""

from pathlib import Path

from assoctherm.data.reading import read
from assoctherm.sdk import DataError, Dataset, near_matches

_FOLDER = Path(__file__).parent / "examples"
_DESCRIPTIONS = {
    "ethanol-hexane": "T-x-y of ethanol + hexane at 101.33 kPa (Sinor and Weber, 1960)",
    "ethanol-water": "T-x-y of ethanol + water at 101.3 kPa (Kamihama et al., 2012)",
    "water-acetic-acid": "T-x-y of water + acetic acid at 101.33 kPa (Chang et al., 2005)",
    "ethanol-cyclohexane-he": "HE of ethanol + cyclohexane at 323.15 K (Lien et al., 2003)",
    "ethanol-water-he": (
        "HE of ethanol + water at 298.15 and 323.15 K (Nagamachi and Francesconi, 2006)"
    ),
}


def examples() -> dict[str, str]:
    """The bundled data sets: name -> description."""
    return dict(_DESCRIPTIONS)


def example_path(name: str) -> Path:
    """The file of a bundled data set."""
    if name not in _DESCRIPTIONS:
        advice = near_matches(name, _DESCRIPTIONS) or f" There are {', '.join(_DESCRIPTIONS)}."
        raise DataError(f"There is no example {name!r}.{advice}")
    return _FOLDER / f"{name}.csv"


def example(name: str) -> list[Dataset]:
    """A bundled file's data sets, as `read` gives them. Each has its citation in `source`."""
    return read(example_path(name))
