"""All printing. Results go to standard output, and warnings and errors to standard error.

Every string is taken as text, never as markup, and no number is ever cut short.
"""

import contextlib
import json
import os
import sys
import warnings
from collections.abc import Iterable, Iterator, Mapping, Sequence
from typing import Any

from rich import box
from rich.cells import cell_len
from rich.console import Console
from rich.table import Column
from rich.table import Table as RichTable
from rich.text import Text

from assoctherm.data.strict_json import as_json
from assoctherm.report.text import Table, plain
from assoctherm.sdk import AssocthermWarning

_PIPE_WIDTH = 160
_GAP = 2
_NARROWEST_PROSE = 24

_warnings: dict[str, None] = {}


def line(text: str = "", style: str = "") -> None:
    """A line or paragraph, in a Rich style such as `bold`."""
    _print(Text(plain(text), style))


def heading(text: str) -> None:
    """The title of a section, after an empty line."""
    line()
    line(text, "bold")


def notes(texts: Iterable[str]) -> None:
    """What was assumed or chosen for the user, each once."""
    distinct = list(dict.fromkeys(texts))
    if distinct:
        line()
    for text in distinct:
        _print(Text.assemble(("Note: ", "cyan"), plain(text)))


def table(cells: Table) -> None:
    """A table. Prose wraps to fit; beyond that, the lines are as long as the numbers need."""
    headers = [plain(header) for header in cells.headers]
    rows = [[plain(cell) for cell in row] for row in cells.rows]
    console = _console()
    widths = _widths([headers, *rows], console.width)
    columns = [
        Column(Text(header), width=width, justify="right" if cells.is_numeric(i) else "left")
        for i, (header, width) in enumerate(zip(headers, widths, strict=True))
    ]
    drawn = RichTable(*columns, box=box.SIMPLE_HEAD, show_edge=False, padding=(0, 1, 0, 0))
    for row in rows:
        drawn.add_row(*map(Text, row))
    console.width = sum(widths) + _GAP * len(widths)
    with console.capture() as captured:
        console.print(drawn)
    _write("".join(f"{text.rstrip()}\n" for text in captured.get().splitlines()))


def print_json(results: Mapping[str, Any], notes: Iterable[str] = ()) -> None:
    """The results as one strict JSON object, with the notes and all the warnings so far."""
    for text in results.get("warnings", ()):
        warning(text)
    document = {
        **results,
        "notes": list(dict.fromkeys([*results.get("notes", ()), *notes])),
        "warnings": list(_warnings),
    }
    _write(json.dumps(as_json(document), indent=2, allow_nan=False) + "\n")


def warning(text: str) -> None:
    """Add a warning to those that are shown, each once, when the command ends."""
    _warnings[text] = None


def error(text: str) -> None:
    """Say why the command failed."""
    _print(Text.assemble(("Error: ", "bold red"), plain(text)), stderr=True)


@contextlib.contextmanager
def collecting_warnings() -> Iterator[None]:
    """Gather Python's warnings, and show them after the results, where they will be seen."""
    _warnings.clear()
    with warnings.catch_warnings():
        warnings.simplefilter("always", AssocthermWarning)
        warnings.showwarning = lambda message, *_, **__: warning(str(message))
        try:
            yield
        finally:
            for text in _warnings:
                _print(Text.assemble(("Warning: ", "yellow"), plain(text)), stderr=True)


def _console(stderr: bool = False) -> Console:
    console = Console(stderr=stderr, markup=False, highlight=False, emoji=False)
    if not console.is_terminal and "COLUMNS" not in os.environ:
        console.width = _PIPE_WIDTH
    return console


def _print(text: Text, stderr: bool = False) -> None:
    console = _console(stderr)
    with console.capture() as captured:
        # Unwrapped in a pipe, so that a message can be searched for.
        console.print(text, soft_wrap=not console.is_terminal, overflow="ignore", crop=False)
    _write(captured.get(), stderr)


def _write(text: str, stderr: bool = False) -> None:
    stream = sys.stderr if stderr else sys.stdout
    encoding = stream.encoding or "utf-8"
    stream.write(text.encode(encoding, "backslashreplace").decode(encoding))
    stream.flush()


def _widths(rows: Sequence[Sequence[str]], available: int) -> list[int]:
    """Narrow the widest columns until the table fits, but never split a word or a number."""
    columns = list(zip(*rows, strict=True))
    widths = [max(1, *map(cell_len, column)) for column in columns]
    least = [
        max(min(width, _NARROWEST_PROSE), *map(cell_len, " ".join(column).split(" ")))
        for width, column in zip(widths, columns, strict=True)
    ]
    for _ in range(sum(widths) + _GAP * (len(widths) - 1) - available):
        spare = [i for i, width in enumerate(widths) if width > least[i]]
        if not spare:
            break
        widths[max(spare, key=widths.__getitem__)] -= 1
    return widths
