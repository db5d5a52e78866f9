"""Steps, bands and marks, thinned below what the eye can see so that a large trial makes a small file."""

import math
from collections.abc import Callable, Iterable, Sequence
from typing import Any
from weakref import WeakSet

import numpy as np
from matplotlib.axes import Axes
from matplotlib.lines import Line2D
from matplotlib.ticker import MaxNLocator

from survlib.keys.figures import Axis
from survlib.plotting.canvas import LEFT, RIGHT, TYPE, Sheet, colour, stroke
from survlib.plotting.options import multiples, range_of, styling
from survlib.results.round_times import covering_times
from survlib.stats.sample import Floats, Ints
from survlib.tables import fonts
from survlib.tables.view import View
from survlib.wording import numbers
from survlib.wording.language import _

STEPS_ACROSS = 1200
_MOST_TIMES, _POINTS_FOR_A_TIME, _BETWEEN_LABELS = 9, 27, 5
_CURVES: WeakSet[Line2D] = WeakSet()


def arm_legend(sheet: Sheet, view: View) -> None:
    if view.compared:
        sheet.legend([(view.arm(arm), stroke(index)) for index, arm in enumerate(view.arms)])


def ticks_of_time(
    axis: Axis | None, usual: Sequence[float], unit: str | None, width: float
) -> tuple[float, float, list[float]]:
    """The ends and the ticks of an axis that is so many points wide, and would have the `usual` ticks unasked."""
    start, end = range_of(axis, "x", usual[0], usual[-1])
    if axis and axis.step:
        return start, end, multiples(axis.step, "x", start, end)
    most = int(np.clip(width / _POINTS_FOR_A_TIME, 2, _MOST_TIMES))
    if axis is None and most == _MOST_TIMES:
        return start, end, list(usual)
    round_times = covering_times(start, end, most, unit)
    return start, end, [time for time in round_times if start <= time <= end] or [start, end]


def thinned(ticks: list[float], texts: Iterable[str], points_per_unit: float) -> list[float]:
    """Every tick, or every second or third one, so that none of these texts would run into its neighbour."""
    if len(ticks) < 2:
        return ticks
    needed = TYPE * max(map(fonts.width, texts)) + _BETWEEN_LABELS
    return ticks[:: math.ceil(needed / (points_per_unit * (ticks[1] - ticks[0])))]


def time_axis(axes: Axes, view: View, every: int = 1, width: float | None = None) -> None:
    """By default the axes fill a band. A panel that takes half of one labels `every` second tick."""
    every = 1 if styling().narrow else every
    width = width or styling().width - LEFT - RIGHT
    start, end, ticks = ticks_of_time(styling().options.x, view.metadata.ticks, view.metadata.unit, width)
    labelled = thinned(ticks, map(numbers.plain, ticks), width / (end - start))[::every]
    axes.set_xticks(labelled, [numbers.plain(tick) for tick in labelled])
    margin = (end - start) * 0.015
    cut_short = styling().options.x is not None and end < view.metadata.ticks[-1]
    axes.set_xlim(start - margin, end if cut_short else end + margin)


def survival_scale(axes: Axes) -> None:
    axes.set_yticks([0, 0.25, 0.5, 0.75, 1])
    axes.set_ylim(-0.02, 1.02)


def survival_axes(axes: Axes, view: View, every: int = 1) -> Axes:
    time_axis(axes, view, every)
    survival_scale(axes)
    return axes


def survival_plot(sheet: Sheet, view: View, height: float = 190) -> Axes:
    return survival_axes(sheet.plot(height, view.time_axis, _("Event-free probability")), view)


def visible(x: Floats, across: int = STEPS_ACROSS) -> Ints:
    """Of increasing x, the first and the last in each sliver of the axis."""
    if len(x) <= across:
        return np.arange(len(x))
    changes = np.flatnonzero(np.diff(np.floor((x - x[0]) / (x[-1] - x[0] or 1) * across)))
    return np.unique(np.concatenate([[0, len(x) - 1], changes]))


def is_a_curve(line: Line2D) -> bool:
    """Whether it was drawn as an estimate, and is no mark or guide."""
    return line in _CURVES


def steps(axes: Axes, x: Floats, y: Floats, start: tuple[float, float] | None, **style: Any) -> None:
    kept = visible(x)
    x, y = x[kept], y[kept]
    if start is not None:
        x, y = np.append(start[0], x), np.append(start[1], y)
    _CURVES.update(axes.plot(x, y, drawstyle="steps-post", **style))


def smooth(axes: Axes, x: Floats, y: Floats, **style: Any) -> None:
    _CURVES.update(axes.plot(x, y, **style))


