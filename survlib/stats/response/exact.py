"""Exact tests: Fisher's for two arms, and the binomial test of one arm against a given rate."""

import math
from collections.abc import Hashable
from dataclasses import dataclass
from typing import Literal, get_args

import numpy as np
from numpy.typing import ArrayLike
from scipy.special import gammaln

from survlib.stats.arguments import as_share, check_choice
from survlib.stats.inference import Alternative
from survlib.stats.response.counts import as_responses, tables
from survlib.stats.result import Result, described
from survlib.stats.sample import Floats

TwoSided = Literal["doubled", "no_more_likely"]
EQUALLY_LIKELY = 1e-7  # the relative difference within which two probabilities count as the same, as in R


@dataclass(frozen=True)
class ExactTest(Result):
    """The number of responders, in the compared arm if there are two, and its mean under the null hypothesis."""

    observed: int
    expected: float
    p: float


def _log_choose(n: float, k: Floats) -> Floats:
    return gammaln(n + 1) - gammaln(k + 1) - gammaln(n - k + 1)


def _exact_p(counts: Floats, log_weight: Floats, observed: int, alternative: Alternative, two_sided: TwoSided) -> float:
    """`log_weight` is the log of each possible count's probability, up to a constant."""
    check_choice("alternative", alternative, get_args(Alternative))
    probability = np.exp(log_weight - log_weight.max())
    probability /= probability.sum()
    tails = {"greater": probability[counts >= observed].sum(), "less": probability[counts <= observed].sum()}
    if alternative != "two-sided":
        p = tails[alternative]
    elif two_sided == "doubled":
        p = 2 * min(tails.values())
    else:
        p = probability[log_weight <= log_weight[counts == observed] + EQUALLY_LIKELY].sum()
    return min(float(p), 1.0)


def fisher_exact(
    response: ArrayLike, group: ArrayLike, *, reference: Hashable | None = None, alternative: Alternative = "two-sided"
) -> ExactTest:
    """Test whether two arms have the same response rate, by Fisher's exact test.

    The two-sided p-value sums the tables that are no more likely than the one observed, as SAS and R do.

    Parameters
    ----------
    response : array_like
        For each subject, 1 for a responder and 0 otherwise.
    group : array_like
        Each subject's arm. There must be two.
    reference : hashable, optional
        The reference arm. By default, the first in sorted order.
    alternative : {"two-sided", "greater", "less"}, default "two-sided"
        "greater" means that the compared arm has the higher rate.

    Returns
    -------
    ExactTest
        `p`, and the `observed` and `expected` responders of the compared arm.

    References
    ----------
    Fisher RA (1935). The logic of inductive inference. Journal of the Royal Statistical Society 98, 39-82.

    Examples
    --------
    >>> import survlib
    >>> response = [1] * 48 + [0] * 32 + [1] * 56 + [0] * 14
    >>> arm = ["Control"] * 80 + ["Experimental"] * 70
    >>> round(survlib.fisher_exact(response, arm).p, 4)
    0.0125
    """
    table = tables(response, group, reference, None)
    observed, n1, n0, responders = int(table.x1[0]), table.n1[0], table.n0[0], table.responders
    counts = np.arange(max(0, responders - n0), min(n1, responders) + 1)
    hypergeometric = _log_choose(n1, counts) + _log_choose(n0, responders - counts)
    p = _exact_p(counts, hypergeometric, observed, alternative, "no_more_likely")
    return table.describe(ExactTest(observed, float(responders * n1 / (n1 + n0)), p), "Fisher's exact test", None)


def binomial_test(
    response: ArrayLike, against: float, *, alternative: Alternative = "two-sided", two_sided: TwoSided = "doubled"
) -> ExactTest:
    """Test one arm's response rate against a given rate, exactly.

    Parameters
    ----------
    response : array_like
        For each subject, 1 for a responder and 0 otherwise.
    against : float
        The rate under the null hypothesis, between 0 and 1.
    alternative : {"two-sided", "greater", "less"}, default "two-sided"
        "greater" means that the true rate is above `against`.
    two_sided : {"doubled", "no_more_likely"}, default "doubled"
        "doubled" is twice the smaller tail, as in SAS, and always agrees with the Clopper-Pearson limits.
        "no_more_likely" sums the counts that are no more likely than the one observed, as R's `binom.test` does.

    Returns
    -------
    ExactTest
        `p`, and the `observed` and `expected` responders.

    References
    ----------
    Clopper CJ, Pearson ES (1934). The use of confidence or fiducial limits illustrated in the case of the binomial.
    Biometrika 26, 404-413.

    Examples
    --------
    >>> import survlib
    >>> round(survlib.binomial_test([1] * 14 + [0] * 27, 0.2, alternative="greater").p, 4)
    0.0242
    """
    check_choice("two_sided", two_sided, get_args(TwoSided))
    rate = as_share("against", against)
    responded = as_responses(response)
    subjects, observed = len(responded), int(responded.sum())
    counts = np.arange(subjects + 1.0)
    binomial = _log_choose(subjects, counts) + counts * math.log(rate / (1 - rate))
    test = ExactTest(observed, subjects * rate, _exact_p(counts, binomial, observed, alternative, two_sided))
    return described(test, f"Exact binomial test against {rate:g}", subjects, observed)
