import json
import shlex

import attrs
import pytest

from assoctherm.cli import main


def _refuse(constant):
    raise AssertionError(f"{constant} is not JSON")


@attrs.frozen
class Run:
    status: int
    out: str
    err: str

    @property
    def json(self):
        assert self.status == 0, self.err
        return json.loads(self.out, parse_constant=_refuse)

    @property
    def error(self):
        """The one message of a command that was refused."""
        assert (self.status, self.out) == (2, "")
        (message,) = self.err.splitlines()
        return message


@pytest.fixture
def run(capsys, tmp_path, monkeypatch):
    """Run a command line, less the word `assoctherm`, in an empty folder."""
    monkeypatch.chdir(tmp_path)
    monkeypatch.delenv("COLUMNS", raising=False)

    def run(line, *more):
        status = main([*shlex.split(line), *map(str, more)])
        return Run(status, *capsys.readouterr())

    return run
