"""What a test can conclude, in the few words that the summary, the strategy and the changes page share."""

from survlib.results.decision import Decision
from survlib.wording.language import N_, _

_WORDS = {
    Decision.BENEFIT: N_("Significant for benefit"),
    Decision.HARM: N_("Significant for harm"),
    Decision.EARLIER: N_("Rejected earlier, as the study file states"),
    Decision.NOT_YET: N_("Not significant at this interim analysis"),
    Decision.NOT_SHOWN: N_("Not significant"),
    Decision.NOT_DUE: N_("Not yet tested"),
    Decision.NOT_TESTED: N_("Not tested"),
    Decision.NOT_ESTIMABLE: N_("No decision: not estimable"),
    Decision.NOMINAL: N_("Not tested: nominal p-value"),
    Decision.DESCRIPTIVE: N_("Descriptive: no test"),
}
_WITH_AN_ARM = {
    Decision.BENEFIT: N_("Significant: favours {arm}"),
    Decision.HARM: N_("Significant for harm: favours {arm}"),
}
_WITH_A_MARGIN = {
    Decision.BENEFIT: N_("Non-inferiority shown (margin {margin})"),
    Decision.EARLIER: N_("Non-inferiority shown earlier, as the study file states (margin {margin})"),
    Decision.NOT_YET: N_("Non-inferiority not shown at this interim analysis (margin {margin})"),
    Decision.NOT_SHOWN: N_("Non-inferiority not shown (margin {margin})"),
    Decision.NOT_ESTIMABLE: N_("Non-inferiority not shown: test not estimable (margin {margin})"),
}
_BEYOND_A_MARGIN = {
    Decision.BENEFIT: N_("Superiority shown (margin {margin})"),
    Decision.EARLIER: N_("Superiority shown earlier, as the study file states (margin {margin})"),
    Decision.NOT_YET: N_("Superiority not shown at this interim analysis (margin {margin})"),
    Decision.NOT_SHOWN: N_("Superiority not shown (margin {margin})"),
}


def in_words(outcome: Decision, margin: str | None, favoured: str | None = None, superiority: bool = False) -> str:
    """`margin` is as it is printed, and is one of non-inferiority unless of `superiority`. `favoured` is the arm that
    a significant result favours, if it is named."""
    with_a_margin = _BEYOND_A_MARGIN if superiority else _WITH_A_MARGIN
    if margin is not None and outcome in with_a_margin:
        return _(with_a_margin[outcome], margin=margin)
    if favoured is not None and outcome in _WITH_AN_ARM:
        return _(_WITH_AN_ARM[outcome], arm=favoured)
    return _(_WORDS[outcome])
