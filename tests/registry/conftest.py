import sys
import textwrap

import pytest


@pytest.fixture
def install_plugin(tmp_path, monkeypatch, own_registry):
    """Put a module and its entry point on the path, as pip would."""
    modules = []

    def install(name, source):
        module = f"plugin_{name}"
        (tmp_path / f"{module}.py").write_text(textwrap.dedent(source))
        info = tmp_path / f"{module}-1.0.dist-info"
        info.mkdir()
        (info / "METADATA").write_text(f"Metadata-Version: 2.1\nName: {module}\nVersion: 1.0\n")
        (info / "entry_points.txt").write_text(f"[assoctherm]\n{name} = {module}\n")
        monkeypatch.syspath_prepend(tmp_path)
        modules.append(module)

    yield install
    for module in modules:
        sys.modules.pop(module, None)
