"""Work on many systems, on `screen`'s machinery: all cores or Dask, and resumable."""

import argparse
import contextlib
import functools
import hashlib
import inspect
import sys
import tempfile
from collections.abc import Callable, Mapping
from importlib import metadata
from pathlib import Path
from types import ModuleType
from typing import Any, TypeVar

import attrs

from assoctherm.fitting.screening import workers
from assoctherm.fitting.screening.journal import Journal

_Name = TypeVar("_Name")
# A task takes less time than handing it to a worker does.
_BATCH, _SECONDS = 50, 1800


@attrs.frozen
class Runner:
    """Where the work is done, and where its finished parts are kept."""

    folder: Path = Path(tempfile.gettempdir()) / "assoctherm-databank"
    workers: int = attrs.field(factory=workers.cores)
    scheduler: str | None = None
    restart: bool = False

    @staticmethod
    def add_options(parser: argparse.ArgumentParser) -> None:
        """The options that `from_options` reads."""
        parser.add_argument("--journals", type=Path, default=Runner().folder)
        parser.add_argument("--workers", type=int, default=workers.cores())
        parser.add_argument(
            "--scheduler", help="Dask's; its workers need this folder on their path"
        )
        parser.add_argument("--restart", action="store_true", help="take up no earlier work")

    @classmethod
    def from_options(cls, options: argparse.Namespace) -> "Runner":
        """From a parsed command line."""
        return cls(options.journals, options.workers, options.scheduler, options.restart)

    def run(
        self,
        function: Callable[[Any], dict[str, Any]],
        tasks: Mapping[_Name, Any],
        identity: Callable[[Any], bytes],
    ) -> dict[_Name, dict[str, Any]]:
        """Each task's row. `identity` gives all that a task's result depends on."""
        journal = Journal(self.folder / f"{function.__name__}.jsonl", self.restart)
        keys = {name: hashlib.sha256(identity(task)).hexdigest() for name, task in tasks.items()}
        left = {keys[name]: task for name, task in tasks.items() if keys[name] not in journal.rows}
        print(f"{function.__name__}: {len(left)} of {len(tasks)} to do", file=sys.stderr)
        items, job = list(left.items()), functools.partial(_each, function)
        batches = {str(k): items[k : k + _BATCH] for k in range(0, len(items), _BATCH)}
        if batches:
            outcomes = (
                workers.on_dask(job, batches, self.scheduler)
                if self.scheduler
                else workers.on_this_machine(job, batches, self.workers, _SECONDS)
            )
            with contextlib.closing(outcomes):
                for _, outcome in outcomes:
                    if isinstance(outcome, BaseException):
                        raise outcome
                    for key, row in outcome:
                        journal.add(key, row)
        return {name: journal.rows[key] for name, key in keys.items()}


def source_of(*modules: ModuleType) -> str:
    """A method's fingerprint, so that no result of an earlier method is taken up."""
    text = metadata.version("thermo") + "".join(map(inspect.getsource, modules))
    return hashlib.sha256(text.encode()).hexdigest()


def _each(function: Callable[[Any], Any], batch: list[tuple[str, Any]]) -> list[tuple[str, Any]]:
    return [(key, function(task)) for key, task in batch]
