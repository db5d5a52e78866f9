"""Rows of the rank tests."""

import math
from collections.abc import Callable, Iterator
from functools import cache, partial
from typing import Any

import numpy as np

from survlib.endpoints.time_to_event.analysis.cautions import conservative
from survlib.endpoints.time_to_event.analysis.endpoint import Endpoint
from survlib.endpoints.time_to_event.keys import tests
from survlib.results.results import Results
from survlib.results.rows import Rows
from survlib.stats.comparisons.curves import brookmeyer_crowley
from survlib.stats.comparisons.gehan import gehan, scheme_p
from survlib.stats.comparisons.logrank import NAMED_WEIGHTS, event_tables, hypergeometric, weighted_test
from survlib.stats.comparisons.maxcombo import combined_test, signed_components
from survlib.stats.comparisons.wilcoxon import rank_sum, signed_rank
from survlib.stats.inference import critical_value, normal_p
from survlib.stats.reasons import NotEstimable, Reason
from survlib.stats.sample import Bools

CHI_SQUARE = ("chi2", "df", "p")
WILCOXON = ("w", "variance", "z", "p")


def scopes(endpoint: Endpoint, among: Bools) -> Iterator[tuple[str, Bools]]:
    """The `group` and subjects of each test: all arms, then with three or more each against the reference."""
    yield "", among
    if len(endpoint.arms) > 2:
        for arm, rows in endpoint.pairs.items():
            yield arm, rows & among


def compared(endpoint: Endpoint, rows: Bools) -> np.ndarray:
    """The arms of these subjects, of which there must be two or more."""
    arm = endpoint.arm[rows]
    if not len(arm) or arm.min() == arm.max():
        raise NotEstimable(Reason.NO_SUBJECTS)
    return arm


def record_by_arm(endpoint: Endpoint, results: Results, name: str, test: Any, *statistics: str) -> None:
    for position, code in enumerate(test.groups):
        numbers = {statistic: getattr(test, statistic)[position] for statistic in statistics}
        results.test(name, endpoint.arms[code]).add(None, None, **numbers)


def direct(endpoint: Endpoint, results: Results, name: str, group: str, chi2: float, excess: float) -> None:
    """Where a test is of two arms, note its Z. `excess` is the compared arm's score, positive for more events."""
    if group or len(endpoint.arms) == 2:
        results.direct(name, group or endpoint.arms[1], -math.copysign(math.sqrt(chi2), excess))


def tables_of(endpoint: Endpoint, rows: Bools, stratified: bool) -> tuple:
    sample = endpoint.sample(rows)
    strata = endpoint.strata(rows) if stratified else None
    return event_tables(sample.time, sample.event, compared(endpoint, rows), strata, sample.entry)


def _weighted(endpoint: Endpoint, results: Results, name: str, group: str, tables: Callable[[], tuple]) -> None:
    out, plain = results.test(name, group), tests.unstratified(name)
    with out.attempt(*CHI_SQUARE):
        test = weighted_test(tables()[0], tables()[1], NAMED_WEIGHTS[plain])
        out.copy(test, *CHI_SQUARE)
        direct(endpoint, results, name, group, test.chi2, test.score[-1])
        if not group:
            out.add(critical=critical_value(1 - endpoint.confidence, test.df))
            counted = ("observed", "expected") if plain == "logrank" else ()
            record_by_arm(endpoint, results, name, test, "score", *counted)
            if len(test.groups) == 2:
                out.add(variance=test.covariance[0, 0])


def _maxcombo(endpoint: Endpoint, results: Results, name: str, group: str, tables: Callable[[], tuple]) -> None:
    out = results.test(name, group)
    with out.attempt("chi2", "p"):
        test = combined_test(tables()[1])
        out.copy(test, "chi2", "p")
        if len(tables()[0]) == 2:
            z = signed_components(tables()[1])[0]
            direct(endpoint, results, name, group, test.chi2, -z[abs(z).argmax()])


def _approximate(endpoint: Endpoint, results: Results, name: str, group: str, tables: Callable[[], tuple]) -> None:
    out = results.test(name, group)
    with out.attempt(*CHI_SQUARE):
        exact = weighted_test(tables()[0], tables()[1], "logrank")
        test = exact.approximate()
        out.copy(test, "chi2", "df")
        out.copy(test, "p", warning=conservative(test.chi2 / exact.chi2) if exact.chi2 else None)
        direct(endpoint, results, name, group, test.chi2, exact.score[-1])


