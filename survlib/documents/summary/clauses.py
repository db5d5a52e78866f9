"""Each decision in words: a few for a table, and a clause for a sentence."""

from survlib.keys.analysis import Analysis
from survlib.results.decision import Decision
from survlib.tables.monitoring.status import look_label
from survlib.tables.view import View
from survlib.wording.decisions import in_words
from survlib.wording.language import N_, _

# Each is a clause, which the test's numbers then follow in brackets.
_TWO_SIDED = {
    Decision.BENEFIT: N_("The difference is statistically significant in favour of {arm}"),
    Decision.HARM: N_(
        "The difference is statistically significant in favour of {reference}, which is evidence of harm from {arm}"
    ),
    Decision.NOT_SHOWN: N_("The difference between {arm} and {reference} is not statistically significant"),
    Decision.NOT_YET: N_(
        "The difference between {arm} and {reference} is not statistically significant at this interim analysis"
    ),
}
_ONE_SIDED = _TWO_SIDED | {
    Decision.NOT_SHOWN: N_("Superiority of {arm} to {reference} is not shown"),
    Decision.NOT_YET: N_("Superiority of {arm} to {reference} is not shown at this interim analysis"),
}
_AMONG_SEVERAL = {
    Decision.BENEFIT: N_("The difference from {reference} is statistically significant in favour of {arm}")
}
_NON_INFERIORITY = {
    Decision.BENEFIT: N_("Non-inferiority of {arm} to {reference} is shown at the margin {margin}"),
    Decision.NOT_SHOWN: N_("Non-inferiority of {arm} to {reference} is not shown at the margin {margin}"),
    Decision.NOT_YET: N_(
        "Non-inferiority of {arm} to {reference} is not shown at the margin {margin} at this interim analysis"
    ),
}
_BEYOND_A_MARGIN = {
    Decision.BENEFIT: N_("Superiority of {arm} to {reference} beyond the margin {margin} is shown"),
    Decision.NOT_SHOWN: N_("Superiority of {arm} to {reference} beyond the margin {margin} is not shown"),
    Decision.NOT_YET: N_(
        "Superiority of {arm} to {reference} beyond the margin {margin} is not shown at this interim analysis"
    ),
}
_SINGLE_ARM = {
    Decision.BENEFIT: N_("The result is statistically significant for benefit"),
    Decision.HARM: N_("The result is statistically significant for harm"),
    Decision.NOT_SHOWN: N_("The result is not statistically significant"),
    Decision.NOT_YET: N_("The result is not statistically significant at this interim analysis"),
}
# What an earlier look concluded. The words for NOT_YET speak of "this" analysis.
AS_RECORDED = {found: found for found in _SINGLE_ARM} | {Decision.NOT_YET: Decision.NOT_SHOWN}


def in_short(view: View, settings: Analysis, arm: str) -> str:
    found, margin = view.decision(arm), view.margin_text() if view.metadata.margin is not None else None
    favoured = view.arm(view.reference if found is Decision.HARM else arm) if view.compared else None
    superiority = not view.metadata.non_inferiority
    if view.tested_now or found not in AS_RECORDED:
        return in_words(found, margin, favoured, superiority)
    words = in_words(AS_RECORDED[found], margin, favoured, superiority)
    rows = view.rows("testing")
    look = settings.looks[int(rows.number("rejected_at" if "rejected_at" in rows else "observed_at")) - 1]
    return _("{result}, at {look}", result=words, look=look_label(look))


def clause_of(view: View, arm: str, found: Decision) -> str:
    if not view.compared:
        clauses = _SINGLE_ARM
    elif view.metadata.margin is not None:
        clauses = _NON_INFERIORITY if view.metadata.non_inferiority else _BEYOND_A_MARGIN
    else:
        clauses = _ONE_SIDED if view.metadata.one_sided else _TWO_SIDED
        clauses = clauses | _AMONG_SEVERAL if len(view.compared) > 1 else clauses
    return _(clauses[found], arm=view.arm(arm), reference=view.arm(view.reference), margin=view.margin_text())
