"""The command line."""

from assoctherm.cli.app import main

__all__ = ["main"]
