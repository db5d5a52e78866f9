"""The methods appendix's paragraph on repeated events."""

from survlib.outputs.methods.entry import Entry, Statement
from survlib.wording.language import N_

ENTRIES = (
    Entry(
        N_("Repeated events"),
        [
            Statement(
                "repeated_events",
                N_(
                    "Every event of a subject counts. The rate is the total number of events over the total time at "
                    "risk. Its variance is taken from the subjects' own counts, and its limits on the log scale."
                ),
            ),
            Statement(
                "terminal_events",
                N_(
                    "A terminal event ends follow-up. One that is counted is also an event, and counts once if "
                    "another event is at the same time. Rates and rate ratios are among those still alive and followed."
                ),
            ),
            Statement(
                "mean_count",
                N_(
                    "The mean cumulative count adds up the events over the number at risk, each weighted by the "
                    "Kaplan-Meier probability of having had no terminal event. Its variance sums each subject's "
                    "squared influence, and its limits are taken on the log scale."
                ),
                sources="ghosh_lin",
            ),
            Statement(
                "lwyy",
                N_(
                    "The LWYY model takes the rates of the arms to be proportional. Its estimate is that of the "
                    "Andersen-Gill model, and its robust variance, summed by subject, allows for any dependence "
                    "between a subject's events. Any strata have their own baseline rates."
                ),
                sources="lwyy",
            ),
            Statement(
                "negative_binomial",
                N_(
                    "The negative binomial model is fitted to each subject's count, with the log of the time at risk "
                    "as offset. The adjusted model has a term for each stratum and covariate."
                ),
                sources="lawless",
            ),
            Statement(
                "negative_binomial_sas",
                N_("Its standard errors come from the observed information over all parameters, as in SAS."),
            ),
            Statement(
                "negative_binomial_r",
                N_("Its standard errors come from the expected information at the fitted dispersion, as in R."),
            ),
            Statement(
                "margin_of_rates",
                N_("Non-inferiority is Wald's one-sided test that the rate ratio is on the better side of the margin."),
                sources="blackwelder",
            ),
            Statement(
                "rates_in_subgroups",
                N_("Each subgroup has its own model of the arm alone, and the interaction is tested by Wald's test."),
            ),
        ],
    ),
)
