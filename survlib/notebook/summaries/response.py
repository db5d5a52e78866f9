"""Response rates, their tests, and logistic regression."""

from dataclasses import asdict

from survlib.notebook.summary import (
    Columns,
    Summary,
    chi_square_statement,
    estimate_columns,
    fields_of,
    first_few,
    name_of_limits,
    number,
    p_statement,
    summarise,
    with_limits,
)
from survlib.stats.response.exact import ExactTest
from survlib.stats.response.logistic import Logistic
from survlib.stats.response.mantel_haenszel import CochranMantelHaenszel
from survlib.stats.response.rate import Proportion


@summarise.register
def _proportion(rate: Proportion) -> Summary:
    columns = fields_of([rate], "responders", "subjects") | estimate_columns([rate])
    note = "The limits are exact (Clopper-Pearson)."
    return Summary("Proportion", with_limits(rate, name_of_limits(rate)), columns, notes=[note])


@summarise.register
def _exact_test(test: ExactTest) -> Summary:
    headline = f"{test.observed} observed and {number(test.expected)} expected, {p_statement(test.p)}"
    return Summary("Exact test", headline, overall=asdict(test))


@summarise.register
def _cochran_mantel_haenszel(test: CochranMantelHaenszel) -> Summary:
    note = "A positive z means more responders in the compared arm than expected."
    return Summary("Cochran-Mantel-Haenszel test", chi_square_statement(test), overall=asdict(test), notes=[note])


@summarise.register
def _logistic(model: Logistic) -> Summary:
    logs, ratios, limits = list(model.coefficients.values()), model.odds_ratios, name_of_limits(model)
    each = first_few(f"{with_limits(ratio, limits)} for {name}" for name, ratio in ratios.items())
    columns: Columns = {
        "term": list(ratios),
        "coef": [log.estimate for log in logs],
        **fields_of(logs, "se"),
        "odds_ratio": [ratio.estimate for ratio in ratios.values()],
        **fields_of(ratios.values(), "lower", "upper", "z", "p", "reason"),
    }
    notes = [
        "The limits are those of the odds ratio; coef is its logarithm.",
        f"Likelihood-ratio test: {chi_square_statement(model.likelihood_ratio)}.",
    ]
    return Summary("Logistic regression", f"odds ratio {each}", columns, notes=notes)
