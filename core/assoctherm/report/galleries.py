"""The charts of the report, in their sections."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np

from assoctherm import sdk
from assoctherm.fitting import Fit
from assoctherm.report import against_data, curves
from assoctherm.report.charts import Chart, color
from assoctherm.report.panels import Panel
from assoctherm.report.plots import MODELS_SHOWN, quietly, shown_panels
from assoctherm.report.residual_charts import residual_charts
from assoctherm.report.traces import Subject, Trace

_BAND = (
    "Shading is the 95 % confidence band that the parameters' errors give; "
    "it does not cover a fault of the model itself."
)
_MOST_DETAILED = 2


class Gallery(NamedTuple):
    """A section of charts."""

    title: str
    caption: str
    charts: list[Chart]


def galleries(fits: Sequence[Fit]) -> list[Gallery]:
    """The measurements and the curves, the residuals, and the properties of the liquid."""
    subjects = [Subject.of(fit) for fit in fits]
    leading = subjects[:MODELS_SHOWN]
    shown = shown_panels(leading)
    along = [panel for panel in shown if panel.shape in ("isotherm", "isobar")][:_MOST_DETAILED]
    with quietly():
        measured = [against_data.measurement_chart(panel) for panel in shown]
        measured += [against_data.xy_chart(panel) for panel in along]
        liquid = list(_liquid(subjects, shown, along))
    found = [
        Gallery(
            "Data and curves",
            f"Filled points are liquids, and open points vapours. {_BAND}",
            measured,
        ),
        Gallery(
            "Residuals",
            "Points that scatter evenly about zero show a model that misses nothing but noise. "
            "Outliers are ringed, and were kept in the fit.",
            residual_charts(leading),
        ),
        Gallery(
            "The liquid",
            "Any points are what the measured P, x and y imply. Along an isobar, the liquid is at "
            "its boiling point.",
            liquid,
        ),
    ]
    return [gallery for gallery in found if gallery.charts]


def _liquid(
    subjects: Sequence[Subject], shown: Sequence[Panel], along: Sequence[Panel]
) -> Iterator[Chart]:
    for panel in along:
        yield against_data.gamma_chart(panel)
        yield against_data.gibbs_chart(panel)
    T = round(float(np.concatenate([one.data.T for one in subjects[0].residuals]).mean()), 0)
    pairs = [panel.components for panel in shown if len(panel.components) == 2]
    traces = [
        Trace(subject=s, pair=sorted(pairs[0] if pairs else (0, 1)), T=T, color=color(i),
              label=s.label, leads=i == 0)
        for i, s in enumerate(subjects)
    ]  # fmt: skip
    where = f" at {T:g} K"
    if len(subjects[0].mixture.components) > 2:
        where += f", with {traces[0].names[1]}"
    if not along:
        yield curves.gamma_chart(traces[:1], where, [])
    if not any(panel.shape == "he" for panel in shown):
        yield curves.excess_chart("HE", traces[:MODELS_SHOWN], f"{where}, predicted", [])
    for trace in traces:
        if chart := _association(trace, where):
            yield chart
            break


def _association(trace: Trace, where: str) -> Chart | None:
    """The chart, if the model has molecules that associate."""
    try:
        chart = curves.association_chart(trace, f"{where}, {trace.mixture.model}")
    except sdk.AssocthermError:
        return None
    return chart if chart.series else None
