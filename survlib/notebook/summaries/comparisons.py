"""Single estimates, and tests between arms: a row for each arm where the test has one, or else a single row."""

import math
from dataclasses import asdict

import numpy as np

from survlib.notebook.summary import (
    Columns,
    Summary,
    arrays_of,
    chi_square_statement,
    chi_square_values,
    counted,
    estimate_columns,
    name_of_limits,
    number,
    p_statement,
    summarise,
    with_limits,
)
from survlib.stats.comparisons.curves import MedianTest
from survlib.stats.comparisons.gehan import Gehan, SchemeP
from survlib.stats.comparisons.logrank import LogRank, RankTest
from survlib.stats.comparisons.maxcombo import WEIGHTS, MaxCombo
from survlib.stats.comparisons.wilcoxon import Wilcoxon
from survlib.stats.inference import ChiSquare, Contrast, Estimate
from survlib.stats.interval.logrank import GeneralizedLogRank
from survlib.stats.reasons import NotEstimable

SIGN_OF_SCORE = "A positive score means more events, or earlier ones, than expected."


@summarise.register
def _estimate(estimate: Estimate) -> Summary:
    headline = with_limits(estimate, name_of_limits(estimate))
    if isinstance(estimate, Contrast) and not math.isnan(estimate.p):
        headline += f", {p_statement(estimate.p)}"
    if estimate.reason:
        headline += f". {estimate.reason}"
    return Summary("Estimate", headline, estimate_columns([estimate]))


@summarise.register
def _chi_square(test: ChiSquare) -> Summary:
    return Summary("Test", chi_square_statement(test), overall=chi_square_values(test))


@summarise.register
def _rank_test(test: RankTest) -> Summary:
    columns: Columns = {"group": test.groups}
    if isinstance(test, LogRank):
        columns |= {"observed": test.observed.astype(int), "expected": test.expected}
    columns |= {"score": test.score, "variance": np.diag(test.covariance)}
    return Summary("Rank test", chi_square_statement(test), columns, chi_square_values(test), [SIGN_OF_SCORE])


@summarise.register
def _median_test(test: MedianTest) -> Summary:
    columns: Columns = {"group": test.groups, "survival": test.survival}
    note = "Survival is each arm's at the pooled median."
    return Summary("Median test", chi_square_statement(test), columns, chi_square_values(test), [note])


@summarise.register
def _generalized_logrank(result: GeneralizedLogRank) -> Summary:
    try:
        test = result.test()
        headline = chi_square_statement(test)
    except NotEstimable as error:
        test = ChiSquare(math.nan, len(result.groups) - 1, math.nan)
        headline = f"not estimable. {error.reason}"
    columns: Columns = {"group": result.groups, "score": result.score}
    columns |= {"within": np.diag(result.within), "between": np.diag(result.between)}
    rule = f"The variance is Huang, Lee and Yu's: that within {result.imputations} imputations minus that between them."
    return Summary("Generalized log-rank test", headline, columns, chi_square_values(test), [SIGN_OF_SCORE, rule])


@summarise.register
def _maxcombo(test: MaxCombo) -> Summary:
    columns: Columns = {"weight": [f"FH({p:g}, {q:g})" for p, q in WEIGHTS], "component": test.components}
    headline = f"largest χ² = {number(test.chi2)}, {p_statement(test.p)}"
    return Summary("MaxCombo test", headline, columns, {"chi2": test.chi2, "p": test.p})


@summarise.register
def _normal_test(test: Gehan | Wilcoxon) -> Summary:
    headline = f"z = {number(test.z)}, {p_statement(test.p)}"
    if test.p_exact is not None:
        headline += f", {p_statement(test.p_exact, 'exact p')}"
    values = asdict(test) | {"p_exact": math.nan if test.p_exact is None else test.p_exact}
    notes = ["A positive z means that the compared arm outlives the reference."] if isinstance(test, Gehan) else []
    return Summary(f"{type(test).__name__} test", headline, overall=values, notes=notes)


@summarise.register
def _scheme_p(scheme: SchemeP) -> Summary:
    headline = counted(int(np.count_nonzero(scheme.events)), "distinct event time")
    return Summary("Gehan's scheme P", headline, arrays_of(scheme, "time", "events", "censored"))
