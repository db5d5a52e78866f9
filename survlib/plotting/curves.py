"""An endpoint's main figure of probabilities over time, in the shape that the study file asks for."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Self

import numpy as np
from matplotlib.axes import Axes
from matplotlib.ticker import MaxNLocator

from survlib.keys.figures import Axis
from survlib.plotting import legends, marks
from survlib.plotting.canvas import GREY, TYPE, Sheet
from survlib.plotting.options import multiples, range_of, styling
from survlib.stats.sample import Floats
from survlib.tables.view import View
from survlib.wording import numbers
from survlib.wording.language import _
from survlib.wording.units import duration

Box = tuple[float, float, float, float]  # left, bottom, width and height, as shares of the axes
_MARGIN = 0.02  # beyond each end of the vertical axis, as a share of its range
_LABELS_OF_AN_INSET = (28.0, 18.0)  # the points that they take, to its left and beneath it
_LEAST_INSET_HEIGHT = 0.2


@dataclass(frozen=True)
class Scale:
    """A vertical axis of probabilities."""

    low: float
    high: float
    ticks: list[float]
    in_percent: bool

    @classmethod
    def of(cls, axis: Axis | None, low: float, high: float, in_percent: bool) -> Self:
        """The option is in percent. An end that it leaves open is the one given here, or failing that 0 or 100."""
        low = 0 if axis and axis.to is not None and axis.to <= 100 * low else low
        high = 1 if axis and axis.start is not None and axis.start >= 100 * high else high
        start, end = range_of(axis, "y", 100 * low, 100 * high)
        step = axis.step if axis else None
        if step is None:
            first, second, *_others = MaxNLocator(6, steps=[1, 2, 5, 10]).tick_values(start, end)
            step = 25 if (start, end) == (0, 100) else second - first
        return cls(start / 100, end / 100, [tick / 100 for tick in multiples(step, "y", start, end)], in_percent)

    @classmethod
    def around(cls, values: Floats, axis: Axis | None, in_percent: bool) -> Self:
        """With round ends, just wide enough for these."""
        low, high = max(values.min(initial=1), 0), min(values.max(initial=0), 1)
        ends = MaxNLocator(5, steps=[1, 2, 5, 10]).tick_values(low, high) if high - low > 1e-9 else [0, 1]
        return cls.of(axis, max(ends[0], 0), min(ends[-1], 1), in_percent)

    @property
    def height(self) -> float:
        return self.high - self.low

    def apply(self, axes: Axes) -> None:
        factor = 100 if self.in_percent else 1
        axes.set_yticks(self.ticks, [numbers.plain(factor * tick) for tick in self.ticks])
        axes.set_ylim(self.low - _MARGIN * self.height, self.high + _MARGIN * self.height)


def points_of_curves(axes: Axes) -> tuple[Floats, Floats]:
    """The corners of the arms' curves, as far as the axis of time shows them."""
    lines = [line.get_path().vertices for line in axes.lines if marks.is_a_curve(line)]
    points = np.vstack([np.empty((0, 2)), *lines])
    start, end = axes.get_xlim()
    x, y = points[(start <= points[:, 0]) & (points[:, 0] <= end) & ~np.isnan(points[:, 1])].T
    return x, y


def room_for_an_inset(axes: Axes, width: float, height: float) -> Box:
    """The largest box, above or beneath the curves, that leaves room for its labels. The sizes are in points."""
    x, y = points_of_curves(axes)
    across, up = np.interp(x, axes.get_xlim(), (0, 1)), np.interp(y, axes.get_ylim(), (0, 1))
    beside, beneath = _LABELS_OF_AN_INSET[0] / width, _LABELS_OF_AN_INSET[1] / height
    boxes = []
    for span in (0.95, 0.8, 0.65, 0.5, 0.4):
        for left in (0.02, 0.97 - span):
            heights = up[(left <= across) & (across <= left + span)]
            highest, lowest = (heights.max(), heights.min()) if len(heights) else (up.max(initial=0), 1)
            for bottom, top in ((highest + 0.02 + beneath, 0.98), (beneath + 0.02, lowest - 0.06)):
                boxes.append((left + beside, bottom, span - beside, top - bottom))
    left, bottom, wide, tall = max(boxes, key=lambda box: box[2] * box[3] ** 3)
    tall = max(tall, _LEAST_INSET_HEIGHT)
    return left, min(bottom, 0.98 - tall), wide, tall


