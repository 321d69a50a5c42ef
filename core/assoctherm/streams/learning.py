"""Pairs brought up to date with the user's measurements."""

import itertools
from collections.abc import Callable, Iterator, Sequence
from typing import Any

import attrs
import numpy as np

from assoctherm import sdk
from assoctherm.fitting.objective.measurements import present, title
from assoctherm.sdk import Array, Dataset, series
from assoctherm.streams.evidence import block_diagonal, evidence_of
from assoctherm.streams.gaps import as_one_gap
from assoctherm.streams.inputs import Inputs
from assoctherm.streams.miscibility import as_one_liquid, outside_the_gap
from assoctherm.streams.residuals import Liquid

# How many times its variance the earlier description is tried with. The data choose.
_DOUBTS = 4.0 ** np.arange(1, 7)
_CONFLICT = 256
_UNKNOWN = sdk.PairDescription(
    correction=np.zeros(series.SHAPE),
    covariance=25 * series.USUAL_ERRORS,
    origin="predicted",
    sources=(),
)


def learned(
    inputs: Inputs, known: sdk.Descriptions, liquid_of: Callable[[Sequence[int]], Liquid]
) -> tuple[sdk.Descriptions, list[str]]:
    """The descriptions after the measurements, and warnings.

    What was known is the prior, so it supplies what the data leave open, such as HE.
    """
    pairs: dict[Any, sdk.PairDescription] = dict(known.pairs)
    triples, warnings = dict(known.triples), []
    for members, sets in _systems(inputs):
        liquid, terms = liquid_of(members), series.terms_of(len(members))
        places = {at: tuple(members[i] for i in at) for at in terms}
        means, covariances = [], []
        for whole in places.values():
            if len(whole) == 2:
                before = pairs.get(whole, _UNKNOWN)
                means.append(before.correction.ravel())
                covariances.append(before.covariance + 0.02 * series.USUAL_ERRORS)
            else:
                means.append(triples.get(whole, np.zeros(3)))
                covariances.append(series.USUAL_TERNARY_ERRORS / 4)
        mean, covariance = np.concatenate(means), block_diagonal(covariances)
        c, covariance, doubt = _posterior(liquid, sets, mean, covariance)
        for at, whole in places.items():
            measured = inputs.sets_of(whole)
            if len(whole) == 3:
                triples[whole] = c[terms[at]]
            elif measured:
                if doubt >= _CONFLICT and pairs.get(whole, _UNKNOWN).origin == "databank":
                    warnings.append(
                        f"Your data for {inputs.name(whole)} are far from the published ones, and "
                        "are followed. Check their units and the order of the components."
                    )
                T = np.concatenate([one.T for one in measured])
                pairs[whole] = sdk.PairDescription(
                    correction=c[terms[at]].reshape(series.SHAPE),
                    covariance=covariance[terms[at], terms[at]] + _offset(liquid_of(whole)),
                    origin="yours",
                    sources=tuple(dict.fromkeys(one.source or title(one) for one in measured)),
                    T_range=(float(T.min()), float(T.max())),
                )
    return sdk.Descriptions.ordered(pairs, triples), warnings


def _posterior(
    liquid: Liquid, sets: Sequence[Dataset], mean: Array, covariance: Array
) -> tuple[Array, Array, float]:
    is_binary = len(liquid.components) == 2
    if is_binary:
        sets = outside_the_gap(liquid, sets, mean, 16 * covariance)
    doubt = _DOUBTS[-1]
    for _ in range(2):
        evidence = evidence_of(liquid, sets, mean, doubt * covariance, exact_pressures=True)
        doubt = min(_DOUBTS, key=lambda one: evidence.surprise(mean, one * covariance))
    c, covariance = evidence.update(mean, doubt * covariance)
    if is_binary:
        c = as_one_gap(liquid, sets, c, covariance)
        c = as_one_liquid(liquid, sets, c, covariance + _offset(liquid))
    return c, covariance, float(doubt)


def _offset(binary: Liquid) -> Array:
    return series.laboratory_errors(series.expand(binary.base_ge_rt, binary.size))


def _systems(inputs: Inputs) -> Iterator[tuple[tuple[int, ...], list[Dataset]]]:
    """Components that must be fitted together, as a ternary and its binaries, with their sets."""
    measured_in = [
        frozenset(np.flatnonzero(present(one).any(axis=0)).tolist()) for one in inputs.sets
    ]
    systems = {members for members in measured_in if len(members) > 1}
    while shared := next(
        ((a, b) for a, b in itertools.combinations(systems, 2) if len(a & b) > 1), None
    ):
        systems = systems - set(shared) | {shared[0] | shared[1]}
    for system in systems:
        members = tuple(sorted(system))
        sets = [one for one, own in zip(inputs.sets, measured_in, strict=True) if own <= system]
        yield (
            members,
            [_narrowed(one, list(members)) for one in sets if present(one).sum(1).max() > 1],
        )


def _narrowed(data: Dataset, members: list[int]) -> Dataset:
    """A set without the components that it does not hold."""
    fields = {name: getattr(data, name) for name in ("x", "y", "x_II")}
    return attrs.evolve(
        data,
        components=tuple(data.components[i] for i in members),
        cas=tuple(data.cas[i] for i in members),
        **{name: z[:, members] for name, z in fields.items() if z is not None},
    )
