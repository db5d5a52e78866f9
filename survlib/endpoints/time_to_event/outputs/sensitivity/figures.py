"""The curve adjusted for switching, and the hazard ratio against the factor for those who left."""

import numpy as np
from matplotlib.axes import Axes

from survlib.plotting import marks
from survlib.plotting.canvas import GREY, Sheet, colour, round_ticks, stroke
from survlib.plotting.curves import Scale, heights_left_out, times_left_out
from survlib.plotting.options import styling
from survlib.tables.view import View
from survlib.wording import numbers
from survlib.wording.language import _

_DOTTED = (0, (1, 1.2))


def switching(view: View) -> Sheet | None:
    if not (adjusted := view.results.series("rpsft", view.reference)):
        return None
    curves = [
        (_("{arm}, observed", arm=view.arm(arm)), view.results.series("kaplan_meier", arm), stroke(index))
        for index, arm in enumerate(view.arms)
    ]
    style = stroke(len(view.arms), linewidth=1.6)  # its own, since it runs close to the reference arm's curve
    curves.append((_("{arm}, adjusted for switching", arm=view.arm(view.reference)), adjusted, style))
    sheet = Sheet()
    sheet.legend([(label, style) for label, _curve, style in curves])
    options, name = styling().options, _("Event-free probability")
    scale = Scale.of(options.y, 0, 1, in_percent=bool(options.y))
    axes = sheet.plot(190, view.time_axis, _("{name}, %", name=name) if options.y else name)
    for _label, curve, style in curves:
        marks.steps(axes, curve["time"], curve["survival"], (0, 1), **style)
    marks.time_axis(axes, view)
    scale.apply(axes)
    event_times = np.concatenate([curve["time"][curve["events"] > 0] for _label, curve, _style in curves[:-1]])
    left_out = heights_left_out(axes, scale, inset=False)
    sheet.note(*left_out, *times_left_out(options.x, event_times, view.metadata.unit))
    return sheet


def _ratio_axis(axes: Axes, values: list[float]) -> None:
    """Round ratios, on an axis that is drawn in logarithms."""
    low, high = min(values) / 1.05, max(values) * 1.05
    if high / low < 5:
        ticks = np.asarray(round_ticks(7).tick_values(low, high))
    else:
        ticks = np.outer(10.0 ** np.arange(-4, 5), [1, 2, 5]).ravel()
    ticks = ticks[(ticks >= low) & (ticks <= high)]
    axes.set_yticks(np.log(ticks), [numbers.plain(tick) for tick in ticks])
    axes.set_ylim(np.log(low), np.log(high))


def tipping_point(view: View) -> Sheet | None:
    arm = view.compared[0] if view.compared else ""
    factors = view.results.times("tipping_point", arm)
    pooled = [view.rows("tipping_point", arm, at=factor) for factor in factors]
    ratios = np.array([[rows[name].or_nan for name in ("hr", "lower", "upper")] for rows in pooled])
    if not factors or np.isnan(ratios).any():
        return None
    sheet, shade = Sheet(), colour(view.arms.index(arm))
    x_label = _("Factor for those who left {arm} (log scale)", arm=view.arm(arm))
    axes = sheet.plot(180, x_label, view.with_ci(view.measure_name()))
    x, (ratio, lower, upper) = np.log(factors), np.log(ratios).T
    axes.axhline(0, color=GREY, linewidth=0.5)
    marks.segments(axes, x, x, lower, upper, color=shade, linewidth=0.9)
    axes.plot(x, ratio, color=shade, marker="o", markersize=3.5)
    if view.metadata.margin:
        axes.axhline(np.log(view.metadata.margin), color=GREY, linewidth=0.7, linestyle="--")
    if tipping := view.rows("tipping_point", arm)["factor"].number:
        axes.axvline(np.log(tipping), color="black", linewidth=0.9, linestyle=_DOTTED)
    marks.log_ticks(axes, [*factors, tipping or factors[0]], most=8)
    _ratio_axis(axes, [*ratios.ravel(), 1, view.metadata.margin or 1])
    return sheet
