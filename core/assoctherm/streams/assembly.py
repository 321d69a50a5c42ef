"""A stream, pair by pair: the user's data or fits, then the databank, then prediction."""

from collections.abc import Sequence
from typing import Any

import attrs
import numpy as np

from assoctherm import registry, sdk
from assoctherm.equilibrium import Mixture
from assoctherm.equilibrium.definition.context import CoreContext
from assoctherm.equilibrium.definition.gases import DEFAULT_MODEL, with_gases
from assoctherm.fitting import Deviations, Fit, Pair, residuals
from assoctherm.sdk import series
from assoctherm.sdk.models.assembled import rough_warning
from assoctherm.streams import records, simulators
from assoctherm.streams.copying import copied, pair_mixture
from assoctherm.streams.inputs import Inputs
from assoctherm.streams.learning import learned
from assoctherm.streams.residuals import Liquid


def assemble(
    components: Sequence[str | sdk.Component],
    data: Any = None,
    *,
    model: str | None = None,
    vapor: str | None = None,
    T_range: tuple[float, float] | None = None,
) -> Fit:
    """The best description of a stream, with each pair's origin and error in `pairs`.

    A pair comes from your data or fit, else from the databank, else from prediction.

    Args:
        components: Names, CAS numbers or `Component` objects, in the order of x.
        data: Any of: data sets, fits, mixtures with your own parameters, and paths of data files
            or of saved fits. A pair takes any number of data sets, or one fit.
        model: `"nrtl"`, `"uniquac"` or `"wilson"`, to get a model that simulators have. Left
            out, the result is the most accurate description installed.
        vapor: The vapour model. By default it is chosen from the components.
        T_range: K. Where `model` is to hold; by default from room temperature to boiling.
    """
    name = simulators.checked(model, T_range, DEFAULT_MODEL)
    inputs = Inputs.of(components, data)
    context = CoreContext(inputs.components)
    with np.errstate(all="ignore"):
        context = attrs.evolve(context, vapor=_vapor_of(inputs, context, vapor))
        described, warnings = _described(inputs, context)
        mixture = Mixture(
            inputs.components,
            parameters={"terms": described.as_terms(inputs.components)},
            vapor=context.vapor,
            gases=[],
        )
        binaries = {at: pair_mixture(mixture, at) for at in described.pairs}
        pairs = tuple(
            records.given_record(binaries[at], inputs.given[at])
            if at in inputs.given
            else records.record(binaries[at], one)
            for at, one in described.pairs.items()
        )
        if name != DEFAULT_MODEL:
            mixture, pairs = simulators.refitted(mixture, pairs, name, T_range, context)
        if rough := [inputs.name(at) for at, one in described.pairs.items() if one.rough]:
            warnings.append(rough_warning(rough))
        return _as_fit(inputs, mixture, pairs, context.notes, warnings)


def liquid_of(components: Sequence[sdk.Component], vapor: str | None = None) -> Liquid:
    """These components with the base model alone."""
    terms = sdk.Descriptions.blank(len(components)).as_terms(components)
    system: Any = Mixture(components, parameters={"terms": terms}, vapor=vapor, gases=[]).system
    return Liquid(tuple(components), system.model.base_ln_gamma, system.gas)


def _described(inputs: Inputs, context: CoreContext) -> tuple[sdk.Descriptions, list[str]]:
    (model,) = registry.catalog().model(DEFAULT_MODEL).parts
    if not issubclass(model, sdk.AssembledModel):
        raise sdk.PluginError(
            f"A plugin or script has replaced {DEFAULT_MODEL}, which assemble needs."
        )

    def liquid(at: Sequence[int]) -> Liquid:
        return liquid_of([inputs.components[i] for i in at], context.vapor)

    described, warnings = learned(inputs, model.describe(context), liquid)
    pairs = dict(described.pairs)
    for at, given in inputs.given.items():
        correction, doubts = copied(liquid(at), given)
        warnings += doubts
        pairs[at] = sdk.PairDescription(
            correction=correction,
            covariance=series.USUAL_ERRORS,
            origin="yours",
            sources=(),
            T_range=given.record.T_range if given.record else None,
        )
    return sdk.Descriptions.ordered(pairs, described.triples), warnings


def _vapor_of(inputs: Inputs, context: CoreContext, asked: str | None) -> str | None:
    """The vapour asked for; or that of the user's fits, if they are all the pairs and agree."""
    mixtures = [given.mixture for given in inputs.given.values()]
    n, theirs = len(inputs.components), {mixture.vapor for mixture in mixtures}
    if asked is None and len(mixtures) == n * (n - 1) // 2 and len(theirs) == 1:
        asked = theirs.pop()
    for at, given in inputs.given.items():
        usual = liquid_of([inputs.components[i] for i in at], asked).gas
        if usual.name != given.mixture.vapor:
            context.note(
                f"Your fit of {inputs.name(at)} had another vapour model than {usual.name}. The "
                "stream has its activity coefficients, but not quite its pressures."
            )
    return asked


def _as_fit(
    inputs: Inputs, mixture: Mixture, pairs: tuple[Pair, ...], notes: list[str], warnings: list[str]
) -> Fit:
    T = [T for pair in pairs if pair.origin == "yours" for T in pair.T_range or ()]
    T_range = (min(T), max(T)) if T else records.usual_range(list(mixture.components))
    splits = records.splits_of(mixture, T_range)
    if inputs.all_components != inputs.components:
        mixture = Mixture.from_definition(with_gases(mixture.definition, inputs.all_components))
    found = residuals(mixture, inputs.sets) if inputs.sets else ()
    return Fit(
        mixture=mixture,
        pairs=pairs,
        residuals=found,
        deviations=Deviations.of(found, []),
        splits=splits,
        notes=(*(note for one in inputs.sets for note in one.notes), *notes),
        warnings=tuple(warnings),
    )
