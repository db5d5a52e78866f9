"""What the methods appendix says of a response."""

from survlib.outputs.methods.entry import Entry, Statement
from survlib.wording.language import N_

BEST_RESPONSE = Entry(
    N_("Best overall response"),
    [
        Statement(
            "best_response",
            N_(
                "It follows RECIST 1.1, and is the best of CR, PR, SD, non-CR/non-PD, PD and not evaluable, in that "
                "order, that the assessments support."
            ),
            sources="eisenhauer",
        ),
        Statement(
            "best_response",
            N_(
                "An assessment counts if it is after the origin, and not after the cut-off, the first progression or, "
                "unless the endpoint ignores it, the start of a new therapy. A subject with none is not evaluable, "
                "and stays in the denominator."
            ),
        ),
        Statement(
            "confirmed_response",
            N_(
                "A CR is confirmed by the first CR that is late enough, if only CRs and unevaluable assessments lie "
                "between. A PR is confirmed by the first CR or PR that is late enough, if only responses, stable "
                "disease and unevaluable assessments lie between and no PR follows a CR there. The settings limit "
                "those between. A response that is not confirmed counts as stable disease, if it is late enough."
            ),
        ),
    ],
)
ENTRIES = (
    BEST_RESPONSE,
    Entry(
        N_("Response rates"),
        [
            Statement("proportion", N_("The limits of a rate are exact."), sources="clopper"),
            Statement("binomial", N_("A single arm is tested against the given rate by the exact binomial test.")),
            Statement("binomial_doubled", N_("Its two-sided p-value is twice the smaller tail.")),
            Statement("binomial_summed", N_("Its two-sided p-value sums the counts that are no more likely.")),
            Statement(
                "risk_difference",
                N_(
                    "The difference in rates has the score test, whose variance is that of the most likely rates at "
                    "the difference tested, times N/(N − 1). Its limits are the differences that this test just "
                    "fails to reject."
                ),
                sources="miettinen",
            ),
            Statement(
                "weights_mantel_haenszel", N_("A stratum with n₁ and n₀ subjects has the weight n₁n₀/(n₁ + n₀).")
            ),
            Statement("weights_sample_size", N_("Where so marked, a stratum is weighted by its number of subjects.")),
            Statement(
                "response_margin",
                N_("Non-inferiority is tested by the same statistic, one-sided, at the difference of the margin."),
            ),
            Statement(
                "odds_ratio",
                N_("The odds ratio is Mantel and Haenszel’s, with limits from the variance of its logarithm."),
                sources="mantel_haenszel robins_breslow",
            ),
            Statement("risk_ratio", N_("The risk ratio is estimated in the same way."), sources="greenland"),
            Statement(
                "cmh", N_("The Cochran-Mantel-Haenszel test has no continuity correction."), sources="mantel_haenszel"
            ),
            Statement(
                "fisher",
                N_("Fisher’s exact test ignores any strata; its two-sided p sums the tables that are no more likely."),
            ),
            Statement(
                "logistic",
                N_("The logistic model is fitted by maximum likelihood, with any strata as a factor, and Wald limits."),
            ),
            Statement(
                "equal_differences",
                N_(
                    "The test of interaction sums the subgroups’ squared score statistics, at the common difference "
                    "that makes this sum least."
                ),
            ),
        ],
    ),
)
