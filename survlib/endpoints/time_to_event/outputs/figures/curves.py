"""Figures of the estimated curves."""

import numpy as np

from survlib.endpoints.time_to_event.outputs.view import EventView
from survlib.plotting import legends, marks
from survlib.plotting.canvas import GREY, Sheet, colour, stroke
from survlib.wording.language import _


def kaplan_meier(view: EventView) -> Sheet:
    sheet, start = Sheet(), view.metadata.ticks[0]
    legends.summary_box(sheet, view)
    axes = marks.survival_axes(legends.main_plot(sheet, view, _("Event-free probability"), most=260), view)
    for index, arm in enumerate(view.arms):
        curve = view.results.series("kaplan_meier", arm)
        marks.band(axes, curve["time"], curve["lower"], curve["upper"], index, len(view.arms))
        marks.steps(axes, curve["time"], curve["survival"], (start, 1), **stroke(index))
        x, y = (curve[name][curve["censored"] > 0] for name in ("time", "survival"))
        marks.censorings(axes, x, y, colour(index))
        median = view.rows("quantile", arm, at=0.5)["estimate"].number
        if median is not None:
            axes.plot([start, median, median], [0.5, 0.5, -0.02], color=GREY, linewidth=0.4, zorder=1)
    legends.risk_rows(sheet, view, axes)
    return sheet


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
    sheet = Sheet()
    legends.summary_box(sheet, view)
    axes = marks.survival_plot(sheet, view)
    for index, arm in enumerate(view.arms):
        fit = view.results.series("turnbull", arm)
        marks.innermost_steps(axes, fit["left"], fit["right"], fit["mass"], view.metadata.ticks[-1], stroke(index))
    return sheet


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
