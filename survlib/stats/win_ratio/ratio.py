"""The win ratio (Pocock et al. 2012), with the win odds and the net benefit."""

import math
from collections.abc import Hashable, Iterator, Mapping, Sequence
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike
from scipy.special import expit, logit

from survlib.stats.arguments import as_share
from survlib.stats.inference import Contrast, Estimate, exponentiated, wald
from survlib.stats.reasons import NotEstimable, Reason
from survlib.stats.result import Result, described, stratified
from survlib.stats.sample import Floats, Ints, stratum_rows, two_arms
from survlib.stats.win_ratio.components import Component, wins_and_losses

BLOCK = 500  # subjects of each arm at a time, whose pairs fit in the processor's cache
ROUNDING = 1e-12


@dataclass(frozen=True)
class WinRatio(Result):
    """Above 1, the `ratio` and the `win_odds` favour the compared arm, as the `net_benefit` does above 0.

    `wins` and `losses` count the pairs that each component decides, and `ties` those that none does. `won` and
    `lost` are the shares of the pairs, with the strata's weights.
    """

    ratio: Contrast
    win_odds: Contrast
    net_benefit: Contrast
    won: Estimate
    lost: Estimate
    wins: dict[str, int]
    losses: dict[str, int]
    ties: int
    pairs: int
    contrast: str


def _blocks(subjects: Ints) -> Iterator[Ints]:
    return (subjects[start : start + BLOCK] for start in range(0, len(subjects), BLOCK))


class _Tally:
    """The compared arm's wins (row 0) and losses (row 1): by component, and in each subject's own pairs."""

    def __init__(self, components: Sequence[Component]) -> None:
        self.components = components
        self.by_component = np.zeros((2, len(components)), dtype=np.int64)
        self.by_subject = np.zeros((2, len(components[0])), dtype=np.int64)

    def add_pairs(self, compared: Ints, reference: Ints) -> None:
        for rows in _blocks(compared):
            for columns in _blocks(reference):
                self._add_block(rows, columns)

    def _add_block(self, rows: Ints, columns: Ints) -> None:
        decided = np.zeros((2, len(rows), len(columns)), dtype=bool)
        for position, component in enumerate(self.components):
            still_tied = ~(decided[0] | decided[1])
            for side, outcome in enumerate(wins_and_losses(component, rows, columns)):
                newly_decided = outcome & still_tied
                decided[side] |= newly_decided
                self.by_component[side, position] += np.count_nonzero(newly_decided)
        self.by_subject[:, rows] += decided.sum(axis=2, dtype=np.int16)
        self.by_subject[:, columns] += decided.sum(axis=1, dtype=np.int16)


def _norm(influence: Floats) -> float:
    se = math.sqrt(math.fsum(influence**2))
    return se if se > ROUNDING else 0.0


def _share(share: float, influence: Floats, confidence: float) -> Estimate:
    """With limits on the logit scale."""
    if not (se := _norm(influence)):
        return Estimate(share, se, reason=Reason.NO_VARIANCE)
    log_odds = wald(logit(share), se / (share * (1 - share)), confidence)
    return Estimate(share, se, float(expit(log_odds.lower)), float(expit(log_odds.upper)))


def _ratio(won: float, lost: float, influence: Floats, confidence: float) -> Contrast:
    if not (won and lost):
        return Contrast(reason=Reason.NO_WINS)
    return exponentiated(wald(math.log(won / lost), _norm(influence[0] / won - influence[1] / lost), confidence))


def _odds_and_net_benefit(won: float, lost: float, influence: Floats, confidence: float) -> tuple[Contrast, Contrast]:
    """From the shares of pairs won and lost. The net benefit is tanh(log(odds)/2), and takes its limits from that."""
    net, se = won - lost, _norm(influence[0] - influence[1])
    if abs(net) > 1 - ROUNDING:
        return Contrast(reason=Reason.NO_WINS), Contrast(net, se, reason=Reason.NO_VARIANCE)
    log_odds = wald(2 * math.atanh(net), 2 * se / (1 - net**2), confidence)
    lower, upper = math.tanh(log_odds.lower / 2), math.tanh(log_odds.upper / 2)
    return exponentiated(log_odds), Contrast(net, se, lower, upper, log_odds.reason, log_odds.z, log_odds.p)


