"""Areas from gamma_inf: of a paraffin in polar solvents, and of a polar group in paraffins."""

from collections.abc import Callable, Mapping, Sequence
from typing import Any, NamedTuple

import attrs
import numpy as np

from assoctherm import sdk
from assoctherm.sdk import Array
from assoctherm_unifac_isomers import dilution
from assoctherm_unifac_isomers.dilution import DiluteFitter, Terms
from assoctherm_unifac_isomers.paraffins import is_paraffin

_LEAST_RESIDUAL = 0.5  # Below it, errors of measurement swamp what ln gamma_inf says of an area.
_AREAS = (0.01, 10.0)


class _Estimate(NamedTuple):
    """What one solute in one solvent says of an area."""

    series: dilution.Series
    area: float
    errors: Callable[[float], Array]


@attrs.frozen(kw_only=True)
class ParaffinQ(DiluteFitter):
    """A paraffin's UNIFAC area q, from its gamma_inf in polar solvents.

    ln gamma_inf = combinatorial + q c(T), where c depends on the solvent alone (Eq 4).
    Each solvent gives a q by least squares, and the result is their mean. It serves as q_isomer.

    Options:
        model: Whose tables and combinatorial term to use.
        r_exponent: Use 1 - V + ln V, V = (r1/r2)^r_exponent, as the combinatorial term instead.
    """

    name = "paraffin-q"

    def fit(self, context: sdk.Context, data: Sequence[sdk.Dataset]) -> sdk.PureFit:
        return self.of(self.the_one(context), context, data)

    def of(
        self, paraffin: sdk.Component, context: sdk.Context, data: Sequence[sdk.Dataset]
    ) -> sdk.PureFit:
        """The fit of any one paraffin."""
        if not is_paraffin(paraffin):
            raise sdk.ScopeError(
                f"{self.name} is for paraffins, and {paraffin.name} is not known to be one."
            )
        terms = dilution.kept(
            context,
            self.terms(context, dilution.measured(context, data, solute=paraffin)),
            lambda one: one.residual().mean() > _LEAST_RESIDUAL,
            "the residual term is too small to tell q",
        )
        if not terms:
            raise sdk.DataError(
                f"The data have no gamma_inf of {paraffin.name} in a polar solvent "
                f"that {self.model} describes."
            )
        return _mean("q", [self._estimate(one) for one in terms], terms[0].group_sum(0, "Q"))

    @staticmethod
    def _estimate(terms: Terms) -> _Estimate:
        c = terms.residual() / terms.group_sum(0, "Q")
        residual = terms.series.ln_gamma - terms.combinatorial()
        return _Estimate(terms.series, float(c @ residual / (c @ c)), lambda q: q * c - residual)


@attrs.frozen(kw_only=True)
class PolarGroupQ(DiluteFitter):
    """A polar group's UNIFAC area Q, from the gamma_inf of its compounds in paraffins.

    Give one compound, or several that share the group (Eqs 3 and 5 to 7). Each solute in each
    paraffin gives a Q, and the result is their mean. It does not go with the published
    interaction tables, which were fitted with the published areas.

    Options:
        model: Whose tables and combinatorial term to use.
        r_exponent: Use 1 - V + ln V, V = (r1/r2)^r_exponent, as the combinatorial term instead.
        group: The subgroup, where the compounds share more than one that is not alkyl.
    """

    name = "polar-group-q"

    group: str | None = None

    def fit(self, context: sdk.Context, data: Sequence[sdk.Dataset]) -> sdk.PureFit:
        group = self._group(context.components)
        series = [
            one
            for solute in context.components
            for one in dilution.measured(context, data, solute=solute)
            if is_paraffin(one.solvent)
        ]
        found = [self._estimate(terms, group.name) for terms in self.terms(context, series)]
        unsolved = [one.series for one in found if np.isnan(one.area)]
        dilution.note_left_out(context, unsolved, "no area of the group reproduces them")
        if len(unsolved) == len(found):
            names = " or ".join(solute.name for solute in context.components)
            raise sdk.DataError(
                f"The data have no gamma_inf of {names} in a paraffin that an area of "
                f"{group.name} between {_AREAS[0]:g} and {_AREAS[1]:g} reproduces."
            )
        context.note(
            f"This Q of {group.name} cannot be used with the published interaction tables."
        )
        return _mean("Q", [one for one in found if not np.isnan(one.area)], group.Q)

    def _group(self, solutes: Sequence[sdk.Component]) -> sdk.Subgroup:
        shared = set.intersection(
            *({sdk.subgroup(self.model, g) for g in s.groups.get(self.model, ())} for s in solutes)
        )
        polar = sorted(group for group in shared if group.main != "CH2")
        chosen = polar if self.group is None else [sdk.subgroup(self.model, self.group)]
        if len(chosen) != 1 or chosen[0] not in polar:
            raise sdk.ScopeError(
                f"{self.name} fits one polar subgroup that all the compounds have. In {self.model} "
                f"they share {', '.join(group.name for group in polar) or 'none'}."
                + " Choose with the option group."
                * bool(polar)
            )
        return chosen[0]

    def _estimate(self, terms: Terms, group: str) -> _Estimate:
        from scipy.optimize import brentq

        residual = terms.series.ln_gamma - terms.combinatorial()
        names = [n for n in terms.subgroups(0) if sdk.subgroup(self.model, n).name == group]

        def errors(Q: float) -> Array:
            return np.asarray(terms.residual(dict.fromkeys(names, Q)) - residual)

        low, high = (errors(Q).mean() for Q in _AREAS)
        area = brentq(lambda Q: errors(Q).mean(), *_AREAS) if low * high < 0 else np.nan
        return _Estimate(terms.series, float(area), errors)


def _mean(name: str, estimates: Sequence[_Estimate], published: float) -> sdk.PureFit:
    areas = [one.area for one in estimates]
    mean = float(np.mean(areas))
    if mean <= 0:
        raise sdk.DataError(
            f"The data give {name} = {mean:.3g}, which is no area. "
            "Are the values gamma_inf, and not its logarithm or its inverse?"
        )
    table: list[Mapping[str, Any]] = [
        {"solute": s.solute.name, "solvent": s.solvent.name, "points": len(s.T), name: area}
        for s, area, _ in estimates
    ]
    spread = (
        f" The {len(areas)} values have a median of {np.median(areas):.3f} "
        f"and a standard deviation of {np.std(areas):.3f}."
    )
    return sdk.PureFit(
        parameters={name: mean},
        deviations=dilution.deviations(
            [one.errors(mean) for one in estimates], [one.errors(published) for one in estimates]
        ),
        table=table,
        notes=(f"The published {name} is {published:.3f}.{spread * (len(areas) > 1)}",),
    )