# Draws every arm on these axes, whose vertical range has this height. Each value goes through the function first.
Draw = Callable[[Axes, Callable[[Floats], Floats], float], None]


def as_it_is(values: Floats) -> Floats:
    return values


def one_minus(values: Floats) -> Floats:
    return 1 - values


def _inset(sheet: Sheet, view: View, main: Axes, draw: Draw, shown: Callable[[Floats], Floats]) -> Scale:
    scale = Scale.around(points_of_curves(main)[1], styling().options.y, in_percent=True)
    width, height = sheet.size_of(main)
    box = room_for_an_inset(main, width, height)
    axes = main.inset_axes(box)
    draw(axes, shown, scale.height)
    marks.time_axis(axes, view, width=box[2] * width)
    scale.apply(axes)
    axes.tick_params(labelsize=TYPE - 1.5, length=2.5, pad=2)
    if len(scale.ticks) > box[3] * height / TYPE:
        axes.set_yticks(scale.ticks[::2], [numbers.plain(100 * tick) for tick in scale.ticks[::2]])
    return scale


def times_left_out(axis: Axis | None, event_times: Floats, unit: str | None) -> list[str]:
    """What a reader must be told of the axis of time."""
    axis, said = axis or Axis(), []
    if axis.start:
        said.append(_("The time axis does not start at zero."))
    if axis.to is not None and (event_times > axis.to * (1 + 1e-9)).any():
        said.append(_("Events after {time} are not shown; the estimates include them.", time=duration(axis.to, unit)))
    return said


def heights_left_out(axes: Axes, scale: Scale, inset: bool) -> list[str]:
    """What a reader must be told of the vertical axis, which may be that of an inset."""
    said = []
    if scale.low > 0:
        said.append(
            _("The inset's axis does not start at zero.") if inset else _("The vertical axis does not start at zero.")
        )
    heights = points_of_curves(axes)[1]
    if not inset and ((heights < scale.low - 1e-9) | (heights > scale.high + 1e-9)).any():
        said.append(_("Part of a curve lies beyond the vertical axis."))
    return said


@dataclass(frozen=True)
class Curves:
    """What an endpoint has to draw. The curves fall from 1, unless they are `rising` from 0 to at most `top`."""

    draw: Draw
    name: str
    event_times: Floats
    tallest: float  # the plot's height on a page, in points
    rising: bool = False
    top: float = 1.0
    medians: tuple[float, ...] = ()


def main_figure(view: View, curves: Curves) -> Sheet:
    """Beneath the table of its main numbers, and above its rows of counts."""
    sheet, options = Sheet(), styling().options
    turned_over = options.show == "cumulative" and not curves.rising
    shown, name = (one_minus, _("Cumulative incidence")) if turned_over else (as_it_is, curves.name)
    in_percent = bool(options.y or options.inset or options.show == "cumulative")
    scale = Scale.of(None, 0, 1, in_percent) if options.inset else Scale.of(options.y, 0, curves.top, in_percent)

    legends.summary_box(sheet, view)
    axes = legends.main_plot(sheet, view, _("{name}, %", name=name) if in_percent else name, curves.tallest)
    curves.draw(axes, shown, scale.height)
    marks.time_axis(axes, view)
    scale.apply(axes)
    if options.inset:
        scale = _inset(sheet, view, axes, curves.draw, shown)
    else:
        for median in (median for median in curves.medians if median <= axes.get_xlim()[1]):
            corner = [view.metadata.ticks[0], median, median], [0.5, 0.5, -_MARGIN]
            axes.plot(*corner, color=GREY, linewidth=0.4, zorder=1)
    legends.risk_rows(sheet, view, axes)
    left_out = heights_left_out(axes, scale, bool(options.inset))
    sheet.note(*left_out, *times_left_out(options.x, curves.event_times, view.metadata.unit))
    return sheet
