"""Flash many random feeds of random mixtures, check each answer, and write the counts down.

The checks are those of tests/equilibrium/oracle.py. With the default count and seed, the table
goes into docs/equilibrium.md.
"""

import argparse
import collections
import sys
import warnings
from pathlib import Path

import numpy as np

import assoctherm as at

TESTS = Path(__file__).parents[1]
sys.path.insert(0, str(TESTS / "equilibrium"))
import oracle  # noqa: E402

PAGE = TESTS.parent / "docs" / "equilibrium.md"
FEEDS = 100
DIVISIONS = {2: 2000, 3: 70, 4: 20, 5: 11}
COLUMNS = ("flashes", "wrong", "unsolved", "three liquids")


def run(count, seed):
    tallies = collections.defaultdict(collections.Counter)
    for number in range(count // FEEDS):
        rng = np.random.default_rng([seed, number])
        n = rng.choice([2, 3, 4, 5], p=[0.4, 0.4, 0.12, 0.08])
        case = oracle.random_case(
            rng, n, *map(str, map(rng.choice, (oracle.MODELS, oracle.VAPORS)))
        )
        mixture = at.Mixture(**case)
        T, P = oracle.random_conditions(rng, mixture)
        z = oracle.random_feeds(rng, n, FEEDS)
        faults, crowded = oracle.faults(mixture, T, P, z, DIVISIONS[n])
        if seen := {name: int(where.sum()) for name, where in faults.items() if where.any()}:
            print(f"mixture {number}, {case['model']} of {n}: {seen}", flush=True)
        unsolved = faults.pop("unsolved")
        counts = FEEDS, np.any([*faults.values()], axis=0).sum(), unsolved.sum(), crowded.sum()
        tallies[n].update(dict(zip(COLUMNS, counts, strict=True)))
    return dict(sorted(tallies.items())) | {"all": sum(tallies.values(), collections.Counter())}


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--count", type=int, default=100_000)
    parser.add_argument("--seed", type=int, default=0)
    options = parser.parse_args()
    warnings.simplefilter("ignore", at.AssocthermWarning)
    tallies = run(options.count, options.seed)
    rows = [("components", "flashes", "wrong", "not converged", "three liquids"), ["---"] * 5]
    rows += [(str(n), *(f"{tally[name]:,}" for name in COLUMNS)) for n, tally in tallies.items()]
    table = "\n".join(f"| {' | '.join(row)} |" for row in rows)
    print(table)
    if options == parser.parse_args([]):
        before, begin, rest = PAGE.read_text("utf-8").partition("<!-- begin flashes -->")
        _, end, after = rest.partition("<!-- end flashes -->")
        PAGE.write_text(f"{before}{begin}\n\n{table}\n\n{end}{after}", "utf-8")
    return int(tallies["all"]["wrong"] + tallies["all"]["unsolved"] > 0)


if __name__ == "__main__":
    sys.exit(main())
