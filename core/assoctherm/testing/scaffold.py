"""Write the folder of a new plugin, which installs and passes its tests as it is."""

import re
import tempfile
from pathlib import Path

from assoctherm import registry, sdk

HOOKS = {
    "activity": "assoctherm_activity_models",
    "association": "assoctherm_association_theories",
    "pure-fit": "assoctherm_pure_fitters",
    "eos": "assoctherm_equations_of_state",
}
_CLASS_SUFFIXES = {"activity": "Model", "association": "Theory", "pure-fit": "Fit", "eos": "Eos"}


def new_plugin(name: str, kind: str, parent: Path) -> Path:
    """Make `assoctherm-<name>` inside `parent`, whole or not at all, and return it."""
    _check(name, kind)
    folder = parent / f"assoctherm-{name}"
    if folder.exists():
        raise sdk.InputError(f"{folder} exists already. Choose another name, or move it away.")
    try:
        with tempfile.TemporaryDirectory(dir=parent) as scratch:
            draft = Path(scratch, folder.name)
            for path, text in _files(name, kind).items():
                (draft / path).parent.mkdir(parents=True, exist_ok=True)
                (draft / path).write_text(text, encoding="utf-8")
            draft.rename(folder)
    except OSError as error:
        raise sdk.InputError(f"Cannot write {folder}: {error.strerror}.") from error
    return folder


def _check(name: str, kind: str) -> None:
    if kind not in HOOKS:
        raise sdk.InputError(f"The kind of plugin is one of {', '.join(HOOKS)}, not {kind!r}.")
    if not re.fullmatch(r"[a-z][a-z0-9]*([-_][a-z0-9]+)*", name):
        raise sdk.InputError(
            f"{name!r} cannot name a plugin. Use lower-case letters, digits and hyphens, "
            "starting with a letter, as in my-model."
        )
    catalog = registry.catalog()
    plugins = {plugin for spec in catalog.specs.values() for plugin in spec.plugins}
    if name in {*catalog.specs, *catalog.pure_fitters, *plugins}:
        raise sdk.InputError(f"The name {name!r} is in use by an installed plugin.")


def _files(name: str, kind: str) -> dict[str, str]:
    import jinja2

    templates = jinja2.Environment(
        loader=jinja2.PackageLoader("assoctherm.testing", "template"),
        keep_trailing_newline=True,
        undefined=jinja2.StrictUndefined,
    )
    package = f"assoctherm_{name.replace('-', '_')}"
    fields = {
        "name": name,
        "kind": kind,
        "package": package,
        "class_name": re.sub(r"[-_]", "", name.title()) + _CLASS_SUFFIXES[kind],
        "hook": HOOKS[kind],
        "sdk_version": sdk.SDK_VERSION,
    }
    sources = {
        "pyproject.toml": "pyproject.toml.jinja",
        "README.md": "README.md.jinja",
        f"src/{package}/__init__.py": "init.py.jinja",
        f"src/{package}/model.py": f"{kind}.py.jinja",
        "tests/test_model.py": "test.py.jinja",
    }
    rendered = {path: templates.get_template(t).render(fields) for path, t in sources.items()}
    return rendered | {f"src/{package}/py.typed": ""}
