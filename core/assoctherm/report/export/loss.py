"""What a refitted model loses against the one that it stands in for."""

import itertools
import warnings
from collections.abc import Iterator, Sequence
from typing import Any

import attrs
import numpy as np

from assoctherm import fitting, sdk
from assoctherm.equilibrium import Mixture
from assoctherm.sdk import Array

_LARGE = {"bubble pressure": 5.0, "y": 0.03}
_WITH_UNIT = {
    "P_percent": "P/%",
    "T": "T/K",
    "HE": "HE/(J/mol)",
    "gamma_inf_percent": "gamma_inf/%",
}


@attrs.frozen(kw_only=True)
class Loss:
    """Two models side by side, over a range of T and every composition."""

    differences: tuple[dict[str, Any], ...]
    """A row for each quantity: the mean and the largest absolute difference."""
    features: tuple[dict[str, Any], ...]
    """A row for each figure that both give: `original` and `refit`."""
    warnings: tuple[str, ...]


def loss_of(
    source: Mixture, refit: Mixture, T_range: tuple[float, float], data: Sequence[sdk.Dataset]
) -> Loss:
    """Compare them, on other points than those of the refit."""
    with warnings.catch_warnings():
        warnings.simplefilter("ignore", sdk.AssocthermWarning)
        differences = tuple(_differences(source, refit, T_range))
        both = [dict(_features(mixture, T_range, data)) for mixture in (source, refit)]
    features = tuple(
        {"quantity": name, "original": both[0].get(name), "refit": both[1].get(name)}
        for name in both[0] | both[1]
    )
    cautions = [
        f"{refit.model} misses the {row['quantity']} of {source.model} by up to "
        f"{row['largest']:.2g} {row['unit']}".rstrip()
        + ". Try another model, or a narrower range."
        for row in differences
        if row["largest"] > _LARGE.get(row["quantity"], np.inf)
    ]
    original, refitted = (features["two liquids"] for features in both)
    if "no" in (original, refitted) and original != refitted:
        splits, does_not = (source, refit) if refitted == "no" else (refit, source)
        cautions.append(f"{splits.model} has two liquids in this range, and {does_not.model} one.")
    return Loss(differences=differences, features=features, warnings=tuple(cautions))


def _differences(
    source: Mixture, refit: Mixture, T_range: tuple[float, float]
) -> Iterator[dict[str, Any]]:
    T, x = np.linspace(*T_range, 8)[:, None], _compositions(len(source.components))
    found: list[tuple[str, str, Array]] = []
    try:
        first, second = (m.bubble_pressure(T, x, stability=False) for m in (source, refit))
        found += [("bubble pressure", "%", 100 * (second.P / first.P - 1))]
        found += [("y", "", second.y - first.y)]
    except sdk.AssocthermError:
        pass  # With no vapour pressures, the liquids alone are compared.
    found += [
        ("ln gamma", "", refit.ln_gamma(T, x) - source.ln_gamma(T, x)),
        ("HE", "J/mol", refit.excess_enthalpy(T, x) - source.excess_enthalpy(T, x)),
    ]
    for quantity, unit, difference in found:
        sizes = np.abs(difference[np.isfinite(difference)])
        if sizes.size:
            mean, largest = float(sizes.mean()), float(sizes.max())
            yield {"quantity": quantity, "mean": mean, "largest": largest, "unit": unit}


def _compositions(n: int) -> Array:
    """Every binary from 0.01 to 0.99, and for more components some points inside."""
    steps = np.linspace(0.01, 0.99, 50)[:, None]
    pure = np.eye(n)
    edges = [
        steps * pure[i] + (1 - steps) * pure[j] for i, j in itertools.combinations(range(n), 2)
    ]
    return np.vstack([*edges, np.random.default_rng(0).dirichlet(np.ones(n), 100 * (n > 2))])


def _features(
    mixture: Mixture, T_range: tuple[float, float], data: Sequence[sdk.Dataset]
) -> Iterator[tuple[str, Any]]:
    T, names = sum(T_range) / 2, [component.name for component in mixture.components]
    spans = (f"{low:.0f} to {high:.0f} K" for low, high in mixture.split_ranges(*T_range))
    yield "two liquids", ", ".join(spans) or "no"
    dilute = np.exp(mixture.ln_gamma(T, np.eye(len(names))))
    for solute, solvent in itertools.permutations(range(len(names)), 2):
        name = f"gamma_inf of {names[solute]} in {names[solvent]} at {T:.5g} K"
        yield name, float(dilute[solvent, solute])
    try:
        if len(names) == 2:
            found = [float(azeotrope.x[0]) for azeotrope in mixture.azeotropes(T=T)]
            yield f"azeotrope's x1 at {T:.5g} K", ", ".join(f"{x:.4f}" for x in found) or "none"
        deviations = fitting.evaluate(mixture, data).as_dict() if data else {}
    except sdk.AssocthermError:
        return  # The row is left empty where a model has no solution.
    for name, value in deviations.items():
        if value is not None:
            yield f"mean deviation from the data: {_WITH_UNIT.get(name, name)}", value
