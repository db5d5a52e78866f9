"""Why a quantity cannot be computed on valid data, or must be read with care."""

from enum import StrEnum


class Reason(StrEnum):
    """Why a quantity cannot be estimated. The value is the sentence in the `note` column of results.csv.

    Examples
    --------
    >>> import survlib
    >>> median = survlib.kaplan_meier([3, 5, 6, 7], [1, 0, 0, 0]).quantile(0.5)
    >>> median.reason is survlib.Reason.NOT_REACHED
    True
    >>> print(median.reason)
    The curve does not fall below this level.
    """

    NO_EVENTS = "There are no events."
    NO_SUBJECTS = "An arm has no subjects here."
    ONE_SUBJECT = "There is only one subject."
    NOT_REACHED = "The curve does not fall below this level."
    LIMIT_NOT_REACHED = "The confidence band does not reach this level."
    FEW_CENSORED = "Too few subjects are censored for the reverse curve to reach its median."
    AFTER_FOLLOW_UP = "This time is after the end of follow-up."
    RISK_SET_EMPTIES = "The risk set empties before this time, while subjects have yet to enter."
    SURVIVAL_IS_ZERO = "The estimate is 0, where it has no variance."
    NO_SHARED_STRATUM = "No stratum holds subjects of both arms."
    SAME_RESPONSE = "Either everyone responds or nobody does, within each stratum if there are any."
    ARM_WITHOUT_RESPONDERS = "An arm has no responders here."
    EMPTY_CELL = "An arm has no responders, or only responders, in each stratum if there are any."
    SEPARATED = "The odds ratio is 0 or infinite, as when nobody responds at one level, or everyone does."
    NO_VARIANCE = "The variance is zero: the data hold no comparison."
    NO_EXPOSURE = "No subject is at risk in this period."
    NO_MEDIAN = "The pooled curve does not reach its median within every arm's follow-up."
    INFINITE = "The likelihood keeps rising as this coefficient goes to infinity."
    NOT_DETERMINED = "The likelihood is the same over a range of values of this coefficient."
    ALIASED = "This term is constant or collinear with others among the subjects at risk."
    NO_REFERENCE = "This level cannot be compared with the reference level among these subjects."
    NO_COMPLETE_SUBJECTS = "No subject has all the values that this model needs."
    NO_MAXIMUM = "The likelihood has no maximum at finite parameters."
    EVENT_AT_ZERO = "This distribution does not allow an event at time 0."
    NOT_CONVERGED = "The fit did not converge."
    INSIDE_INTERVAL = "The estimate is undefined inside an innermost interval that carries mass."
    SINGULAR = "The information matrix is singular, and no bootstrap was requested."
    NO_BOOTSTRAP = "This test needs bootstrap samples, and none were requested."
    BOOTSTRAPPED = "The information matrix is singular, so these limits come from the bootstrap."
    VARIANCE_NOT_POSITIVE = "The within-imputation variance does not exceed the between-imputation variance."
    CENSORED = "This test needs uncensored times."
    NAIVE = "Naive contrast: the censored subjects are left out, which biases it."
    MEDIAN_NOT_REACHED = "This limit falls among the draws whose median is not reached."
    BEFORE_FIRST_EVENT = "No event has occurred by the end of this bin."
    NO_ONE_LEFT = "No subject remains after this bin."
    LAST_BIN = "The method gives no hazard to the last bin, or outside the bins."
    NO_HAZARDS = "An arm has no bin with a hazard."
    EMPTY_REFERENCE = "No subject of the reference arm lies beyond the threshold."
    EMPTY_COUNT = "An arm has no subject beyond the threshold."
    RATIO_IS_ONE = "The ratio is 1, where the formula divides by zero."
    NEGATIVE_TIME = "The formula gives a negative time."
    NOTHING_SPENT = "No error is spent at this look."
    NO_ALPHA = "No alpha has reached this hypothesis, so it is not tested."
    REJECTED_EARLIER = "This hypothesis was rejected at an earlier look."
    NO_ROOT = "The log-rank statistic does not change sign for any ψ from −5 to 5."
    DISTANT_ROOTS = "The log-rank statistic changes sign at values of ψ that lie far apart; this is the middle one."
    PSI_UNBOUNDED = "The log-rank test does not bound ψ on this side."
    NOBODY_SWITCHED = "No subject switched, so the hazard ratio is that of the arms as randomised."
    NOBODY_IMPUTED = "No subject of the compared arm has a time to impute, so the factor changes nothing."
    NO_BENEFIT_TO_UNDO = "There is no statistically significant benefit even at a factor of 1."
    NO_THRESHOLD = "The primary test has no significance level in this report, so there is none for p to reach."
    REASON_UNUSED = "No censored subject has this reason."
    NEVER_TIPS = "The benefit remains statistically significant at a factor of 1,000."
    ARM_WITHOUT_EVENTS = "An arm has no events here."
    TOO_FEW_SUBGROUPS = "Fewer than two subgroups have events."
    TOO_FEW_PERIODS = "Fewer than two periods have a hazard ratio."
    INCIDENCE_AT_BOUND = "The incidence is 0 or 1, where it has no limits."
    FEW_SUBJECTS = "An arm has few subjects, so the robust variance and the p-value may be too small."
    MORE_VARIABLE = "The counts vary more than this model allows, so its variance and its p-value may be too small."
    NO_WINS = "An arm wins no pair."
    NO_OVERDISPERSION = "The counts vary no more than Poisson counts, so the model is Poisson's."
    NO_VALUES = "No subject has a value."
    HIGHEST_ALLOWED = "This time lies in a stretch between visits; the estimate is the highest that the data allow."
    ONLY_A_RANGE = "The data place this quantile only within a range; this is where the step curve passes it."
    FEW_EVENTS = "An arm has few events here, so p-values may be too small and confidence intervals too narrow."
    UNEQUAL_CENSORING = "The arms differ in size and in censoring, so this permutation p-value may be too small."
    CONSERVATIVE = "On these data this test overstates its variance, so its p-value may be too large."
    POOLED_CENSORING = "The arms are censored differently, which this model ignores, so its ratio may be biased."
    HEAVY_TIES = "Many event times are tied, which draws this ratio towards 1 and can make the arms look alike."
    BETWEEN_LOOKS = "This endpoint is tested only at its planned looks, so no test of the present data is shown."
    BEYOND_TWENTY_YEARS = "The events are not expected to reach this target within twenty years."
    NOT_GIVEN = "The study file does not give this value."
    NO_FUTILITY_BOUND = "No drift gives the planned power at this alpha, so there is no futility boundary."
    TOO_LARGE = "The value is too large to represent."


class NotEstimable(ArithmeticError):
    """The data are valid, and the method has no answer on them.

    Parameters
    ----------
    reason : Reason
        Why there is no answer. It is kept as the attribute `reason`.

    Examples
    --------
    >>> import survlib
    >>> try:
    ...     survlib.cox([3, 5, 6], [0, 0, 0], {"age": [61, 47, 55]})
    ... except survlib.NotEstimable as error:
    ...     print(error.reason)
    There are no events.
    """

    def __init__(self, reason: Reason) -> None:
        super().__init__(reason)
        self.reason = reason
