"""Clean environments outside the checkout, and a copy of the source to install into them."""

import json
import os
import shutil
import subprocess
import sys
import tomllib
from pathlib import Path

import attrs
import pytest
from uv import find_uv_bin

ROOT = Path(__file__).parents[2]
PROJECT = tomllib.loads((ROOT / "pyproject.toml").read_text())
_NOT_INHERITED = ("PYTHON", "VIRTUAL_ENV", "ASSOCTHERM", "PYTEST")


def call(*command, cwd, status=0, **variables):
    inherited = {k: v for k, v in os.environ.items() if not k.startswith(_NOT_INHERITED)}
    done = subprocess.run(
        command, cwd=cwd, env=inherited | variables, capture_output=True, text=True, check=False
    )
    assert done.returncode == status, f"{command}\n{done.stdout}\n{done.stderr}"
    return done


@attrs.define
class Environment:
    """A virtual environment, and the folder that its commands run in."""

    home: Path
    cwd: Path

    def run(self, program, *arguments, status=0):
        scripts = self.home / ("Scripts" if os.name == "nt" else "bin")
        return call(scripts / program, *arguments, cwd=self.cwd, status=status)

    def uv(self, verb, *arguments):
        return call(find_uv_bin(), "pip", verb, "--python", self.home, *arguments, cwd=self.cwd)

    def install(self, installer, *arguments):
        if installer == "uv":
            return self.uv("install", *arguments)
        return self.run("pip", "install", "--disable-pip-version-check", *arguments)

    def ours(self):
        """The names of the installed assoctherm distributions."""
        listed = json.loads(self.uv("list", "--format=json").stdout)
        return {one["name"] for one in listed if one["name"].startswith("assoctherm")}

    def compare(self, *options):
        """The main job: the names of the ranked models, in order."""
        done = self.run("assoctherm", "compare", "--example", "ethanol-hexane", "--json", *options)
        assert "Plugin" not in done.stderr
        return [row["model"] for row in json.loads(done.stdout)["ranking"]]


@pytest.fixture(scope="session")
def plugins():
    return sorted(path.parent.name for path in ROOT.glob("plugins/*/pyproject.toml"))


@pytest.fixture(scope="session")
def source(tmp_path_factory):
    copy = tmp_path_factory.mktemp("checkout") / "a source folder"
    shutil.copytree(ROOT, copy, ignore=shutil.ignore_patterns(".*", "__pycache__", "dist", "site"))
    return copy


@pytest.fixture(scope="session")
def git_url(source):
    if not shutil.which("git"):
        pytest.skip("git is not installed")
    repository = shutil.copytree(source, source.with_name("repository"))
    author = ("-c", "user.name=test", "-c", "user.email=test@example.org")
    for command in (("init",), ("add", "."), (*author, "commit", "--no-gpg-sign", "-m", "Test")):
        call("git", *command, cwd=repository)
    # pip 23 refuses a named requirement whose URL has no host.
    return "git+" + repository.as_uri().replace("file://", "file://localhost", 1)


@pytest.fixture(scope="session")
def dist(source, plugins):
    """What `make dist` builds, a folder for each form."""
    out = source.with_name("dist")
    for project in (source, *(source / "plugins" / name for name in plugins)):
        build = ("build", "--python", sys.executable, "--out-dir", out, project)
        call(find_uv_bin(), *build, cwd=source, ASSOCTHERM_RELEASE="1")
    for form, pattern in {"wheels": "*.whl", "sdists": "*.tar.gz"}.items():
        (out / form).mkdir()
        for path in out.glob(pattern):
            path.rename(out / form / path.name)
    return out


@pytest.fixture(scope="session")
def _libraries(tmp_path_factory):
    """Only what the core declares, installed once: that is most of the time of an install."""
    home = tmp_path_factory.mktemp("environment")
    call(sys.executable, "-m", "venv", home, cwd=home)
    Environment(home, home).uv("install", *PROJECT["project"]["dependencies"])
    return home


@pytest.fixture
def clean(_libraries, tmp_path):
    """An environment with no part of assoctherm in it."""
    environment = Environment(_libraries, tmp_path)
    if left := environment.ours():
        environment.uv("uninstall", *left)
    return environment
