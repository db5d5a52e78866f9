"""Estimates and tests for interval-censored data."""

from survlib.outputs.methods.entry import Entry, Statement
from survlib.wording.language import N_

ENTRIES = (
    Entry(
        N_("Estimators for interval-censored data"),
        [
            Statement(
                "turnbull groeneboom_wellner",
                N_(
                    "The curve maximises the likelihood of the observed intervals. Visits are assumed not to depend "
                    "on the event."
                ),
                formula="turnbull",
                symbols=N_(
                    "An event lies after l and no later than r; an exact time, where they are equal, contributes "
                    "the drop of S there."
                ),
            ),
            Statement("closed", N_("With closed intervals, the left end is included too.")),
            Statement(
                "turnbull",
                N_(
                    "The Peto-Turnbull estimate is undefined inside an innermost interval that carries mass, so a "
                    "median may be known only as a range."
                ),
                sources="peto turnbull",
            ),
            Statement(
                "groeneboom_wellner",
                N_(
                    "The Groeneboom-Wellner estimate puts the mass of each innermost interval at its right end, and "
                    "has bootstrap limits."
                ),
                sources="groeneboom",
            ),
        ],
    ),
    Entry(
        N_("Tests for interval-censored data"),
        [
            Statement(
                "logrank_turnbull logrank_groeneboom_wellner",
                N_(
                    "The generalized log-rank test spreads each event over its interval according to the pooled "
                    "estimate, and takes its variance from imputed event times. Zhao and Sun add the variance "
                    "between imputations; Huang, Lee and Yu subtract it."
                ),
                sources="zhao huang leroy",
                formula="imputed_variance",
                symbols=N_(
                    "W and B are the variances within and between the M imputations. The versions via Turnbull and "
                    "via G&W differ only in their random draws."
                ),
            ),
            Statement(
                "logrank_permutation wilcoxon_permutation",
                N_(
                    "A permutation test sums Sun's log-rank scores or Fay's Wilcoxon scores. It assumes that the "
                    "arms are visited and censored alike."
                ),
                sources="sun fay",
            ),
            Statement(
                "integrated_difference",
                N_(
                    "The integrated difference is the area between the curves, with a constant weight and a "
                    "bootstrap variance."
                ),
                sources="petroni fang",
            ),
        ],
    ),
)
