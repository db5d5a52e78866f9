"""The exploratory methods."""

from survlib.outputs.methods.entry import Entry, Statement
from survlib.wording.language import N_

ENTRIES = (
    Entry(
        N_("Bayesian medians"),
        [
            Statement(
                "bayes_median",
                N_(
                    "The hazard at each event time is drawn from its Beta posterior. A draw's median is the first "
                    "time at which S is at most one half. The source's Bayesian p-value is 1 for any data, and is "
                    "not given."
                ),
                sources="hamimes",
                formula="bayes",
                symbols=N_("The hazard is q, and its prior is Beta(a, b)."),
            )
        ],
    ),
    Entry(
        N_("Martingale relative risk and stopping time"),
        [
            Statement(
                "martingale",
                N_(
                    "The relative risk β is the ratio of the two arms' numbers of event times beyond their pooled "
                    "mean plus θ standard deviations. The stopping time τ follows from it and from the grouped "
                    "hazards α."
                ),
                sources="jha",
                formula="martingale",
                symbols=N_(
                    "Of an arm's event times, the share p lies beyond the bin whose midpoint is t; (1) marks the "
                    "compared arm and (0) the reference."
                ),
            )
        ],
    ),
)
