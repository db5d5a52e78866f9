"""The study file's options for a figure, on a user's Axes."""

from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

from matplotlib.axes import Axes
from pydantic import ValidationError

from survlib.errors import InputError
from survlib.keys.figures import Axis, FigureOptions
from survlib.notebook import frame
from survlib.plotting import curves, marks
from survlib.plotting.canvas import GREY
from survlib.plotting.curves import Scale
from survlib.stats.sample import Floats
from survlib.wording import numbers
from survlib.wording.language import writing_in

_INSET = "survlib-inset"


def checked(**options: Any) -> FigureOptions:
    try:
        return FigureOptions.model_validate(options)
    except ValidationError as error:
        first = error.errors()[0]
        problem = first["ctx"]["error"] if first["type"] == "value_error" else first["msg"]
        within = getattr(problem, "problems", {(): problem})
        key, text = next(iter(within.items()))
        place = [*map(str, first["loc"]), *([key] if isinstance(key, str) else key)]
        raise ValueError(f"{'.'.join(place)}: {text}") from None


@contextmanager
def as_a_library() -> Iterator[None]:
    """The report's drawing code, in English, and with the error that a caller expects of a wrong argument."""
    try:
        with writing_in("en"):
            yield
    except InputError as error:
        raise ValueError(str(error)) from None


def _points(axes: Axes) -> tuple[float, float]:
    """Its width and height."""
    figure = axes.get_figure(root=True)
    assert figure is not None
    return 72 * axes.bbox.width / figure.dpi, 72 * axes.bbox.height / figure.dpi


def set_x(axes: Axes, axis: Axis) -> None:
    start, end, ticks = marks.ticks_of_time(axis, (0, axes.dataLim.x1), None, _points(axes)[0])
    axes.set_xticks(ticks)
    axes.set_xlim(start - 0.015 * (end - start), end)


def inset_of(axes: Axes) -> Axes:
    """The one that an earlier curve made, or else a new one."""
    inset = next((child for child in axes.child_axes if child.get_gid() == _INSET), None)
    return frame.prepared(inset or axes.inset_axes((0.1, 0.5, 0.5, 0.45), gid=_INSET))  # type: ignore[arg-type]


def place_the_inset(axes: Axes, scale: Scale) -> None:
    """Where all the curves so far leave the most room. The legend goes into its empty corner."""
    inset = inset_of(axes)
    box = curves.room_for_an_inset(axes, *_points(axes))
    inset.set_axes_locator(lambda _inset, _renderer: frame.box_within(axes, box))
    start, end = axes.get_xlim()
    ticks = [tick for tick in axes.get_xticks() if start <= tick <= end]
    ticks = ticks[:: 1 if len(ticks) <= 5 else 2]
    inset.set_xticks(ticks, [numbers.plain(tick) for tick in ticks])
    inset.set(xlim=(start, end), xlabel="", ylabel="")
    inset.tick_params(labelsize=frame.TYPE - 2)
    scale.apply(inset)
    if legend := axes.get_legend():
        heights = curves.points_of_curves(axes)[1]
        legend.set_bbox_to_anchor((0, 0, 1, 1), inset.transAxes)
        legend.set_loc("upper left" if len(heights) and heights[0] < 1 / 2 else "lower left")


def say_what_is_left_out(axes: Axes, options: FigureOptions, scale: Scale | None, event_times: Floats) -> None:
    """Above the axes, to the right, beside what earlier curves have said there."""
    said = curves.heights_left_out(axes, scale, bool(options.inset)) if scale else []
    said += curves.times_left_out(options.x, event_times, None)
    if said:
        lines = dict.fromkeys([*axes.get_title(loc="right").splitlines(), *said])
        axes.set_title("\n".join(lines), loc="right", color=GREY, **frame.SMALL_FONT)
