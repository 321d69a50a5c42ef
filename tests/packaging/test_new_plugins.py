"""A stranger's plugin, made outside the checkout in a clean environment."""

import json
import re
import shlex

import pytest

pytestmark = [pytest.mark.installs, pytest.mark.xdist_group("installs")]

BLOCK = re.compile(r'^```(?:console|python title="(.*?)")\n(.*?)^```', re.MULTILINE | re.DOTALL)
KINDS = ["activity", "association", "eos", "pure-fit"]


def test_the_tutorial(clean, source):
    clean.install("uv", source)
    printed = {}
    for title, text in BLOCK.findall((source / "CONTRIBUTING.md").read_text(encoding="utf-8")):
        if title:
            assert len(text.splitlines()) < 30
            (clean.cwd / title).write_text(text, encoding="utf-8")
            continue
        for line in re.findall(r"^\$ (.*)", text, re.MULTILINE):
            program, *arguments = shlex.split(line)
            if program == "cd":
                clean.cwd /= arguments[0]
            else:
                printed[line.removeprefix("assoctherm ").split()[0]] = (
                    line,
                    clean.run(program, *arguments).stdout,
                )

    assert "11 passed" in printed["pytest"][1]
    assert "nrtl+monomer-dimer" in printed["compare"][1]
    assert "uniquac+monomer-dimer" in printed["compare"][1]
    flash = json.loads(clean.run(*shlex.split(printed["flash"][0]), "--json").stdout)
    assert flash["model"] == "uniquac+monomer-dimer"
    assert 0 < flash["vapor_fraction"][0] < 1


def test_each_kind_installs_and_passes_its_tests_as_generated(clean, source):
    clean.install("uv", source)
    for kind in KINDS:
        clean.run("assoctherm", "new-plugin", f"my-{kind}", "--kind", kind)
    clean.install("uv", *(f"./assoctherm-my-{kind}[test]" for kind in KINDS))
    listed = clean.run("assoctherm", "models").stdout
    assert all(f"my-{kind}" in listed for kind in KINDS)
    # The four test files share a name, which the default import mode refuses.
    assert "31 passed" in clean.run("pytest", "--import-mode=importlib").stdout
