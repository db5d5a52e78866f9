"""Each curve, drawn with the report's own marks."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import partial, singledispatch
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.cbook import normalize_kwargs
from matplotlib.dates import AutoDateLocator, ConciseDateFormatter, date2num
from matplotlib.lines import Line2D

from survlib.keys.figures import FigureOptions
from survlib.notebook import frame, shaping
from survlib.plotting import legends, marks
from survlib.plotting.canvas import GREY, LINE_STYLE, stroke
from survlib.plotting.curves import Scale, as_it_is, one_minus, points_of_curves
from survlib.stats.comparisons.boundaries import Boundaries
from survlib.stats.competing.incidence import CumulativeIncidence
from survlib.stats.estimators.kaplan_meier import KaplanMeier
from survlib.stats.estimators.nelson_aalen import NelsonAalen
from survlib.stats.exploratory.bayes import BayesCurve
from survlib.stats.exploratory.martingale import GroupedHazards
from survlib.stats.forecast.events import EventForecast
from survlib.stats.interval.estimators import StepCurve, Turnbull
from survlib.stats.models.cox import CumulativeHazard
from survlib.stats.models.parametric import Parametric
from survlib.stats.models.piecewise import Piecewise
from survlib.stats.recurrent.mean_count import MeanCount
from survlib.stats.result import origin_of
from survlib.stats.sample import Floats, Ints
from survlib.stats.sequential.boundaries import EfficacyBoundaries
from survlib.stats.sequential.futility import FutilityBoundaries

_SURVIVAL = (KaplanMeier, Turnbull, StepCurve, CumulativeHazard, BayesCurve, Parametric)
_ROW_NAMES = {"at_risk": "at risk", "events": "events", "competing": "competing", "censored": "censored"}


@dataclass(frozen=True)
class Pen:
    """Where and how one curve is drawn. Each of its values goes through `shown` first."""

    axes: Axes
    style: dict[str, Any]
    limits: bool
    shown: Callable[[Floats], Floats] = as_it_is
    height: float = 1.0  # of the vertical axis, which sets the length of a censoring's mark

    def steps(self, time: Floats, values: Floats, start: tuple[float, float]) -> None:
        first = start[0], float(self.shown(np.array(start[1])))
        marks.steps(self.axes, time, self.shown(values), first, **self.style)

    def band(self, time: Floats, lower: Floats, upper: Floats) -> None:
        if self.limits:
            marks.band(self.axes, time, self.shown(lower), self.shown(upper), 0, 1, shade=self.style["color"])

    def censorings(self, time: Floats, values: Floats, censored: Ints) -> None:
        marked = censored > 0
        marks.censorings(self.axes, time[marked], self.shown(values[marked]), self.style["color"], self.height)

    def survival_scale(self) -> None:
        frame.survival_scale(self.axes, "Cumulative incidence" if self.shown is one_minus else "Event-free probability")


def _start(curve: object) -> float:
    entry = origin_of(curve).entry
    return 0.0 if entry is None else float(entry[0])


@singledispatch
def _draw(curve: object, pen: Pen) -> None:
    """Each kind draws its own line first, which is how the legend finds it."""
    raise NotImplementedError(f"{type(curve).__name__} has no drawing in survlib.notebook.plots")


@_draw.register
def _kaplan_meier(curve: KaplanMeier, pen: Pen) -> None:
    shown = curve.time <= curve.identified_until
    time, survival = curve.time[shown], curve.survival[shown]
    pen.steps(time, survival, (_start(curve), 1))
    pen.band(time, curve.lower[shown], curve.upper[shown])
    pen.censorings(time, survival, curve.censored[shown])
    pen.survival_scale()


@_draw.register
def _nelson_aalen(curve: NelsonAalen, pen: Pen) -> None:
    shown = curve.time <= curve.identified_until
    lower, upper = curve.band()
    pen.steps(curve.time[shown], curve.cumulative_hazard[shown], (_start(curve), 0))
    pen.band(curve.time[shown], lower[shown], upper[shown])
    frame.name_axes(pen.axes, "Time", "Cumulative hazard")


@_draw.register
def _incidence(curve: CumulativeIncidence, pen: Pen) -> None:
    pen.steps(curve.time, curve.incidence, (0, 0))
    pen.band(curve.time, curve.lower, curve.upper)
    censored = curve.censored > 0
    height = float(np.fmax(curve.incidence, curve.upper).max()) or 1.0
    marks.censorings(pen.axes, curve.time[censored], curve.incidence[censored], pen.style["color"], height)
    frame.name_axes(pen.axes, "Time", "Cumulative incidence")


@_draw.register
def _mean_count(curve: MeanCount, pen: Pen) -> None:
    shown = curve.time <= curve.identified_until
    pen.steps(curve.time[shown], curve.mean[shown], (0, 0))
    pen.band(curve.time[shown], curve.lower[shown], curve.upper[shown])
    frame.name_axes(pen.axes, "Time", "Mean number of events")


@_draw.register
def _turnbull(curve: Turnbull, pen: Pen) -> None:
    with_mass = curve.mass > 0
    left, right = curve.left[with_mass], curve.right[with_mass]
    last_seen = max(left[-1], right[right < np.inf].max(initial=0))
    marks.innermost_steps(pen.axes, left, right, curve.mass[with_mass], last_seen, pen.style, pen.shown)
    pen.survival_scale()


@_draw.register
def _step_curve(curve: StepCurve | CumulativeHazard, pen: Pen) -> None:
    pen.steps(curve.time, curve.survival, (0, 1))
    pen.survival_scale()


@_draw.register
def _bayes(curve: BayesCurve, pen: Pen) -> None:
    pen.steps(curve.time, curve.survival, (0, 1))
    pen.band(curve.time, curve.lower, curve.upper)
    pen.survival_scale()


@_draw.register
def _parametric(fit: Parametric, pen: Pen) -> None:
    """As far as what is already drawn, or else to three times the subjects' mean time."""
    mean_time = fit._internal[0]
    drawn_to = pen.axes.dataLim.x1
    time = np.linspace(0, drawn_to if drawn_to > 0 else 3 * mean_time, 400)
    marks.smooth(pen.axes, time, pen.shown(np.append(1, fit.survival(time[1:]))), **pen.style)
    pen.survival_scale()


