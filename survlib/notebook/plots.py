"""Each curve, drawn with the report's own marks."""

from dataclasses import dataclass
from functools import singledispatch
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.cbook import normalize_kwargs
from matplotlib.dates import AutoDateLocator, ConciseDateFormatter, date2num
from matplotlib.lines import Line2D

from survlib.notebook import frame
from survlib.plotting import marks
from survlib.plotting.canvas import GREY, LINE_STYLE, stroke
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
from survlib.stats.risk_sets import count_before
from survlib.stats.sample import Floats, Ints
from survlib.stats.sequential.boundaries import EfficacyBoundaries
from survlib.stats.sequential.futility import FutilityBoundaries


@dataclass(frozen=True)
class Pen:
    """Where and how one curve is drawn."""

    axes: Axes
    style: dict[str, Any]
    limits: bool

    def steps(self, time: Floats, values: Floats, start: tuple[float, float] | None) -> None:
        marks.steps(self.axes, time, values, start, **self.style)

    def band(self, time: Floats, lower: Floats, upper: Floats) -> None:
        if self.limits:
            marks.band(self.axes, time, lower, upper, 0, 1, shade=self.style["color"])

    def censorings(self, time: Floats, values: Floats, censored: Ints) -> None:
        marks.censorings(self.axes, time[censored > 0], values[censored > 0], self.style["color"])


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
    frame.survival_scale(pen.axes)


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
    marks.innermost_steps(pen.axes, left, right, curve.mass[with_mass], last_seen, pen.style)
    frame.survival_scale(pen.axes)


@_draw.register
def _step_curve(curve: StepCurve | CumulativeHazard, pen: Pen) -> None:
    pen.steps(curve.time, curve.survival, (0, 1))
    frame.survival_scale(pen.axes)


@_draw.register
def _bayes(curve: BayesCurve, pen: Pen) -> None:
    pen.steps(curve.time, curve.survival, (0, 1))
    pen.band(curve.time, curve.lower, curve.upper)
    frame.survival_scale(pen.axes)


@_draw.register
def _parametric(fit: Parametric, pen: Pen) -> None:
    """As far as what is already drawn, or else to three times the subjects' mean time."""
    mean_time = fit._internal[0]
    drawn_to = pen.axes.dataLim.x1
    time = np.linspace(0, drawn_to if drawn_to > 0 else 3 * mean_time, 400)
    pen.axes.plot(time, np.append(1, fit.survival(time[1:])), **pen.style)
    frame.survival_scale(pen.axes)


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
    axes.plot(today + forecast.day, forecast.models[forecast.model].expected, **pen.style | {"linestyle": "--"})
    if pen.limits:
        shade = {"color": pen.style["color"], "alpha": 0.14, "linewidth": 0}
        axes.fill_between(today + forecast.day, forecast.fewest, forecast.most, **shade)
    for target in forecast.targets:
        axes.axhline(target, color=GREY, linewidth=0.6, linestyle=":")
    if forecast.as_of is not None:
        axes.xaxis.set_major_locator(locator := AutoDateLocator(maxticks=8))
        axes.xaxis.set_major_formatter(ConciseDateFormatter(locator))
    frame.name_axes(axes, "Days from the forecast" if forecast.as_of is None else "Date", "Events")


def _number_at_risk(curve: KaplanMeier | CumulativeIncidence, time: float) -> int:
    exits = curve.events + curve.censored + getattr(curve, "competing", 0)
    entry = origin_of(curve).entry
    entered = exits.sum() if entry is None else count_before(entry, time)
    return int(entered - exits[: count_before(curve.time, time)].sum())


def plot(curve: object, axes: Axes | None, label: object, limits: bool, at_risk: bool, line: dict[str, Any]) -> Axes:
    if at_risk and not isinstance(curve, KaplanMeier | CumulativeIncidence):
        raise ValueError("only a Kaplan-Meier curve or a cumulative incidence has numbers at risk: leave out at_risk")
    axes = frame.prepared(axes)
    style = stroke(len(frame.curves_on(axes)), **LINE_STYLE) | normalize_kwargs(line, Line2D)
    earlier_lines = len(axes.lines)
    _draw(curve, Pen(axes, style, limits))
    frame.enrol(axes, axes.lines[earlier_lines], label)
    if at_risk and isinstance(curve, KaplanMeier | CumulativeIncidence):
        frame.risk_row(axes, label, style["color"], lambda time: _number_at_risk(curve, time))
    return axes
