"""The results of one analysis or simulation: a row per number, and the arrays behind figures and working tables."""

import math
import re
from dataclasses import dataclass, field, replace
from typing import Generic, Self, TypeVar

import numpy as np
from numpy.typing import ArrayLike

from survlib.results.decision import Decision
from survlib.results.effect import Effect
from survlib.results.metadata import Metadata
from survlib.results.rows import Key, Rows, Value
from survlib.stats.multiplicity import holm
from survlib.stats.reasons import Reason

_TEST_STATISTIC = re.compile(r"(\w+_)?(p|z|chi2)|p_\w+")
_ON_RECORD = ("testing", "monitoring", "sequential_estimate")

M = TypeVar("M", bound=Metadata)


@dataclass
class Results(Generic[M]):
    metadata: M
    values: dict[Key, Value] = field(default_factory=dict)
    arrays: dict[str, dict[str, np.ndarray]] = field(default_factory=dict)
    directions: dict[tuple[str, str], float] = field(default_factory=dict)  # see `direct`
    decisions: dict[str, Decision] = field(default_factory=dict)  # by compared arm; a hypothesis's also under ""
    tests_withheld: bool = False
    name: str = ""  # in the column `analysis`

    def rows(self, method: str, group: str = "", term: str = "", at: float | None = None) -> Rows:
        return Rows(self.values, (method, group, term, None if at is None else float(at)), self.name)

    def test(self, name: str, group: str = "") -> Rows:
        """The rows of a test, by its name in a study file."""
        method, _, term = name.partition(":")
        return self.rows(method, group, term, self.metadata.time_of(method))

    def direct(self, test: str, arm: str, z: float) -> None:
        """Note a test's own Z for an arm against the reference, positive when the arm has fewer or later events."""
        self.directions[test, arm] = float(z)

    def primary(self, arm: str = "") -> Rows:
        return self.rows("primary", arm, self.metadata.primary or "")

    def model(self, arm: str) -> Rows:
        """The rows of the model that goes with the primary test."""
        return self.rows(self.metadata.effect_model, arm)

    def modelled(self, arm: str, method: str | None = None, term: str = "") -> Effect:
        """The effect in that model, or in another of the same measure, such as a subgroup's."""
        metadata = self.metadata
        measure = (method == metadata.adjusted_model and metadata.adjusted_measure) or metadata.measure
        assert measure is not None
        return Effect.read(measure, self.rows(method or metadata.effect_model, arm, term))

    def effect(self, arm: str) -> Effect:
        """The effect that stands beside the primary test, with that test's z and p."""
        metadata, own, overall = self.metadata, self.primary(arm), self.primary()
        if metadata.test_measure:
            effect = Effect.read(metadata.test_measure, self.test(metadata.primary or "", arm))
        else:
            effect = self.modelled(arm)
        information = overall.get("n", overall.get("events")).number
        return replace(
            effect, p=own.get("p"), z=own.get("z"), information=information, share=overall.get("share").number
        )

    def with_rows(self, further: "Results") -> Self:
        values, arrays = self.values | further.values, self.arrays | further.arrays
        return replace(self, values=values, arrays=arrays, decisions=self.decisions | further.decisions)

    def without_tests(self) -> Self:
        """As the documents see a hypothesis between its looks: without any test of the present data."""
        withheld = Value(None, str(Reason.BETWEEN_LOOKS))
        hidden = (
            key for key in self.values if key.method not in _ON_RECORD and _TEST_STATISTIC.fullmatch(key.statistic)
        )
        return replace(self, values=self.values | dict.fromkeys(hidden, withheld), tests_withheld=True)

    def adjust(self, name: str) -> None:
        """With three arms or more, add Holm's adjustment to a test's comparisons with the reference."""
        if len(self.metadata.arms) > 2:
            comparisons = [self.test(name, arm) for arm in self.metadata.arms[1:]]
            raw = [rows["p"] for rows in comparisons]
            adjusted = holm([math.nan if p.number is None else p.number for p in raw])
            for rows, p, number in zip(comparisons, raw, adjusted, strict=True):
                rows["p_holm"] = p if p.number is None else Value(float(number), p.note)

    def has(self, method: str) -> bool:
        return any(key.method == method for key in self.values)

    def times(self, method: str, group: str = "", term: str = "") -> list[float]:
        return sorted({key.at for key in self.values if key[:3] == (method, group, term) and key.at is not None})

    def keep(self, name: str, arm: str = "", **columns: ArrayLike) -> None:
        self.arrays[f"{name}/{arm}"] = {column: np.asarray(values) for column, values in columns.items()}

    def series(self, name: str, arm: str = "") -> dict[str, np.ndarray]:
        """The arrays kept under this name, or nothing."""
        return self.arrays.get(f"{name}/{arm}", {})
