"""What lets a result show itself. The work is done in `survlib.notebook`, which is loaded only when it is asked for."""

from dataclasses import dataclass
from typing import TYPE_CHECKING, Any, TypeVar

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
        self, ax: "Axes | None" = None, *, label: object = None, limits: bool = True, at_risk: bool = False, **line: Any
    ) -> "Axes":
        """Draw in the report's style on `ax`, by default pyplot's current Axes, and return the Axes.

        Each curve on the same Axes takes the next arm's colour and dashes. `label` names it in the legend, `limits`
        shades its confidence band if it has one, and `at_risk` adds its numbers at risk beneath the axis. Other
        keywords, such as `color`, go to its line.
        """
        from survlib.notebook.plots import plot

        return plot(self, ax, label, limits, at_risk, line)


Characteristics = TypeVar("Characteristics", bound=Shown)


def origin_of(result: object) -> Origin:
    """A result that was built by hand has an empty one."""
    return getattr(result, "_origin", Origin())


def described(
    result: Characteristics,
    method: str,
    subjects: int | None = None,
    events: int | None = None,
    confidence: float | None = None,
    entry: Floats | None = None,
) -> Characteristics:
    """The same result, which now knows its origin."""
    origin = Origin(method, subjects, events, confidence, None if entry is None else np.sort(entry))
    object.__setattr__(result, "_origin", origin)
    return result


def derived(result: Characteristics, method: str, *sources: object) -> Characteristics:
    """The same result, described as coming from the subjects of these others, at the first one's confidence."""
    origins = [origin_of(source) for source in sources]
    if any(origin.subjects is None or origin.events is None for origin in origins):
        return described(result, method)
    subjects = sum(origin.subjects or 0 for origin in origins)
    events = sum(origin.events or 0 for origin in origins)
    return described(result, method, subjects, events, origins[0].confidence)


def stratified(method: str, strata: object) -> str:
    return method if strata is None else f"{method}, stratified"
