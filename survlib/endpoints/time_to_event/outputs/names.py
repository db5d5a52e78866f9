"""What the tests, models and distributions for a time to an event are called."""

from survlib.wording.language import N_, _

_TESTS = {
    "logrank": N_("Log-rank"),
    "logrank_approximate": N_("Log-rank, approximate form"),
    "gehan_breslow": N_("Gehan-Breslow (Wilcoxon)"),
    "tarone_ware": N_("Tarone-Ware"),
    "peto_peto": N_("Peto-Peto"),
    "fleming_harrington": N_("Fleming-Harrington ({term})"),
    "maxcombo": N_("MaxCombo"),
    "brookmeyer_crowley": N_("Brookmeyer-Crowley median test"),
    "gehan": N_("Generalized Wilcoxon test"),
    "wilcoxon": N_("Wilcoxon test"),
    "logrank_groeneboom_wellner": N_("Generalized log-rank via G&W, {term} variance"),
    "logrank_turnbull": N_("Generalized log-rank via Turnbull, {term} variance"),
    "logrank_permutation": N_("Permutation log-rank (Sun)"),
    "wilcoxon_permutation": N_("Permutation Wilcoxon (Fay)"),
    "integrated_difference": N_("Integrated weighted difference"),
    "rmst_difference": N_("Difference in restricted means"),
    "cox": N_("Cox model"),
    "cox_wald": N_("Wald test in the Cox model"),
    "cox_score": N_("Score test in the Cox model"),
    "cox_likelihood_ratio": N_("Likelihood ratio test in the Cox model"),
    "gray": N_("Gray's test"),
    "non_inferiority": N_("Non-inferiority"),
    "superiority_margin": N_("Superiority"),
}
_IN_TABLEAU_2 = {
    "logrank_groeneboom_wellner": N_("Generalization via G&W, {term} variance"),
    "logrank_turnbull": N_("Generalization via Turnbull, {term} variance"),
}
_RULES = {"zhao_sun": "Zhao-Sun", "huang_lee_yu": "Huang-Lee-Yu"}
DISTRIBUTIONS = {
    "exponential": N_("Exponential"),
    "weibull": N_("Weibull"),
    "gompertz": N_("Gompertz"),
    "lognormal": N_("Log-normal"),
    "loglogistic": N_("Log-logistic"),
}
_FAMILIES = {
    "cox": N_("Cox model"),
    "interval_cox": N_("Proportional hazards model for intervals"),
    "weibull_regression": N_("Weibull model"),
    "fine_gray": N_("Fine-Gray model"),
}
_FORMS = {
    "": N_("{model}, unstratified"),
    "_stratified": N_("{model}, stratified"),
    "_pairwise": N_("{model}, pairwise, unstratified"),
    "_pairwise_stratified": N_("{model}, pairwise, stratified"),
    "_adjusted": N_("{model}, adjusted"),
    "_adjusted_pairwise": N_("{model}, pairwise, adjusted"),
}
REGRESSIONS = {family + form: (family, form) for family in _FAMILIES for form in _FORMS}


def name_of_model(method: str, competing: bool = False) -> str:
    family, form = REGRESSIONS[method]
    model = _("Cause-specific Cox model") if competing and family == "cox" else _(_FAMILIES[family])
    return _(_FORMS[form], model=model)


def name_of_test(test: str, competing: bool = False, as_in_the_paper: bool = False) -> str:
    method, _colon, term = test.partition(":")
    names = _TESTS | _IN_TABLEAU_2 if as_in_the_paper else _TESTS
    name = _(names[method.removesuffix("_stratified")], term=_RULES.get(term, term.replace(",", ";\u00a0")))
    if competing and method.startswith("logrank"):
        name = _("Cause-specific log-rank")
    return _("{test}, stratified", test=name) if method.endswith("_stratified") else name
