"""Figures of cumulative incidence."""

import math

import numpy as np
from matplotlib.axes import Axes

from survlib.endpoints.time_to_event.outputs.view import EventView
from survlib.plotting import legends, marks
from survlib.plotting.canvas import Sheet, colour, stroke
from survlib.wording.language import _


def _top(view: EventView) -> float:
    """A round height that holds every band of both kinds of event, so that the two figures share a scale."""
    curves = [
        view.results.series(name, a) for name in ("cumulative_incidence", "competing_incidence") for a in view.arms
    ]
    highest = max(np.fmax(curve["incidence"], curve["upper"]).max() for curve in curves)
    return min(1.0, max(1, math.ceil(10 * highest)) / 10)


def _curves(axes: Axes, view: EventView, series: str) -> None:
    top = _top(view)
    for index, arm in enumerate(view.arms):
        curve = view.results.series(series, arm)
        time, incidence = curve["time"], curve["incidence"]
        marks.band(axes, time, curve["lower"], curve["upper"], index, len(view.arms))
        marks.steps(axes, time, incidence, (view.metadata.ticks[0], 0), **stroke(index))
        censored = np.flatnonzero(curve["censored"])
        censored = censored[marks.visible(time[censored], 150)]
        x, y = time[censored], incidence[censored]
        marks.segments(axes, x, x, y - 0.016 * top, y + 0.016 * top, color=colour(index), linewidth=0.7)
    marks.time_axis(axes, view)
    axes.set_ylim(-0.02 * top, 1.02 * top)


def cumulative_incidence(view: EventView) -> Sheet:
    sheet = Sheet()
    legends.summary_box(sheet, view)
    axes = legends.main_plot(sheet, view, _("Cumulative incidence"), most=220)
    _curves(axes, view, "cumulative_incidence")
    legends.risk_rows(sheet, view, axes)
    return sheet


def competing_incidence(view: EventView) -> Sheet:
    sheet = Sheet()
    marks.arm_legend(sheet, view)
    axes = sheet.plot(190, view.time_axis, _("Incidence of competing events"), legends.PLOT_LEFT)
    _curves(axes, view, "competing_incidence")
    return sheet
