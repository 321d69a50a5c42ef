"""Time and memory of reading large files, and how the reader does on measured data.

python tests/benchmarks/reading.py size
python tests/benchmarks/reading.py check --data FOLDER
"""

import argparse
import collections
import multiprocessing
import resource
import tempfile
import time
import warnings
from pathlib import Path

import numpy as np

import assoctherm as at
from assoctherm.data import write_table

PAGE = Path(__file__).parents[2] / "docs" / "data-files.md"
PAIR = ["ethanol", "water"]


def measure_reading(path):
    at.example("ethanol-water")
    start = time.process_time()
    (found,) = at.read(path, components=PAIR)
    peak = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 1024
    return len(found), time.process_time() - start, peak


def write_points(path, rows):
    (data,) = at.example("ethanol-water")
    points = data.select(np.arange(rows) % len(data))
    write_table(
        path, {"T/K": points.T, "P/Pa": points.P, "x1": points.x[:, 0], "y1": points.y[:, 0]}
    )


def size(_):
    yield from ("| file | rows | CPU time, s | peak memory, MB |", "|---|--:|--:|--:|")
    with tempfile.TemporaryDirectory() as folder:
        for suffix, rows in (("csv", 10**5), ("csv", 10**6), ("xlsx", 10**4), ("xlsx", 10**5)):
            path = Path(folder, f"points.{suffix}")
            with multiprocessing.get_context("spawn").Pool(1, maxtasksperchild=1) as pool:
                pool.apply(write_points, (path, rows))
                count, seconds, peak = pool.apply(measure_reading, (path,))
            yield f"| {suffix} | {count:,} | {seconds:.1f} | {peak:.0f} |"


def outcome(table, components):
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always")
        try:
            (found,) = at.read(table, components=components)
        except at.DataError:
            return "refused", None
    return "warned" if any(
        "vapour pressures of" in str(w.message) for w in caught
    ) else "read", found


def check(folder):
    counts = collections.defaultdict(collections.Counter)
    for position, path in enumerate(sorted((folder / "vle").glob("*.csv"))):
        result, data = outcome(path, None)
        counts["as published"][result] += 1
        if position % 5 or data is None:
            continue
        table, names = data.table(), list(data.identifiers)
        P = table.pop("P_Pa")
        cases = {
            "components swapped": ({"P/Pa": P}, names[::-1]),
            "kPa headed hPa": ({"P/hPa": P / 1e3}, names),
            "mmHg headed hPa": ({"P/hPa": P / 133.322}, names),
            "mmHg with no unit": ({"P": P / 133.322}, names),
        }
        for case, (pressures, components) in cases.items():
            result, found = outcome(table | pressures, components)
            is_right = found and case == "mmHg with no unit" and np.allclose(found.P, P, rtol=1e-4)
            counts[case][result if result != "read" or is_right else "wrong"] += 1
    yield "| VLE sets | number | read correctly | warned | refused | wrong and not caught |"
    yield "|---|--:|--:|--:|--:|--:|"
    for case, found in counts.items():
        cells = (found[key] for key in ("read", "warned", "refused", "wrong"))
        yield f"| {case} | {found.total()} | {' | '.join(map(str, cells))} |"


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("table", choices=["size", "check"])
    parser.add_argument("--data", type=Path, default=Path("../shared/data"))
    arguments = parser.parse_args()
    table = "\n".join({"size": size, "check": check}[arguments.table](arguments.data))
    print(table)
    begin, end = (f"<!-- {word} {arguments.table} -->" for word in ("begin", "end"))
    before, _, rest = PAGE.read_text(encoding="utf-8").partition(begin)
    PAGE.write_text(f"{before}{begin}\n{table}\n{end}{rest.partition(end)[2]}", encoding="utf-8")


if __name__ == "__main__":
    main()
