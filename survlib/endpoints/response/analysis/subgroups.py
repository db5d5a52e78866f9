"""The difference in rates within each subgroup, unstratified, and the test that it is the same in all."""

import numpy as np

from survlib.endpoints.response.analysis.comparisons import CONTRAST, difference
from survlib.endpoints.response.analysis.endpoint import Endpoint
from survlib.endpoints.response.metadata import SUBGROUP
from survlib.ingest.subjects import Factor
from survlib.results.results import Results
from survlib.results.rows import Rows, Value, level_term
from survlib.stats.reasons import Reason
from survlib.stats.response.counts import tables
from survlib.stats.response.difference import equal_differences
from survlib.stats.sample import Bools

_CHI_SQUARE = ("chi2", "df", "p")


def _level(endpoint: Endpoint, results: Results, term: str, rows: Bools) -> None:
    for arm, in_arm in endpoint.by_arm.items():
        responded, out = endpoint.subjects.responded[rows & in_arm], results.rows(SUBGROUP, arm, term)
        out.add(n=len(responded), events=responded.sum())
        out.add(Reason.NO_SUBJECTS, proportion=responded.mean() if len(responded) else np.nan)
        if arm != endpoint.arms[0]:
            with out.attempt(*CONTRAST):
                out.copy(difference(endpoint, endpoint.pair(arm, among=rows)), *CONTRAST)


def _interaction(endpoint: Endpoint, out: Rows, arm: str, factor: Factor) -> None:
    with out.attempt(*_CHI_SQUARE):
        pair = endpoint.pair(arm, among=factor.codes >= 0)
        levels = factor.codes[endpoint.with_the_reference(arm) & (factor.codes >= 0)]
        out.copy(equal_differences(tables(pair.response, pair.compared, None, levels)), *_CHI_SQUARE)


def _smallest_adjusted(p_values: list[Value]) -> Value:
    """The first of Holm's steps."""
    known = [p.number for p in p_values if p.number is not None]
    return Value(min(1.0, len(p_values) * min(known))) if known else p_values[0]


def subgroups(endpoint: Endpoint, results: Results) -> None:
    compared = endpoint.arms[1:]
    for name, factor in endpoint.subjects.subgroups.items():
        results.metadata.subgroups[name] = list(factor.levels)
        for code, level in enumerate(factor.levels):
            _level(endpoint, results, level_term(name, level), factor.codes == code)
        overall = results.rows(SUBGROUP, term=name)
        overall.add(excluded=(factor.codes < 0).sum())
        for arm in compared:
            _interaction(endpoint, results.rows(SUBGROUP, endpoint.group_of_test(arm), name), arm, factor)
        if len(compared) > 1:
            overall["p"] = _smallest_adjusted([results.rows(SUBGROUP, arm, name)["p"] for arm in compared])
