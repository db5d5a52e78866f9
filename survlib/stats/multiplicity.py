"""Adjustment for several comparisons: Holm's, and the graphs of Bretz, Maurer, Brannath and Posch (2009)."""

import math
from collections.abc import Collection, Iterator, Mapping
from dataclasses import dataclass
from fractions import Fraction
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from survlib.stats.arguments import as_number, as_share
from survlib.stats.result import Result, described
from survlib.stats.sample import Floats

ROUNDING = 1e-9  # by which shares may exceed 1


def holm(p: ArrayLike) -> Floats:
    """Holm's step-down adjustment. A NaN still counts as a comparison, since it was planned."""
    raw = np.asarray(p, dtype=float)
    order = np.argsort(raw, kind="stable")
    adjusted = np.empty_like(raw)
    adjusted[order] = np.minimum(np.maximum.accumulate(raw[order] * np.arange(len(raw), 0, -1)), 1)
    return adjusted


@dataclass(frozen=True)
class Rejection(Result):
    """A hypothesis fell while it held `alpha`, and each of `passed` gained this much."""

    name: str
    alpha: float
    passed: dict[str, float]


@dataclass(frozen=True)
class GraphTest(Result):
    """By hypothesis. `alpha` is the level held when it fell, or at the end: one that holds none was not tested.

    `adjusted_p` is NaN for one that has no p-value or fell earlier. `steps` are the rejections, in order.
    """

    rejected: dict[str, bool]
    alpha: dict[str, float]
    adjusted_p: dict[str, float]
    steps: tuple[Rejection, ...]


def _meant(share: float) -> Fraction:
    """A simple quotient, such as 1/3, or else the decimal as it is written."""
    simple = Fraction(share).limit_denominator(10_000)
    return simple if float(simple) == share else Fraction(repr(share))


def _exact(shares: Mapping[str, float], what: str) -> dict[str, Fraction]:
    """In floating point, an edge of 1e-12 beside one of 1 - 1e-12 would be lost to cancellation."""
    if not all(0 <= share <= 1 for share in shares.values()) or math.fsum(shares.values()) > 1 + ROUNDING:
        raise ValueError(f"{what} must be shares between 0 and 1 that sum to at most 1")
    exact = {name: _meant(float(share)) for name, share in shares.items()}
    total = max(sum(exact.values()), Fraction(1))
    return {name: share / total for name, share in exact.items()}


def _tidy(number: float | Fraction) -> float:
    """So that 0.015 / 0.6 is at most 0.025, as it is on paper."""
    return float(f"{float(number):.13g}")


class _Graph:
    """The hypotheses that stand, with their weights and the edges between them."""

    def __init__(self, weights: Mapping[str, float], passes: Mapping[str, Mapping[str, float]]) -> None:
        self.weights = _exact(weights, "weights")
        self.edges = {name: _exact(passes.get(name, {}), f"the passes of {name!r}") for name in weights}
        for name, edges in self.edges.items():
            if name in edges or edges.keys() - weights.keys():
                raise ValueError(f"{name!r} must pass only to other hypotheses among the weights")

    def levels(self, alpha: float) -> dict[str, float]:
        return {name: _tidy(alpha * weight) for name, weight in self.weights.items()}

    def remove(self, fallen: str, alpha: float) -> Rejection:
        weight, onward = self.weights.pop(fallen), self.edges.pop(fallen)
        gains = {name: weight * onward[name] for name in self.weights if onward.get(name)}
        for name, gain in gains.items():
            self.weights[name] += gain
        for name, edges in self.edges.items():
            if through := edges.pop(fallen, None):
                kept = 1 - through * onward.get(name, 0)  # the rest would come straight back
                targets = [target for target in self.weights if target != name] if kept else []
                self.edges[name] = {to: (edges.get(to, 0) + through * onward.get(to, 0)) / kept for to in targets}
        return Rejection(fallen, _tidy(alpha * weight), {name: _tidy(alpha * gain) for name, gain in gains.items()})

    def by_evidence(self, p: Mapping[str, float]) -> Iterator[tuple[float, str]]:
        """Each hypothesis that can be tested, with the overall level at which it would fall now."""
        for name, weight in self.weights.items():
            if weight and not math.isnan(p[name]):
                yield _tidy(p[name] / weight), name


