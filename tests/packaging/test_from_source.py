"""Real installs from the source tree, as the README gives them."""

import pytest

pytestmark = [pytest.mark.installs, pytest.mark.xdist_group("installs")]


def test_the_core_works_alone_and_a_plugin_appears_when_installed(clean, source):
    clean.install("pip", source)
    assert clean.ours() == {"assoctherm"}
    ranked = clean.compare("--plot", "plot.png", "--report", "report.html")
    assert {"nrtl", "wilson", "uniquac"} <= set(ranked)
    assert (clean.cwd / "report.html").is_file()
    asked = ("assoctherm", "fit", "a-uniquac", "--example", "ethanol-hexane")
    assert "assoctherm-associated-uniquac" in clean.run(*asked, status=2).stderr

    clean.install("uv", source / "plugins" / "associated-uniquac")
    assert clean.ours() == {"assoctherm", "assoctherm-associated-uniquac"}
    assert "a-uniquac" in clean.run(*asked).stdout


def test_an_extra_adds_its_plugin_alone(clean, source):
    clean.install("uv", f"{source}[ecalm]")
    assert clean.ours() == {"assoctherm", "assoctherm-ecalm"}


@pytest.mark.parametrize("installer", ["uv", pytest.param("pip", marks=pytest.mark.release)])
@pytest.mark.parametrize("place", ["folder", "git"])
def test_all_installs_every_plugin(clean, source, plugins, installer, place, request):
    if place == "git":
        clean.install(installer, f"assoctherm[all] @ {request.getfixturevalue('git_url')}")
    else:
        clean.install(installer, f"{source}[all]")
    assert clean.ours() == {"assoctherm", *(f"assoctherm-{name}" for name in plugins)}
    assert sorted(clean.compare("--models", "a-uniquac,nrtl")) == ["a-uniquac", "nrtl"]
