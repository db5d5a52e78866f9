"""The rows of `monitoring`: every look so far, and what this one says of the effect and of the trial's end."""

import math
from dataclasses import dataclass

import numpy as np

from survlib.keys.analysis import Analysis
from survlib.results.effect import Effect
from survlib.results.results import Results
from survlib.results.rows import Rows, Value, why_missing
from survlib.stats.inference import LARGEST_EXPONENT
from survlib.stats.reasons import Reason
from survlib.stats.sequential.conditional_power import conditional_power, log_ratio_se
from survlib.stats.sequential.futility import futility_boundaries
from survlib.strategy.boundaries import Looks, information_of, spending_function


def _ratio(logarithm: float) -> float:
    return math.exp(logarithm) if abs(logarithm) < LARGEST_EXPONENT else math.nan


def record_information(looks: Looks, out: Results) -> None:
    for look, (events, information) in enumerate(zip(looks.events, looks.information, strict=True), 1):
        out.rows("monitoring", at=look).add(events=events, information=information)


@dataclass(frozen=True)
class Monitor:
    """Writes to `out` the rows of the looks so far. `effect` is that of the latest."""

    settings: Analysis
    looks: Looks
    effect: Effect
    out: Results
    margin: float | None = None

    @property
    def z(self) -> Value:
        return self.effect.z

    @property
    def benefit_sign(self) -> int:
        """1 where a hazard ratio below 1 is a benefit."""
        return -self.effect.measure.benefit_sign

    @property
    def null(self) -> float:
        """The hazard ratio that the test is against."""
        return self.margin or 1

    @property
    def looks_ahead(self) -> bool:
        """Whether conditional power and futility apply: to a hazard ratio, while there are events to come."""
        return self.settings.has_hazard_ratio and not self.looks.ended and self.looks.information[-1] < 1

    def this_look(self, term: str = "") -> Rows:
        return self.out.rows("monitoring", term=term, at=len(self.looks.events))

    def at_level(self, level: float) -> float:
        """Record the looks at this overall level, and return the nominal level of the last."""
        bounds = self.looks.boundaries(level)
        self._statistics()
        for look, (spent, z, nominal_p) in enumerate(zip(bounds.spent, bounds.z, bounds.nominal_p, strict=True), 1):
            self.out.rows("monitoring", at=look).add(Reason.NOTHING_SPENT, spent=spent, boundary=z, nominal_p=nominal_p)
        if self.settings.has_hazard_ratio:
            self._hazard_ratios(float(bounds.z[-1]))
        if self.looks_ahead:
            final_boundary = self.looks.final_boundary(level)
            self.this_look().add(Reason.NOTHING_SPENT, final_boundary=final_boundary)
            self._conditional_power(final_boundary)
            self._futility()
        self._beta_spending(level)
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
        if self.settings.has_hazard_ratio:
            self.this_look().missing(reason, "hr_lower", "hr_upper", "boundary_hr")
        if self.looks_ahead and reason != Reason.REJECTED_EARLIER:
            for term in self._assumptions():
                self.this_look(term).missing(reason, "conditional_power")
            self._futility()

    def _statistics(self) -> None:
        record_information(self.looks, self.out)
        for look, z in enumerate(self.looks.earlier_z, 1):
            self.out.rows("monitoring", at=look).add(Reason.NO_VARIANCE, z=Value(z).or_nan)
        self.this_look().add(why_missing(self.z), z=self.z.or_nan)

    def _null_se(self, events: float) -> float:
        share = self.effect.share or math.nan
        return log_ratio_se(events, share) if 0 < share < 1 else math.nan

    def _hazard_ratios(self, boundary: float) -> None:
        """The repeated interval, and the hazard ratio whose Z would lie on the boundary for benefit."""
        rows = self.this_look()
        if math.isinf(boundary):
            rows.missing(Reason.NOTHING_SPENT, "hr_lower", "hr_upper", "boundary_hr")
            return
        coefficient, se = self.effect.coefficient, self.effect.se
        middle, reach = coefficient.or_nan, boundary * se.or_nan
        reason = why_missing(coefficient, se) or Reason.TOO_LARGE
        rows.add(reason, hr_lower=_ratio(middle - reach), hr_upper=_ratio(middle + reach))
        distance = self.benefit_sign * boundary * self._null_se(self.looks.events[-1])
        rows.add(Reason.NO_SUBJECTS, boundary_hr=self.null * _ratio(-distance))

    def _assumptions(self) -> dict[str, float | None]:
        """The mean of the final Z under each; that of the trend comes from this look's."""
        plan = self.looks.plan
        if plan.design_hazard_ratio is None:
            return {"trend": None}
        benefit = self.benefit_sign * math.log(self.null / plan.design_hazard_ratio)
        return {"trend": None, "design": benefit / self._null_se(self.looks.planned[-1])}

    def _conditional_power(self, final_boundary: float) -> None:
        for term, drift in self._assumptions().items():
            if reason := why_missing(self.z):
                self.this_look(term).missing(reason, "conditional_power")
            else:
                power = conditional_power(self.z.or_nan, self.looks.information[-1], final_boundary, drift=drift)
                self.this_look(term).add(conditional_power=power)

    def _futility(self) -> None:
        rule = self.looks.plan.futility
        if rule is None or rule.beta_spending:
            return
        if rule.hazard_ratio is not None:
            observed = self.effect.coefficient
            worse_by = self.benefit_sign * (observed.or_nan - math.log(rule.hazard_ratio))
            futile = worse_by > 1e-10  # equal arms have a ratio of 1 only to rounding error
        else:
            assert rule.conditional_power is not None
            observed = self.this_look(rule.under or "trend")["conditional_power"]
            futile = observed.or_nan < rule.conditional_power
        reason = why_missing(observed)
        self.this_look().add(reason, futile=math.nan if reason else futile)

    def _beta_spending(self, level: float) -> None:
        """The bounds are the design's, so each interim look has one whatever its observed events."""
        rule, looks = self.looks.plan.futility, self.looks
        if not (rule and rule.beta_spending and rule.power):
            return
        try:
            design = looks.as_planned(level)
            bounds = futility_boundaries(design, power=rule.power, spending=spending_function(rule.beta_spending)).z
        except ValueError:
            bounds = np.full(len(looks.planned), np.nan)
        interim = min(len(looks.events) - looks.ended, len(looks.planned) - 1)
        for look in range(1, interim + 1):
            rows, bound = self.out.rows("monitoring", at=look), float(bounds[look - 1])
            rows.add(Reason.NOTHING_SPENT if math.isinf(bound) else Reason.NO_FUTILITY_BOUND, futility_boundary=bound)
            reason = why_missing(rows["z"]) or (Reason.NO_FUTILITY_BOUND if math.isnan(bound) else None)
            rows.add(reason, futile=math.nan if reason else rows.number("z") < bound)


def monitor_of(settings: Analysis, results: Results, out: Results) -> Monitor:
    """For a look that is made now, by the keys of `monitoring` alone."""
    looks = Looks.listed(settings, information_of(settings, results))
    return Monitor(settings, looks, results.effect(results.metadata.arms[1]), out, results.metadata.margin)
