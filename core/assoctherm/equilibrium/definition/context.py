"""The core's side of `sdk.Context`."""

from collections.abc import Mapping, Sequence
from typing import Any

import attrs
import numpy as np

from assoctherm import registry, sdk
from assoctherm.components import component
from assoctherm.equilibrium.eos.pure import PureFluids


@attrs.frozen
class CoreContext:
    """Serves a plugin, and collects its notes."""

    components: tuple[sdk.Component, ...]
    notes: list[str] = attrs.field(factory=list)
    vapor: str | None = None
    """The vapour model that was asked for."""

    @property
    def pair_sources(self) -> Sequence[sdk.PairSource]:
        return registry.catalog().pair_sources

    @property
    def real_vapor(self) -> bool:
        if self.vapor is None:
            return False
        gas = registry.catalog().vapor(self.vapor).parts[0]
        return issubclass(gas, sdk.VaporModel) and not gas.has_closed_form()

    def note(self, text: str) -> None:
        if text not in self.notes:
            self.notes.append(text)

    def component(self, identifier: str | sdk.Structure) -> sdk.Component:
        return component(identifier)

    def build(
        self,
        name: str,
        components: Sequence[sdk.Component],
        parameters: Mapping[str, Any] | None = None,
    ) -> sdk.Model:
        spec = registry.catalog().model(name)
        context = attrs.evolve(self, components=tuple(components))
        return spec.build(spec.complete(context, parameters or {}))

    def saturation(self, model: sdk.Model, T: sdk.Array) -> sdk.Saturation:
        if not isinstance(model, sdk.EquationOfState):
            raise sdk.PluginError(f"{type(model).__name__} is no equation of state.")
        with np.errstate(all="ignore"):
            found = PureFluids(model, 1).saturation(np.asarray(T, float))
        return sdk.Saturation(**{name: rows[0] for name, rows in attrs.asdict(found).items()})
