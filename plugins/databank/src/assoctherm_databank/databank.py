"""Measured pairs from the tables, and the others from the predictor."""

import itertools
from collections.abc import Iterable, Iterator, Mapping, Sequence
from functools import cached_property
from pathlib import Path
from typing import Any

import numpy as np

from assoctherm import sdk
from assoctherm.sdk import Array, series
from assoctherm_databank import prior as process
from assoctherm_databank.descriptors import descriptors
from assoctherm_databank.predictor import Predictor
from assoctherm_databank.prior import Features, Prior
from assoctherm_databank.tables import Table, numbers, span

TABLES = Path(__file__).with_name("data")
UNCERTAIN = [0, 1, 2, 3, 4, 6, 9]
"""The coefficients in which a measured pair's covariance is stored."""
SIMULATOR_MODELS = ("nrtl", "uniquac")

# Set so that the 95 % band holds about 93 % of the points that cross-validation leaves out.
_MEASURED_WIDTH, _PREDICTED_WIDTH, _LABORATORY_WIDTH = 1.6, 1.1, 0.7


class Databank(sdk.PairSource):
    """The tables in a folder: the plugin's own, unless another is given."""

    name = "databank"

    def __init__(self, folder: Path = TABLES) -> None:
        self._folder = folder
        self._pairs, self._triples, self._sources, self._simulators, self._names = (
            Table(folder / f"{name}.csv")
            for name in ("pairs", "triples", "sources", "simulators", "components")
        )

    def describe(
        self, estimates: Sequence[sdk.GroupEstimate]
    ) -> Sequence[sdk.PairDescription | None]:
        found = [self._measured(estimate) for estimate in estimates]
        lacking = [e for e, one in zip(estimates, found, strict=True) if one is None]
        predicted = self._predicted(lacking)
        return [one or predicted.get(e) for e, one in zip(estimates, found, strict=True)]

    def triples(
        self, estimates: Sequence[sdk.GroupEstimate]
    ) -> Mapping[tuple[str, str, str], Array]:
        index, molecules = _molecules(estimates)
        totals = {frozenset(_keys(e)): (e.base + e.mean).ravel() for e in estimates}
        amplitudes = {}
        for keys in itertools.combinations(sorted(index), 3):
            pairs = np.array([totals[frozenset(two)] for two in itertools.combinations(keys, 2)])
            if amplitude := process.triple_amplitude(pairs):
                amplitudes[keys] = amplitude
        if not amplitudes:
            return {}
        triples = np.array([[index[key] for key in keys] for keys in amplitudes])
        shared = self._predictor.predict_triples(self._prior, molecules, triples)
        return {
            keys: numbers(row["coefficients"]) if (row := self._triples.row(*keys)) else size * d
            for (keys, size), d in zip(amplitudes.items(), shared, strict=True)
        }

    def two_liquids(
        self, first: sdk.Component, second: sdk.Component
    ) -> tuple[float, float] | None:
        row = self._pairs.row(*sorted((first.key, second.key)))
        return span(row["T_two_liquids"]) if row else None

    def parameter_sets(self, keys: Iterable[str] | None, model: str) -> Iterator[sdk.ParameterSet]:
        """NRTL's or UNIQUAC's sets for the pairs among these CAS numbers, or for all."""
        if keys is None:
            rows: Iterable[dict[str, str] | None] = self._simulators.rows()
        else:
            rows = (self._simulators.row(*pair) for pair in itertools.combinations(sorted(keys), 2))
        for row in rows:
            if row and row[model]:
                yield self._parameter_set(row, model)

    def _parameter_set(self, row: Mapping[str, str], model: str) -> sdk.ParameterSet:
        keys = row["first"], row["second"]
        entry, members = self._pairs.row(*keys), [self._names.row(key) or {} for key in keys]
        assert entry is not None
        a_12, a_21, slope_12, slope_21, *alpha = numbers(row[model]).tolist()
        parameters: dict[str, Any] = {
            "a": [[0, a_12], [a_21, 0]],
            "a_T": [[0, slope_12], [slope_21, 0]],
        }
        if model == "nrtl":
            parameters["alpha"] = alpha[0]
        else:
            parameters |= {name: [float(one[name]) for one in members] for name in ("r", "q")}
        cited = self._citations(entry)
        more = f"; and {len(cited) - 3} more" * (len(cited) > 3)
        return sdk.ParameterSet(
            name=self.name,
            model=model,
            components=keys,
            names=tuple(one["name"] for one in members),
            parameters=parameters,
            origin="fitted",
            source=f"{'; '.join(cited[:3])}{more}",
            T_range=span(row["T_range"]),
        )

    def _measured(self, estimate: sdk.GroupEstimate) -> sdk.PairDescription | None:
        if (row := self._pairs.row(*_keys(estimate))) is None:
            return None
        root = np.zeros((process.COEFFICIENTS, len(UNCERTAIN)))
        rows, columns = np.tril_indices(len(UNCERTAIN))
        root[np.array(UNCERTAIN)[rows], columns] = numbers(row["uncertainty"])
        # A new laboratory is as far off at any temperature, so its offset has HE's small slope.
        laboratory = _LABORATORY_WIDTH**2 * series.laboratory_errors(
            estimate.base + estimate.mean, "he"
        )
        return sdk.PairDescription(
            # The whole of GE is stored, so that it does not move with the base's tables.
            correction=numbers(row["coefficients"]).reshape(series.SHAPE) - estimate.base,
            covariance=_MEASURED_WIDTH**2 * root @ root.T + laboratory,
            origin="databank",
            sources=self._citations(row),
            T_range=span(row["T_range"]),
            real_vapor=True,
        )

    def _citations(self, row: Mapping[str, str]) -> tuple[str, ...]:
        found = (self._sources.row(number) for number in row["sources"].split())
        return tuple(source["citation"] for source in found if source)

    def _predicted(
        self, estimates: Sequence[sdk.GroupEstimate]
    ) -> dict[sdk.GroupEstimate, sdk.PairDescription]:
        index, molecules = _molecules(estimates)
        covered = [estimate for estimate in estimates if index.keys() >= set(_keys(estimate))]
        if not covered:
            return {}
        pairs = np.array([[index[key] for key in _keys(estimate)] for estimate in covered]).T
        features = Features.of(covered, *molecules[pairs])
        means, covariances = self._predictor.predict(self._prior, features, molecules, pairs)
        laboratories = [series.laboratory_errors(total) for total in features.total]
        return {
            estimate: sdk.PairDescription(
                correction=mean.reshape(series.SHAPE),
                covariance=_PREDICTED_WIDTH**2 * covariance + laboratory,
                origin="predicted",
                sources=("the UNIFACs, corrected from similar pairs in the databank",),
                rough=any(estimate.rough),
                real_vapor=True,
            )
            for estimate, mean, covariance, laboratory in zip(
                covered, means, covariances, laboratories, strict=True
            )
        }

    @cached_property
    def _predictor(self) -> Predictor:
        return Predictor.load(self._folder / "predictor.npz")

    @cached_property
    def _prior(self) -> Prior:
        return Prior.stored()


def _keys(estimate: sdk.GroupEstimate) -> tuple[str, str]:
    return estimate.components[0].key, estimate.components[1].key


def _molecules(estimates: Sequence[sdk.GroupEstimate]) -> tuple[dict[str, int], Array]:
    """The descriptors of the components that have any, and each one's row by its key."""
    components = {c.key: c for estimate in estimates for c in estimate.components}
    found = {key: one for key, c in components.items() if (one := descriptors(c)) is not None}
    return {key: i for i, key in enumerate(found)}, np.array(list(found.values()))