def _by_name(name: str, values: Any) -> dict[str, Any]:
    if not hasattr(values, "items") or hasattr(values, "columns"):  # a DataFrame would be read by column
        raise ValueError(f"{name} must map the hypotheses' names to their values, as a dict does")
    return dict(values.items())


def _numbers_by_name(name: str, values: Any, nan_allowed: bool = False) -> dict[str, float]:
    numbers = {}
    for key, value in _by_name(name, values).items():
        untested = nan_allowed and isinstance(value, float | np.floating) and math.isnan(value)
        numbers[key] = math.nan if untested else as_number(f"{name}[{key!r}]", value)
    return numbers


def graph_test(
    p: Mapping[str, float],
    weights: Mapping[str, float],
    passes: Mapping[str, Mapping[str, float]],
    *,
    alpha: float = 0.025,
    rejected: Collection[str] = (),
) -> GraphTest:
    """Test several hypotheses by a graph, in which one that is rejected passes its alpha on to others.

    The smallest p-value over its weight falls first, and the name settles a tie. With repeated p-values this is the
    group sequential procedure of Maurer and Bretz.

    Parameters
    ----------
    p : dict of float
        The p-value of each hypothesis, by name. A NaN is never rejected.
    weights : dict of float
        The share of alpha that each hypothesis starts with, which may be 0.
    passes : dict of dict of float
        For each hypothesis, the share of its alpha that goes to each other one when it is rejected.
    alpha : float, default 0.025
        The familywise level, with as many sides as the p-values have.
    rejected : collection of str, optional
        Those rejected at an earlier look. They need no p-value, and pass their alpha on before anything is tested, the
        heaviest first.

    Returns
    -------
    GraphTest
        By hypothesis: whether it is `rejected`, the `alpha` that it held, and its `adjusted_p`. `steps` lists the
        rejections in order.

    References
    ----------
    Bretz F, Maurer W, Brannath W, Posch M (2009). A graphical approach to sequentially rejective multiple test
    procedures. Statistics in Medicine 28:586–604.

    Maurer W, Bretz F (2013). Multiple testing in group sequential trials using graphical approaches. Statistics in
    Biopharmaceutical Research 5:311–320.

    Examples
    --------
    Progression-free survival is rejected at its 0.005 and passes that on, so overall survival is tested at 0.025.

    >>> import survlib
    >>> test = survlib.graph_test(
    ...     p={"pfs": 0.001, "os": 0.023},
    ...     weights={"pfs": 0.2, "os": 0.8},
    ...     passes={"pfs": {"os": 1}, "os": {"pfs": 1}},
    ... )
    >>> test.rejected
    {'pfs': True, 'os': True}
    >>> {name: round(p, 4) for name, p in test.adjusted_p.items()}
    {'pfs': 0.005, 'os': 0.023}
    """
    alpha = as_share("alpha", alpha)
    p, weights = _numbers_by_name("p", p, nan_allowed=True), _numbers_by_name("weights", weights)
    passes = {name: _numbers_by_name(f"passes[{name!r}]", edges) for name, edges in _by_name("passes", passes).items()}
    rejected = {rejected} if isinstance(rejected, str) else set(rejected)
    if {*p, *rejected} != weights.keys() or passes.keys() - weights.keys():
        raise ValueError("p, weights and passes must name the same hypotheses; a weight may be 0")
    if any(value < 0 or value > 1 for value in p.values()):
        raise ValueError("p-values must lie between 0 and 1")
    graph = _Graph(weights, passes)

    steps = []
    while earlier := sorted(graph.weights.keys() & rejected):
        steps.append(graph.remove(max(earlier, key=graph.weights.__getitem__), alpha))

    # The adjusted p-values come from going on past alpha, as if each level in turn had been the plan's.
    adjusted = {name: math.nan if name in rejected or math.isnan(p[name]) else 1.0 for name in weights}
    held, level = graph.levels(alpha), 0.0
    while candidates := list(graph.by_evidence(p)):
        needed, name = min(candidates)
        level = max(level, needed)
        adjusted[name] = min(level, 1.0)
        step = graph.remove(name, alpha)
        if level <= alpha:
            steps.append(step)
            held |= graph.levels(alpha)

    fallen = {step.name: step.alpha for step in steps}
    held |= fallen
    decisions = {name: name in fallen for name in weights}
    test = GraphTest(decisions, {name: held[name] for name in weights}, adjusted, tuple(steps))
    return described(test, f"Graphical test at alpha {alpha:g}")
