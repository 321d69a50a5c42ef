"""The examples in the README and the manual run."""

import re
import shlex
from pathlib import Path

import pytest

from assoctherm.cli import main

ROOT = Path(__file__).parents[2]
PAGES = [ROOT / "README.md", *ROOT.glob("docs/**/*.md"), *ROOT.glob("plugins/*/README.md")]
BLOCK = re.compile(r"^```(python|console)\n(.*?)^```", re.MULTILINE | re.DOTALL)


def blocks_of(page):
    return BLOCK.findall(page.read_text(encoding="utf-8"))


@pytest.mark.filterwarnings("ignore::assoctherm.AssocthermWarning")
@pytest.mark.usefixtures("own_registry")
@pytest.mark.parametrize(
    "page", sorted(filter(blocks_of, PAGES)), ids=lambda page: page.relative_to(ROOT).as_posix()
)
def test_a_page_runs_from_top_to_bottom(page, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    namespace = {"__name__": __name__}
    for language, text in blocks_of(page):
        if language == "python":
            exec(compile(text, str(page), "exec"), namespace)
            continue
        for line in re.findall(r"^\$ assoctherm (.*)", text.replace("\\\n", " "), re.MULTILINE):
            assert main(shlex.split(line, comments=True)) == 0, line
