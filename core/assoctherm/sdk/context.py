"""What the core hands to a plugin when it builds or fits a model."""

from collections.abc import Mapping, Sequence
from typing import Any, Protocol

from assoctherm.sdk.arrays import Array
from assoctherm.sdk.component import Component
from assoctherm.sdk.eos import EquationOfState, Saturation
from assoctherm.sdk.model import Model
from assoctherm.sdk.structure import Structure


class Context(Protocol):
    """The components at hand, and the services of the core."""

    @property
    def components(self) -> tuple[Component, ...]:
        """The components, in the order of x."""

    def note(self, text: str) -> None:
        """Tell the user something, such as where an estimate came from."""

    def component(self, identifier: str | Structure) -> Component:
        """Any other component, by name, CAS number or structure."""

    def build(
        self,
        name: str,
        components: Sequence[Component],
        parameters: Mapping[str, Any] | None = None,
    ) -> Model:
        """Another installed model, by name, ready to evaluate."""

    def saturation(self, model: EquationOfState, T: Array) -> Saturation:
        """The saturation states, shape (m,), of a model that was built for one component.

        Above the model's critical point they are NaN, with no warning.
        """
