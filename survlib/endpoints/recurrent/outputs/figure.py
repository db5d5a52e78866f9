"""The figure of the mean cumulative count."""

import numpy as np

from survlib.endpoints.recurrent.outputs.view import RecurrentView
from survlib.plotting import legends, marks
from survlib.plotting.canvas import Sheet, stroke
from survlib.plotting.curves import Scale, heights_left_out, times_left_out
from survlib.plotting.options import multiples, range_of, styling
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

    options = styling().options
    low, high = range_of(options.y, "y", 0, 1.02 * _top(view))
    if options.y and options.y.step:
        axes.set_yticks(multiples(options.y.step, "y", low, high))
    axes.set_ylim(low - 0.02 * (high - low), high + 0.02 * (high - low))
    legends.risk_rows(sheet, view, axes)

    counts = [view.results.series("risk_set", arm) for arm in view.arms]
    event_times = np.concatenate([each["time"][each["events"] > 0] for each in counts])
    heights = heights_left_out(axes, Scale(low, high, ticks=[], in_percent=False), inset=False)
    sheet.note(*heights, *times_left_out(options.x, event_times, view.metadata.unit))
    return sheet
