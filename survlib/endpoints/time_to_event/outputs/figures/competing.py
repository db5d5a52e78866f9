"""Figures of cumulative incidence."""

import math
from collections.abc import Callable
from functools import partial

import numpy as np
from matplotlib.axes import Axes

from survlib.endpoints.time_to_event.outputs.view import EventView
from survlib.plotting import legends, marks
from survlib.plotting.canvas import Sheet, colour, stroke
from survlib.plotting.curves import Curves, Scale, as_it_is, main_figure
from survlib.plotting.options import styling
from survlib.stats.sample import Floats
from survlib.wording.language import _


def _top(view: EventView) -> float:
    """A round height that holds every band of both kinds of event, so that the two figures share a scale."""
    curves = [
        view.results.series(name, a) for name in ("cumulative_incidence", "competing_incidence") for a in view.arms
    ]
    highest = max(np.fmax(curve["incidence"], curve["upper"]).max() for curve in curves)
    return min(1.0, max(1, math.ceil(10 * highest)) / 10)


def _draw(view: EventView, series: str, axes: Axes, shown: Callable[[Floats], Floats], height: float) -> None:
    for index, arm in enumerate(view.arms):
        curve = view.results.series(series, arm)
        time, incidence, censored = curve["time"], shown(curve["incidence"]), curve["censored"] > 0
        marks.band(axes, time, shown(curve["lower"]), shown(curve["upper"]), index, len(view.arms))
        marks.steps(axes, time, incidence, (view.metadata.ticks[0], 0), **stroke(index))
        marks.censorings(axes, time[censored], incidence[censored], colour(index), height)


def cumulative_incidence(view: EventView) -> Sheet:
    curves = [view.results.series("cumulative_incidence", arm) for arm in view.arms]
    event_times = np.concatenate([curve["time"][np.diff(curve["incidence"], prepend=0) > 0] for curve in curves])
    draw = partial(_draw, view, "cumulative_incidence")
    return main_figure(view, Curves(draw, _("Cumulative incidence"), event_times, 220, rising=True, top=_top(view)))


def competing_incidence(view: EventView) -> Sheet:
    sheet, scale = Sheet(), Scale.of(None, 0, _top(view), in_percent=False)
    marks.arm_legend(sheet, view)
    left = legends.NARROW_PLOT_LEFT if styling().narrow else legends.PLOT_LEFT
    axes = sheet.plot(190, view.time_axis, _("Incidence of competing events"), left)
    _draw(view, "competing_incidence", axes, as_it_is, scale.height)
    marks.time_axis(axes, view)
    scale.apply(axes)
    return sheet
