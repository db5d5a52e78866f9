"""The hazard ratio of two arms within subgroups, and the tests of interaction."""

from collections.abc import Hashable, Mapping
from dataclasses import dataclass
from typing import Any, get_args

import numpy as np
from numpy.typing import ArrayLike

from survlib.stats.arguments import as_share, check_choice
from survlib.stats.inference import ChiSquare, Contrast, chi_square
from survlib.stats.models.cox import Cox, Ties, cox
from survlib.stats.reasons import NotEstimable, Reason
from survlib.stats.result import Forest, described
from survlib.stats.sample import Bools, Groups, RightCensored, as_arms, as_groups, right_censored, two_arms


@dataclass(frozen=True)
class Subgroup:
    """Some subjects' counts, each for the reference and then the compared arm, and their hazard ratio."""

    subjects: tuple[int, int]
    events: tuple[int, int]
    hazard_ratio: Contrast


@dataclass(frozen=True)
class Subgroups(Forest):
    """The hazard ratio of the compared arm to the reference, in all subjects and in each subgroup.

    Attributes
    ----------
    arms : tuple
        The reference, and then the compared arm.
    overall : Subgroup
        All the subjects: their `subjects` and `events` by arm, and their `hazard_ratio` with its limits.
    levels : dict
        By factor and then by level, the same for each subgroup.
    interaction : dict
        By factor, the likelihood ratio test that its levels share one hazard ratio, or None if there is no such test.
    """

    arms: tuple[Hashable, Hashable]
    overall: Subgroup
    levels: dict[str, dict[Hashable, Subgroup]]
    interaction: dict[str, ChiSquare | None]


@dataclass(frozen=True)
class _Comparison:
    sample: RightCensored
    compared: Bools
    ties: Ties
    confidence: float

    def _fit(self, rows: Bools, terms: Mapping[str, Bools]) -> Cox:
        sample = self.sample.take(rows)
        covariates = {name: column[rows] for name, column in {"arm": self.compared, **terms}.items()}
        return cox(
            sample.time, sample.event, covariates, entry=sample.entry, ties=self.ties, confidence=self.confidence
        )

    def within(self, rows: Bools) -> Subgroup:
        reference, compared = rows & ~self.compared, rows & self.compared
        try:
            if not (reference.any() and compared.any()):
                raise NotEstimable(Reason.NO_SUBJECTS)
            ratio = self._fit(rows, {}).hazard_ratios["arm"]
        except NotEstimable as failure:
            ratio = Contrast(reason=failure.reason)
        events = int(self.sample.event[reference].sum()), int(self.sample.event[compared].sum())
        return Subgroup((int(reference.sum()), int(compared.sum())), events, ratio)

    def interaction(self, factor: Groups) -> ChiSquare | None:
        """By the likelihood ratio, which still exists when a subgroup has no events in one arm.

        A subgroup with no events at all says nothing of the ratio, and is left out.
        """
        with_events = np.unique(factor.codes[self.sample.event])
        if len(with_events) < 2:
            return None
        rows = np.isin(factor.codes, with_events)
        levels = {f"level {code}": factor.codes == code for code in with_events[1:]}
        products = {f"arm by {name}": self.compared & level for name, level in levels.items()}
        try:
            main, full = self._fit(rows, levels), self._fit(rows, levels | products)
            return chi_square(2 * (full.loglik - main.loglik), full.likelihood_ratio.df - main.likelihood_ratio.df)
        except NotEstimable:
            return None


def _factors(factors: Any, size: int) -> dict[str, Groups]:
    """From a mapping, or from a DataFrame of pandas or polars."""
    names = list(factors.columns if hasattr(factors, "columns") else factors if isinstance(factors, Mapping) else ())
    if not names:
        raise ValueError("factors must be one or more columns by name: a DataFrame, or a dict such as {'sex': sexes}")
    return {name: as_groups(f"factors[{name!r}]", factors[name], size) for name in names}


def subgroups(
    time: ArrayLike,
    event: ArrayLike,
    group: ArrayLike,
    factors: Mapping[str, ArrayLike],
    *,
    reference: Hashable | None = None,
    entry: ArrayLike | None = None,
    ties: Ties = "breslow",
    confidence: float = 0.95,
) -> Subgroups:
    """The hazard ratio of two arms within each subgroup, from unstratified Cox models, with tests of interaction.

    Parameters
    ----------
    time : array_like
        Each subject's time to the event or to censoring.
    event : array_like
        1 or True for an event, 0 or False for a censored time.
    group : array_like
        Each subject's arm, of two.
    factors : dict of array_like, or DataFrame
        By the name of each factor, each subject's level of it.
    reference : label, optional
        The arm against which the other is compared. By default it is the first in sorted order.
    entry : array_like, optional
        Each subject's time of delayed entry.
    ties : {"breslow", "efron"}, default "breslow"
        The rule for tied events. Breslow's is the default of SAS, and Efron's that of R.
    confidence : float, default 0.95
        The level of the two-sided confidence limits, which make no allowance for the number of subgroups.

    Returns
    -------
    Subgroups
        `overall`, `levels` and `interaction`. `table()` has a row for each subgroup, and `plot()` draws the forest.

    References
    ----------
    Cuzick J (2005). Forest plots and the interpretation of subgroups. Lancet 365:1308.

    Examples
    --------
    >>> import survlib
    >>> time = [3, 5, 6, 7, 9, 1, 2, 3, 4, 8]
    >>> event = [1, 0, 1, 1, 0, 1, 1, 1, 0, 1]
    >>> arm = ["drug"] * 5 + ["control"] * 5
    >>> result = survlib.subgroups(time, event, arm, {"sex": list("FMFMFMFMFM")})
    >>> round(result.overall.hazard_ratio.estimate, 4), result.levels["sex"]["F"].events
    (0.4822, (1, 2))
    """
    sample = right_censored(time, event, entry)
    compared, contrast = two_arms(group, reference, len(sample))
    arms = as_arms(group, len(sample))
    check_choice("ties", ties, get_args(Ties))
    comparison = _Comparison(sample, compared, ties, as_share("confidence", confidence))
    named = _factors(factors, len(sample))
    result = Subgroups(
        arms=(arms.labels[arms.codes[~compared][0]], arms.labels[arms.codes[compared][0]]),
        overall=comparison.within(np.ones(len(sample), dtype=bool)),
        levels={
            name: {level: comparison.within(factor.codes == code) for code, level in enumerate(factor.labels)}
            for name, factor in named.items()
        },
        interaction={name: comparison.interaction(factor) for name, factor in named.items()},
    )
    return described(result, f"Subgroups, {contrast}", len(sample), int(sample.event.sum()), comparison.confidence)
