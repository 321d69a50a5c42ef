import runpy
from pathlib import Path
from types import SimpleNamespace

import pytest


@pytest.fixture(scope="session")
def paper():
    """The paper's tables, and the functions with which the manual's script scores the models."""
    script = Path(__file__).parents[1] / "scripts" / "paper_tables.py"
    return SimpleNamespace(**runpy.run_path(str(script)))
