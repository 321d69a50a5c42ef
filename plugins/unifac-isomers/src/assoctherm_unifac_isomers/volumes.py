"""The volume of a branched paraffin, from solutes in it and in its normal paraffin."""

from collections.abc import Sequence
from typing import NamedTuple

import attrs
import numpy as np

from assoctherm import sdk
from assoctherm.sdk import Array
from assoctherm_unifac_isomers import dilution, paraffins
from assoctherm_unifac_isomers.dilution import DiluteFitter, Series, Terms

_SAME_T = 0.1  # K
_RATIOS = (1 / 3, 3.0)
_LEAST_CHANGE = 0.01  # In ln gamma_inf, for a tenth more volume.


class _Differences(NamedTuple):
    """ln gamma_inf of one solute in the isomer, less that in the normal paraffin."""

    terms: Terms
    r_normal: float
    in_normal: float
    """The combinatorial term in the normal paraffin."""

    def errors(self, ratio: float) -> Array:
        calculated = self.terms.combinatorial(ratio * self.r_normal) - self.in_normal
        return np.asarray(calculated - self.terms.series.ln_gamma)


@attrs.frozen(kw_only=True)
class IsomerR(DiluteFitter):
    """A branched paraffin's UNIFAC volume r, from gamma_inf in it and in its normal paraffin.

    A solute has the same residual term in both, so the difference in its ln gamma_inf at one
    temperature is combinatorial, and gives r_iso/r_n (Eq 3). The result is by least squares.

    Options:
        model: Whose tables and combinatorial term to use.
        r_exponent: Use 1 - V + ln V, V = (r1/r2)^r_exponent, as the combinatorial term instead.
    """

    name = "isomer-r"

    def fit(self, context: sdk.Context, data: Sequence[sdk.Dataset]) -> sdk.PureFit:
        isomer = self.the_one(context)
        if not paraffins.is_branched_paraffin(isomer):
            raise sdk.ScopeError(
                f"{self.name} is for branched paraffins, and {isomer.name} is not known to be one."
            )
        normal = paraffins.normal_paraffin(context, isomer)
        r_normal, _ = paraffins.normal_sums(self.model, isomer)
        in_normal = {s.solute.key: s for s in dilution.measured(context, data, solvent=normal)}
        paired = [
            _difference(one, in_normal[one.solute.key])
            for one in dilution.measured(context, data, solvent=isomer)
            if one.solute.key in in_normal
        ]
        terms = dilution.kept(
            context,
            self.terms(context, [one for one in paired if len(one.T)]),
            lambda one: (
                abs(one.combinatorial(1.1 * r_normal) - one.combinatorial()) > _LEAST_CHANGE
            ),
            "a solute so near the solvent in size tells nothing of r",
        )
        if not terms:
            raise sdk.DataError(
                f"The data have no usable solute with a gamma_inf in both {isomer.name} and "
                f"{normal.name} at the same temperature."
            )
        references = self.terms(context, [in_normal[one.series.solute.key] for one in terms])
        solutes = [
            _Differences(one, r_normal, reference.combinatorial())
            for one, reference in zip(terms, references, strict=True)
        ]
        if (ratio := _best_ratio(solutes)) is None:
            raise sdk.ConvergenceError(
                f"No r_iso/r_n between {_RATIOS[0]:.2g} and {_RATIOS[1]:g} explains the "
                f"differences between {isomer.name} and {normal.name}."
            )
        return sdk.PureFit(
            parameters={"r_ratio": ratio, "r_isomer": ratio * r_normal},
            deviations=dilution.deviations(
                [one.errors(ratio) for one in solutes], [one.errors(1.0) for one in solutes]
            ),
            table=[
                {
                    "solute": one.terms.series.solute.name,
                    "points": len(one.terms.series.T),
                    "difference": float(one.terms.series.ln_gamma.mean()),
                    "r_ratio": _best_ratio([one]),
                }
                for one in solutes
            ],
            notes=(f"The normal paraffin is {normal.name}, with r = {r_normal:.4f}.",),
        )


def _difference(in_isomer: Series, in_normal: Series) -> Series:
    """Each point in the isomer, less the mean of those in the normal paraffin at its T."""
    same = np.abs(in_isomer.T[:, None] - in_normal.T) <= _SAME_T
    rows = same.any(axis=1)
    reference = same[rows] @ in_normal.ln_gamma / same[rows].sum(axis=1)
    return in_isomer._replace(T=in_isomer.T[rows], ln_gamma=in_isomer.ln_gamma[rows] - reference)


def _best_ratio(solutes: Sequence[_Differences]) -> float | None:
    """The least-squares ratio nearest to 1, or None if there is none within bounds.

    The combinatorial term has a greatest value, where the solvent is as large as the solute.
    """
    from scipy.optimize import least_squares

    found = least_squares(
        lambda ratio: np.hstack([one.errors(ratio[0]) for one in solutes]),
        [1.0],
        bounds=_RATIOS,
        xtol=1e-12,
        ftol=1e-12,
        gtol=1e-12,
    )
    ratio = float(found.x[0])
    is_at_peak = np.abs(found.jac).max() < 1e-3
    return None if is_at_peak or np.isclose(ratio, _RATIOS, rtol=1e-3).any() else ratio