def _by_bin(pen: Pen, edges: Floats, values: list[float], name: str) -> Floats:
    """A level across each bin. Returns the edges as drawn, where an open bin is as wide as the others' mean."""
    closed = edges[edges < np.inf]
    width = np.diff(closed).mean() if len(closed) > 1 else 1.0
    ends = np.minimum(edges, closed[-1] + width)
    pen.axes.plot(np.repeat(ends, 2)[1:-1], np.repeat(values, 2), **pen.style)
    pen.axes.update_datalim([(ends[0], 0)])
    frame.name_axes(pen.axes, "Time", name)
    return ends


@_draw.register
def _piecewise(fit: Piecewise, pen: Pen) -> None:
    edges = _by_bin(pen, fit.edges, [rate.estimate for rate in fit.rates], "Rate")
    to_last_edge = (*fit.rates, fit.rates[-1])
    pen.band(edges, np.array([rate.lower for rate in to_last_edge]), np.array([rate.upper for rate in to_last_edge]))


@_draw.register
def _grouped_hazards(result: GroupedHazards, pen: Pen) -> None:
    _by_bin(pen, result.edges, [hazard.estimate for hazard in result.hazards], "Hazard")


@_draw.register
def _boundaries(boundaries: Boundaries | EfficacyBoundaries | FutilityBoundaries, pen: Pen) -> None:
    style: dict[str, Any] = {"marker": "o", "markersize": 3} | pen.style
    pen.axes.plot(boundaries.information, boundaries.z, **style)
    if not isinstance(boundaries, FutilityBoundaries) and getattr(boundaries, "sides", 2) == 2:
        pen.axes.plot(boundaries.information, -boundaries.z, **style)
    pen.axes.update_datalim([(0, 0)])
    frame.name_axes(pen.axes, "Information fraction", "Z")


@_draw.register
def _forecast(forecast: EventForecast, pen: Pen) -> None:
    """On the calendar, if the forecast knows its date."""
    axes, today = pen.axes, 0.0 if forecast.as_of is None else float(date2num(forecast.as_of))
    counts = np.append(np.arange(1, forecast.events + 1), forecast.events)
    event_days = today + np.append(forecast.event_days, 0)
    pen.steps(event_days, counts, (event_days[0], 0))
    dashed: dict[str, Any] = pen.style | {"linestyle": "--"}
    axes.plot(today + forecast.day, forecast.models[forecast.model].expected, **dashed)
    if pen.limits:
        shade: dict[str, Any] = {"color": pen.style["color"], "alpha": 0.14, "linewidth": 0}
        axes.fill_between(today + forecast.day, forecast.fewest, forecast.most, **shade)
    for target in forecast.targets:
        axes.axhline(target, color=GREY, linewidth=0.6, linestyle=":")
    if forecast.as_of is not None:
        axes.xaxis.set_major_locator(locator := AutoDateLocator(maxticks=8))
        axes.xaxis.set_major_formatter(ConciseDateFormatter(locator))
    frame.name_axes(axes, "Days from the forecast" if forecast.as_of is None else "Date", "Events")


