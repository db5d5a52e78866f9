"""The forest plot of subgroups, on a user's Axes."""

import math
from collections.abc import Iterator, Mapping
from typing import Any, NamedTuple

from matplotlib.axes import Axes

from survlib.notebook import frame, shaping
from survlib.notebook.summary import name_of_limits, p_statement
from survlib.plotting import forests
from survlib.plotting.canvas import GREY
from survlib.results.effect import Measure
from survlib.stats.subgroups import Subgroup, Subgroups
from survlib.wording import numbers

_HAZARD_RATIO = Measure("hazard_ratio", "Hazard ratio", is_ratio=True, benefit_sign=-1)
_INCHES_FOR_A_LINE = 0.28


class _Line(NamedTuple):
    """A factor's heading has no subgroup."""

    label: str
    text: str
    subgroup: Subgroup | None = None


def _values(subgroup: Subgroup) -> list[float]:
    """The lower limit, the ratio and the upper limit, or nothing if one is missing."""
    ratio = subgroup.hazard_ratio
    values = [ratio.lower, ratio.estimate, ratio.upper]
    return [] if any(map(math.isnan, values)) else values


def _of_a_subgroup(label: str, subgroup: Subgroup) -> _Line:
    counts = f"{sum(subgroup.events)}/{sum(subgroup.subjects)}"
    texts = [numbers.fixed(value, 2) for value in _values(subgroup)]
    return _Line(f"{label} ({counts})", "{1} ({0}, {2})".format(*texts) if texts else "NE", subgroup)


def _lines(result: Subgroups) -> Iterator[_Line]:
    yield _of_a_subgroup("All subjects", result.overall)
    for factor, levels in result.levels.items():
        test = result.interaction[factor]
        yield _Line(str(factor), p_statement(test.p if test else math.nan, "Interaction p"))
        yield from (_of_a_subgroup(str(level), subgroup) for level, subgroup in levels.items())


def _write_beside(axes: Axes, lines: list[_Line], limits: str) -> None:
    """As tick labels, so that Matplotlib's layout leaves room for them. The first line holds the headings."""
    places, beside = range(-1, len(lines)), axes.secondary_yaxis("right")
    axes.set_yticks(places, ["Subgroup (events/N)", *(line.label for line in lines)], parse_math=False)
    beside.set_yticks(places, [f"Hazard ratio ({limits})", *(line.text for line in lines)])
    for each, side in ((axes, "left"), (beside, "right")):
        each.spines[side].set_visible(False)
        each.tick_params(axis="y", length=0, **frame.TICKS)
        each.get_yticklabels()[0].set_fontweight("bold")
    for line, label in zip(lines, axes.get_yticklabels()[1:], strict=True):
        label.set_fontweight("bold" if line.subgroup is None else "normal")
    axes.set_ylim(len(lines) - 0.4, -1.4)


def plot_subgroups(result: object, axes: Axes | None, x: Mapping[str, Any] | None, colour: Any) -> Axes:
    assert isinstance(result, Subgroups)
    options = shaping.checked(x=x)
    with shaping.as_a_library():
        lines = list(_lines(result))
        axes = frame.prepared(axes, inches_tall=0.9 + _INCHES_FOR_A_LINE * len(lines))
        intervals = {place: _values(line.subgroup) for place, line in enumerate(lines) if line.subgroup}
        forests.effect_axis(
            axes, [value for values in intervals.values() for value in values], _HAZARD_RATIO, options.x
        )
        for place, values in intervals.items():
            if values:
                forests.draw_interval(axes, forests.placed(values, _HAZARD_RATIO), place, colour, main=place == 0)
        axes.axvline(0, color=GREY, linewidth=0.5)
        _write_beside(axes, lines, name_of_limits(result))
    reference, compared = result.arms
    frame.name_axes(axes, f"Hazard ratio, {compared} against {reference}", "")
    axes.xaxis.label.set_parse_math(False)
    return axes
