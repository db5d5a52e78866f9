"""Figures of the estimated curves."""

from collections.abc import Callable

import numpy as np
from matplotlib.axes import Axes

from survlib.endpoints.time_to_event.outputs.view import EventView
from survlib.plotting import marks
from survlib.plotting.canvas import Sheet, colour, stroke
from survlib.plotting.curves import Curves, main_figure
from survlib.stats.sample import Floats
from survlib.wording.language import _


def kaplan_meier(view: EventView) -> Sheet:
    curves = [view.results.series("kaplan_meier", arm) for arm in view.arms]

    def draw(axes: Axes, shown: Callable[[Floats], Floats], height: float) -> None:
        start = view.metadata.ticks[0], float(shown(np.ones(1))[0])
        for index, curve in enumerate(curves):
            time, values, censored = curve["time"], shown(curve["survival"]), curve["censored"] > 0
            marks.band(axes, time, shown(curve["lower"]), shown(curve["upper"]), index, len(curves))
            marks.steps(axes, time, values, start, **stroke(index))
            marks.censorings(axes, time[censored], values[censored], colour(index), height)

    event_times = np.concatenate([curve["time"][np.diff(curve["survival"], prepend=1) < 0] for curve in curves])
    medians = (view.rows("quantile", arm, at=0.5)["estimate"].number for arm in view.arms)
    reached = tuple(median for median in medians if median is not None)
    return main_figure(view, Curves(draw, _("Event-free probability"), event_times, tallest=260, medians=reached))


def hazards(view: EventView) -> Sheet | None:
    if not view.rows("subjects").number("events"):
        return None
    sheet = Sheet()
    marks.arm_legend(sheet, view)
    cumulative, loglog = sheet.panels(["", ""], 140, view.time_axis, [_("Cumulative hazard"), "log(−log S)"])
    shown: list[float] = []
    for index, arm in enumerate(view.arms):
        hazard, curve = view.results.series("nelson_aalen", arm), view.results.series("kaplan_meier", arm)
        marks.steps(cumulative, hazard["time"], hazard["hazard"], (view.metadata.ticks[0], 0), **stroke(index))
        inside = (curve["survival"] > 0) & (curve["survival"] < 1) & (curve["time"] > 0)
        shown += curve["time"][inside][[0, -1]].tolist() if inside.any() else []
        marks.steps(
            loglog, np.log(curve["time"][inside]), np.log(-np.log(curve["survival"][inside])), None, **stroke(index)
        )
    marks.time_axis(cumulative, view, every=2)
    marks.log_ticks(loglog, shown or [1.0], most=5)
    return sheet


def turnbull(view: EventView) -> Sheet:
    fits, end = [view.results.series("turnbull", arm) for arm in view.arms], view.metadata.ticks[-1]

    def draw(axes: Axes, shown: Callable[[Floats], Floats], height: float) -> None:
        for index, fit in enumerate(fits):
            marks.innermost_steps(axes, fit["left"], fit["right"], fit["mass"], end, stroke(index), shown)

    latest_times = np.concatenate([fit["right"][fit["right"] < np.inf] for fit in fits])
    return main_figure(view, Curves(draw, _("Event-free probability"), latest_times, tallest=190))


def _step_curves(view: EventView, method: str) -> Sheet | None:
    if not view.results.series(method, view.reference):
        return None
    sheet = Sheet()
    marks.arm_legend(sheet, view)
    axes = marks.survival_plot(sheet, view, 170)
    for index, arm in enumerate(view.arms):
        curve = view.results.series(method, arm)
        marks.steps(axes, curve["time"], curve["survival"], (view.metadata.ticks[0], 1), **stroke(index))
    return sheet


def groeneboom_wellner(view: EventView) -> Sheet | None:
    return _step_curves(view, "groeneboom_wellner")


def adjusted(view: EventView) -> Sheet | None:
    return _step_curves(view, "cox_adjusted")
