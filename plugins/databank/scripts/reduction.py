"""The first step, system by system: each source's measurements as linear evidence."""

import functools
import itertools
from collections import defaultdict
from collections.abc import Mapping, Sequence
from typing import Any, NamedTuple

import attrs
import numpy as np
from measurements import Key

import assoctherm as at
from assoctherm import sdk
from assoctherm.classic.auto.estimates import estimate
from assoctherm.classic.auto.vapor_term import real_vapor
from assoctherm.sdk import Array, series
from assoctherm.streams.assembly import liquid_of
from assoctherm.streams.evidence import Evidence, block_diagonal, evidence_of
from assoctherm.streams.miscibility import outside_the_gap
from assoctherm.streams.residuals import BubblePoints, Liquid

# A source is fitted with this many times the usual errors' variance as its prior.
_LOOSE = 9
# Student's degrees of freedom for the sources' offsets.
_TAILS = 3
# In `BubblePoints`' residuals: the scatter of a source that has the usual offset.
_USUAL_SCATTER = 0.65
_LEAST_ROUGHNESS, _MOST_ROUGHNESS = 0.55, 10.0


class Source(NamedTuple):
    """What one source's sets of one kind say of a system."""

    kind: str
    citation: str
    T_range: tuple[float, float]
    evidence: Evidence
    roughness: float
    """Its likely offset over the usual one. A source that scatters is also further off."""


@attrs.frozen(eq=False)
class Reduced:
    """A system: the group methods' estimate of each of its pairs, and its sources."""

    estimates: Sequence[sdk.GroupEstimate]
    sources: Sequence[Source]

    def combined(self) -> Evidence:
        """All sources as one. Each has an offset, which grows if the others contradict it."""
        mean, covariance = _prior(self.estimates, 2)
        offsets = [s.roughness**2 * _offset(self.estimates, s.kind) for s in self.sources]
        widths = np.ones(len(offsets))
        for _ in range(4 if len(offsets) > 1 else 1):
            parts = [
                source.evidence.with_offset(width * offset)
                for source, width, offset in zip(self.sources, widths, offsets, strict=True)
            ]
            whole = Evidence.joined(parts)
            c, _ = whole.update(mean, covariance)
            misfits = np.array([((one.values - one.slopes @ c) ** 2).sum() for one in parts])
            counts = [(p.slopes**2 @ np.diag(o)).sum() for p, o in zip(parts, offsets, strict=True)]
            widths = (_TAILS + widths * misfits) / (_TAILS + widths * counts)
        return whole


@functools.cache
def component(cas: str) -> sdk.Component:
    """The component, looked up once in each process."""
    return at.component(cas)


def real_liquid(components: Sequence[sdk.Component]) -> Liquid:
    """The base model, under a vapour that leaves nothing of its own in the fitted GE."""
    usual = liquid_of(components)
    return attrs.evolve(usual, gas=real_vapor(components) or usual.gas)


def reduce_system(task: tuple[Key, Sequence[sdk.Dataset]]) -> dict[str, Any]:
    """A journal's row. A source that cannot be used is named in it, with the reason."""
    key, sets = task
    components = [component(cas) for cas in key]
    estimates = [e for pair in itertools.combinations(components, 2) if (e := estimate(pair))]
    if len(estimates) < len(key) * (len(key) - 1) // 2:
        return {"left_out": [f"{' + '.join(key)}: a molecule has no structure."]}
    liquid, (mean, covariance) = real_liquid(components), _prior(estimates, _LOOSE)
    by_source, sources, left_out = defaultdict(list), [], []
    with np.errstate(all="ignore"):
        for data in outside_the_gap(liquid, sets, mean, covariance) if len(key) == 2 else sets:
            by_source[data.kind, data.source].append(data)
        for (kind, citation), own in by_source.items():
            try:
                found = evidence_of(liquid, own, mean, covariance).principal(covariance, 0.1)[0]
            except sdk.AssocthermError as error:
                left_out.append(f"{own[0].name}: {error}")
                continue
            T = np.concatenate([data.T for data in own])
            if len(found.values):
                rows = np.column_stack([found.slopes, found.values]).round(5).tolist()
                roughness = 1.0
                if kind == "vle" and len(key) == 2:
                    roughness = _roughness(liquid, own, found.update(mean, covariance)[0])
                sources.append([kind, citation, [T.min(), T.max()], rows, roughness])
    return {"estimates": [_as_data(e) for e in estimates], "sources": sources, "left_out": left_out}


def from_row(key: Key, row: Mapping[str, Any]) -> Reduced:
    """The system that a journal's row holds."""
    estimates = [
        sdk.GroupEstimate(
            components=(component(first), component(second)),
            base=np.array(one["base"]),
            mean=np.array(one["mean"]),
            others={name: np.array(c) for name, c in one["others"].items()},
            rough=tuple(one["rough"]),
        )
        for (first, second), one in zip(
            itertools.combinations(key, 2), row["estimates"], strict=True
        )
    ]
    sources = [
        Source(kind, citation, tuple(T), _evidence(np.array(rows)), roughness)
        for kind, citation, T, rows, roughness in row["sources"]
    ]
    return Reduced(estimates, sources)


def _evidence(rows: Array) -> Evidence:
    return Evidence(rows[:, :-1], rows[:, -1])


def _roughness(liquid: Liquid, sets: Sequence[sdk.Dataset], c: Array) -> float:
    """From the scatter of P around the source's own fit, less what vapour pressures explain."""
    scatters = []
    for points in (BubblePoints.of(liquid, data) for data in sets):
        m = len(points.data)
        r, shared = points(c)[0][:m], 2 * points.shared_errors(c)[:m]
        r = np.linalg.solve(np.eye(m) + shared @ shared.T, r)
        scatters.append(1.5 * np.median(np.abs(r)))
    return float(np.clip(np.mean(scatters) / _USUAL_SCATTER, _LEAST_ROUGHNESS, _MOST_ROUGHNESS))


def _as_data(one: sdk.GroupEstimate) -> dict[str, Any]:
    return {
        "base": one.base.round(7).tolist(),
        "mean": one.mean.round(7).tolist(),
        "others": {name: c.round(7).tolist() for name, c in one.others.items()},
        "rough": one.rough,
    }


def _prior(estimates: Sequence[sdk.GroupEstimate], width: float) -> tuple[Array, Array]:
    means = [one.mean.ravel() for one in estimates]
    blocks = [width * series.error_growth(e.base + e.mean) * series.USUAL_ERRORS for e in estimates]
    if len(estimates) > 1:
        means, blocks = [*means, np.zeros(3)], [*blocks, series.USUAL_TERNARY_ERRORS]
    return np.concatenate(means), block_diagonal(blocks)


def _offset(estimates: Sequence[sdk.GroupEstimate], kind: str) -> Array:
    blocks = [series.laboratory_errors(one.base + one.mean, kind) for one in estimates]
    return block_diagonal(blocks + [np.zeros((3, 3))] * (len(estimates) > 1))
