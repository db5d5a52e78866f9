"""A user's Axes in the report's style: ticks, labels, the legend and the numbers at risk.

Everything is set on the Axes itself, so Matplotlib's global settings stay as they are.
"""

from collections.abc import Callable, Sequence
from typing import Any

from matplotlib.axes import Axes
from matplotlib.lines import Line2D
from matplotlib.ticker import FuncFormatter, Locator
from matplotlib.transforms import Bbox, offset_copy

from survlib.plotting import marks
from survlib.plotting.canvas import GREY, RULE_WIDTH, WIDTH, round_ticks
from survlib.tables import fonts

TYPE = 11.0  # points: larger than in print, since a notebook shows a figure small
ROW = 1.25 * TYPE
_FONT: dict[str, Any] = {"family": list(fonts.FAMILIES), "size": TYPE}
SMALL_FONT: dict[str, Any] = _FONT | {"size": TYPE - 2}
TICKS: dict[str, Any] = {"labelsize": TYPE, "labelfontfamily": fonts.FAMILIES[0], "width": RULE_WIDTH}
_CURVE, _RISK_ROW = "survlib-curve-", "survlib-risk-row-"


def curves_on(axes: Axes) -> list[Line2D]:
    return [line for line in axes.lines if (line.get_gid() or "").startswith(_CURVE)]


def prepared(axes: Axes | None, inches_tall: float = 4) -> Axes:
    """The Axes, or else pyplot's current one. The first curve styles it, and later ones leave the user's changes."""
    if axes is None:
        from matplotlib import pyplot

        if not pyplot.get_fignums():
            pyplot.figure(figsize=(WIDTH / 72, inches_tall), layout="constrained")
        axes = pyplot.gca()
    if not isinstance(axes, Axes):
        raise ValueError(f"ax must be one Matplotlib Axes, not of type {type(axes).__name__}")
    if not curves_on(axes):
        for side, spine in axes.spines.items():
            spine.set(visible=side not in ("top", "right"), linewidth=RULE_WIDTH)
        axes.tick_params(**TICKS)
        axes.margins(x=0.015, y=0.02)
        for axis in (axes.xaxis, axes.yaxis):
            if axis.isDefault_majloc and axis.get_scale() == "linear":
                axis.set_major_locator(round_ticks(8))
    return axes


def box_within(axes: Axes, shares: tuple[float, float, float, float]) -> Bbox:
    """In the figure's coordinates, from a left, a bottom, a width and a height as shares of the Axes."""
    assert axes.figure is not None
    return Bbox.from_bounds(*shares).transformed(axes.transAxes - axes.figure.transSubfigure)


def name_axes(axes: Axes, x: str, y: str) -> None:
    """Unless the user has named them."""
    axes.set_xlabel(axes.get_xlabel() or x, **_FONT)
    axes.set_ylabel(axes.get_ylabel() or y, **_FONT)
    axes.autoscale_view()


def survival_scale(axes: Axes, name: str) -> None:
    name_axes(axes, "Time", name)
    if axes.get_autoscaley_on():  # or else the user has chosen the limits
        marks.survival_scale(axes)


def enrol(axes: Axes, line: Line2D, label: object) -> None:
    """Count the line as a curve, and add it to the legend if it has a label."""
    line.set_gid(f"{_CURVE}{len(curves_on(axes))}")
    if label is None:
        return
    line.set_label(str(label))
    # Matplotlib would leave out a label that begins with an underscore, and read dollar signs as mathematics.
    ours = [curve for curve in curves_on(axes) if not str(curve.get_label()).startswith("_child")]
    others = [handle for handle in axes.get_legend_handles_labels()[0] if handle not in ours]
    handles = [*ours, *others]
    legend = axes.legend(handles, [str(handle.get_label()) for handle in handles], frameon=False, prop=_FONT)
    for text in legend.get_texts()[: len(ours)]:
        text.set_parse_math(False)


class _TicksOf(Locator):
    """The ticks of another Axes, even after the user has changed them."""

    def __init__(self, axes: Axes) -> None:
        self._axes = axes

    def __call__(self) -> Sequence[float]:
        return list(self._axes.xaxis.get_majorticklocs())


def risk_row(axes: Axes, title: str, label: object, shade: Any, count_at: Callable[[float], int]) -> None:
    """A row of counts beneath the time axis, under any that are there. The first one's `title` stands above all."""
    earlier = sum((child.get_gid() or "").startswith(_RISK_ROW) for child in axes.child_axes)
    depth = ROW * (4 + earlier)

    def heading(text: str, below: float, colour: Any) -> None:
        place = {"xy": (0, 0), "xycoords": "axes fraction", "xytext": (-1.6 * TYPE, -below)}
        style = {"ha": "right", "va": "top", "color": colour, "parse_math": False} | _FONT
        axes.annotate(text, textcoords="offset points", **place, **style)  # type: ignore[arg-type]

    if not earlier:
        beneath_ticks = offset_copy(axes.transAxes, axes.get_figure(root=True), y=-1.7 * ROW, units="points")
        axes.xaxis.set_label_coords(0.5, 0, transform=beneath_ticks)  # or the label would go beneath the rows
        heading(title, depth - ROW, GREY)
    heading("" if label is None else str(label), depth, shade)

    row = axes.secondary_xaxis("bottom", gid=f"{_RISK_ROW}{earlier}")
    row.spines["bottom"].set_visible(False)
    row.tick_params(length=0, pad=depth, labelcolor=shade, **TICKS)
    row.xaxis.set_major_locator(_TicksOf(axes))
    row.xaxis.set_major_formatter(FuncFormatter(lambda time, _: str(count_at(time))))
