"""Whether data fix a mixture's temperature dependence, and a predicted one where they do not."""

from collections.abc import Sequence

import attrs
import numpy as np

from assoctherm import registry, sdk
from assoctherm.equilibrium import Mixture
from assoctherm.equilibrium.definition import define
from assoctherm.equilibrium.system import System
from assoctherm.fitting.measurements import Measurements, present
from assoctherm.fitting.splits import Pair, on_edge
from assoctherm.fitting.terms import Enthalpy, Rows
from assoctherm.sdk import Array

# K. A little under 20, since two isotherms are seldom exactly that far apart.
_SPAN = 19.5
_ROOM_TEMPERATURE = 298.15
_LOGITS = np.array([-2.2, -0.85, 0.0, 0.85, 2.2])
_SHARE, _FLOOR = 0.2, 100.0


@attrs.frozen(kw_only=True, eq=False)
class Borrowed(Enthalpy):
    """Predicted excess enthalpies, as weak data. They all err together."""

    source: str
    pairs: tuple[Pair, ...]
    weight: float
    """By how much the residuals exceed those in standard uncertainties."""

    def shared_errors(self, system: System) -> Array:
        """For each pair, an error of the prediction's size, and one of its skew."""
        shapes = [
            4 * self.weight * self.x[i] * self.x[j] * skew
            for i, j in self.pairs
            for skew in (1, self.x[i] - self.x[j])
        ]
        return np.transpose(shapes)

    def misfit(self, system: System) -> float:
        """The mean square of the deviations, in standard uncertainties."""
        r = self.residuals(system) / self.weight
        return float(np.mean(np.nan_to_num(r, nan=10.0) ** 2))


def pairs_with_temperature_dependence(measurements: Measurements) -> list[Pair]:
    """Those with excess enthalpies, or with like compositions measured 20 K or more apart."""
    return [pair for pair in measurements.pairs if _shows_dependence(measurements.data, pair)]


def borrow(
    measurements: Measurements, pairs: Sequence[Pair], lender: str | None, strength: float
) -> tuple[Borrowed | None, list[str]]:
    """The enthalpies of the pairs that a lender covers, and what to tell the user.

    `strength` is the sum of squares that the measurements would have at one default uncertainty.
    """
    T_low, T_high = measurements.T_range
    T = np.repeat([(T_low + T_high) / 2, min(_ROOM_TEMPERATURE, T_low)], len(_LOGITS))
    logits = np.tile(_LOGITS, 2)
    lent, notes = {}, []
    for pair in pairs:
        try:
            lent[pair] = _predicted([measurements.components[i] for i in pair], lender, T, logits)
        except sdk.ScopeError as error:
            if lender:
                raise
            notes.append(
                f"No temperature dependence could be borrowed for {measurements.name(pair)}, so "
                f"HE and other temperatures are uncertain. {error}"
            )
    if not lent:
        return None, notes
    source = " and ".join(dict.fromkeys(name for names, _ in lent.values() for name in names))
    HE = np.array([HE for _, HE in lent.values()])
    sigma = np.hypot(_SHARE * np.abs(HE).max(axis=1), _FLOOR).repeat(len(T))
    weight = float(np.sqrt(strength / HE.size))
    term = Borrowed(
        rows=Rows.made_up(HE.size, "borrowed"),
        T=np.tile(T, len(lent)),
        P=None,
        x=np.hstack([on_edge(len(measurements.components), pair, logits) for pair in lent]),
        HE=HE.ravel(),
        sigma=sigma / weight,
        source=source,
        pairs=tuple(lent),
        weight=weight,
    )
    return term, notes


def _predicted(
    components: Sequence[sdk.Component], lender: str | None, T: Array, logits: Array
) -> tuple[list[str], Array]:
    """The lenders that cover a pair, and the mean of their enthalpies."""
    found, reasons = {}, []
    for name in [lender] if lender else _lenders():
        try:
            definition = define(components, name, stored_mixtures=False)
            if definition.missing:
                raise definition.spec.missing_error(definition.missing, components)
            system = Mixture.from_definition(definition).system
            HE = sdk.R * T * system.he_rt(T, None, on_edge(2, (0, 1), logits))
        except Exception as error:  # A plugin's fault must not end a fit of another model.
            reasons.append(f"{name}: {error}")
            continue
        if np.isfinite(HE).all():
            found[name] = HE
    if not found:
        raise sdk.ScopeError(" ".join(reasons) or "No installed model predicts its enthalpy.")
    return list(found), np.mean(list(found.values()), axis=0)


def _lenders() -> list[str]:
    specs = registry.catalog().specs.values()
    lending = (s for s in specs if all(getattr(part, "lends_enthalpy", False) for part in s.parts))
    return sorted({spec.identity: spec.name for spec in lending}.values())


def _shows_dependence(sets: Sequence[sdk.Dataset], pair: Pair) -> bool:
    held = [one.select(both) for one in sets if (both := present(one)[:, pair].all(axis=1)).any()]
    liquids = [one.T for one in held if one.kind == "lle"]
    if any(one.kind == "he" for one in held) or (liquids and np.ptp(np.hstack(liquids)) >= _SPAN):
        return True
    if not held:
        return False
    T, x, ln_P = map(np.concatenate, zip(*map(_states, held), strict=True))
    # Along one isobar T follows from x, so it shows nothing of the temperature alone.
    twinned = sum(
        np.any(
            (np.abs(x - x[k]).max(axis=1) < 0.1)
            & (np.abs(T - T[k]) >= _SPAN)
            & ~(np.abs(ln_P - ln_P[k]) < 0.2)
        )
        for k in range(len(T))
    )
    return bool(twinned >= len(T) / 10)


def _states(data: sdk.Dataset) -> tuple[Array, Array, Array]:
    """T, the composition of a measured liquid, and ln P, which is NaN unless it is VLE."""
    x = data.x if data.x_II is None else np.where(np.isnan(data.x), data.x_II, data.x)
    P = data.P if data.kind == "vle" and data.P is not None else np.full(len(data), np.nan)
    return data.T, x, np.log(P)
