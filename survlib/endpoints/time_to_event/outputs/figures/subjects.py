"""Figures with a line per subject."""

from typing import Any

import numpy as np
from matplotlib.axes import Axes

from survlib.endpoints.time_to_event.outputs.view import EventView
from survlib.plotting import marks
from survlib.plotting.canvas import GREY, Sheet, colour, stroke
from survlib.stats.sample import Floats
from survlib.wording.language import _

_BLUE = "#0072B2"


def _censoring_intervals(axes: Axes, left: Floats, right: Floats, y: np.ndarray, end: float, shade: str) -> None:
    bounded, exact = (left < right) & (right < np.inf), left == right
    marks.segments(axes, left, np.minimum(right, end), y, y, color=shade, linewidth=1.0)
    dot: dict[str, Any] = {"color": shade, "linestyle": "none", "markersize": 3.5, "clip_on": False}
    axes.plot(left[~exact], y[~exact], marker="o", markerfacecolor="white", **dot)
    axes.plot(right[bounded | exact], y[bounded | exact], marker="o", **dot)
    axes.plot(np.full((right == np.inf).sum(), end), y[right == np.inf], marker=">", **dot)


def follow_up(view: EventView) -> Sheet | None:
    if not view.results.series("subjects", view.reference):
        return None
    sheet, total = Sheet(), int(view.rows("subjects").number("n"))
    marks.arm_legend(sheet, view)
    axes = sheet.plot(max(60, 5.5 * (total + len(view.arms))), view.time_axis, _("Subjects"))
    position = 0
    for index, arm in enumerate(view.arms):
        data = view.results.series("subjects", arm)
        y = position + np.arange(len(data["left"]))
        position += len(y) + 1
        if view.metadata.interval_censored:
            _censoring_intervals(axes, data["left"], data["right"], y, view.metadata.ticks[-1], colour(index))
            continue
        marks.segments(axes, data["entry"], data["left"], y, y, linewidth=0.9, **stroke(index))
        for ended, face in ((data["right"] < np.inf, colour(index)), (data["right"] == np.inf, "white")):
            axes.plot(data["left"][ended], y[ended], "o", color=colour(index), markerfacecolor=face, markersize=3.5)
    marks.time_axis(axes, view)
    axes.set(yticks=[], ylim=(position - 0.5, -1.5))
    return sheet


def _construction(view: EventView) -> tuple[Sheet, Axes, dict[str, np.ndarray], int]:
    data, sheet = view.results.series("construction"), Sheet()
    count = len(data["left"])
    axes = sheet.plot(30 + 9 * count, view.time_axis, _("Subjects"))
    _censoring_intervals(axes, data["left"], data["right"], np.arange(count), view.metadata.ticks[-1], "black")
    marks.time_axis(axes, view)
    axes.set(yticks=[], ylim=(count + 1.5, -1))
    return sheet, axes, data, count


def innermost_intervals(view: EventView) -> Sheet:
    sheet, axes, data, count = _construction(view)
    left, right = data["inner_left"], np.minimum(data["inner_right"], view.metadata.ticks[-1])
    for start, end in zip(left, right, strict=True):
        axes.axvspan(start, end, facecolor=_BLUE + "30", edgecolor=_BLUE, linewidth=0.4, zorder=0)
    marks.segments(axes, left, right, count + 0.6, count + 0.6, color=_BLUE, linewidth=4)
    return sheet


def jump_times(view: EventView) -> Sheet:
    sheet, axes, data, count = _construction(view)
    times = np.unique(np.concatenate([data["left"], data["right"][data["right"] < np.inf]]))
    marks.segments(axes, times, times, -1, count + 0.6, color=GREY, linewidth=0.4, linestyle=":", zorder=0)
    axes.plot(times, np.full(len(times), count + 0.6), "D", color=_BLUE, markersize=3.5)
    return sheet
