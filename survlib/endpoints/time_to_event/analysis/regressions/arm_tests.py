"""The tests of the arm in the Cox model, and the limit that is left when its hazard ratio is 0 or infinite."""

import math

from survlib.endpoints.time_to_event.analysis.endpoint import Endpoint
from survlib.endpoints.time_to_event.analysis.regressions.fitting import primary_model
from survlib.endpoints.time_to_event.analysis.rows.comparisons import CHI_SQUARE, compared, direct, scopes
from survlib.endpoints.time_to_event.metadata import PROFILE_LIMIT
from survlib.results.results import Results
from survlib.results.terms import arm_columns
from survlib.stats.models.cox import Cox, profile_of
from survlib.stats.reasons import Reason
from survlib.stats.sample import Bools


def _fit(endpoint: Endpoint, group: str, among: Bools) -> tuple[Cox, list[str]]:
    """Of all arms, or of the arm `group` and the reference; and the names of the arms' coefficients."""
    model, covariates = primary_model(endpoint, among)
    compared(endpoint, model.rows)
    arms = [column for column in arm_columns(endpoint.subjects) if group in ("", column.group)]
    fit = model.fit(arms + covariates)
    assert isinstance(fit, Cox)
    return fit, [column.name for column in arms]


def cox_test(endpoint: Endpoint, results: Results) -> None:
    """The one that `primary` names."""
    name = endpoint.settings.primary_test
    for group, rows in scopes(endpoint, endpoint.everyone):
        out = results.test(name, group)
        with out.attempt(*CHI_SQUARE):
            fit, arms = _fit(endpoint, group, rows)
            profile = profile_of(fit, arms)
            if name == "cox_wald":
                test = fit.wald(arms)
            else:
                test = profile.score_test() if name == "cox_score" else profile.likelihood_ratio_test()
            out.copy(test, *CHI_SQUARE)
            direct(endpoint, results, name, group, test.chi2, profile.score[-1])
    results.adjust(name)


def profile_limits(endpoint: Endpoint, results: Results) -> None:
    """The `lower` limit of an infinite hazard ratio, or the `upper` one of a ratio of 0."""
    for arm, rows in endpoint.pairs.items():
        if results.model(arm)["coef"].note == Reason.INFINITE:
            profile, out = profile_of(*_fit(endpoint, arm, rows)), results.rows(PROFILE_LIMIT, arm)
            end = "lower" if profile.score[0] > 0 else "upper"
            with out.attempt(end):
                out.add(None, None, **{end: math.exp(profile.finite_limit(endpoint.confidence))})
