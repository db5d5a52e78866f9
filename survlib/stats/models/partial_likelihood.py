"""Cox's partial likelihood, with its derivatives, in time linear in the number of subjects."""

from dataclasses import dataclass
from functools import cached_property
from itertools import pairwise

import numpy as np

from survlib.stats.models.newton import Point
from survlib.stats.models.spans import Spans
from survlib.stats.risk_sets import tie_ranks
from survlib.stats.sample import Floats, Ints, RightCensored, weighted_counts

LARGEST_PREDICTOR = 600.0
WIDE = 12.0  # log risks further apart than this lose digits when a late entrant's is subtracted from a sum
OUT_OF_SIGHT = 50.0  # a log risk so far below another adds nothing to it


@dataclass(frozen=True)
class RiskSums:
    """At one value of the coefficients. `denominator` and the columns of `mean` go with the events.

    `risk` and `denominator` are true only as shares of one another; `log_denominator` is true as it stands.
    """

    risk: Floats
    denominator: Floats
    log_denominator: Floats
    mean: Floats
    wide: bool


def _narrowed(predictor: Floats) -> Floats:
    """Log risks that give every risk set the same shares, and do not overflow beside a far outlier.

    Wide gaps between them are narrowed. Those too low to count in any sum, if some remain, underflow harmlessly.
    """
    order = np.argsort(predictor)
    ordered = predictor[order]
    gaps = np.diff(ordered, prepend=ordered[0])
    excess = np.cumsum(np.maximum(gaps - OUT_OF_SIGHT, 0))
    middle = len(ordered) // 2
    ordered -= excess - excess[middle]
    ordered -= max(ordered[middle], ordered[-1] - LARGEST_PREDICTOR)
    narrowed = np.empty_like(predictor)
    narrowed[order] = ordered
    return narrowed


