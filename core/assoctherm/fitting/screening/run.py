"""A screening from start to end: read, take up earlier rows, run the rest."""

import contextlib
from collections.abc import Callable, Collection, Iterable, Mapping
from pathlib import Path
from typing import Any, Protocol, TypeVar

import attrs

from assoctherm import sdk
from assoctherm.fitting.screening import systems
from assoctherm.fitting.screening.job import Job, Row, failed
from assoctherm.fitting.screening.journal import Journal
from assoctherm.fitting.screening.workers import Outcomes

_COLUMNS = (
    "system", "status", "model", "variant", "parameters", "P_percent", "T", "y", "HE", "x",
    "gamma_inf_percent", "two_liquids", "score", "vapor", "values", "as_good", "ranking", "reason",
    "warnings", "points", "files",
)  # fmt: skip

_Item = TypeVar("_Item")


class Track(Protocol):
    """Shows the progress of a loop that has `total` items, `done` of them from an earlier run."""

    def __call__(
        self, items: Iterable[_Item], label: str, total: int, done: int
    ) -> Iterable[_Item]: ...


@attrs.frozen
class Screening:
    """A row for each system, and for each file that could not be read."""

    rows: list[Row]
    resumed: int
    """How many rows an earlier run had finished."""
    skipped: list[Path]
    """The files that are not of a type for data."""


def screen(
    folder: Path,
    *,
    options: Mapping[str, Any],
    read: Callable[[Path], list[sdk.Dataset]],
    run: Callable[[Job, Mapping[str, Any]], Outcomes],
    journal_path: Path,
    restart: bool,
    exclude: Collection[Path],
    track: Track,
) -> Screening:
    """Run `compare` with `options` on each system that the journal has no row for."""
    job = Job.here(options)
    files, skipped = systems.files_in(folder, [journal_path, *exclude])
    journal = Journal(journal_path, restart)
    found, unread = systems.gather(folder, track(files, "Reading", len(files), 0), read)
    settings = job.settings
    by_key = {system.fingerprint(settings): system for system in found}
    tasks = {key: system.data for key, system in by_key.items() if key not in journal.rows}
    resumed = len(by_key) - len(tasks)
    # A time-out or a dead worker says nothing of the data, so the next run tries again.
    mishaps = {}
    with contextlib.closing(run(job, tasks)) as outcomes:
        for key, outcome in track(outcomes, "Comparing", len(by_key), resumed):
            if isinstance(outcome, BaseException):
                mishaps[key] = failed(_in_words(outcome))
            else:
                journal.add(key, outcome)
    rows = [_row(system, mishaps.get(key) or journal.rows[key]) for key, system in by_key.items()]
    rows += [{"files": [name], **failed(_in_words(error))} for name, error in unread.items()]
    return Screening([dict.fromkeys(_COLUMNS) | row for row in rows], resumed, skipped)


def _row(system: systems.System, outcome: Row) -> Row:
    return outcome | {
        "system": system.name,
        "warnings": list(dict.fromkeys([*system.warnings, *outcome.get("warnings", ())])),
        "points": sum(map(len, system.data)),
        "files": system.files,
    }


def _in_words(error: BaseException) -> str:
    if isinstance(error, sdk.AssocthermError):
        return str(error)
    return f"Unexpected {type(error).__name__}: {error}"
