"""A hypothesis's looks so far in the terms of the statistics, from their record or as the study file lists them."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Self

from survlib.keys.analysis import Analysis
from survlib.keys.monitoring import Monitoring, NamedSpending, SpendingKeys
from survlib.results.looks import Observation
from survlib.results.results import Results
from survlib.stats.sequential.boundaries import EfficacyBoundaries, efficacy_boundaries
from survlib.stats.sequential.repeated import repeated_p
from survlib.stats.sequential.spending import HwangShihDeCani, NominalLevels, PowerSpending, Spending


def information_of(settings: Analysis, results: Results) -> float:
    """The count by which looks are planned: that of the primary test, or where the arms are pooled of all subjects."""
    rows = results.primary() if results.metadata.primary else results.rows("subjects")
    return rows.number("n" if settings.information == "subjects" else "events")


def spending_function(rule: SpendingKeys) -> NamedSpending | HwangShihDeCani | PowerSpending:
    if isinstance(rule, str):
        return rule
    if rule.hwang_shih_decani is not None:
        return HwangShihDeCani(rule.hwang_shih_decani)
    assert rule.power is not None
    return PowerSpending(rule.power)


def _spending(settings: Analysis, plan: Monitoring, observed: Sequence[Observation] = ()) -> Spending:
    typed, divisor = plan.nominal_levels, settings.level_divisor
    if not typed:
        return spending_function(plan.spending)
    if not isinstance(typed, dict):
        return NominalLevels(tuple(level / divisor for level in typed))
    *interim, final = (look for look in settings.looks if look.planned)
    # A look that is past keeps the level that it had, whatever an amendment has made of the plan.
    had = {seen.place: seen.level for seen in observed}
    levels = tuple(had.get(look.place) or typed[look.name] / divisor for look in interim)
    return NominalLevels(levels, typed[final.name] / divisor if final.name in typed else None)


@dataclass(frozen=True)
class Looks:
    """The last of `events` is the latest look's. Every level is on the `sides` of the primary p-value."""

    plan: Monitoring
    events: tuple[int, ...]
    planned: tuple[int, ...]  # at each planned look; without `looks`, at the final one alone
    earlier_z: tuple[float | None, ...]
    ended: bool
    sides: int
    spending: Spending
    spending_time: tuple[float, ...] | None = None  # by default, the information
    kept: tuple[float, ...] = ()  # the boundaries of the looks before an amendment

    @classmethod
    def listed(cls, settings: Analysis, events: float) -> Self:
        """From `monitoring`, with a look now at these events."""
        plan, sides = settings.monitoring, 1 if settings.one_sided else 2
        assert plan is not None
        so_far, ended = (*plan.earlier_events, int(events)), plan.is_last(events)
        return cls(plan, so_far, settings.planned_counts, plan.earlier_z, ended, sides, _spending(settings, plan))

    @classmethod
    def recorded(cls, settings: Analysis, observed: Sequence[Observation], kept: Sequence[float | None] = ()) -> Self:
        plan = settings.monitoring
        assert plan is not None
        return cls(
            plan=plan,
            events=tuple(seen.events or 0 for seen in observed),
            planned=settings.planned_counts or (observed[-1].events or 1,),
            earlier_z=tuple(seen.z for seen in observed[:-1]),
            ended=observed[-1].final,
            sides=1 if settings.one_sided else 2,
            spending=_spending(settings, plan, observed),
            spending_time=tuple(seen.spending_time for seen in observed),
            kept=tuple(math.inf if z is None else z for z in kept),
        )

    @property
    def information(self) -> list[float]:
        return [count / self.planned[-1] for count in self.events]

    @property
    def typed(self) -> bool:
        return isinstance(self.spending, NominalLevels)

    def up_to(self, look: int) -> Self:
        """As they stood at one of them, counting from 1."""
        times = self.spending_time and self.spending_time[:look]
        ended = self.ended and look == len(self.events)
        return replace(self, events=self.events[:look], ended=ended, spending_time=times, kept=self.kept[:look])

    def boundaries(self, level: float) -> EfficacyBoundaries:
        return efficacy_boundaries(
            self.information,
            alpha=level,
            sides=self.sides,
            spending=self.spending,
            final=self.ended,
            spending_time=self.spending_time,
            earlier_boundaries=self.kept,
        )

    def final_boundary(self, level: float) -> float:
        """That of one further look, at the planned events."""
        times = self.spending_time and (*self.spending_time, 1.0)
        further = replace(self, events=(*self.events, self.planned[-1]), ended=True, spending_time=times)
        return float(further.boundaries(level).z[-1])

    def as_planned(self, level: float) -> EfficacyBoundaries:
        """The boundaries of the design, in which every look comes at its planned events."""
        return replace(self, events=self.planned, ended=True, spending_time=None, kept=()).boundaries(level)

    def repeated_p(self, z: float) -> float:
        """The smallest level at which the latest look crosses."""
        assert not isinstance(self.spending, NominalLevels)
        return repeated_p(
            z,
            self.information,
            sides=self.sides,
            spending=self.spending,
            final=self.ended,
            spending_time=self.spending_time,
            earlier_boundaries=self.kept,
        )
