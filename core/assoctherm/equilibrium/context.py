"""The core's side of `sdk.Context`."""

from collections.abc import Mapping, Sequence
from typing import Any

import attrs

from assoctherm import registry, sdk
from assoctherm.components import component


@attrs.frozen
class CoreContext:
    """Serves a plugin, and collects its notes."""

    components: tuple[sdk.Component, ...]
    notes: list[str] = attrs.field(factory=list)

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
        context = CoreContext(tuple(components), self.notes)
        return spec.build(spec.complete(context, parameters or {}))