def _weighted_family(endpoint: Endpoint, results: Results, stratified: bool) -> None:
    """Under competing risks the plain log-rank test alone is given, as the test of the cause-specific hazards."""
    names = tests.STRATIFIED if stratified else (*tests.WEIGHTED, "logrank_approximate")
    wanted = [name for name in names if endpoint.wants(name)]
    wanted = [name for name in wanted if endpoint.competing is None or name in tests.COMPETING]
    special = {"maxcombo": _maxcombo, "logrank_approximate": _approximate}
    for group, rows in scopes(endpoint, endpoint.with_stratum if stratified else endpoint.everyone):
        tables = cache(partial(tables_of, endpoint, rows, stratified))
        for name in wanted:
            special.get(tests.unstratified(name), _weighted)(endpoint, results, name, group, tables)
    for name in wanted:
        results.adjust(name)


def weighted_logrank(endpoint: Endpoint, results: Results) -> None:
    _weighted_family(endpoint, results, stratified=False)
    if endpoint.subjects.strata is not None:
        _weighted_family(endpoint, results, stratified=True)


def logrank_workings(endpoint: Endpoint, results: Results) -> None:
    for arm, rows in endpoint.pairs.items():
        if endpoint.event[rows].any():
            table = tables_of(endpoint, rows, stratified=False)[1][0]
            expected, share, factor = hypergeometric(table.at_risk, table.events)
            counts = {"at_risk": table.at_risk, "events": table.events, "expected": expected}
            results.keep("logrank", arm, time=table.time, variance=factor[0] * share[0] * share[1], **counts)


def median_test(endpoint: Endpoint, results: Results) -> None:
    for group, rows in scopes(endpoint, endpoint.everyone):
        sample, out = endpoint.sample(rows), results.test("brookmeyer_crowley", group)
        with out.attempt(*CHI_SQUARE):
            test = brookmeyer_crowley(sample.time, sample.event, endpoint.arm[rows], entry=sample.entry)
            out.copy(test, *CHI_SQUARE)
            direct(endpoint, results, "brookmeyer_crowley", group, test.chi2, test.survival[0] - test.survival[-1])
    results.adjust("brookmeyer_crowley")


def _record_wilcoxon(out: Rows, test: Any, warning: Reason | None = None) -> None:
    out.copy(test, *WILCOXON, warning=warning)
    out.add(None, warning, p_greater=normal_p(test.z, "greater"), p_less=normal_p(test.z, "less"))
    if test.p_exact is not None:
        out.add(None, warning, p_exact=test.p_exact)


def generalized_wilcoxon(endpoint: Endpoint, results: Results) -> None:
    closed = endpoint.closed and endpoint.settings.interval_censored
    for arm, rows in endpoint.pairs.items():
        out = results.rows("gehan", arm)
        with out.attempt(*WILCOXON):
            test = gehan(endpoint.left[rows], endpoint.right[rows], endpoint.arm[rows], closed=closed)
            _record_wilcoxon(out, test)
            results.direct("gehan", arm, test.z)
        if not endpoint.settings.interval_censored:
            scheme = scheme_p(endpoint.left[rows], endpoint.event[rows])
            results.rows("scheme_p", arm).add(variance=scheme.variance(int(endpoint.by_arm[arm].sum())))
            results.keep("scheme_p", arm, time=scheme.time, events=scheme.events, censored=scheme.censored)
    results.adjust("gehan")


def naive_wilcoxon(endpoint: Endpoint, results: Results) -> None:
    times = {arm: endpoint.left[rows & endpoint.event] for arm, rows in endpoint.by_arm.items()}
    for arm, rows in endpoint.pairs.items():
        out, left_out = results.rows("wilcoxon", arm), int((rows & ~endpoint.event).sum())
        warning = Reason.NAIVE if left_out else None
        out.add(excluded=left_out)
        with out.attempt(*WILCOXON, "mann_whitney"):
            test = rank_sum(times[arm], times[endpoint.arms[0]])
            _record_wilcoxon(out, test, warning)
            out.copy(test, "mann_whitney", warning=warning)
    results.adjust("wilcoxon")


def one_sample_wilcoxon(endpoint: Endpoint, results: Results) -> None:
    for arm, rows in endpoint.by_arm.items():
        out = results.rows("signed_rank", arm)
        with out.attempt(*WILCOXON, "n"):
            if not endpoint.event[rows].all():
                raise NotEstimable(Reason.CENSORED)
            test = signed_rank(endpoint.left[rows], endpoint.settings.centre or 0.0)
            _record_wilcoxon(out, test)
            out.add(n=test.size)
