"""What all kinds of model share: declared parameters, a scope, and the core's services."""

from collections.abc import Iterable, Mapping, Sequence
from typing import Any, ClassVar, Protocol, TypeVar, dataclass_transform

import attrs

from assoctherm.sdk.base.arrays import Array
from assoctherm.sdk.components.component import Component
from assoctherm.sdk.components.saturation import Saturation
from assoctherm.sdk.models.parameter import Entry, Parameter
from assoctherm.sdk.molecules.structure import Structure

_Class = TypeVar("_Class", bound=type)


@dataclass_transform(kw_only_default=True, frozen_default=True, eq_default=False)
def model(cls: _Class) -> _Class:
    """Make a frozen attrs class that can hold arrays and cached properties."""
    return attrs.frozen(cls, kw_only=True, eq=False, slots=False)


@attrs.frozen
class Variant:
    """A way of fitting a model that `compare` also tries, such as a special case of the paper."""

    label: str
    free: tuple[str, ...] = ()
    """Parameters to adjust, besides those declared as fitted."""
    fixed: Mapping[str, Any] = attrs.field(factory=dict)
    """Parameters to fix, and their values."""


class Context(Protocol):
    """The components at hand, and the services of the core."""

    @property
    def components(self) -> tuple[Component, ...]:
        """The components, in the order of x."""

    @property
    def pair_sources(self) -> Sequence[Any]:
        """The installed `PairSource`s."""

    @property
    def real_vapor(self) -> bool:
        """Whether the user chose a vapour that corrects for pressure, as the virial one does."""

    def note(self, text: str) -> None:
        """Tell the user something, such as where an estimate came from."""

    def component(self, identifier: str | Structure) -> Component:
        """Any other component, by name, CAS number or structure."""

    def build(
        self,
        name: str,
        components: Sequence[Component],
        parameters: Mapping[str, Any] | None = None,
    ) -> "Model":
        """Another installed model, by name, ready to evaluate."""

    def saturation(self, model: "Model", T: Array) -> Saturation:
        """The saturation states, shape (m,), of an equation of state built for one component.

        Above the model's critical point they are NaN, with no warning.
        """


class Model:
    """Base of every model. The first line of a subclass's docstring describes it to users."""

    name: ClassVar[str]
    source: ClassVar[str] = ""
    """Where the equations are published."""
    scope: ClassVar[str] = "Any number of components."
    """The mixtures that it describes, in a sentence."""
    fits_temperature_terms: ClassVar[bool] = False
    """Whether a plain fit adjusts the temperature terms too, if the data determine them."""
    compared: ClassVar[bool] = True
    """Whether `compare` tries it unasked."""
    replaceable: ClassVar[bool] = False
    """Whether another model may take its name, which users' own may have had before it."""
    other_forms: ClassVar[Mapping[str, Parameter]] = {}
    """Further names that users may give values by, such as a textbook's. They are not saved."""
    real_only: ClassVar[bool] = False
    """Whether it takes only real T, v and x. Its derivatives are then finite differences."""
    precision: ClassVar[float] = 1e-15
    """The rounding error of its results: 1e-7 in float32. The solvers' tolerances follow it."""

    @classmethod
    def standard_form(cls, context: Context, given: Mapping[str, Any]) -> Mapping[str, Any]:
        """The user's values, with any of `other_forms` turned into declared parameters."""
        return given

    @classmethod
    def check_scope(cls, context: Context, given: Mapping[str, Any]) -> None:
        """Raise `ScopeError`, with the reason, if the model cannot describe the components."""

    @classmethod
    def defaults(cls, context: Context, given: Mapping[str, Any]) -> Mapping[str, Any]:
        """Values that follow from the components, by public name.

        `given` holds what the user and the stored sets supplied, as nested lists in which an
        entry may be `MISSING`. Those values win, so there is no need to work them out. An entry
        returned as `MISSING` stays so. Tell the user of an estimate with `context.note`.
        """
        return {}

    @classmethod
    def variants(cls, context: Context) -> Sequence[Variant]:
        """Further ways of fitting, for `compare`."""
        return ()

    @classmethod
    def fixed_entries(cls, values: Mapping[str, Any]) -> Iterable[Entry]:
        """Entries of fitted parameters that a fit leaves as they are, unless freed by name."""
        return cls.held(values)

    @classmethod
    def held(cls, values: Mapping[str, Any]) -> Iterable[Entry]:
        """Another name under which a model may define `fixed_entries`."""
        return ()

    def cautions(self, T: Array, x: Array) -> Iterable[str]:
        """Warnings for a user who asks about these states."""
        return ()
