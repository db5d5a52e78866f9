"""Estimates and tests for right-censored data, with competing risks or without."""

from survlib.outputs.methods.entry import Entry, Statement
from survlib.wording.language import N_

ENTRIES = (
    Entry(
        N_("Endpoints from visits"),
        [
            Statement(
                "visits",
                N_(
                    "The event is the first visit that shows it, or death if that counts and comes first. Other "
                    "subjects are censored at their last clear visit, or at the origin if they have none. The "
                    "endpoint's own rules for new therapy and missed visits are then applied."
                ),
            )
        ],
    ),
    Entry(
        N_("Kaplan-Meier"),
        [
            Statement(
                "kaplan_meier",
                N_(
                    "Events precede censorings at the same time, and the variance is Greenwood's. A limit of a "
                    "median or quartile is where the pointwise band first reaches its level."
                ),
                sources="kaplan_meier greenwood brookmeyer_limits",
                formula="kaplan_meier",
                symbols=N_("At each event time t, n subjects are at risk and d have the event."),
            ),
            Statement("fixed_time", N_("A difference at a fixed time is referred to the normal distribution.")),
        ],
    ),
    Entry(
        N_("Follow-up"),
        [
            Statement(
                "follow_up",
                N_("Median follow-up comes from the Kaplan-Meier curve with events and censorings exchanged."),
                sources="schemper",
            ),
            Statement(
                "delayed_entry",
                N_(
                    "Under delayed entry a subject is at risk after entry and up to their time, and follow-up "
                    "counts from entry."
                ),
            ),
        ],
    ),
    Entry(
        N_("Nelson-Aalen"),
        [
            Statement(
                "nelson_aalen",
                N_("The limits of the cumulative hazard use Aalen's variance, on the log scale."),
                sources="nelson aalen_counting",
                formula="nelson_aalen",
            )
        ],
    ),
    Entry(
        N_("Restricted mean"),
        [
            Statement(
                "rmst rmst_difference",
                N_(
                    "The area under the curve up to a horizon within follow-up; its variance has no small-sample "
                    "factor. A difference is referred to the normal distribution."
                ),
                sources="uno",
                formula="rmst",
            )
        ],
    ),
    Entry(
        N_("Log-rank tests"),
        [
            Statement(
                "logrank logrank_approximate gehan_breslow tarone_ware peto_peto fleming_harrington maxcombo",
                N_(
                    "Observed minus expected events are summed over the event times, and over any strata, with the "
                    "hypergeometric variance."
                ),
                sources="mantel_logrank",
                formula="logrank",
                symbols=N_(
                    "U is the score of arm g, V its covariance, and w the weight, which is 1 for the log-rank test."
                ),
            ),
            Statement("logrank_approximate", N_("The approximate form is the sum of (O − E)²/E over the arms.")),
            Statement("gehan_breslow", N_("The Gehan-Breslow weight is the number at risk."), sources="breslow_test"),
            Statement("tarone_ware", N_("The Tarone-Ware weight is the root of the number at risk."), sources="tarone"),
            Statement(
                "peto_peto", N_("The Peto-Peto weight is the modified survival estimate of SAS."), sources="peto_peto"
            ),
            Statement(
                "fleming_harrington maxcombo",
                N_("A Fleming-Harrington weight is a product of powers of S and 1 − S, just before the time."),
                sources="harrington",
            ),
            Statement(
                "maxcombo",
                N_(
                    "MaxCombo takes the largest statistic under the powers (0; 0), (1; 0), (0; 1) and (1; 1), and "
                    "its p-value allows for that choice."
                ),
            ),
        ],
    ),
    Entry(
        N_("Median test"),
        [
            Statement(
                "brookmeyer_crowley",
                N_(
                    "The arms' curves, interpolated between events, are compared at the median of their "
                    "size-weighted mean."
                ),
                sources="brookmeyer_test",
            )
        ],
    ),
    Entry(
        N_("Generalized Wilcoxon test"),
        [
            Statement(
                "gehan",
                N_(
                    "Each subject scores the number whose event is surely earlier minus the number whose event is "
                    "surely later. W sums the scores of the compared arm, and has the permutation variance, which "
                    "equals the formula of scheme P under right censoring."
                ),
                sources="gehan mantel_ranking varejkova",
                formula="gehan",
                symbols=N_("The scores are u; the compared arm A has n subjects, and the reference m."),
            )
        ],
    ),
    Entry(
        N_("Signed-rank test"),
        [
            Statement(
                "signed_rank",
                N_("Tied values share their mean rank, and values equal to the centre are left out."),
                sources="wilcoxon",
            )
        ],
    ),
    Entry(
        N_("Competing risks"),
        [
            Statement(
                "cumulative_incidence",
                N_(
                    "The cumulative incidence is the probability of having had the event, when a competing event "
                    "can prevent it. It has Aalen's variance, and limits on the log-log scale."
                ),
                sources="aalen_decrement",
                formula="cumulative_incidence",
                symbols=N_(
                    "S is the Kaplan-Meier curve of both kinds of event, and d counts only the event of interest."
                ),
            ),
            Statement(
                "gray", N_("Gray's test compares the cumulative incidences, summing over any strata."), sources="gray"
            ),
            Statement(
                "fine_gray",
                N_(
                    "In the Fine-Gray model a subject stays at risk after a competing event, weighted by the chance "
                    "of being still uncensored, which is estimated within any strata. Ties are Breslow's, and the "
                    "variance is the sandwich that allows for those weights."
                ),
                sources="fine_gray",
            ),
            Statement("cause_specific", N_("Cause-specific tests and models censor a subject at a competing event.")),
        ],
    ),
    Entry(
        N_("Event rates"),
        [
            Statement(
                "event_rate",
                N_(
                    "A rate is the number of events over the time at risk, with exact Poisson limits. It assumes a "
                    "constant hazard."
                ),
                sources="garwood",
            )
        ],
    ),
)
