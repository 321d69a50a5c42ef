"""Write the refitted parameters that replace the faulty printed ones."""

import argparse
import csv
import re
from pathlib import Path

import assoctherm as at
from assoctherm_nlf_hb import tables
from assoctherm_nlf_hb.segments import COEFFICIENTS

TABLES = Path(tables.__file__).parent / "data"
ISOTHERMS = {
    ("propane", "ethanol"): ["313.58K__je0340506"],
    ("ethanol", "1-propanol"): ["323.15K__j.fluid.2012.05.016", "348.15K__j.fluid.2012.05.016"],
}
# The folder has one isotherm of this mixture, which says nothing of the slope.
EARLIER = {
    ("propane", "ethanol"): (
        (350.0, 0.029),
        " The value at 350 K is from an earlier fit to nine points that are not kept.",
    )
}


def pure_rows():
    for row in tables.rows("pure"):
        if row["fault"]:
            component = at.component(row["cas"])
            found = at.fit_pure("nlf-hb-saturation", component)
            source = (
                f"Refitted by nlf-hb-saturation to the vapour pressure "
                f"({component.vapor_pressure.source}) and liquid volume "
                f"({component.liquid_volume.source}). As printed, {row['fault']}"
            )
            yield (
                {name: row[name] for name in ("name", "cas", "bond_class")}
                | {
                    name: f"{found.parameters[name]:.6g}"
                    for name in (*COEFFICIENTS, "T_min", "T_max")
                }
                | {"source": source}
            )


def binary_rows(folder, pure):
    for row in tables.rows("binaries"):
        if row["fault"]:
            pair = row["name_1"], row["name_2"]
            sets = [at.read(folder / f"{'__'.join(pair)}__{n}.csv")[0] for n in ISOTHERMS[pair]]
            line = [(data.T.mean(), fitted_lambda(data, pure)) for data in sets]
            dois = " and ".join({re.search(r"doi:[^\s,;]+", s.source)[0]: 0 for s in sets})
            source = f"Refitted to the bubble pressures of {dois}."
            if pair in EARLIER:
                line, source = [*line, EARLIER[pair][0]], source + EARLIER[pair][1]
            (T_min, first), (T_max, last) = line
            yield {name: row[name] for name in ("name_1", "cas_1", "name_2", "cas_2")} | {
                "T_min": f"{T_min:g}",
                "T_max": f"{T_max:g}",
                "lambda_first": f"{first:.4f}",
                "lambda_last": f"{last:.4f}",
                "source": f"{source} The printed set is faulty: {row['fault']}",
            }


def fitted_lambda(data, pure):
    """With the coefficients that will be the defaults, which the registry does not have yet."""
    rows = {row["cas"]: row for row in (*tables.rows("pure"), *pure)}
    given = {name: [float(rows[cas][name]) for cas in data.cas] for name in COEFFICIENTS}
    fit = at.fit("nlf-hb", data, fixed=given, objective="pressure")
    return fit.mixture.parameters["lambda"][0][1]


def write(table, rows):
    with (TABLES / f"{table}.csv").open("w", encoding="utf-8", newline="") as file:
        writer = csv.DictWriter(file, rows[0], lineterminator="\n")
        writer.writeheader()
        writer.writerows(rows)


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--data", type=Path, required=True, help="the folder of measured data")
    folder = parser.parse_args().data / "vle"
    pure = list(pure_rows())
    binaries = list(binary_rows(folder, pure))
    write("pure_refitted", pure)
    write("binaries_refitted", binaries)


if __name__ == "__main__":
    main()
