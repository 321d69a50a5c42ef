"""Fits as JSON files. docs/saved-fits.md describes the format."""

import json
import os
from importlib import metadata
from pathlib import Path
from typing import Any

from assoctherm import sdk
from assoctherm.data.atomic import write_atomically
from assoctherm.data.strict_json import json_text
from assoctherm.fitting import records
from assoctherm.fitting.result import Fit

FORMAT = "assoctherm-fit"
FORMAT_VERSION = 1
MAX_BYTES = 1 << 30


def save_fit(fit: Fit, path: str | os.PathLike[str]) -> None:
    """Write the fit whole, or leave the file as it was."""
    write_atomically(path, fit_as_json(fit))


def fit_as_json(fit: Fit) -> str:
    """The text of a saved fit."""
    document = {
        "format": FORMAT,
        "format_version": FORMAT_VERSION,
        "written_by": f"assoctherm {metadata.version('assoctherm')}",
        **records.fit_record(fit),
    }
    try:
        return json_text(document)
    except TypeError as error:
        raise sdk.InputError(f"The parameters of {fit.model} are not all JSON: {error}.") from error


def load(path: str | os.PathLike[str]) -> Fit:
    """The fit that `Fit.save` wrote. Its model must be installed; nothing else is looked up."""
    document = _document(Path(path))
    if not isinstance(document, dict) or document.get("format") != FORMAT:
        raise sdk.DataError(f"{path} is JSON, but not a saved fit.")
    if (version := document.get("format_version")) != FORMAT_VERSION:
        raise sdk.DataError(
            f"{path} has format version {version!r}, and this assoctherm reads up to "
            f"{FORMAT_VERSION}. Upgrade assoctherm."
        )
    try:
        return records.fit_from(document)
    except sdk.UnknownModelError as error:
        raise sdk.UnknownModelError(f"{path} cannot be opened. {error}") from error
    except KeyError as error:
        raise sdk.DataError(f"{path} is damaged: it lacks {error}.") from error
    except (AttributeError, IndexError, OverflowError, TypeError, ValueError) as error:
        raise sdk.DataError(f"{path} is damaged: {str(error).rstrip('.')}.") from error


def _document(path: Path) -> Any:
    try:
        if path.stat().st_size > MAX_BYTES:
            raise sdk.DataError(f"{path} is over {MAX_BYTES >> 20} MiB, too large for a saved fit.")
        content = path.read_bytes()
    except OSError as error:
        raise sdk.DataError(f"Cannot read {path}: {error.strerror}.") from error
    if not content.strip():
        raise sdk.DataError(f"{path} is empty.")
    try:
        return json.loads(content)
    except (ValueError, RecursionError) as error:
        raise sdk.DataError(f"{path} is not a saved fit, or is cut short: {error}.") from error
