"""What a test can conclude, in the few words that the summary, the strategy and the changes page share."""

from survlib.results.decision import Decision
from survlib.wording.language import N_, _

_WORDS = {
    Decision.BENEFIT: N_("Significant for benefit"),
    Decision.HARM: N_("Significant for harm"),
    Decision.EARLIER: N_("Significant at an earlier look"),
    Decision.NOT_YET: N_("Not significant at this interim look"),
    Decision.NOT_SHOWN: N_("Not significant"),
    Decision.NOT_TESTED: N_("Not tested"),
    Decision.NOT_ESTIMABLE: N_("No decision: not estimable"),
    Decision.NOMINAL: N_("Nominal p-value: no verdict"),
    Decision.DESCRIPTIVE: N_("Descriptive: no test"),
}
_WITH_AN_ARM = {
    Decision.BENEFIT: N_("Significant: favours {arm}"),
    Decision.HARM: N_("Significant for harm: favours {arm}"),
}
_WITH_A_MARGIN = {
    Decision.BENEFIT: N_("Non-inferiority shown (margin {margin})"),
    Decision.EARLIER: N_("Non-inferiority shown at an earlier look (margin {margin})"),
    Decision.NOT_YET: N_("Non-inferiority not shown at this interim look (margin {margin})"),
    Decision.NOT_SHOWN: N_("Non-inferiority not shown (margin {margin})"),
}


def in_words(outcome: Decision, margin: str | None, favoured: str | None = None) -> str:
    """`margin` is as it is printed. `favoured` is the arm that a significant result favours, if it is named."""
    if margin is not None and outcome in _WITH_A_MARGIN:
        return _(_WITH_A_MARGIN[outcome], margin=margin)
    if favoured is not None and outcome in _WITH_AN_ARM:
        return _(_WITH_AN_ARM[outcome], arm=favoured)
    return _(_WORDS[outcome])
