"""What a test can conclude, in the few words that the summary, the strategy and the changes page share."""

from enum import Enum, auto

from survlib.report.wording import numbers
from survlib.report.wording.language import N_, _


class Outcome(Enum):
    BENEFIT = auto()
    HARM = auto()
    EARLIER = auto()
    NOT_YET = auto()  # tested at an interim look
    NOT_SHOWN = auto()
    NOT_TESTED = auto()
    NOT_ESTIMABLE = auto()
    NOMINAL = auto()  # outside the testing strategy


_WORDS = {
    Outcome.BENEFIT: N_("Significant for benefit"),
    Outcome.HARM: N_("Significant for harm"),
    Outcome.EARLIER: N_("Significant at an earlier look"),
    Outcome.NOT_YET: N_("Not significant at this interim look"),
    Outcome.NOT_SHOWN: N_("Not significant"),
    Outcome.NOT_TESTED: N_("Not tested"),
    Outcome.NOT_ESTIMABLE: N_("No decision: not estimable"),
    Outcome.NOMINAL: N_("Nominal p-value: no verdict"),
}
_WITH_AN_ARM = {
    Outcome.BENEFIT: N_("Significant: favours {arm}"),
    Outcome.HARM: N_("Significant for harm: favours {arm}"),
}
_WITH_A_MARGIN = {
    Outcome.BENEFIT: N_("Non-inferiority shown (margin {margin})"),
    Outcome.EARLIER: N_("Non-inferiority shown at an earlier look (margin {margin})"),
    Outcome.NOT_YET: N_("Non-inferiority not shown at this interim look (margin {margin})"),
    Outcome.NOT_SHOWN: N_("Non-inferiority not shown (margin {margin})"),
}


def in_words(outcome: Outcome, margin: float | None, favoured: str | None = None) -> str:
    """`favoured` is the arm that a significant result favours, where it is to be named."""
    if margin is not None and outcome in _WITH_A_MARGIN:
        return _(_WITH_A_MARGIN[outcome], margin=numbers.plain(margin))
    if favoured is not None and outcome in _WITH_AN_ARM:
        return _(_WITH_AN_ARM[outcome], arm=favoured)
    return _(_WORDS[outcome])
