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
            Statement("cox_wald", N_("The primary test is Wald's test of the arm in this model.")),
            Statement(
                "cox_score",
                N_("The primary test is the score test of the arm in this model, at the fit without the arm."),
            ),
            Statement(
                "cox_likelihood_ratio",
                N_("The primary test is the likelihood ratio of this model with the arm and without it."),
            ),
            Statement(
                "superiority_margin",
                N_("The primary test is Wald's, one-sided, that the hazard ratio is better than the margin."),
            ),
            Statement(
                "cox_profile",
                N_("A hazard ratio of 0 or infinity has one finite limit, which comes from the profile likelihood."),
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
            Statement("subgroup_unstratified", N_("Each subgroup has its own unstratified model of the arm alone.")),
            Statement(
                "subgroup_as_primary",
                N_(
                    "Each subgroup has its own model, with the strata and covariates of the primary model, less the "
                    "factor that defines it."
                ),
            ),
            Statement(
                "subgroup_unstratified subgroup_as_primary",
                N_(
                    "The interaction is tested by the likelihood ratio, or in a Fine-Gray model by Wald's test, among "
                    "the subgroups that have events, with no adjustment for the number of subgroups."
                ),
            ),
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
