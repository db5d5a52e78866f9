"""What the study file asks of the figure being drawn. Like the language, it is set once around the drawing."""

import math
from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from dataclasses import dataclass, field

from survlib.errors import InputError
from survlib.keys.figures import MM_IN_AN_INCH, MOST_TICKS, Axis, FigureOptions, Figures
from survlib.tables import fonts

NARROW = 340.0  # points, below which what stands side by side is stacked


@dataclass(frozen=True)
class Styling:
    """`colours` are by the place of each arm in the order shown. `place` is that of `options` in the study file."""

    figures: Figures = field(default_factory=Figures)
    options: FigureOptions = field(default_factory=FigureOptions)
    colours: dict[int, str] = field(default_factory=dict)
    place: str = ""

    @property
    def width_mm(self) -> float | None:
        return self.options.width_mm or self.figures.width_mm

    @property
    def width(self) -> float:
        """In points."""
        return self.width_mm * 72 / MM_IN_AN_INCH if self.width_mm else fonts.TEXT_WIDTH

    @property
    def narrow(self) -> bool:
        return self.width < NARROW

    @property
    def formats(self) -> tuple[str, ...]:
        """Of the files that hold the bare figure. There are none unless a format or a width is asked for."""
        return self.figures.formats or (("svg",) if self.width_mm else ())


_current: ContextVar[Styling | None] = ContextVar("styling", default=None)
_PLAIN = Styling()


def styling() -> Styling:
    return _current.get() or _PLAIN


@contextmanager
def styled(chosen: Styling) -> Iterator[None]:
    token = _current.set(chosen)
    try:
        yield
    finally:
        _current.reset(token)


def refusal(key: str, problem: str) -> InputError:
    """Of an option that only the data show to be wrong."""
    return InputError(f"{'.'.join(filter(None, (styling().place, key)))}: {problem}")


def range_of(axis: Axis | None, key: str, start: float, end: float) -> tuple[float, float]:
    """The ends that the option gives, or else these."""
    start = start if axis is None or axis.start is None else axis.start
    end = end if axis is None or axis.to is None else axis.to
    if start >= end:
        raise refusal(key, f"from {start:g} to {end:g} is an empty range; give both `from` and `to`, or other values.")
    return start, end


def multiples(step: float, key: str, start: float, end: float) -> list[float]:
    """The ticks at each multiple of the step within a range."""
    if (end - start) / step > MOST_TICKS:
        raise refusal(f"{key}.step", f"{step:g} gives more than {MOST_TICKS} ticks up to {end:g}; give a longer step.")
    first, last = math.ceil(start / step - 1e-9), math.floor(end / step + 1e-9)
    return [float(f"{multiple * step:.12g}") for multiple in range(first, last + 1)] or [start, end]
