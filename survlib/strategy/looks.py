"""An analysis's looks so far, in the terms of the statistics."""

from dataclasses import dataclass
from typing import Self

from survlib.keys.analysis import Analysis
from survlib.keys.monitoring import Monitoring
from survlib.results.results import Results
from survlib.stats.sequential.boundaries import EfficacyBoundaries, efficacy_boundaries
from survlib.stats.sequential.repeated import repeated_p
from survlib.stats.sequential.spending import HwangShihDeCani, NominalLevels, PowerSpending, Spending


def _spending(settings: Analysis, plan: Monitoring) -> Spending:
    rule = plan.spending
    if isinstance(rule, str):
        return rule
    if rule.hwang_shih_decani is not None:
        return HwangShihDeCani(rule.hwang_shih_decani)
    if rule.power is not None:
        return PowerSpending(rule.power)
    return NominalLevels(tuple(level / settings.level_divisor for level in plan.nominal_levels))


def information_of(settings: Analysis, results: Results) -> float:
    """The count by which looks are planned: that of the primary test, or where the arms are pooled of all subjects."""
    rows = results.primary() if results.metadata.primary else results.rows("subjects")
    return rows.number("n" if settings.information == "subjects" else "events")


@dataclass(frozen=True)
class Looks:
    """The last of `events` is this look's. Every level is on the `sides` of the primary p-value."""

    plan: Monitoring
    events: tuple[int, ...]
    sides: int
    spending: Spending

    @classmethod
    def of(cls, settings: Analysis, events: float) -> Self:
        plan = settings.monitoring
        assert plan is not None
        return cls(plan, (*plan.earlier_events, int(events)), 1 if settings.one_sided else 2, _spending(settings, plan))

    @property
    def information(self) -> list[float]:
        return [count / self.plan.planned_events for count in self.events]

    @property
    def ended(self) -> bool:
        return self.plan.is_last(self.events[-1])

    def boundaries(self, level: float) -> EfficacyBoundaries:
        return efficacy_boundaries(
            self.information, alpha=level, sides=self.sides, spending=self.spending, final=self.ended
        )

    def final_boundary(self, level: float) -> float:
        """That of one further look, at the planned events."""
        further = [*self.information, 1]
        return float(efficacy_boundaries(further, alpha=level, sides=self.sides, spending=self.spending).z[-1])

    def repeated_p(self, look: int, z: float) -> float:
        """Looks count from 1."""
        assert not isinstance(self.spending, NominalLevels)
        final = self.ended and look == len(self.events)
        return repeated_p(z, self.information[:look], sides=self.sides, spending=self.spending, final=final)
