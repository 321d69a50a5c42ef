"""Join the blocks that report different quantities of the same points."""

import collections
from collections.abc import Iterator, Sequence

import attrs
import numpy as np

from assoctherm.data.series import completed, is_absent
from assoctherm.data.thermoml.blocks import Part
from assoctherm.sdk import Array

_NEIGHBOURS = 20


def joined(parts: Sequence[Part]) -> list[Part]:
    """The parts, each merged into the nearest one of its mixture that shares its points."""
    mixtures: dict[tuple[str, tuple[str, ...]], list[Part]] = {}
    # Those that can stand alone come first, for the others to join.
    for part in sorted(
        parts, key=lambda part: not {"T", "P", "x"} <= part.values.keys() and part.kind == "vle"
    ):
        earlier = mixtures.setdefault((part.kind, part.keys), [])
        near = (
            sorted(range(len(earlier)), key=lambda i: abs(earlier[i].numbers[0] - part.numbers[0]))[
                :_NEIGHBOURS
            ]
            if part.kind in ("vle", "lle")
            else []
        )
        rest: Part | None = part
        for i in near:
            if rest is not None:
                earlier[i], rest = _merge(earlier[i], rest)
        if rest is not None:
            earlier.append(rest)
    whole = (_with_vapor(part) for found in mixtures.values() for part in found)
    return sorted(whole, key=lambda part: part.numbers[0])


def _merge(base: Part, other: Part) -> tuple[Part, Part | None]:
    """`base` with what `other` adds to its points, and the points of `other` that are left."""
    shared = sorted(base.values.keys() & other.values.keys() - _gaps(base) - _gaps(other))
    shared = [f for f in shared if f in other.given or f in base.given or f in ("T", "P")]
    added = [field for field in other.values if field not in shared]
    enough = len(shared) >= 2 or (base.kind == "lle" and "T" in shared)
    if not added or not enough:
        return base, other
    waiting: dict[bytes, collections.deque[int]] = {}
    open_points = np.all([_is_absent(base, field) for field in added], axis=0)
    for i, key in enumerate(_keys(base, shared)):
        if open_points[i]:
            waiting.setdefault(key, collections.deque()).append(i)
    pairs = [
        (waiting[key].popleft(), j)
        for j, key in enumerate(_keys(other, shared))
        if waiting.get(key)
    ]
    if not pairs:
        return base, other
    into, taken = np.array(pairs).T
    values, uncertainty = dict(base.values), dict(base.uncertainty)
    for target, source in ((values, other.values), (uncertainty, other.uncertainty)):
        for field in source.keys() & added:
            empty = np.full((len(base), *source[field].shape[1:]), np.nan)
            target[field] = target.get(field, empty).copy()
            target[field][into] = source[field][taken]
    merged = attrs.evolve(
        base, numbers=(*base.numbers, *other.numbers), values=values, uncertainty=uncertainty
    )
    left = np.setdiff1d(np.arange(len(other)), taken)
    rest = attrs.evolve(
        other,
        values={field: column[left] for field, column in other.values.items()},
        uncertainty={field: u[left] for field, u in other.uncertainty.items()},
    )
    return merged, rest if len(left) else None


def _is_absent(part: Part, field: str) -> Array:
    if field not in part.values:
        return np.ones(len(part), bool)
    return is_absent(part.values[field])


def _gaps(part: Part) -> set[str]:
    """The fields that an earlier join has filled only in part."""
    return {f for f in part.values if f not in part.given and _is_absent(part, f).any()}


def _keys(part: Part, fields: Sequence[str]) -> Iterator[bytes]:
    # Rounding makes 1 - x of one block equal to x of the other.
    table = np.column_stack([part.values[field] for field in fields]).round(9) + 0.0
    return (row.tobytes() for row in table)


def _with_vapor(part: Part) -> Part:
    """P and y from partial pressures."""
    n = len(part.keys)
    partial = {i: part.values[f"p{i}"] for i in range(n) if f"p{i}" in part.values}
    values = {field: column for field, column in part.values.items() if field[0] != "p"}
    if len(partial) == n:
        values.setdefault("P", np.sum(list(partial.values()), axis=0))
    if len(partial) >= n - 1 and "P" in values:
        total = np.sum(list(partial.values()), axis=0) if len(partial) == n else values["P"]
        values.setdefault("y", completed({i: p / total for i, p in partial.items()}, n))
    return attrs.evolve(part, values=values or part.values)
