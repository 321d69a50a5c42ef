"""The list of commands, and the one place where a failure becomes a message and a status."""

import atexit
import gc
import importlib
import sys
from collections.abc import Sequence
from importlib import metadata
from typing import Annotated

import typer

from assoctherm.cli.options.groups import as_command
from assoctherm.cli.output import console
from assoctherm.sdk import AssocthermError

# In the order of the help. `fit-pure` is the function `fit_pure` of `commands/fit_pure.py`.
COMMANDS = (
    "assemble",
    "compare",
    "fit",
    "fit-pure",
    "evaluate",
    "screen",
    "export",
    "inspect",
    "example",
    "models",
    "component",
    "gamma",
    "bubble",
    "dew",
    "flash",
    "diagram",
    "azeotropes",
    "solubility",
    "solvents",
    "new-plugin",
)

BAD_INPUT = 2
_OBJECTS_BETWEEN_COLLECTIONS = 50_000


def main(arguments: Sequence[str] | None = None) -> int:
    """Run a command line, by default this process's, and return the exit status."""
    words = list(sys.argv[1:] if arguments is None else arguments) or ["--help"]
    if arguments is None:
        _collect_less_often()
    app = _app([words[0]] if words[0] in COMMANDS else COMMANDS)
    try:
        with console.collecting_warnings():
            # Typer expands wildcards for Windows' shells only when it reads the arguments itself.
            own = arguments is None and len(sys.argv) > 1
            return app(None if own else words, prog_name="assoctherm", standalone_mode=False) or 0
    except AssocthermError as error:
        console.error(str(error))
    except typer.TyperException as error:
        command = f" {words[0]}" if words[0] in COMMANDS else ""
        console.error(f"{error.format_message()} (See: assoctherm{command} --help)")
    except OSError as error:
        console.error(f"{error.filename}: {error.strerror}." if error.filename else str(error))
    return BAD_INPUT


def _collect_less_often() -> None:
    """The libraries' tables are many objects and no garbage. Searching them slows a short run."""
    gc.set_threshold(_OBJECTS_BETWEEN_COLLECTIONS)
    atexit.register(gc.freeze)


def _app(commands: Sequence[str]) -> typer.Typer:
    """Building a command takes time, so a run builds only the one that it needs."""
    app = typer.Typer(
        callback=_root,
        add_completion=False,
        rich_markup_mode=None,
        pretty_exceptions_enable=False,
        context_settings={"help_option_names": ["-h", "--help"], "max_content_width": 100},
    )
    for command in commands:
        name = command.replace("-", "_")
        module = importlib.import_module(f"assoctherm.cli.commands.{name}")
        app.command(command)(as_command(getattr(module, name)))
    return app


def _print_version(asked: bool) -> None:
    if asked:
        console.line(f"assoctherm {metadata.version('assoctherm')}")
        raise typer.Exit


def _root(
    version: Annotated[
        bool,
        typer.Option("--version", callback=_print_version, is_eager=True, help="Show the version."),
    ] = False,
) -> None:
    """Fit, rank and use thermodynamic models of hydrogen-bonding mixtures.

    To begin, from names: assoctherm assemble ethanol water toluene

    From measurements: assoctherm compare --example ethanol-hexane
    """
