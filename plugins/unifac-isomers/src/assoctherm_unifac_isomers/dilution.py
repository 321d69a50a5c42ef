"""Measurements at infinite dilution, and UNIFAC's two terms there (the paper's Eqs 1 to 7)."""

import copy
from collections.abc import Callable, Iterator, Mapping, Sequence
from typing import Any, Literal, NamedTuple

import attrs
import numpy as np

from assoctherm import sdk
from assoctherm.sdk import Array
from assoctherm_unifac_isomers.paraffins import SOURCE

_MOST_NAMED = 5


class Series(NamedTuple):
    """One solute in one solvent."""

    solute: sdk.Component
    solvent: sdk.Component
    T: Array
    ln_gamma: Array


@attrs.frozen(kw_only=True)
class DiluteFitter(sdk.PureFitter):
    """A fit of one of UNIFAC's structural parameters to gamma_inf."""

    source = SOURCE

    model: Literal["unifac-lyngby", "unifac"] = "unifac-lyngby"
    r_exponent: float | None = attrs.field(
        default=None, validator=attrs.validators.optional(attrs.validators.gt(0))
    )

    def terms(self, context: sdk.Context, series: Sequence[Series]) -> Iterator["Terms"]:
        """UNIFAC for each series that it can describe. A note names the others."""
        refused = []
        for one in series:
            try:
                built = context.build(self.model, [one.solute, one.solvent])
            except sdk.ScopeError:
                refused.append(one)
                continue
            yield Terms(one, built, self.r_exponent)
        note_left_out(context, refused, f"{self.model} lacks their groups or parameters")

    def the_one(self, context: sdk.Context) -> sdk.Component:
        """The component to fit."""
        if len(context.components) != 1:
            raise sdk.InputError(f"{self.name} fits one component at a time.")
        return context.components[0]


@attrs.frozen
class Terms:
    """The solute's ln gamma_inf in a series, as a function of structural parameters."""

    series: Series
    _unifac: Any
    _r_exponent: float | None

    def subgroups(self, component: int) -> dict[str, Mapping[str, Any]]:
        """The `main` group, `R`, `Q` and `count` of the solute's (0) or solvent's subgroups."""
        return {
            name: {**self._unifac.table["subgroups"][name], "count": count}
            for name, count in self._unifac.groups[component].items()
        }

    def group_sum(self, component: int, size: Literal["R", "Q"]) -> float:
        """r or q of the solute (0) or the solvent."""
        return float(sum(g["count"] * g[size] for g in self.subgroups(component).values()))

    def combinatorial(self, r_solvent: float | None = None) -> float:
        """The model's own term, or with an exponent p, 1 - V + ln V where V = (r1/r2)^p."""
        r = np.array([self.group_sum(0, "R"), r_solvent or self.group_sum(1, "R")])
        if self._r_exponent is None:
            return float(self._athermal(attrs.evolve(self._unifac, r_combinatorial=r)))
        V = (r[0] / r[1]) ** self._r_exponent
        return float(1 - V + np.log(V))

    def residual(self, Q: Mapping[str, float] | None = None) -> Array:
        """At each temperature. `Q` replaces the areas of subgroups."""
        table = copy.deepcopy(self._unifac.table)
        for name, area in (Q or {}).items():
            table["subgroups"][name]["Q"] = area
        unifac = attrs.evolve(self._unifac, table=table)
        return _dilute(unifac, self.series.T) - self._athermal(unifac)

    def _athermal(self, unifac: Any) -> float:
        none = {main: dict.fromkeys(row, 0.0) for main, row in unifac.table["interactions"].items()}
        return float(_dilute(attrs.evolve(unifac, interactions=none), self.series.T[:1])[0])


def measured(
    context: sdk.Context,
    data: Sequence[sdk.Dataset],
    *,
    solute: sdk.Component | None = None,
    solvent: sdk.Component | None = None,
) -> list[Series]:
    """The binary series of gamma_inf with this solute, or with this solvent."""
    sets = [one for one in data if one.kind == "gamma_inf" and len(one.components) == 2]
    if not sets:
        raise sdk.DataError(
            "This fit needs activity coefficients at infinite dilution: binary gamma_inf data."
        )
    known = {c.key: c for c in (*context.components, solute, solvent) if c is not None}

    def component(identifier: str | sdk.Component) -> sdk.Component:
        found = context.component(identifier) if isinstance(identifier, str) else identifier
        return known.get(found.key, found)

    def is_wanted(one: sdk.Dataset, i: int, wanted: sdk.Component | None) -> bool:
        if wanted is None or one.components[i] == wanted.name:
            return True
        return (one.cas[i] or component(one.identifiers[i]).key) == wanted.key

    points: dict[tuple[sdk.Component, sdk.Component], list[Array]] = {}
    for one in sets:
        for i in (0, 1):
            rows = one.x[:, i] == 0
            if rows.any() and is_wanted(one, i, solute) and is_wanted(one, 1 - i, solvent):
                pair = (
                    solute or component(one.identifiers[i]),
                    solvent or component(one.identifiers[1 - i]),
                )
                values = np.array([one.T, np.log(np.asarray(one.gamma_inf))])
                points.setdefault(pair, []).append(values[:, rows])
    return [Series(*pair, *np.hstack(found)) for pair, found in points.items()]


def kept(
    context: sdk.Context, terms: Iterator[Terms], test: Callable[[Terms], bool], otherwise: str
) -> list[Terms]:
    """Those that pass the test. A note names the others, and gives the reason."""
    results = [(one, test(one)) for one in terms]
    note_left_out(context, [one.series for one, passed in results if not passed], otherwise)
    return [one for one, passed in results if passed]


def note_left_out(context: sdk.Context, series: Sequence[Series], reason: str) -> None:
    """Tell the user which measurements were not used."""
    if series:
        names = [f"{one.solute.name} in {one.solvent.name}" for one in series[:_MOST_NAMED]]
        more = f"; and {len(series) - _MOST_NAMED} more" * (len(series) > _MOST_NAMED)
        context.note(f"Left out, since {reason}: {'; '.join(names)}{more}.")


def deviations(fitted: Sequence[Array], group_sums: Sequence[Array]) -> dict[str, float]:
    """The mean absolute errors in ln gamma_inf, with the fitted value and with the published."""
    return {
        "ln_gamma_inf": float(np.abs(np.hstack(fitted)).mean()),
        "ln_gamma_inf_unfitted": float(np.abs(np.hstack(group_sums)).mean()),
    }


def _dilute(unifac: sdk.ActivityModel, T: Array) -> Array:
    return np.asarray(unifac.ln_gamma(T, np.outer([0.0, 1.0], np.ones_like(T)))[0])
