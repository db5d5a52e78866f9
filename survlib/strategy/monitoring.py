"""The rows of `monitoring`: every look so far, and what this one says of the effect and of the trial's end."""

import math
from dataclasses import dataclass
from functools import cached_property

from survlib.results.effect import Effect
from survlib.results.results import Results
from survlib.results.rows import Rows, Value, why_missing
from survlib.stats.inference import LARGEST_EXPONENT
from survlib.stats.reasons import Reason
from survlib.stats.sequential.conditional_power import conditional_power, log_ratio_se
from survlib.strategy.looks import Looks


def _ratio(logarithm: float) -> float:
    return math.exp(logarithm) if abs(logarithm) < LARGEST_EXPONENT else math.nan


def record_information(looks: Looks, out: Results) -> None:
    for look, (events, information) in enumerate(zip(looks.events, looks.information, strict=True), 1):
        out.rows("monitoring", at=look).add(events=events, information=information)


@dataclass(frozen=True)
class Monitor:
    """Reads an analysis's `results`, and writes to `out`."""

    looks: Looks
    results: Results
    out: Results

    @property
    def z(self) -> Value:
        return self.effect.z

    @cached_property
    def effect(self) -> Effect:
        return self.results.effect(self.results.metadata.arms[1])

    def this_look(self, term: str = "") -> Rows:
        return self.out.rows("monitoring", term=term, at=len(self.looks.events))

    def at_level(self, level: float) -> float:
        """Record the looks at this overall level, and return the nominal level of the last."""
        bounds = self.looks.boundaries(level)
        self._statistics()
        for look, (spent, z, nominal_p) in enumerate(zip(bounds.spent, bounds.z, bounds.nominal_p, strict=True), 1):
            self.out.rows("monitoring", at=look).add(Reason.NOTHING_SPENT, spent=spent, boundary=z, nominal_p=nominal_p)
        self._hazard_ratios(float(bounds.z[-1]))
        if not self.looks.ended:
            final_boundary = self.looks.final_boundary(level)
            self.this_look().add(Reason.NOTHING_SPENT, final_boundary=final_boundary)
            self._conditional_power(final_boundary)
            self._futility()
        return float(bounds.nominal_p[-1])

    def before_passing(self, level: float) -> None:
        """Record the boundary at the level with which a hypothesis started, which shows what it owes to others."""
        for look, z in enumerate(self.looks.boundaries(level).z, 1):
            self.out.rows("monitoring", at=look).add(Reason.NOTHING_SPENT, initial_boundary=z)

    def without_level(self, reason: Reason) -> None:
        """Record the looks of an analysis that is not tested now, and so has no boundary."""
        self._statistics()
        for look in range(1, len(self.looks.events) + 1):
            self.out.rows("monitoring", at=look).missing(reason, "spent", "boundary", "nominal_p")
        self.this_look().missing(reason, "hr_lower", "hr_upper", "boundary_hr")
        if not self.looks.ended and reason != Reason.REJECTED_EARLIER:
            for term in self._assumptions():
                self.this_look(term).missing(reason, "conditional_power")
            self._futility()

    def _statistics(self) -> None:
        record_information(self.looks, self.out)
        for look, z in enumerate(self.looks.plan.earlier_z, 1):
            self.out.rows("monitoring", at=look).add(z=z)
        self.this_look().add(why_missing(self.z), z=self.z.or_nan)

    def _null_se(self, events: float) -> float:
        share = self.effect.share or math.nan
        return log_ratio_se(events, share) if 0 < share < 1 else math.nan

    def _hazard_ratios(self, boundary: float) -> None:
        """The repeated interval, and the hazard ratio whose Z would lie on the boundary for benefit."""
        rows, metadata = self.this_look(), self.results.metadata
        if math.isinf(boundary):
            rows.missing(Reason.NOTHING_SPENT, "hr_lower", "hr_upper", "boundary_hr")
            return
        coefficient, se = self.effect.coefficient, self.effect.se
        middle, reach = coefficient.or_nan, boundary * se.or_nan
        reason = why_missing(coefficient, se) or Reason.TOO_LARGE
        rows.add(reason, hr_lower=_ratio(middle - reach), hr_upper=_ratio(middle + reach))
        distance = metadata.benefit_sign * boundary * self._null_se(self.looks.events[-1])
        rows.add(Reason.NO_SUBJECTS, boundary_hr=(metadata.margin or 1) * _ratio(-distance))

    def _assumptions(self) -> dict[str, float | None]:
        """The mean of the final Z under each; that of the trend comes from this look's."""
        plan, metadata = self.looks.plan, self.results.metadata
        if plan.design_hazard_ratio is None:
            return {"trend": None}
        benefit = metadata.benefit_sign * math.log((metadata.margin or 1) / plan.design_hazard_ratio)
        return {"trend": None, "design": benefit / self._null_se(plan.planned_events)}

    def _conditional_power(self, final_boundary: float) -> None:
        for term, drift in self._assumptions().items():
            if reason := why_missing(self.z):
                self.this_look(term).missing(reason, "conditional_power")
            else:
                power = conditional_power(self.z.or_nan, self.looks.information[-1], final_boundary, drift=drift)
                self.this_look(term).add(conditional_power=power)

    def _futility(self) -> None:
        rule = self.looks.plan.futility
        if rule is None:
            return
        if rule.hazard_ratio is not None:
            observed = self.effect.coefficient
            worse_by = self.results.metadata.benefit_sign * (observed.or_nan - math.log(rule.hazard_ratio))
            futile = worse_by > 1e-10  # equal arms have a ratio of 1 only to rounding error
        else:
            assert rule.conditional_power is not None
            observed = self.this_look("trend")["conditional_power"]
            futile = observed.or_nan < rule.conditional_power
        reason = why_missing(observed)
        self.this_look().add(reason, futile=math.nan if reason else futile)
