"""Warnings on the p-values and limits that do not keep their stated error on data like these.

Each rule answers a rate that benchmarks/calibration found to be off; docs/calibration.md has the rates.
"""

import math
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from survlib.endpoints.time_to_event.analysis.endpoint import Endpoint
from survlib.endpoints.time_to_event.keys import tests
from survlib.results.results import Results
from survlib.results.rows import Key, Value
from survlib.stats.comparisons.logrank import hypergeometric
from survlib.stats.reasons import Reason
from survlib.stats.risk_sets import RiskTable, is_after, risk_table
from survlib.stats.sample import Floats, RightCensored

FEW_EVENTS = 15  # in an arm
FEW_TO_RESAMPLE = 20  # subjects in an arm
# A test at 5% rejects 3.5% and 6.5% of the time when its true variance is so many times the one that it uses.
LEAST_VARIANCE, MOST_VARIANCE = 0.865, 1.128
CENSORING_Z = 2.576  # the log-rank test of the censoring times, at 1%
MOST_SEEN_RATIO = 1.25  # between the arms' chances that an event is seen
MOST_SHIFT = 0.2  # in standard errors; it takes a one-sided level of 2.5% to 4%

CAUTIONS = (
    Reason.FEW_EVENTS,
    Reason.UNEQUAL_CENSORING,
    Reason.CONSERVATIVE,
    Reason.POOLED_CENSORING,
    Reason.HEAVY_TIES,
)
_INFERENCE = ("p", "p_holm", "p_greater", "p_less", "p_exact", "lower", "upper")
_PERMUTATION_TESTS = ("gehan", "logrank_permutation", "wilcoxon_permutation")
_NEED_EVENTS = (
    "rmst_difference",
    "rmst_ratio",
    "integrated_difference",
    "brookmeyer_crowley",
    "fleming_harrington:0,1",
    "maxcombo",
)


def conservative(variance_ratio: float) -> Reason | None:
    """For a test whose true variance is so many times the one that it uses."""
    return Reason.CONSERVATIVE if variance_ratio < LEAST_VARIANCE else None


@dataclass
class _Pair:
    """The reference and one arm, in that order. An event in an interval counts at its right end."""

    endpoint: Endpoint
    arm: str

    @cached_property
    def _exits(self) -> RiskTable:
        """A competing event is no censoring."""
        endpoint, rows = self.endpoint, self.endpoint.pairs[self.arm]
        ended = endpoint.event if endpoint.competing is None else endpoint.event | endpoint.competing
        return risk_table(RightCensored(endpoint.last_seen, ended).take(rows), np.sign(endpoint.arm[rows]), 2)

    @cached_property
    def _censoring_differs(self) -> bool:
        exits = self._exits
        expected, share, factor = hypergeometric(exits.at_risk - exits.events, exits.censored)
        score, variance = (exits.censored - expected)[1].sum(), (factor[0] * share[0] * share[1]).sum()
        return variance > 0 and score**2 > CENSORING_Z**2 * variance

    @cached_property
    def _seen(self) -> Floats:
        """The chance of seeing an event under each arm's censoring, were both to follow the pooled curve."""
        exits = self._exits
        pooled = np.cumprod(1 - exits.events.sum(axis=0) / exits.at_risk.sum(axis=0))
        followed = np.cumprod(1 - exits.censored / np.maximum(exits.at_risk - exits.events, 1), axis=1)
        followed_before = np.column_stack([np.ones(2), followed[:, :-1]])
        return followed_before @ -np.diff(pooled, prepend=1)

    def of_permutation(self) -> Reason | None:
        """A subject's score varies about as much as their event is likely to be seen. The variance of the difference
        weights each arm's by the other's size, and permuting weights it by its own."""
        if not self._censoring_differs or not self._seen.any():
            return None
        sizes = self._exits.at_risk[:, 0]
        ratio = float((sizes[::-1] @ self._seen) / (sizes @ self._seen))
        return Reason.UNEQUAL_CENSORING if ratio > MOST_VARIANCE else conservative(ratio)

    def of_pooled_censoring(self) -> Reason | None:
        """The Fine-Gray model weights those with a competing event by one censoring curve for all arms."""
        assert self.endpoint.competing is not None
        weighted = self.endpoint.competing[self.endpoint.pairs[self.arm]].any()
        differs = weighted and self._censoring_differs and self._seen.max() > MOST_SEEN_RATIO * self._seen.min()
        return Reason.POOLED_CENSORING if differs else None


