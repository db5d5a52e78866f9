"""What lets a result show itself. The work is done in `survlib.notebook`, which is loaded only when it is asked for."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any, Literal, TypeVar

import numpy as np

from survlib.stats.sample import Floats

if TYPE_CHECKING:
    import polars
    from matplotlib.axes import Axes


@dataclass(frozen=True)
class Origin:
    """What a result came from, which its own fields need not say."""

    method: str | None = None
    subjects: int | None = None
    events: int | None = None
    confidence: float | None = None
    entry: Floats | None = None  # in order, for the numbers at risk beneath a curve


class Shown:
    """A table, a line of text, and HTML for notebooks."""

    __slots__ = ()

    def __init_subclass__(cls) -> None:
        cls.__repr__ = Shown.__repr__  # type: ignore[method-assign]  # or `dataclass` would write one that dumps arrays

    def table(self) -> "polars.DataFrame":
        """The result as a tidy table, at full precision. What cannot be estimated is null."""
        from survlib.notebook.showing import as_table

        return as_table(self)

    def __repr__(self) -> str:
        from survlib.notebook.showing import as_text

        return as_text(self)

    def _repr_html_(self) -> str:
        from survlib.notebook.showing import as_html

        return as_html(self)


class Result(Shown):
    """The base of the frozen dataclasses that the methods return.

    The origin is a slot and no field, so it has no part in the constructor, equality, `asdict` or `vars`.
    """

    __slots__ = ("_origin",)

    def __setstate__(self, state: dict[str, Any] | tuple[dict[str, Any], dict[str, Any]]) -> None:
        """Unpickling would assign the slot, which a frozen class refuses."""
        fields, slots = state if isinstance(state, tuple) else (state, {})
        for name, value in (fields | slots).items():
            object.__setattr__(self, name, value)


class Curve(Result):
    """A result that can be drawn."""

    def plot(
        self,
        ax: "Axes | None" = None,
        *,
        label: object = None,
        limits: bool = True,
        at_risk: bool = False,
        x: Mapping[str, float] | None = None,
        y: Mapping[str, float] | None = None,
        show: Literal["survival", "cumulative"] | None = None,
        bands: bool | None = None,
        rows: Sequence[str] | None = None,
        inset: bool = False,
        **line: Any,
    ) -> "Axes":
        """Draw in the report's style. Each curve on the same Axes takes the next arm's colour and dashes.

        The options from `x` to `inset` are those of a figure in a study file. Give each curve on one Axes the same.

        Parameters
        ----------
        ax : matplotlib.axes.Axes, optional
            Where to draw. By default, pyplot's current Axes.
        label : optional
            The curve's name in the legend.
        limits : bool, default True
            Whether to shade its confidence band, if it has one.
        at_risk : bool, default False
            Whether to add its numbers at risk beneath the axis.
        x : dict, optional
            The horizontal axis: any of `from`, `to` and `step`.
        y : dict, optional
            The vertical axis of a curve of probabilities, in percent: any of `from`, `to` and `step`.
        show : {"survival", "cumulative"}, optional
            "cumulative" draws one minus a survival curve.
        bands : bool, optional
            The study file's name for `limits`.
        rows : list of str, optional
            The counts beneath the axis, among "at_risk", "events", "competing" and "censored".
        inset : bool, default False
            Repeat a curve of probabilities on an enlarged axis, which `y` then sets, inside a full one.
        **line
            Matplotlib's keywords for the line, such as `color`.

        Returns
        -------
        matplotlib.axes.Axes
            The Axes that was drawn on.
        """
        from survlib.notebook.plots import plot

        rows = ["at_risk"] if at_risk and rows is None else rows
        options = {"x": x, "y": y, "show": show, "bands": limits if bands is None else bands, "rows": rows}
        return plot(self, ax, label, options | {"inset": inset}, line)


class Forest(Result):
    """A result that can be drawn as a forest plot."""

    def plot(self, ax: "Axes | None" = None, *, x: Mapping[str, Any] | None = None, color: Any = "black") -> "Axes":
        """Draw the forest plot.

        Parameters
        ----------
        ax : matplotlib.axes.Axes, optional
            Where to draw. By default, pyplot's current Axes.
        x : dict, optional
            The axis of the hazard ratio: `from`, `to` and `step`. An interval that runs off it ends in an arrow.
        color : color, default "black"
            That of the estimates and their intervals.

        Returns
        -------
        matplotlib.axes.Axes
            The Axes that was drawn on.
        """
        from survlib.notebook.forests import plot_subgroups

        return plot_subgroups(self, ax, x, color)


Described = TypeVar("Described", bound=Shown)


def origin_of(result: object) -> Origin:
    """A result that was built by hand has an empty one."""
    return getattr(result, "_origin", Origin())


def described(
    result: Described,
    method: str,
    subjects: int | None = None,
    events: int | None = None,
    confidence: float | None = None,
    entry: Floats | None = None,
) -> Described:
    """The same result, which now knows its origin."""
    origin = Origin(method, subjects, events, confidence, None if entry is None else np.sort(entry))
    object.__setattr__(result, "_origin", origin)
    return result


def derived(result: Described, method: str, *sources: object) -> Described:
    """The same result, described as coming from the subjects of these others, at the first one's confidence."""
    origins = [origin_of(source) for source in sources]
    if any(origin.subjects is None or origin.events is None for origin in origins):
        return described(result, method)
    subjects = sum(origin.subjects or 0 for origin in origins)
    events = sum(origin.events or 0 for origin in origins)
    return described(result, method, subjects, events, origins[0].confidence)


def stratified(method: str, strata: object) -> str:
    return method if strata is None else f"{method}, stratified"