def band(axes: Axes, x: Floats, lower: Floats, upper: Floats, index: int, arms: int, shade: Any = None) -> None:
    """In the colour of the arm at `index`, unless a `shade` is given."""
    if styling().options.bands is False:
        return
    kept = visible(x, STEPS_ACROSS // 2)
    x, lower, upper = x[kept], lower[kept], upper[kept]
    # A step runs up to the next time even if the band is undefined from there on.
    for position in np.flatnonzero(np.isnan(lower[1:]) & ~np.isnan(lower[:-1]))[:1]:
        lower[position + 1], upper[position + 1] = lower[position], upper[position]
    shade = colour(index) if shade is None else shade
    axes.fill_between(x, lower, upper, step="post", color=shade, alpha=0.14 if arms < 4 else 0.07, linewidth=0)


def segments(axes: Axes, x0: Any, x1: Any, y0: Any, y1: Any, **style: Any) -> None:
    """Many short lines as one path, which is far quicker to lay out than as many markers."""
    x0, x1, y0, y1 = np.broadcast_arrays(*np.atleast_1d(x0, x1, y0, y1))
    gaps = np.full(len(x0), np.nan)
    axes.plot(np.column_stack([x0, x1, gaps]).ravel(), np.column_stack([y0, y1, gaps]).ravel(), **style)


def censorings(axes: Axes, x: Floats, y: Floats, shade: Any, height: float = 1.0) -> None:
    """A tick across a curve at each x, on axes that span this `height`."""
    kept, reach = visible(x, 150), 0.016 * height
    segments(axes, x[kept], x[kept], y[kept] - reach, y[kept] + reach, color=shade, linewidth=0.7)


def innermost_steps(
    axes: Axes,
    left: Floats,
    right: Floats,
    mass: Floats,
    end: float,
    style: dict[str, Any],
    shown: Callable[[Floats], Floats] = np.asarray,
) -> None:
    """Turnbull's curve: a line where it is defined, and a box over each interval in which it falls, up to `end`."""
    open_ended, right = right[-1] == np.inf, np.minimum(right, end)
    survival, kept = 1 - mass.cumsum(), visible(left)
    before, after = shown(survival + mass), shown(survival)
    x = np.column_stack([left, right, right])[kept]
    y = np.column_stack([before, np.where(left == right, after, np.nan), after])[kept]
    if open_ended:
        y[-1, 1:] = np.nan
    _CURVES.update(axes.plot(np.append(0, x), np.append(before[0], y), **style))
    boxes = np.flatnonzero((left < right) & (mass > 1e-3))
    xs = np.column_stack([left, right, right, left, left, np.full(len(left), np.nan)])[boxes]
    ys = np.column_stack([before, before, after, after, before, before])[boxes]
    axes.plot(xs.ravel(), ys.ravel(), color=style["color"], linewidth=0.5)
    for box_x, box_y in zip(xs[:, :4], ys[:, :4], strict=True):
        axes.fill(box_x, box_y, color=style["color"], alpha=0.18, linewidth=0)


def dots(axes: Axes, x: Floats, y: Floats, **style: Any) -> None:
    cells = [np.floor((v - v.min()) / (np.ptp(v) or 1) * across) for v, across in ((x, 160), (y, 80))]
    kept = np.unique(cells[0] * 1000 + cells[1], return_index=True)[1]
    nudge = (np.ptp(x) or 1) * 1e-4
    dot = {"linewidth": 2.4, "solid_capstyle": "round", "snap": False}  # snapped to pixels, it would have no length
    segments(axes, x[kept], x[kept] + nudge, y[kept], y[kept], **dot, **style)


def log_ticks(axes: Axes, values: list[float], most: int) -> None:
    """Label an x axis that is drawn in logarithms with round values that span these."""
    low, high = np.log10(min(values)) - 0.08, np.log10(max(values)) + 0.08
    if high - low < 0.8:
        ticks = np.asarray(MaxNLocator(most - 1, steps=[1, 2, 5, 10]).tick_values(10**low, 10**high))
    else:
        factors = [1, 2, 5] if 3 * (high - low) <= most + 1 else [1]
        decades = np.arange(np.floor(low), high + 1)
        ticks = np.outer(10 ** decades[decades % np.ceil((high - low) / most) == 0], factors).ravel()
    ticks = ticks[(ticks >= 10**low) & (ticks <= 10**high)]
    axes.set_xticks(np.log(ticks), [numbers.plain(tick) for tick in ticks])
    axes.set_xlim(low * np.log(10), high * np.log(10))
