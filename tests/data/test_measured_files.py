"""Files as their authors saved them. The expected values were read off each file."""

import pytest

import assoctherm as at

pytestmark = pytest.mark.filterwarnings("ignore::assoctherm.AssocthermWarning")
ETHANOL_WATER = {"components": ["ethanol", "water"]}
IPA_ISOOCTANE = {"components": ["IPA", "isooctane"]}
DAT = "VLE_Methanol_Isopropanol_01.dat"


@pytest.mark.parametrize(
    ("name", "options", "counts", "cas", "first"),
    [
        ("1OL-H2O.DAT", {}, (1, 16), "67-56-1", {"P_Pa": 104110, "x1": 0.0022, "y1": 0.0192}),
        ("CHCL3-METH.xlsx", {}, (1, 19), "67-66-3", {"T_K": 322.45, "P_Pa": 58875}),
        ("Voutsas2011.tsv", ETHANOL_WATER, (1, 14), "64-17-5", {"P_Pa": 32860, "x1": 0.063}),
        ("binary_vle.csv", IPA_ISOOCTANE, (3, 51), "67-63-0", {"P_Pa": 20610}),
        ("P760.csv", {**ETHANOL_WATER, "P": "760mmHg"}, (1, 34), "64-17-5", {"T_K": 372.45}),
        (DAT, {"units": {"P": "kPa"}}, (1, 18), "67-56-1", {"P_Pa": 101325, "x1": 1}),
        ("H2O_MeOH.csv", {}, (3, 52), "7732-18-5", {"P_Pa": 29119, "x1": 0.753, "y1": 0.329}),
        ("eme_bin_BDC.csv", {}, (16, 281), "64-17-5", {"x1": 0.0582, "HE_J_mol": -492}),
        ("s10765-013-1483-2.xml", {}, (3, 76), "71-23-8", {"T_K": 402.55, "y2": 0, "u(T_K)": 0.02}),
        ("j.tca.2009.06.004.xml", {}, (6, 62), "107-21-1", {"x2": 0.1014, "HE_J_mol": -174}),
        ("j.tca.2012.02.005.xml", {}, (34, 34), "109-73-9", {"gamma_inf": 0.46}),
        ("j.tca.2011.04.012.xml", {}, (5, 100), "122-99-6", {"T_K": 361.59, "x1_I": 0.2089}),
        ("j.fluid.2006.10.021.xml", {}, (6, 40), "124-38-9", {"P_Pa": 1083e3, "y1": 0.7352}),
    ],
)  # fmt: skip
def test_files_as_saved(measured_data, name, options, counts, cas, first):
    sets = at.read(measured_data / "as-saved" / name, **options)
    assert (len(sets), sum(map(len, sets))) == counts
    assert sets[0].cas[0] == cas
    assert all(all(one.cas) for one in sets)
    assert {key: sets[0].table()[key][0] for key in first} == pytest.approx(first, rel=1e-5)


def test_the_header_that_says_hPa_is_caught(measured_data):
    with pytest.raises(at.DataError, match="P is in kPa, not hPa"):
        at.read(measured_data / "as-saved" / DAT)


@pytest.mark.parametrize("kind", ["vle", "he", "lle", "ternary"])
def test_a_clean_file_is_one_whole_set(measured_data, kind):
    for path in sorted((measured_data / kind).glob("*.csv"))[::400]:
        (found,) = at.read(path)
        points = [
            line for line in path.read_text(encoding="utf-8").splitlines() if line[0].isdigit()
        ]
        assert (found.kind, len(found)) == (kind.replace("ternary", "vle"), len(points))
