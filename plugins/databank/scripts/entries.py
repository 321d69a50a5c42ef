"""The third step: a fit of the process, written as the plugin's tables."""

import csv
import functools
import itertools
from collections import defaultdict
from collections.abc import Collection, Iterable, Mapping, Sequence
from pathlib import Path

import numpy as np
from chemsep import SOURCE as CHEMSEP
from measurements import Key
from reduction import Reduced, Source
from regression import Process, Solution

from assoctherm import sdk
from assoctherm.sdk import Array, series
from assoctherm.streams.assembly import liquid_of
from assoctherm.streams.evidence import Evidence
from assoctherm.streams.gaps import as_one_gap
from assoctherm.streams.miscibility import as_one_liquid
from assoctherm_databank.databank import UNCERTAIN
from assoctherm_databank.predictor import Predictor
from assoctherm_databank.prior import COEFFICIENTS

# Dozens of ternaries share a pair such as ethanol + water, and what the model lacks in all of them
# bends it. So its own data have the last word, within this covariance.
_BENT_BY_TIE_LINES = 0.1 * series.USUAL_ERRORS
_PAIRS = [
    "first",
    "second",
    "kinds",
    "sources",
    "T_range",
    "T_two_liquids",
    "coefficients",
    "uncertainty",
]


def write_tables(
    folder: Path,
    process: Process,
    solution: Solution,
    systems: Mapping[Key, Reduced],
    data: Mapping[Key, Sequence[sdk.Dataset]],
    only: Collection[Key] | None = None,
) -> None:
    """`systems` are those that the fit had. `only` limits the pairs, to save time."""
    holding: dict[Key, list[Key]] = defaultdict(list)
    for key in systems:
        for pair in itertools.combinations(key, 2):
            holding[pair].append(key)
    cited = sorted({source.citation for system in systems.values() for source in system.sources})
    numbers = {citation: str(number) for number, citation in enumerate(cited)}
    rows = []
    for pair in holding.keys() if only is None else holding.keys() & only:
        sources = [source for key in holding[pair] for source in systems[key].sources]
        own = systems[pair].sources if pair in systems else ()
        kept = {source.citation for source in own} - {CHEMSEP}
        sets = [one for one in data.get(pair, ()) if one.source in kept]
        kinds = {
            s.kind + "-ternary" * (len(k) > 2) for k in holding[pair] for s in systems[k].sources
        }
        c = solution.corrections[process.pairs[pair]]
        if {"vle", "lle-ternary"} <= kinds:
            c, _ = systems[pair].combined().update(c, _BENT_BY_TIE_LINES)
        c, covariance = _description(process, solution, pair, c, holding[pair], sets)
        rows.append(
            [
                *pair,
                " ".join(sorted(kinds)),
                " ".join(dict.fromkeys(numbers[source.citation] for source in (*own, *sources))),
                _span(sources),
                _span([source for source in own if source.kind == "lle"]),
                spaced(c.round(4), 7),
                spaced(np.linalg.cholesky(covariance)[np.tril_indices(len(UNCERTAIN))].round(3)),
            ]
        )
    folder.mkdir(parents=True, exist_ok=True)
    write_table(folder / "pairs.csv", _PAIRS, rows)
    write_table(
        folder / "sources.csv", ["number", "citation"], [[n, c] for c, n in numbers.items()]
    )
    write_table(
        folder / "triples.csv",
        ["first", "second", "third", "sources", "coefficients"],
        (
            [*key, " ".join(numbers[s.citation] for s in systems[key].sources), spaced(d.round(4))]
            for key, d in zip(process.triples, solution.ternary, strict=True)
            if key in systems and d.any()
        ),
    )
    _predictor(process, solution, holding).save(folder / "predictor.npz")


def write_table(path: Path, headings: Sequence[str], rows: Iterable[Sequence[object]]) -> None:
    """Sorted by its text, as `Table` needs it."""
    with path.open("w", encoding="utf-8", newline="") as file:
        ordered = sorted(rows, key=lambda row: ",".join(map(str, row)))
        csv.writer(file, lineterminator="\n").writerows([headings, *ordered])


def spaced(values: Iterable[float], digits: int = 6) -> str:
    """Numbers for one cell."""
    return " ".join(f"{value + 0:.{digits}g}" for value in values)


def _span(sources: Sequence[Source]) -> str:
    T = [T for source in sources for T in source.T_range]
    return spaced(np.round([min(T), max(T)], 2)) if T else ""


def _description(
    process: Process,
    solution: Solution,
    pair: Key,
    c: Array,
    keys: Sequence[Key],
    sets: Sequence[sdk.Dataset],
) -> tuple[Array, Array]:
    """The whole of a pair's GE, from its correction `c`, and its covariance."""
    at, estimate = process.pairs[pair], process.estimates[pair]
    prior = process.local[at] + (solution.own_variance[at] - 1) * process.own[at]
    parts = [_marginal(process, solution, key, pair) for key in keys]
    _, covariance = Evidence.joined(parts).update(c, prior)
    loose = covariance + series.laboratory_errors(estimate.base + estimate.mean)
    if any(one.kind != "gamma_inf" for one in sets):
        liquid = liquid_of(estimate.components)
        c = as_one_liquid(liquid, sets, as_one_gap(liquid, sets, c, covariance), loose)
    if pair in solution.observed:
        # What the pair's own data are known to differ by belongs in its error.
        miss = solution.observed[pair].update(c, covariance)[0] - c
        covariance += np.outer(miss, miss)
    shortening = _shortening()
    return c + estimate.base.ravel(), shortening @ covariance @ shortening.T


def _marginal(process: Process, solution: Solution, key: Key, pair: Key) -> Evidence:
    """What a system says of one of its pairs, if its other pairs are only roughly known."""
    evidence = solution.observed[key]
    if key == pair:
        return evidence
    own = np.isin(process.columns(key), process.columns(pair))
    others = process.local_covariance(key) * np.outer(~own, ~own)
    evidence = evidence.with_offset(others)
    return Evidence(evidence.slopes[:, own], evidence.values)


@functools.cache
def _shortening() -> Array:
    """The matrix that gives the coefficients `UNCERTAIN` whose ln gamma is nearest to a series'."""
    x1 = np.tile(np.linspace(0, 1, 11), 3)
    slopes = series.slopes(np.ones(2), np.repeat([295.0, 325, 360], 11), np.array([x1, 1 - x1]))
    slopes = slopes.reshape(-1, COEFFICIENTS)
    return np.linalg.pinv(slopes[:, UNCERTAIN]) @ slopes


def _predictor(process: Process, solution: Solution, measured: Collection[Key]) -> Predictor:
    pairs = [process.pairs[pair] for pair in measured]
    triples = solution.ternary_weights.any(axis=1)
    return Predictor(
        molecules=process.molecules,
        pairs=process.members[:, pairs].astype("i2"),
        even=solution.even[pairs].astype("f4"),
        odd=solution.odd[pairs].astype("f4"),
        triples=process.triple_members[triples].astype("i2"),
        ternary=solution.ternary_weights[triples].astype("f4"),
    )