def _checked(components: Mapping[str, Component]) -> list[Component]:
    given = list(components.values()) if isinstance(components, Mapping) else []
    if not given or not all(isinstance(component, Component) for component in given):
        raise ValueError("components must be a dict of ByTime, ByCount or ByResponse: {'death': ByTime(time, event)}")
    for name, component in components.items():
        if len(component) != len(given[0]):
            raise ValueError(f"components[{name!r}] has {len(component)} values for {len(given[0])} subjects")
    return given


def win_ratio(
    components: Mapping[str, Component],
    group: ArrayLike,
    *,
    reference: Hashable | None = None,
    strata: ArrayLike | None = None,
    confidence: float = 0.95,
) -> WinRatio:
    """Compare two arms on several outcomes, taken in order of importance.

    Each subject of the compared arm meets each of the reference arm in the same stratum, and the first component that
    tells them apart decides. A stratum's pairs are weighted by one over its number of subjects. The variance is that
    of a two-sample U-statistic. The pairs are counted in blocks, so memory grows only with the number of subjects.

    Parameters
    ----------
    components : mapping of str to ByTime, ByCount or ByResponse
        `ByTime`, `ByCount` or `ByResponse` by name, the most important first. All hold the subjects in one order.
    group : array_like
        Each subject's arm, of two.
    reference : label, optional
        The reference arm. By default it is the first in sorted order.
    strata : array_like, optional
        Labels. Only subjects of the same stratum are compared.
    confidence : float
        The level of the limits.

    Returns
    -------
    WinRatio
        The `ratio` of wins to losses; the `win_odds`, which give each side half of the ties; the `net_benefit`, the
        share of pairs `won` less the share `lost`; and the numbers of `wins`, `losses`, `ties` and `pairs`. The
        standard error of a ratio is that of its logarithm.

    References
    ----------
    Pocock, Ariti, Collier and Wang (2012), European Heart Journal 33, 176-182.
    Bebu and Lachin (2016), Biostatistics 17, 178-187.
    Dong, Qiu, Wang and Vandemeulebroecke (2018), Journal of Biopharmaceutical Statistics 28, 778-796.

    Examples
    --------
    >>> import survlib
    >>> time = [4, 9, 9, 9]
    >>> death = survlib.ByTime(time, [1, 0, 0, 0])
    >>> admissions = survlib.ByCount(time, [[], [3], [2, 6], []])
    >>> found = survlib.win_ratio({"death": death, "admissions": admissions}, ["A", "A", "B", "B"])
    >>> found.wins, found.losses
    ({'death': 2, 'admissions': 1}, {'death': 0, 'admissions': 1})
    >>> round(found.ratio.estimate, 3)
    3.0
    """
    confidence = as_share("confidence", confidence)
    tally = _Tally(_checked(components))
    size = tally.by_subject.shape[1]
    is_compared, contrast = two_arms(group, reference, size)

    pairs, weighted_pairs = 0, 0.0
    weighted, influence = np.zeros(2), np.zeros((2, size))
    for rows in stratum_rows(strata, size):
        members = np.arange(size)[rows]
        compared, others = members[is_compared[members]], members[~is_compared[members]]
        if not (len(compared) and len(others)):
            continue
        tally.add_pairs(compared, others)
        pairs += len(compared) * len(others)
        weighted_pairs += len(compared) * len(others) / len(members)
        weighted += tally.by_subject[:, compared].sum(axis=1) / len(members)
        for arm in (compared, others):
            own = tally.by_subject[:, arm]
            influence[:, arm] = (own - own.mean(axis=1, keepdims=True)) / len(members)
    if not pairs:
        raise NotEstimable(Reason.NO_SUBJECTS)

    won, lost = (weighted / weighted_pairs).tolist()
    influence /= weighted_pairs
    wins, losses = (dict(zip(components, counts.tolist(), strict=True)) for counts in tally.by_component)
    result = WinRatio(
        _ratio(won, lost, influence, confidence),
        *_odds_and_net_benefit(won, lost, influence, confidence),
        won=_share(won, influence[0], confidence),
        lost=_share(lost, influence[1], confidence),
        wins=wins,
        losses=losses,
        ties=pairs - int(tally.by_component.sum()),
        pairs=pairs,
        contrast=contrast,
    )
    return described(result, stratified("Win ratio", strata), size, None, confidence)