class PartialLikelihood:
    """Each stratum has an opening slot, and then a slot per event time, or with `every_time` per exit time.

    A subject is at risk in the slots after that of entry, up to that of exit. Under Efron's rule the l-th of d tied
    events takes l/d of the tied subjects' risk out of its denominator; under Breslow's it takes none.
    """

    def __init__(self, sample: RightCensored, stratum: Ints, efron: bool, every_time: bool = False) -> None:
        self._lay_out_slots(sample, stratum, every_time)

        events = np.flatnonzero(sample.event)
        self.events = events[np.argsort(self.exit[events], kind="stable")]
        self.event_slot = self.exit[self.events]

        events_in_slot = np.bincount(self.event_slot, minlength=self.slots)
        events_before_slot = events_in_slot.cumsum() - events_in_slot
        place_among_tied = np.arange(len(events)) - events_before_slot[self.event_slot]
        self.tied = events_in_slot[self.event_slot]
        self.removed = place_among_tied / self.tied if efron and place_among_tied.any() else None

    def _lay_out_slots(self, sample: RightCensored, stratum: Ints, every_time: bool) -> None:
        size = len(sample)
        times, ranks = tie_ranks(sample.time if sample.entry is None else np.append(sample.time, sample.entry))
        # One integer orders by stratum and then by time. The exits' keys come first, and any entries' after them.
        span = len(times) + 1
        keys = np.resize(stratum, len(ranks)) * span + ranks + 1
        opening_keys = np.arange(stratum.max() + 1) * span
        exit_keys = keys[:size]
        slot_keys = np.union1d(opening_keys, exit_keys if every_time else exit_keys[sample.event])

        self.slots = len(slot_keys)
        self.time = np.append(0.0, times)[slot_keys % span]
        self.openings = np.searchsorted(slot_keys, opening_keys)
        self.strata = [slice(*ends) for ends in pairwise([*self.openings, self.slots])]

        last_slot_reached = np.searchsorted(slot_keys, keys, side="right") - 1
        self.exit = last_slot_reached[:size]
        self.entry = None if sample.entry is None else last_slot_reached[size:]

    def stratum_ends(self) -> tuple[Ints, Ints]:
        """For each subject, the first slot of their stratum and of the next."""
        edges = np.append(self.openings, self.slots)
        following = np.searchsorted(edges, self.exit, side="right")
        return edges[following - 1], edges[following]

    @cached_property
    def spans(self) -> Spans:
        """The slots in which each subject is at risk."""
        entry = self.stratum_ends()[0] if self.entry is None else self.entry
        return Spans(entry + 1, self.exit + 1, self.slots)

    def by_slot(self, per_event: Floats) -> Floats:
        return weighted_counts(self.event_slot, per_event, self.slots)

    def up_to(self, per_slot: Floats) -> Floats:
        """For each slot, the sum over it and the earlier slots of its stratum."""
        sums = np.empty(self.slots)
        for stratum in self.strata:
            np.cumsum(per_slot[stratum], out=sums[stratum])
        return sums

    def from_on(self, per_slot: Floats) -> Floats:
        """For each slot, the sum over it and the later slots of its stratum."""
        sums = np.empty(self.slots)
        for stratum in self.strata:
            np.cumsum(per_slot[stratum][::-1], out=sums[stratum][::-1])
        return sums

    def over_risk_sets(self, values: Floats, wide: bool) -> Floats:
        """For each event, the sum of `values` over its risk set."""
        if self.entry is None:
            sums = self.from_on(weighted_counts(self.exit, values, self.slots))
        elif wide:
            sums = self.spans.over_subjects(values)
        else:
            leaving, entering = (weighted_counts(slot, values, self.slots) for slot in (self.exit, self.entry))
            sums = self.from_on(leaving - entering)
        if self.removed is None:
            return sums[self.event_slot]
        return sums[self.event_slot] - self.removed * self.by_slot(values[self.events])[self.event_slot]

    def while_at_risk(self, per_event: Floats, wide: bool) -> Floats:
        """For each subject, the sum of `per_event` over the events whose risk sets they are in."""
        if self.entry is not None and wide:
            sums = self.spans.over_slots(self.by_slot(per_event))
        else:
            cumulative = self.up_to(self.by_slot(per_event))
            sums = cumulative[self.exit] if self.entry is None else cumulative[self.exit] - cumulative[self.entry]
        if self.removed is not None:
            sums[self.events] -= self.by_slot(self.removed * per_event)[self.event_slot]
        return sums

    def sums(self, rows: Floats, coefficients: Floats) -> RiskSums:
        predictor = coefficients @ rows
        spread = np.ptp(predictor)
        wide = bool(spread > WIDE)
        narrowed = _narrowed(predictor) if spread > LARGEST_PREDICTOR else predictor
        risk = np.exp(narrowed)
        denominator = self.over_risk_sets(risk, wide)
        log_denominator = np.log(denominator)
        if narrowed is not predictor:
            log_denominator += self.over_risk_sets((predictor - narrowed) * risk, wide) / denominator
        mean = np.empty((len(rows), len(self.events)))
        for row, out in zip(rows, mean, strict=True):
            np.divide(self.over_risk_sets(row * risk, wide), denominator, out=out)
        return RiskSums(risk, denominator, log_denominator, mean, wide)

    def information(self, rows: Floats, sums: RiskSums, weight: Floats | None = None) -> Floats:
        """The sum over events of `weight` times the covariance of the covariates in the risk set.

        The second moments are gathered by subject, through each one's cumulative hazard, and not by risk set.
        """
        exposure = self.while_at_risk((1 if weight is None else weight) / sums.denominator, sums.wide)
        weighted_mean = sums.mean if weight is None else sums.mean * weight
        second_moments = (rows * (sums.risk * exposure)) @ rows.T
        return second_moments - weighted_mean @ sums.mean.T

    def evaluate(self, rows: Floats, event_total: Floats, coefficients: Floats) -> Point:
        sums = self.sums(rows, coefficients)
        loglik = coefficients @ event_total - sums.log_denominator.sum()
        score = event_total - sums.mean.sum(axis=1)
        return Point(coefficients, float(loglik), score, self.information(rows, sums))
