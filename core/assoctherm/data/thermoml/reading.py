"""From a ThermoML document to series, with a list of the blocks that were skipped."""

import collections
from collections.abc import Iterable

import attrs
import numpy as np

from assoctherm.data import plausibility
from assoctherm.data.choice import Choice
from assoctherm.data.series import Series
from assoctherm.data.thermoml.blocks import Part, parts_of
from assoctherm.data.thermoml.document import Block, Document, parse
from assoctherm.data.thermoml.joining import joined
from assoctherm.sdk import DataError, warn

_NEEDED = {
    "vle": ("T", "P", "x"),
    "he": ("T", "x", "HE"),
    "lle": ("T",),
    "gamma_inf": ("T", "gamma_inf"),
}
_OPTIONAL = {"vle": ("y",), "he": ("P",), "lle": ("P", "x", "x_II"), "gamma_inf": ("P", "x")}


def read_thermoml(text: str, choice: Choice) -> list[Series]:
    """The VLE, HE, gamma_inf and LLE of a document."""
    document = parse(text)
    orders: dict[frozenset[str], tuple[str, ...]] = {}
    parts = [
        part
        for block in document.blocks
        for part in parts_of(
            block, document, orders.setdefault(frozenset(block.compounds), block.compounds)
        )
    ]
    found, used = [], set()
    problems: dict[int, str] = {}
    for part in joined(parts):
        try:
            found.append(_series(part, document))
            used |= set(part.numbers)
        except DataError as error:
            problems[part.numbers[0]] = str(error)
    notes = [
        f"Skipped {line}."
        for line in _skipped(b for b in document.blocks if b.number not in used | problems.keys())
    ]
    notes += [
        f"Skipped {'part of ' * (number in used)}block {number}: {problem}"
        for number, problem in list(problems.items())[:50]
    ]
    if not found:
        raise DataError(
            " ".join(["It holds no VLE, HE, gamma_inf or LLE of a mixture.", *notes[:12]])
        )
    chosen = [part for series in choice.among(found) for part in series.parts()]
    return [_checked(series, choice).noting(*notes) for series in chosen]


def _series(part: Part, document: Document) -> Series:
    if lacking := [field for field in _NEEDED[part.kind] if field not in part.values]:
        raise DataError(f"it has no {' or '.join(lacking)} for {len(part)} points of {part.kind}.")
    values = {
        f: v for f, v in part.values.items() if f in _NEEDED[part.kind] + _OPTIONAL[part.kind]
    }
    if part.kind == "lle":
        for field in ("x", "x_II"):
            values.setdefault(field, np.full((len(part), len(part.keys)), np.nan))
    absent = {f: np.isnan(v).reshape(len(part), -1).any(axis=1) for f, v in values.items()}
    complete = ~np.any([absent[field] for field in _NEEDED[part.kind]], axis=0)
    if part.kind == "lle":
        complete &= ~(absent["x"] & absent["x_II"])
    if not complete.any():
        raise DataError(f"no point of its {part.kind} is complete in mole or mass fractions.")
    numbers = ", ".join(map(str, sorted(set(part.numbers))))
    series = Series(
        kind=part.kind,
        compounds=tuple(map(document.compound, part.keys)),
        values=values,
        uncertainty={field: u for field, u in part.uncertainty.items() if field in values},
        source=f"{document.citation} (ThermoML block {numbers})".strip(),
    ).take(complete)
    series.dataset("")  # One block with impossible numbers must not hide the others.
    left_out = f"{(~complete).sum()} incomplete points of block {numbers} were left out."
    return series if complete.all() else series.noting(left_out)


def _skipped(blocks: Iterable[Block]) -> list[str]:
    numbers = collections.defaultdict(list)
    for block in blocks:
        names = "; ".join(dict.fromkeys(q.name for q in block.quantities if q.is_property))
        what = {0: " of a reaction", 1: " of a pure compound"}.get(len(block.compounds), "")
        if "activity coefficient" in names.lower():
            what = ", not at infinite dilution"
        elif any(phase.startswith("Crystal") for phase in block.phases):
            what += " with a solid phase"
        numbers[f"{names or 'no property'}{what}"].append(block.number)
    return [
        f"block{'s' * (len(found) > 1)} {', '.join(map(str, found[:40]))}{', ...' * (len(found) > 40)}: {what}"
        for what, found in list(numbers.items())[:50]
    ]


def _checked(series: Series, choice: Choice) -> Series:
    """The standard fixes units and components, so a doubt is a warning and no option helps."""
    doubt = plausibility.doubt_about(series, {}, {}) if choice.options.check else None
    if doubt is None:
        return series
    message = doubt.message.partition(": give")[0].rstrip(".") + "."
    warn(message)
    return attrs.evolve(series, notes=(*series.notes, message))
