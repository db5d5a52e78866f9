"""Regression models and parametric fits."""

from survlib.outputs.methods.entry import Entry, Statement
from survlib.wording.language import N_

ENTRIES = (
    Entry(
        N_("Cox model"),
        [
            Statement(
                "cox cox_period",
                N_(
                    "The coefficients maximise the partial likelihood, and have Wald limits. Any strata have their "
                    "own baseline hazards."
                ),
                sources="cox",
                formula="cox",
            ),
            Statement(
                "ties_breslow",
                N_("Breslow's rule for ties keeps all tied events in the risk set."),
                sources="breslow_ties",
            ),
            Statement(
                "ties_efron",
                N_("Efron's rule for ties removes tied events from the risk set by equal shares."),
                sources="efron",
            ),
            Statement(
                "cox_proportionality",
                N_("Proportionality is tested by the score test against time on the Kaplan-Meier scale."),
                sources="grambsch",
            ),
            Statement(
                "cox_period",
                N_(
                    "The hazard ratio of a period comes from the events within it, among those still at risk, who "
                    "are no longer comparable by randomisation."
                ),
            ),
            Statement("adjusted_curves", N_("Adjusted curves hold the covariates at their means.")),
        ],
    ),
    Entry(
        N_("Hazard ratios from intervals"),
        [
            Statement(
                "interval_cox",
                N_(
                    "The proportional hazards model maximises the likelihood of the intervals over the coefficients "
                    "and a baseline step function, one for each stratum. The variance comes from the curvature of "
                    "the profile likelihood."
                ),
                sources="finkelstein murphy",
                formula="interval_cox",
            ),
            Statement(
                "weibull_regression",
                N_("The Weibull model has one shape for all arms, and a rate for each stratum."),
                sources="kalbfleisch",
            ),
        ],
    ),
    Entry(
        N_("Subgroups"),
        [
            Statement(
                "subgroup",
                N_(
                    "Each subgroup has its own unstratified model of the arm alone. The interaction is tested by "
                    "the likelihood ratio, or in a Fine-Gray model by Wald's test, with no adjustment for the "
                    "number of subgroups."
                ),
            )
        ],
    ),
    Entry(
        N_("Parametric fits"),
        [
            Statement(
                "weibull",
                N_("Each arm is fitted by maximum likelihood."),
                sources="kalbfleisch",
                formula="parametric",
                symbols=N_(
                    "The formulas give the Weibull survival, the Gompertz hazard h and the log-logistic survival, "
                    "with rate λ and shape γ."
                ),
            ),
            Statement(
                "piecewise_exponential", N_("Piecewise exponential rates have exact Poisson limits."), sources="garwood"
            ),
        ],
    ),
)
