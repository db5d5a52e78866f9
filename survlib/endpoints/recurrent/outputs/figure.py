"""The figure of the mean cumulative count."""

import numpy as np

from survlib.endpoints.recurrent.outputs.view import RecurrentView
from survlib.plotting import legends, marks
from survlib.plotting.canvas import Sheet, stroke
from survlib.wording.language import _


def _top(view: RecurrentView) -> float:
    """A height that holds every curve, and the bands but for a far flare among the last few subjects."""
    curves = [view.results.series("mean_count", arm) for arm in view.arms]
    means = max(curve["mean"].max(initial=0) for curve in curves)
    bands = max(np.fmax(curve["mean"], curve["upper"]).max(initial=0) for curve in curves)
    return float(min(bands, 2 * means)) or 1.0


def mean_count(view: RecurrentView) -> Sheet:
    sheet = Sheet()
    legends.summary_box(sheet, view)
    axes = legends.main_plot(sheet, view, _("Mean number of events per subject"), most=220)
    for index, arm in enumerate(view.arms):
        curve = view.results.series("mean_count", arm)
        marks.band(axes, curve["time"], curve["lower"], curve["upper"], index, len(view.arms))
        marks.steps(axes, curve["time"], curve["mean"], (0, 0), **stroke(index))
    marks.time_axis(axes, view)
    axes.set_ylim(-0.02 * _top(view), 1.04 * _top(view))
    legends.risk_rows(sheet, view, axes)
    return sheet
