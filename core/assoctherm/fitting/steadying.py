"""Draw a fit of scattered VLE data a little towards a prediction that agrees with it roughly.

A set that scatters is usually also off as a whole, which no model can tell from that set alone. A
predictive model errs too, but independently, so a fit between the two tends to predict better.
"""

import attrs
import numpy as np

from assoctherm.equilibrium import saturation
from assoctherm.equilibrium.system import System
from assoctherm.fitting.borrowing import predictions
from assoctherm.fitting.problem import Solution
from assoctherm.fitting.task import Task
from assoctherm.fitting.terms import Rows, Term
from assoctherm.fitting.vle import VaporLiquid
from assoctherm.sdk import Array

# The mean square error, in default uncertainties, at which data and prediction weigh the same.
_EVEN_SCATTER = 2.0
# A prediction that is this far from the fit, in ln P, is half as likely to apply.
_CREDIBLE = 0.03
# The mean deviation in ln P may grow by this factor, but not beyond what laboratories differ by.
_MOST_GROWTH, _BETWEEN_LABORATORIES = 1.4, 0.01
_LEAST_SHARE = 0.05


@attrs.frozen(kw_only=True, eq=False)
class Steadying(Term):
    """What the activity coefficients add to ln P at the measured points, beside a lender's."""

    rows: Rows
    T: Array
    x: Array
    y: Array
    predicted: Array
    sigma: Array
    lender: str
    share: float
    """How far it draws the fit towards the lender, from 0 to 1."""

    def residuals(self, system: System) -> Array:
        return (_in_ln_P(system, self.T, self.x, self.y) - self.predicted) / self.sigma


def steadying(task: Task, solution: Solution, scatter: float) -> Steadying | None:
    """The pull of the lender nearest to a fit that has this mean square error, if it has any."""
    borrowed, measurements = task.borrowed, task.measurements
    vle = [term.points for term in task.terms if isinstance(term, VaporLiquid)]
    if not (vle and borrowed and list(borrowed.pairs) == measurements.pairs) or task.split_pairs:
        return None
    points = vle[0]
    T, x = points.T, points.x
    bubble = saturation.bubble_pressure(points.own(solution.system), T, x)
    own, errors = _in_ln_P(solution.system, T, x, bubble.y), np.log(bubble.P / points.P)
    found, _ = predictions(
        measurements.components, borrowed.lenders, lambda system: _in_ln_P(system, T, x, bubble.y)
    )
    if not found:
        return None
    lender = min(found, key=lambda name: np.abs(found[name] - own).mean())
    shift = found[lender] - own
    wanted = scatter / (scatter + _EVEN_SCATTER) / (1 + (np.abs(shift).mean() / _CREDIBLE) ** 2)
    shares = np.linspace(0, min(wanted, 0.9), 41)
    deviations = np.abs(errors + shares[:, None] * shift).mean(axis=1)
    allowed = max(deviations[0], min(_MOST_GROWTH * deviations[0], _BETWEEN_LABORATORIES))
    share = float(shares[deviations <= allowed].max(initial=0))
    if share < _LEAST_SHARE:
        return None
    return Steadying(
        rows=Rows.made_up(len(T), "steadying"),
        T=T,
        x=x,
        y=bubble.y,
        predicted=found[lender],
        sigma=points.u_ln_P * np.sqrt((1 - share) / share),
        lender=lender,
        share=share,
    )


def _in_ln_P(system: System, T: Array, x: Array, y: Array) -> Array:
    return np.where(x > 0, y * system.ln_gamma(T, None, x), 0).sum(axis=0)