def _risk_set(curve: object) -> dict[str, np.ndarray]:
    """Nothing, of a curve that does not count its subjects."""
    if not isinstance(curve, KaplanMeier | CumulativeIncidence):
        return {}
    columns = {name: getattr(curve, name, None) for name in ("time", "events", "competing", "censored")}
    columns["entry"] = origin_of(curve).entry
    return {name: column for name, column in columns.items() if column is not None}


def _refuse_what_does_not_apply(curve: object, options: FigureOptions) -> None:
    if options.rows and not _risk_set(curve):
        raise ValueError(
            "only a Kaplan-Meier curve or a cumulative incidence has numbers at risk: leave out at_risk and rows"
        )
    if "competing" in (options.rows or ()) and not isinstance(curve, CumulativeIncidence):
        raise ValueError("only a cumulative incidence has competing events: leave them out of rows")
    if (options.y or options.inset or options.show) and not isinstance(curve, (*_SURVIVAL, CumulativeIncidence)):
        raise ValueError("y, show and inset are for curves of probabilities: leave them out, and use ax.set_ylim")
    if options.show == "survival" and isinstance(curve, CumulativeIncidence):
        raise ValueError("one minus a cumulative incidence is no survival curve: leave out show")
    if options.x and isinstance(curve, EventForecast):
        raise ValueError("x is for times since entry, and a forecast lies on the calendar: use ax.set_xlim")


def _shape(curve: object, pen: Pen, options: FigureOptions) -> None:
    axes, scale = pen.axes, None
    if options.x:
        shaping.set_x(axes, options.x)
    if options.y or options.inset or options.show == "cumulative":
        scale = Scale.of(None if options.inset else options.y, 0, 1, in_percent=True)
        scale.apply(axes)
        if axes.get_ylabel() in ("Event-free probability", "Cumulative incidence"):
            axes.yaxis.label.set_text(f"{axes.get_ylabel()}, %")
    if options.inset:
        scale = Scale.around(points_of_curves(axes)[1], options.y, in_percent=True)
        _draw(curve, replace(pen, axes=shaping.inset_of(axes), height=scale.height))
        shaping.place_the_inset(axes, scale)
    counts = _risk_set(curve)
    shaping.say_what_is_left_out(axes, options, scale, counts["time"][counts["events"] > 0] if counts else np.empty(0))


def _count_at(risk_set: dict[str, np.ndarray], kind: str, time: float) -> int:
    return int(legends.counts_at(np.array(time), risk_set)[kind])


def _rows_beneath(curve: object, pen: Pen, label: object, rows: tuple[str, ...]) -> None:
    only_at_risk = rows == ("at_risk",)
    for kind in rows:
        name = label if only_at_risk else ", ".join([*([] if label is None else [str(label)]), _ROW_NAMES[kind]])
        count_at = partial(_count_at, _risk_set(curve), kind)
        frame.risk_row(pen.axes, "At risk" if only_at_risk else "", name, pen.style["color"], count_at)


def plot(curve: object, axes: Axes | None, label: object, given: dict[str, Any], line: dict[str, Any]) -> Axes:
    options = shaping.checked(**given)
    _refuse_what_does_not_apply(curve, options)
    axes = frame.prepared(axes)
    style = stroke(len(frame.curves_on(axes)), **LINE_STYLE) | normalize_kwargs(line, Line2D)
    turned_over = options.show == "cumulative" and isinstance(curve, _SURVIVAL)
    with shaping.as_a_library():
        height = 1.0 if options.inset else Scale.of(options.y, 0, 1, in_percent=True).height
        pen = Pen(axes, style, bool(options.bands), one_minus if turned_over else as_it_is, height)
        earlier_lines = len(axes.lines)
        _draw(curve, pen)
        frame.enrol(axes, axes.lines[earlier_lines], label)
        _shape(curve, pen, options)
    _rows_beneath(curve, pen, label, options.rows or ())
    return axes