class _Cautions:
    def __init__(self, endpoint: Endpoint, results: Results) -> None:
        self.endpoint, self.results = endpoint, results
        self.pairs = {arm: _Pair(endpoint, arm) for arm in endpoint.pairs}

    @cached_property
    def _enough_events_from(self) -> dict[str, float]:
        """The time by which each arm has them, if it ever does."""
        ends = {arm: self.endpoint.right[rows] for arm, rows in self.endpoint.by_arm.items()}
        last = FEW_EVENTS - 1
        return {arm: np.partition(end, last)[last] if len(end) > last else math.inf for arm, end in ends.items()}

    def _few_events(self, arms: list[str], until: float | None) -> Reason | None:
        enough_from = max(self._enough_events_from[arm] for arm in arms)
        few = enough_from == math.inf if until is None else is_after(enough_from, until)
        return Reason.FEW_EVENTS if few else None

    @cached_property
    def _tied_share(self) -> float:
        """The share of the risk set whose events are tied with an event, averaged over the events."""
        table = risk_table(self.endpoint.sample(self.endpoint.everyone))
        at_risk, events = table.at_risk[0], table.events[0]
        return float(events @ ((events - 1) / np.maximum(at_risk, 1)) / events.sum())

    def _of_breslow(self, key: Key) -> Reason | None:
        """Breslow's rule shrinks a coefficient by about half the tied share: the one found, or that of the margin."""
        rows, margin = self.results.rows(*key[:4]), self.results.metadata.margin
        coefficient, se = (rows.get(statistic, Value(None)).number for statistic in ("coef", "se"))
        if coefficient is None or se is None:
            return None
        size = max(abs(coefficient), abs(math.log(margin or 1)))
        return Reason.HEAVY_TIES if size * self._tied_share / 2 > MOST_SHIFT * se else None

    def _of_model(self, key: Key) -> Reason | None:
        if key.method.startswith("cox"):
            return None if self.endpoint.settings.ties == "efron" else self._of_breslow(key)
        pair = self.pairs.get(key.group)
        return (pair.of_pooled_censoring() if pair else None) or self._of_breslow(key)

    def _of_curve(self, key: Key) -> Reason | None:
        """Log-log limits keep their coverage with few events, and the others do not."""
        settings = self.endpoint.settings
        transform = settings.transform or ("log-log" if self.endpoint.conventions == "sas" else "log")
        if settings.interval_censored or transform == "log-log":
            return None
        return self._few_events([key.group], key.at if key.method == "kaplan_meier" else None)

    def on(self, key: Key) -> Reason | None:
        """A test of all arms takes the warning of any arm against the reference."""
        compared = [key.group] if key.group else list(self.pairs)
        if key.method in _PERMUTATION_TESTS:
            found = [self.pairs[arm].of_permutation() for arm in compared]
            return Reason.UNEQUAL_CENSORING if Reason.UNEQUAL_CENSORING in found else next(filter(None, found), None)
        test = tests.unstratified(f"{key.method}:{key.term}".removesuffix(":"))
        if test in _NEED_EVENTS:
            return self._few_events([self.endpoint.arms[0], *compared], key.at)
        if key.method in ("kaplan_meier", "quantile"):
            return self._of_curve(key)
        if key.method == "groeneboom_wellner":
            return Reason.FEW_EVENTS if self.endpoint.by_arm[key.group].sum() < FEW_TO_RESAMPLE else None
        return self._of_model(key) if key.method.startswith(("cox", "fine_gray")) else None


def add_cautions(endpoint: Endpoint, results: Results) -> None:
    """Before the primary test is recorded, so that it inherits them. A note that is there already stays."""
    cautions = _Cautions(endpoint, results)
    for key, value in results.values.items():
        unremarked = key.statistic in _INFERENCE and value.number is not None and not value.note
        if unremarked and (reason := cautions.on(key)):
            results.values[key] = Value(value.number, str(reason))
