"""Rows of results: each number under its key, or the reason why there is none."""

import math
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field
from typing import Any, NamedTuple

from survlib.stats.reasons import NotEstimable, Reason


class Key(NamedTuple):
    method: str
    group: str
    term: str
    at: float | None
    statistic: str


@dataclass(frozen=True, slots=True)
class Value:
    """`note` says why `number` is None, or warns about it.

    One that was read from the results knows its `analysis` and its `key`, so that a printed number can be traced.
    """

    number: float | None
    note: str = ""
    analysis: str = field(default="", compare=False, repr=False)
    key: Key | None = field(default=None, compare=False, repr=False)

    @property
    def or_nan(self) -> float:
        return math.nan if self.number is None else self.number


MISSING = Value(None)


def why_missing(*values: Value) -> Reason | None:
    return next((Reason(value.note) for value in values if value.number is None), None)


@dataclass(frozen=True)
class Rows:
    """The rows that share a method, group, term and time."""

    values: dict[Key, Value]
    place: tuple[str, str, str, float | None]
    analysis: str = ""

    def __getitem__(self, statistic: str) -> Value:
        key = Key(*self.place, statistic)
        value = self.values[key]
        return Value(value.number, value.note, self.analysis, key)

    def __setitem__(self, statistic: str, value: Value) -> None:
        self.values[Key(*self.place, statistic)] = Value(value.number, value.note)

    def __contains__(self, statistic: str) -> bool:
        return Key(*self.place, statistic) in self.values

    def get(self, statistic: str, default: Value = MISSING) -> Value:
        return self[statistic] if statistic in self else default  # noqa: SIM401

    def number(self, statistic: str) -> float:
        """A value that always exists, such as a count."""
        number = self[statistic].number
        assert number is not None, (self.place, statistic)
        return number

    def add(self, reason: Reason | None = None, warning: Reason | None = None, **numbers: float) -> None:
        """Record numbers by statistic. One that is not finite needs a `reason`: without one, it is a bug."""
        for statistic, number in numbers.items():
            key = Key(*self.place, statistic)
            if key in self.values:
                raise AssertionError(f"{key} was computed twice")
            if math.isfinite(number):
                self.values[key] = Value(float(number) + 0.0, str(warning or ""))
            elif reason:
                self.values[key] = Value(None, str(reason))
            else:
                raise AssertionError(f"{key} is {number}, and no reason was given")

    def copy(self, result: Any, *statistics: str, warning: Reason | None = None, **renamed: str) -> None:
        """Record attributes of a library result, under their own names or as `statistic=attribute`."""
        names = {statistic: statistic for statistic in statistics} | renamed
        numbers = {statistic: getattr(result, attribute) for statistic, attribute in names.items()}
        self.add(getattr(result, "reason", None), warning, **numbers)

    def missing(self, reason: Reason, *statistics: str) -> None:
        self.add(reason, None, **{statistic: math.nan for statistic in statistics if statistic not in self})

    @contextmanager
    def attempt(self, *statistics: str) -> Iterator[None]:
        """If the block's method has no answer on these data, record these statistics as not estimable."""
        try:
            yield
        except NotEstimable as failure:
            self.missing(failure.reason, *statistics)


def level_term(name: str, level: str) -> str:
    return f"{name}={level}"
