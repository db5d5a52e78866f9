"""Rows that describe each arm."""

import numpy as np

from survlib.endpoints.response.analysis.endpoint import Endpoint
from survlib.endpoints.response.subjects import CATEGORIES, CATEGORY_OF, NE, Courses, Why
from survlib.results.results import Results
from survlib.stats.response.rate import clopper_pearson


def counts(endpoint: Endpoint, results: Results) -> None:
    subjects = endpoint.subjects
    for arm, rows in ({"": endpoint.everyone} | endpoint.by_arm).items():
        n, responders = int(rows.sum()), int(subjects.responded[rows].sum())
        results.rows("subjects", arm).add(n=n, events=responders)
        if subjects.missing is not None:
            results.rows("subjects", arm).add(missing=subjects.missing[rows].sum())
        rate = clopper_pearson(responders, n, endpoint.confidence)
        results.rows("proportion", arm).copy(rate, "estimate", "lower", "upper")
    if subjects.strata is not None:
        strata = subjects.strata.codes
        results.rows("subjects").add(strata=len(np.unique(strata[strata >= 0])), without_stratum=(strata < 0).sum())


def categories(endpoint: Endpoint, courses: Courses, results: Results) -> None:
    """Every category has a row in every arm, so that the rows add up to the arm's subjects."""
    for arm, rows in ({"": endpoint.everyone} | endpoint.by_arm).items():
        n, by_reason = int(rows.sum()), np.bincount(courses.why[rows], minlength=len(Why))
        for code, category in enumerate(CATEGORIES):
            share = clopper_pearson(int(by_reason[code == CATEGORY_OF].sum()), n, endpoint.confidence)
            out = results.rows("best_response", arm, category)
            out.add(n=share.responders, percent=100 * share.responders / n)
            out.add(percent_lower=100 * share.lower, percent_upper=100 * share.upper)
        for why in Why:
            if why is Why.UNCONFIRMED_RESPONSE or CATEGORY_OF[why] == NE:
                results.rows("best_response_reasons", arm, why.name.lower()).add(n=by_reason[why])
    results.rows("best_response").add(worse_after_cr=courses.worse_after_cr.sum())
