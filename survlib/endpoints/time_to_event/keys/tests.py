"""The names by which a study file calls a test, in `primary` and in a simulation's `tests`.

A name is the test's `method` in results.csv, followed by `:term` where it has one.
"""

from survlib.errors import nearest

WEIGHTED = (
    "logrank",
    "gehan_breslow",
    "tarone_ware",
    "peto_peto",
    "fleming_harrington:1,0",
    "fleming_harrington:0,1",
    "fleming_harrington:1,1",
    "maxcombo",
)
VARIANCE_RULES = ("zhao_sun", "huang_lee_yu")
GENERALIZED = ("logrank_groeneboom_wellner", "logrank_turnbull")


def stratified(test: str) -> str:
    method, colon, term = test.partition(":")
    return f"{method}_stratified{colon}{term}"


def unstratified(test: str) -> str:
    return test.replace("_stratified", "")


STRATIFIED = tuple(stratified(test) for test in WEIGHTED)
RIGHT_CENSORED = (*WEIGHTED, "logrank_approximate", "brookmeyer_crowley", "gehan")
INTERVAL_CENSORED = (
    *(f"{method}:{rule}" for rule in VARIANCE_RULES for method in GENERALIZED),
    "logrank_permutation",
    "wilcoxon_permutation",
    "gehan",
    "integrated_difference",
)
COMPETING = ("gray", "gray_stratified", "logrank", "logrank_stratified")
WITHOUT_COMPETING = {test.partition(":")[0] for test in (*RIGHT_CENSORED, "rmst_difference")} - {*COMPETING}
# Their statistics are not the square of a standard normal one, so they have no one-sided form.
WITHOUT_DIRECTION = ("logrank_approximate", "brookmeyer_crowley")
# Tests of the arm in the Cox model with the analysis's strata and covariates. They are run only as the primary test.
IN_COX_MODEL = ("cox_wald", "cox_score", "cox_likelihood_ratio")
NON_INFERIORITY, SUPERIORITY_MARGIN = "non_inferiority", "superiority_margin"
AGAINST_A_MARGIN = (NON_INFERIORITY, SUPERIORITY_MARGIN)
# Their information grows with the events, and their scores have independent increments.
COUNTED_IN_EVENTS = ("gray", "gray_stratified", *IN_COX_MODEL, *AGAINST_A_MARGIN)
# These compare two arms only, so with more they are run for each arm against the reference.
PAIRWISE_ONLY = ("gehan", "integrated_difference", "rmst_difference", *AGAINST_A_MARGIN)
SIMULATED = tuple(dict.fromkeys((*RIGHT_CENSORED, *INTERVAL_CENSORED, "wilcoxon", "cox", "rmst_difference")))


def expand(name: str, known: tuple[str, ...]) -> tuple[str, ...]:
    """The tests that `name` stands for: itself, all the terms of a method, or Turnbull's test under a rule."""
    name = name.replace(" ", "")
    if name in VARIANCE_RULES:
        name = f"logrank_turnbull:{name}"
    tests = tuple(test for test in known if name in (test, test.partition(":")[0]))
    if not tests:
        choices = ", ".join(known)
        raise ValueError(f"{name!r} is not a test that applies; did you mean `{nearest(name, known)}`? ({choices})")
    return tests
