"""The plugin's tables."""

import csv
from functools import cache
from importlib.resources import files


@cache
def read(name: str) -> dict[str, dict[str, str]]:
    """The rows of a table, by their first column."""
    text = files(__name__).joinpath(f"{name}.csv").read_text(encoding="utf-8")
    return {next(iter(row.values())): row for row in csv.DictReader(text.splitlines())}
