import numpy as np
import pytest

import assoctherm as at

T = [298.15, 330.0]
# Table 1 has two decimals, which are divided by 2.3755, and Table 3 has three.
ROUNDING = 0.005 / 2.3755 + 0.0005


def dilute(solute, solvent, model, **parameters):
    """What a model with known parameters gives, as data."""
    ln_gamma = at.Mixture([solute, solvent], model, parameters=parameters).ln_gamma(T, [0, 1])
    return at.Dataset(components=[solute, solvent], T=T, gamma_inf=np.exp(ln_gamma[:, 0]))


def test_table_3_follows_from_table_1(paper):
    data = paper.table_1()
    # Table 3 has the trimethylpentanes swapped, and hexane's value does not follow from Table 1.
    expected = {name: row[0] for name, row in paper.TABLE_3.items()} | {"hexane": 3.832}
    del expected["pentane"]
    found = {name: at.fit_pure("paraffin-q", name, data).parameters["q"] for name in expected}
    assert found == pytest.approx(expected, abs=ROUNDING)


def test_table_2_for_water_follows_with_r_to_the_first_power(paper):
    fit = at.fit_pure("polar-group-q", "water", paper.table_1(), r_exponent=1)
    assert fit.parameters["Q"] == pytest.approx(0.550, abs=0.005)
    assert len(fit.table) == len(paper.TABLE_1)
    assert any("cannot be used with the published" in note for note in fit.notes)


@pytest.mark.parametrize("model", ["unifac", "unifac-lyngby"])
def test_a_paraffins_area_is_recovered(model):
    data = [
        dilute("isooctane", solvent, model, q_residual=[4.4, None])
        for solvent in ("ethanol", "acetone", "hexadecane")
    ]
    data[0] = data[0].reordered([1, 0])
    fit = at.fit_pure("paraffin-q", "2,2,4-trimethylpentane", data, model=model)
    assert fit.parameters["q"] == pytest.approx(4.4, abs=1e-10)
    assert [row["solvent"] for row in fit.table] == ["ethanol", "acetone"]
    assert any("in hexadecane" in note for note in fit.notes)
    assert fit.deviations["ln_gamma_inf"] < 1e-10 < fit.deviations["ln_gamma_inf_unfitted"]


def test_a_groups_area_is_recovered_from_several_compounds():
    table = at.Mixture(["ethanol", "hexane"], "unifac-lyngby").parameters["table"]
    table["subgroups"]["OH"]["Q"] = 0.8
    alcohols = ["ethanol", "1-butanol"]
    data = [dilute(alcohol, "hexane", "unifac-lyngby", table=table) for alcohol in alcohols]
    fit = at.fit_pure("polar-group-q", alcohols, data)
    assert [row["Q"] for row in fit.table] == pytest.approx([0.8, 0.8], abs=1e-8)


@pytest.mark.parametrize("model", ["unifac", "unifac-lyngby"])
def test_a_volume_is_recovered(model):
    data = [
        one
        for solute in ("water", "methanol")
        for one in (
            dilute(solute, "octane", model),
            dilute(solute, "isooctane", model, r_combinatorial=[None, 6.4]),
        )
    ]
    fit = at.fit_pure("isomer-r", "isooctane", data, model=model)
    assert fit.parameters["r_isomer"] == pytest.approx(6.4, abs=1e-6)
    assert fit.parameters["r_ratio"] == pytest.approx(6.4 / 5.8486, abs=1e-6)


def test_the_volume_ratio_solves_the_papers_equation(paper):
    fit = at.fit_pure("isomer-r", "3-methylhexane", paper.table_1(), r_exponent=1)
    V = 0.92 / 5.1742 / np.array([1, fit.parameters["r_ratio"]])
    assert np.diff(1 - V + np.log(V))[0] == pytest.approx(2.98 - 3.12, abs=1e-8)


def test_the_line_of_table_3(paper):
    q, _, ratios = np.transpose(list(paper.TABLE_3.values()))
    printed = [
        at.component(name, Pc=at.component(name).Tc / ratio * 101325)
        for name, ratio in zip(paper.TABLE_3, ratios, strict=True)
    ]
    free = at.fit_pure("q-regression", printed, q=q.tolist()).parameters
    b = np.cov(ratios, q)[0, 1] / np.var(ratios, ddof=1)
    assert free == pytest.approx({"a": q.mean() - b * ratios.mean(), "b": b})
    held = at.fit_pure("q-regression", printed, q=q.tolist(), through_origin=True)
    assert held.parameters["a"] == 0
    assert held.deviations["q"] < 0.05  # The paper's line passes through the origin.


def test_the_line_from_data(paper):
    names = ["heptane", "octane", "3-methylpentane"]
    fit = at.fit_pure("q-regression", names, paper.table_1())
    assert [row["q"] for row in fit.table] == pytest.approx([4.591, 5.306, 3.667], abs=ROUNDING)


def pair(solute, solvent, gamma_inf):
    return at.Dataset(components=[solute, solvent], T=[298.15], gamma_inf=[gamma_inf])


@pytest.mark.parametrize(
    ("fitter", "components", "options", "message"),
    [
        ("paraffin-q", "ethanol", {}, "is for paraffins"),
        ("paraffin-q", ["hexane", "heptane"], {}, "one component at a time"),
        ("paraffin-q", "decane", {}, "no gamma_inf of decane"),
        ("paraffin-q", "hexane", {"data": []}, "needs activity coefficients"),
        ("paraffin-q", "hexane", {"data": [pair("hexane", "water", 1e-3)]}, "no area"),
        ("paraffin-q", "hexane", {"r_exponent": 0}, "r_exponent"),
        ("polar-group-q", "hexane", {}, "they share none"),
        ("polar-group-q", "2-ethoxyethanol", {}, "CH2O, OH. Choose"),
        ("polar-group-q", "ethanol", {}, "no gamma_inf of ethanol"),
        ("isomer-r", "hexane", {}, "branched paraffins"),
        ("isomer-r", "isopentane", {}, "both .* and pentane"),
        ("q-regression", ["hexane"], {}, "at least two"),
        ("q-regression", ["hexane", "benzene"], {}, "not for benzene"),
        ("q-regression", ["hexane", "octane"], {"data": [], "q": [4.0]}, "needs 2 values"),
    ],
)
def test_bad_input_is_refused(paper, fitter, components, options, message):
    with pytest.raises(at.InputError, match=message):
        at.fit_pure(fitter, components, **{"data": paper.table_1()} | options)


def test_a_difference_that_no_volume_explains_is_refused():
    data = [pair("water", "isooctane", 2000), pair("water", "octane", 20)]
    with pytest.raises(at.ConvergenceError, match="No r_iso/r_n"):
        at.fit_pure("isomer-r", "isooctane", data)
