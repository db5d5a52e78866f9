"""The four figures of Hamimes et al."""

import numpy as np

from survlib.endpoints.time_to_event.outputs.view import EventView
from survlib.plotting import marks
from survlib.plotting.canvas import GREY, Sheet, colour, panelled, stroke
from survlib.wording.language import _


def _fitted(view: EventView) -> dict[str, dict[str, np.ndarray]]:
    return {arm: curve for arm in view.arms if (curve := view.results.series("bayes", arm))}


def curves(view: EventView) -> Sheet | None:
    if not (fitted := _fitted(view)):
        return None
    sheet = Sheet()
    marks.arm_legend(sheet, view)
    axes = marks.survival_plot(sheet, view, 160)
    for arm, curve in fitted.items():
        index, time = view.arms.index(arm), np.append(curve["time"], view.rows("subjects", arm).number("maximum"))
        survival, lower, upper = (np.append(curve[name], curve[name][-1]) for name in ("survival", "lower", "upper"))
        marks.band(axes, time, lower, upper, index, len(view.arms))
        marks.steps(axes, time, survival, (view.metadata.ticks[0], 1), **stroke(index))
    return sheet


def median_probabilities(view: EventView) -> list[Sheet]:
    fitted = _fitted(view)
    sheets, panels = panelled([view.arm(arm) if arm else "" for arm in fitted], 100, view.time_axis, _("Probability"))
    top = max((curve["nearest"].max() for curve in fitted.values()), default=1)
    for axes, (arm, curve) in zip(panels, fitted.items(), strict=True):
        time, shade = curve["time"], colour(view.arms.index(arm))
        marks.segments(axes, time, time, 0, curve["nearest"], color=shade, linewidth=1.6)
        marks.time_axis(axes, view, every=2)
        axes.set_ylim(0, 1.05 * top)
    return sheets


def median_differences(view: EventView) -> list[Sheet]:
    fitted = _fitted(view)
    reference = fitted.pop(view.reference, None)
    if not reference:
        return []
    sheets, panels = panelled([view.contrast(arm) for arm in fitted], 100, view.time_axis, _("Difference"))
    for axes, (arm, curve) in zip(panels, fitted.items(), strict=True):
        time, position = np.unique(np.append(curve["time"], reference["time"]), return_inverse=True)
        difference = np.bincount(position, np.append(curve["nearest"], -reference["nearest"]))
        for side, index in ((difference > 0, view.arms.index(arm)), (difference < 0, view.arms.index(view.reference))):
            marks.segments(axes, time[side], time[side], 0, difference[side], color=colour(index), linewidth=1.6)
        axes.axhline(0, color=GREY, linewidth=0.5)
        marks.time_axis(axes, view, every=2 if len(fitted) > 1 else 1)
    return sheets
