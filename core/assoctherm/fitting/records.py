"""A fit and its parts as plain records, and back. What is read back is checked for shape."""

from collections.abc import Mapping
from typing import Any, TypeAlias

import attrs
import numpy as np

from assoctherm import components, registry, sdk
from assoctherm.equilibrium import Mixture
from assoctherm.equilibrium.context import CoreContext
from assoctherm.equilibrium.definition import Definition
from assoctherm.fitting.deviations import Deviations, Residuals
from assoctherm.fitting.result import Fit, Outlier, Splits
from assoctherm.sdk import Array

Record: TypeAlias = Mapping[str, Any]

_MEASURED = ("T", "P", "x", "y", "x_II", "HE", "gamma_inf")


def fit_record(fit: Fit) -> Record:
    """All of a fit, with what people look for first at the top."""
    return {
        **_mixture_record(fit.mixture),
        "fit": {
            "variant": fit.variant,
            "entries": fit.entries,
            "chosen": fit.chosen,
            "covariance": fit.covariance,
            "degrees_of_freedom": fit.degrees_of_freedom,
            "deviations": attrs.asdict(fit.deviations),
            "outliers": [attrs.asdict(outlier) for outlier in fit.outliers],
            "splits": attrs.asdict(fit.splits),
            "borrowed": fit.borrowed,
            "score": fit.score,
            "notes": fit.notes,
            "warnings": fit.warnings,
        },
        "data": [_residuals_record(one) for one in fit.residuals],
    }


def fit_from(record: Record) -> Fit:
    """The fit that `fit_record` was given."""
    mixture, found = _mixture_from(record), record["fit"]
    entries = _entries(found["entries"], mixture)
    deviations, splits = found["deviations"], found["splits"]
    return Fit(
        mixture=mixture,
        variant=str(found["variant"]),
        entries=entries,
        chosen=_entries(found["chosen"], mixture),
        covariance=_array("covariance", found["covariance"], (len(entries), len(entries))),
        degrees_of_freedom=int(found["degrees_of_freedom"]),
        residuals=tuple(_residuals_from(one, mixture) for one in record["data"]),
        deviations=Deviations(**{**deviations, "notes": _texts(deviations["notes"])}),
        outliers=tuple(Outlier(**{**o, "score": float(o["score"])}) for o in found["outliers"]),
        splits=Splits(
            ranges=tuple(_range(span) for span in splits["ranges"]),
            searched=_range(splits["searched"]),
            in_data=bool(splits["in_data"]),
        ),
        borrowed=found["borrowed"],
        score=None if found["score"] is None else float(found["score"]),
        notes=_texts(found["notes"]),
        warnings=_texts(found["warnings"]),
    )


def _mixture_record(mixture: Mixture) -> Record:
    definition = mixture.definition
    vapor = definition.vapor
    return {
        "model": mixture.model,
        "parameters": mixture.parameters,
        "vapor": mixture.vapor,
        "vapor_parameters": vapor.public(definition.vapor_values) if vapor else {},
        "notes": mixture.notes,
        "components": [components.as_dict(component) for component in mixture.components],
        # Their numbers are in `parameters`; their ranges and cautions still apply.
        "parameter_sets": [
            attrs.asdict(s, filter=lambda f, _: f.name not in ("parameters", "vapor_pressures"))
            for s in definition.parameter_sets
        ],
    }


def _mixture_from(record: Record) -> Mixture:
    catalog = registry.catalog()
    context = CoreContext(tuple(components.from_dict(one) for one in record["components"]))
    spec = catalog.model(record["model"])
    vapor = None if spec.kind == "eos" else catalog.vapor(record["vapor"])
    definition = Definition(
        components=context.components,
        spec=spec,
        values=spec.complete(context, record["parameters"]),
        vapor=vapor,
        vapor_values=vapor.complete(context, record["vapor_parameters"]) if vapor else {},
        parameter_sets=tuple(_parameter_set_from(one) for one in record["parameter_sets"]),
        notes=_texts(record["notes"]),
    )
    return Mixture.from_definition(definition)


def _parameter_set_from(record: Record) -> sdk.ParameterSet:
    return attrs.evolve(
        sdk.ParameterSet(**record, parameters={}),
        components=_texts(record["components"]),
        names=_texts(record["names"]),
        T_range=record["T_range"] and _range(record["T_range"]),
    )


def _residuals_record(residuals: Residuals) -> Record:
    data = residuals.data
    return {
        "name": data.name,
        "source": data.source,
        "notes": data.notes,
        "kind": data.kind,
        "components": data.components,
        "cas": data.cas,
        "own_components": list(data.own_components),
        "measured": {f: getattr(data, f) for f in _MEASURED if getattr(data, f) is not None},
        "uncertainty": data.uncertainty,
        "calculated": residuals.calculated,
        "counted": residuals.counted,
        "ln_pressure_scale": residuals.ln_pressure_scale,
    }


def _residuals_from(record: Record, mixture: Mixture) -> Residuals:
    by_name = dict(zip(record["components"], mixture.components, strict=True))
    data = sdk.Dataset(
        components=record["components"],
        cas=record["cas"],
        kind=record["kind"],
        name=str(record["name"]),
        source=str(record["source"]),
        notes=_texts(record["notes"]),
        own_components={name: by_name[name] for name in record["own_components"]},
        uncertainty=record["uncertainty"],
        **record["measured"],
    )
    shapes = dict.fromkeys(("x", "y", "x_II"), data.x.shape)
    residuals = Residuals(
        data=data,
        calculated={
            field: _array(field, values, shapes.get(field, data.T.shape))
            for field, values in record["calculated"].items()
        },
        counted=_array("counted", record["counted"], data.T.shape) == 1,
        ln_pressure_scale=_array("ln_pressure_scale", record["ln_pressure_scale"], data.x.shape),
    )
    residuals.differences()  # Raises now if a calculated field is missing.
    return residuals


def _entries(listed: Any, mixture: Mixture) -> tuple[sdk.Entry, ...]:
    entries = tuple(sdk.Entry(name, tuple(at)) for name, at in listed)
    for entry in entries:
        float(np.asarray(mixture.definition.values[entry.name])[entry.at])
    return entries


def _array(name: str, values: Any, shape: tuple[int, ...]) -> Array:
    array = np.array(values, float)
    if array.shape != shape and not (array.size == 0 and 0 in shape):
        raise ValueError(f"{name} has shape {array.shape}, not {shape}")
    return array.reshape(shape)


def _range(span: Any) -> tuple[float, float]:
    low, high = span
    return float(low), float(high)


def _texts(listed: Any) -> tuple[str, ...]:
    if not isinstance(listed, list) or not all(isinstance(text, str) for text in listed):
        raise ValueError(f"{listed!r:.60} is not a list of texts")
    return tuple(listed)
