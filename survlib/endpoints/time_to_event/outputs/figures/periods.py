"""The hazard ratio of each period, along the time axis."""

from itertools import pairwise

import numpy as np
from matplotlib.axes import Axes

from survlib.endpoints.time_to_event.outputs.view import EventView
from survlib.plotting import marks
from survlib.plotting.canvas import GREY, Sheet, colour, panelled, stroke
from survlib.tables import cells
from survlib.wording import numbers
from survlib.wording.language import _

FARTHEST = 1e3  # a limit beyond this, or its inverse, is drawn there


def _ratio_axis(axes: Axes, values: list[float]) -> None:
    """Round ratios, on an axis that is drawn in logarithms."""
    low, high = min(values) / 1.15, max(values) * 1.15
    factors = [1, 2, 5] if high / low < 300 else [1]
    ticks = [tick for tick in np.outer(10.0 ** np.arange(-3, 4), factors).ravel() if low <= tick <= high]
    axes.set_yticks(np.log(ticks), [numbers.plain(tick) for tick in ticks])
    axes.set_ylim(np.log(low), np.log(high))


def _title(view: EventView, arm: str) -> str:
    p = view.rows("cox_period", arm)["p"].number
    if p is None:
        return view.contrast(arm)
    statement = numbers.p_statement(p, round(1 - view.confidence, 12))
    return _("{contrast} (test of equal ratios: {p})", contrast=view.contrast(arm), p=statement)


def by_period(view: EventView) -> list[Sheet]:
    """A panel per compared arm, all on one scale. The last period is drawn to the end of follow-up."""
    starts = view.results.times("cox_period", view.reference)
    if not any(view.rows("cox_period", arm, at=start)["hr"].number for arm in view.compared for start in starts):
        return []
    titles = [_title(view, arm) for arm in view.compared]
    sheets, panels = panelled(titles, 170, view.time_axis, view.ratio_name("cox"))
    drawn = [0.5, 2.0]
    for axes, arm in zip(panels, view.compared, strict=True):
        index = view.arms.index(arm)
        last_seen = max(view.rows("subjects", each).number("maximum") for each in (arm, view.reference))
        edges = np.clip([*starts, np.inf], view.metadata.ticks[0], last_seen)
        for start, span in zip(starts, pairwise(edges), strict=True):
            rows = view.rows("cox_period", arm, at=start)
            values = [rows[name].number for name in ("hr", "lower", "upper")]
            if all(values):
                shown = np.clip(np.array(values, float), 1 / FARTHEST, FARTHEST)
                ratio, lower, upper = np.log(shown)
                axes.fill_between(span, lower, upper, color=colour(index), alpha=0.14, linewidth=0)
                axes.plot(span, [ratio, ratio], **stroke(index))
                drawn += shown.tolist()
            elif span[0] < span[1]:
                axes.text(np.mean(span), 0, cells.show(rows["hr"], str).text, ha="center", va="bottom", color=GREY)
        axes.axhline(0, color=GREY, linewidth=0.5)
        marks.time_axis(axes, view, every=2 if len(panels) > 1 else 1)
    for axes in panels:
        _ratio_axis(axes, drawn)
    return sheets
