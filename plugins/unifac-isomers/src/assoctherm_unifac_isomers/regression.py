"""The straight line of paraffins' areas against Tc/Pc."""

from collections.abc import Sequence

import attrs
import numpy as np

from assoctherm import sdk
from assoctherm_unifac_isomers.areas import ParaffinQ
from assoctherm_unifac_isomers.dilution import DiluteFitter
from assoctherm_unifac_isomers.paraffins import critical_ratio, is_paraffin


@attrs.frozen(kw_only=True)
class QRegression(DiluteFitter):
    """a and b of q = a + b Tc/Pc, over several paraffins.

    Each paraffin's q is what paraffin-q finds from the data (Eq 8). Tc/Pc is in K/atm.

    Options:
        model: Whose tables and combinatorial term to use.
        r_exponent: Use 1 - V + ln V, V = (r1/r2)^r_exponent, as the combinatorial term instead.
        q: The areas themselves, one for each paraffin, in place of data.
        through_origin: Hold a at zero, as the models' correction does.
    """

    name = "q-regression"

    q: tuple[float, ...] = attrs.field(
        default=(), validator=attrs.validators.deep_iterable(attrs.validators.gt(0))
    )
    through_origin: bool = False

    def fit(self, context: sdk.Context, data: Sequence[sdk.Dataset]) -> sdk.PureFit:
        components = context.components
        if others := [c.name for c in components if not is_paraffin(c)]:
            raise sdk.ScopeError(f"{self.name} is for paraffins, not for {' or '.join(others)}.")
        ratios = np.array([critical_ratio(c) for c in components])
        if len(set(ratios)) < 2 and not self.through_origin:
            raise sdk.InputError(f"{self.name} needs at least two paraffins to draw a line.")
        q = np.array(self._areas(context, data))
        if self.through_origin:
            a, b = 0.0, ratios @ q / (ratios @ ratios)
        else:
            b, a = np.polyfit(ratios, q, 1)
        line = a + b * ratios
        return sdk.PureFit(
            parameters={"a": float(a), "b": float(b)},
            units={"b": "atm/K"},
            deviations={"q": float(np.abs(line - q).mean())},
            table=[
                {"paraffin": c.name, "Tc/Pc": ratio, "q": own, "line": fitted}
                for c, ratio, own, fitted in zip(
                    components, ratios.tolist(), q.tolist(), line.tolist(), strict=True
                )
            ],
        )

    def _areas(self, context: sdk.Context, data: Sequence[sdk.Dataset]) -> Sequence[float]:
        if self.q:
            if data or len(self.q) != len(context.components):
                raise sdk.InputError(
                    f"The option q takes the place of data, and needs {len(context.components)} "
                    "values: one for each paraffin."
                )
            return self.q
        fitter = ParaffinQ(model=self.model, r_exponent=self.r_exponent)
        fits = [fitter.of(paraffin, context, data) for paraffin in context.components]
        if len({frozenset(row["solvent"] for row in fit.table) for fit in fits}) > 1:
            context.note("The paraffins were measured in different solvents, which scatters q.")
        return [fit.parameters["q"] for fit in fits]
