"""The results of one analysis or simulation: a row per number, and the arrays behind figures and working tables."""

import io
import json
import math
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from dataclasses import asdict, dataclass, field
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from survlib.stats.multiplicity import holm
from survlib.stats.reasons import NotEstimable, Reason


class Key(NamedTuple):
    method: str
    group: str
    term: str
    at: float | None
    statistic: str


class Value(NamedTuple):
    """`note` says why `number` is None, or warns about it."""

    number: float | None
    note: str = ""


@dataclass
class Facts:
    """What was settled from the data, beyond the numbers. The first arm is the reference."""

    arms: list[str] = field(default_factory=list)
    interval_censored: bool = False
    unit: str | None = None
    landmarks: list[float] = field(default_factory=list)
    ticks: list[float] = field(default_factory=list)
    horizon: float | None = None
    primary: str | None = None
    planned_primary: str | None = None
    covariates: dict[str, list[str] | None] = field(default_factory=dict)  # a factor's levels; None if numeric
    subgroups: dict[str, list[str]] = field(default_factory=dict)
    competing: bool = False
    benefit: str = "fewer_events"
    one_sided: bool = False  # of the primary p-value
    tests_all_arms: bool = False  # the primary p-value is from one test of three arms or more, not the least of several
    margin: float | None = None
    effect_model: str = "cox"  # on the same subjects and strata as the primary test
    categories: dict[str, list[str] | None] = field(default_factory=dict)  # of a table of characteristics, as above
    variable_labels: dict[str, str] = field(default_factory=dict)  # as the data file gives them

    @property
    def effect_family(self) -> str:
        return self.effect_model.removesuffix("_stratified").removesuffix("_pairwise")

    @property
    def subgroup_model(self) -> str:
        return f"{self.effect_family}_subgroup"

    @property
    def benefit_sign(self) -> int:
        """What turns a statistic that is positive for fewer events into one that is positive for benefit."""
        return 1 if self.benefit == "fewer_events" else -1


@dataclass(frozen=True)
class Rows:
    """The rows that share a method, group, term and time."""

    values: dict[Key, Value]
    place: tuple[str, str, str, float | None]

    def __getitem__(self, statistic: str) -> Value:
        return self.values[Key(*self.place, statistic)]

    def __contains__(self, statistic: str) -> bool:
        return Key(*self.place, statistic) in self.values

    def get(self, statistic: str, default: Value) -> Value:
        return self.values.get(Key(*self.place, statistic), default)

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


@dataclass
class Results:
    facts: Facts = field(default_factory=Facts)
    values: dict[Key, Value] = field(default_factory=dict)
    arrays: dict[str, dict[str, np.ndarray]] = field(default_factory=dict)
    directions: dict[tuple[str, str], float] = field(default_factory=dict)  # see `direct`

    def rows(self, method: str, group: str = "", term: str = "", at: float | None = None) -> Rows:
        return Rows(self.values, (method, group, term, None if at is None else float(at)))

    def test(self, name: str, group: str = "") -> Rows:
        """The rows of a test, by its name in a study file."""
        method, _, term = name.partition(":")
        at = self.facts.horizon if method == "rmst_difference" else None
        return self.rows(method, group, term, at)

    def direct(self, test: str, arm: str, z: float) -> None:
        """Note a test's own Z for an arm against the reference, positive when the arm has fewer or later events."""
        self.directions[test, arm] = float(z)

    def primary(self, arm: str = "") -> Rows:
        return self.rows("primary", arm, self.facts.primary or "")

    def effect(self, arm: str) -> Rows:
        """The hazard ratio that goes with the primary test."""
        return self.rows(self.facts.effect_model, arm)

    def median(self, arm: str) -> Rows:
        """The median that headlines an arm: for interval-censored data, that of the step curve."""
        return self.rows("quantile", arm, "groeneboom_wellner" if self.facts.interval_censored else "", 0.5)

    def adjust(self, name: str) -> None:
        """With three arms or more, add Holm's adjustment to a test's comparisons with the reference."""
        if len(self.facts.arms) > 2:
            comparisons = [self.test(name, arm) for arm in self.facts.arms[1:]]
            raw = [rows["p"] for rows in comparisons]
            adjusted = holm([math.nan if p.number is None else p.number for p in raw])
            for rows, p, number in zip(comparisons, raw, adjusted, strict=True):
                self.values[Key(*rows.place, "p_holm")] = p if p.number is None else Value(float(number), p.note)

    def with_rows(self, further: "Results") -> "Results":
        return Results(self.facts, self.values | further.values, self.arrays | further.arrays, self.directions)

    def has(self, method: str) -> bool:
        return any(key.method == method for key in self.values)

    def times(self, method: str, group: str = "", term: str = "") -> list[float]:
        return sorted({key.at for key in self.values if key[:3] == (method, group, term) and key.at is not None})

    def keep(self, name: str, arm: str = "", **columns: ArrayLike) -> None:
        self.arrays[f"{name}/{arm}"] = {column: np.asarray(values) for column, values in columns.items()}

    def series(self, name: str, arm: str = "") -> dict[str, np.ndarray]:
        """The arrays kept under this name, or nothing."""
        return self.arrays.get(f"{name}/{arm}", {})

    def pack(self) -> dict[str, bytes]:
        layout = {name: list(columns) for name, columns in self.arrays.items()}
        rows = [[*key, *value] for key, value in self.values.items()]
        buffer = io.BytesIO()
        for columns in self.arrays.values():
            for values in columns.values():
                np.save(buffer, values, allow_pickle=False)
        document = {"facts": asdict(self.facts), "rows": rows, "arrays": layout}
        document["directions"] = [[*key, z] for key, z in self.directions.items()]
        return {"results.json": json.dumps(document).encode(), "arrays.npy": buffer.getvalue()}

    @classmethod
    def unpack(cls, members: Mapping[str, bytes]) -> "Results":
        document, buffer = json.loads(members["results.json"]), io.BytesIO(members["arrays.npy"])
        values = {Key(*row[:5]): Value(*row[5:]) for row in document["rows"]}
        arrays = {name: {column: np.load(buffer) for column in names} for name, names in document["arrays"].items()}
        directions = {(test, arm): z for test, arm, z in document["directions"]}
        return cls(Facts(**document["facts"]), values, arrays, directions)
