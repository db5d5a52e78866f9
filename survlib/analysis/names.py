"""How rows of the results are named, for those who write them and those who read them."""

QUARTILES = (0.25, 0.5, 0.75)
PARAMETERS = {
    "exponential": ("rate",),
    "weibull": ("rate", "shape"),
    "gompertz": ("rate", "shape"),
    "lognormal": ("meanlog", "sdlog"),
    "loglogistic": ("rate", "shape"),
}
GLOBAL_TESTS = ("likelihood_ratio", "score", "wald")
VISIT_TIMING = "visit_timing"
# Schedules differ if, at one of the first visits, the test is significant and the longer mean wait is so many times
# the shorter.
MOST_VISITS, SCHEDULE_LEVEL, LEAST_RATIO_OF_WAITS = 12, 0.01, 1.1


def covariate_prefix(term: str) -> str:
    """A covariate may bear the name of a global test; its own test is then `covariate_p`, and so on."""
    return "covariate_" if term in GLOBAL_TESTS else ""


def level_term(name: str, level: str) -> str:
    return f"{name}={level}"


def visit_term(number: int) -> str:
    return f"visit={number}"


def simulated_term(test: str, percent: float | None) -> str:
    """The test's own term and the censoring percentage, joined by a semicolon where there are both."""
    return ";".join(part for part in (test.partition(":")[2], "" if percent is None else f"{percent:.12g}") if part)


def proportionality_of(model: str) -> str:
    """The test of proportional hazards in one of the Cox models of the arm alone."""
    return model.replace("cox", "cox_proportionality")
