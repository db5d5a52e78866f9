"""The rate ratios: of each arm against the reference alone, overall and within subgroups."""

from dataclasses import dataclass

import numpy as np

from survlib.endpoints.recurrent.analysis.estimates import rate_among
from survlib.endpoints.recurrent.analysis.trial import Trial
from survlib.endpoints.recurrent.metadata import RecurrentMetadata, family_of
from survlib.ingest.subjects import Factor
from survlib.results.results import Results
from survlib.results.rows import Rows, level_term
from survlib.results.terms import Column, arm_columns, covariate_columns, factor_columns, fit_columns
from survlib.stats.inference import Contrast, Estimate, exponentiated
from survlib.stats.models.cox import cox
from survlib.stats.reasons import NotEstimable, Reason
from survlib.stats.recurrent.lwyy import lwyy
from survlib.stats.recurrent.negative_binomial import NegativeBinomial, negative_binomial
from survlib.stats.recurrent.rates import RateRegression
from survlib.stats.response.exact import fisher_exact
from survlib.stats.sample import Bools

CHI_SQUARE = ("chi2", "df", "p")
LEAST_SHARE_OF_ROBUST_SE = 0.9  # a negative binomial standard error further below the robust one is warned of


@dataclass(frozen=True)
class Model:
    """A family of models, on some of the subjects. With strata, the negative binomial model has a term for each."""

    trial: Trial
    family: str
    among: Bools
    with_strata: bool = False

    @property
    def rows(self) -> Bools:
        """Those that it can use. A count needs some time at risk."""
        rows = self.among & self.trial.with_stratum if self.with_strata else self.among
        return rows if self.family == "lwyy" else rows & (self.trial.subjects.time_at_risk > 0)

    def _fit(self, covariates: dict[str, np.ndarray]) -> RateRegression:
        trial, rows = self.trial, self.rows
        strata = trial.subjects.strata.codes[rows] if self.with_strata and trial.subjects.strata else None
        if self.family == "negative_binomial":
            # The strata stand first, so that a term which they determine is the one to be left out.
            terms = {} if strata is None else {f"stratum {code}": strata == code for code in np.unique(strata)[1:]}
            counts, exposure = trial.counts[rows], trial.subjects.time_at_risk[rows]
            return negative_binomial(
                counts, exposure, terms | covariates, confidence=trial.confidence, conventions=trial.conventions
            )
        periods = trial.periods_of(rows)
        place = (rows.cumsum() - 1)[periods.subject]
        return lwyy(
            periods.subject,
            periods.stop,
            periods.event,
            {name: values[place] for name, values in covariates.items()},
            entry=periods.start,
            strata=None if strata is None else strata[place],
            ties=trial.settings.ties or "breslow",
            confidence=trial.confidence,
        )

    def fit(self, columns: list[Column]) -> RateRegression:
        return fit_columns(self._fit, columns, self.rows)

    def coefficients(self, columns: list[Column]) -> tuple[RateRegression | None, list[Contrast]]:
        """The fit, if there is one, and a coefficient for each column, which may only say why there is none."""
        try:
            fit = self.fit(columns)
        except NotEstimable as failure:
            return None, [Contrast(reason=failure.reason)] * len(columns)
        return fit, [self._with_its_cause(fit.coefficients[column.name], column) for column in columns]

    def _with_its_cause(self, coefficient: Contrast, column: Column) -> Contrast:
        if column.factor != "" or coefficient.reason is None:
            return coefficient
        arms = [self.rows & (column.values == side) for side in (True, False)]
        if not all(rows.any() for rows in arms):
            return Contrast(reason=Reason.NO_SUBJECTS)
        if not all(self.trial.counts[rows].any() for rows in arms):
            return Contrast(reason=Reason.ARM_WITHOUT_EVENTS)
        return coefficient

    def caution(self, column: Column, coefficient: Contrast) -> Reason | None:
        """Of the arm's limits and p-value, in the situations where simulation shows too many errors."""
        if self.family == "lwyy":
            return self.trial.few_subjects(self.rows)
        robust = Model(self.trial, "lwyy", self.rows).coefficients([column])[1][0]
        alone = Model(self.trial, self.family, self.rows).coefficients([column])[1][0]
        too_small = coefficient.reason is None and alone.se < LEAST_SHARE_OF_ROBUST_SE * robust.se
        return Reason.MORE_VARIABLE if too_small else None


def _record_coefficient(out: Rows, coefficient: Contrast, caution: Reason | None = None) -> None:
    ratio = exponentiated(coefficient)
    out.copy(coefficient, "se", "z", coef="estimate")
    out.copy(ratio, hr="estimate")
    out.copy(ratio, "lower", "upper", "p", warning=caution)


def _record_wald(out: Rows, fit: RateRegression, columns: list[Column]) -> None:
    with out.attempt(*CHI_SQUARE):
        out.copy(fit.wald([column.name for column in columns]), *CHI_SQUARE)


def _record_model(trial: Trial, results: Results[RecurrentMetadata], method: str, arm: str) -> None:
    """Of this arm and the reference; or, without an arm, of the covariates alone."""
    among, group = trial.pairs.get(arm, trial.everyone), results.metadata.group_of_model(arm)
    covariates, complete = covariate_columns(trial.subjects) if method.endswith("_adjusted") else ([], among)
    columns = [column for column in arm_columns(trial.subjects) if column.group == arm] + covariates
    model = Model(trial, family_of(method), among & complete, with_strata=method != family_of(method))
    fit, coefficients = model.coefficients(columns)

    out = results.rows(method, group)
    out.add(n=model.rows.sum(), events=trial.counts[model.rows].sum(), excluded=(among & ~model.rows).sum())
    if model.family == "negative_binomial":
        found = fit.dispersion if isinstance(fit, NegativeBinomial) else Estimate(reason=coefficients[0].reason)
        out.add(found.reason, found.reason, dispersion=found.estimate)
        out.copy(found, dispersion_lower="lower", dispersion_upper="upper")
    for column, coefficient in zip(columns, coefficients, strict=True):
        if column.factor == "":
            _record_coefficient(results.rows(method, arm), coefficient, model.caution(column, coefficient))
        else:
            _record_coefficient(results.rows(method, group, column.term), coefficient)
    if fit is None:
        return
    for factor in dict.fromkeys(column.factor for column in covariates if column.factor):
        _record_wald(results.rows(method, group, factor), fit, [each for each in covariates if each.factor == factor])


def rate_ratios(trial: Trial, results: Results[RecurrentMetadata]) -> None:
    """A sensitivity analysis has only its own model, and the adjusted one if it names covariates."""
    settings, metadata = trial.settings, results.metadata
    for name, values in trial.subjects.covariates.items():
        metadata.covariates[name] = list(values.levels) if isinstance(values, Factor) else None
    own = {metadata.effect_model, *([metadata.adjusted_model] if metadata.covariates else [])}
    for method in (method for method in settings.models if method in own or not settings.is_sensitivity):
        alone = [""] if method.endswith("_adjusted") and covariate_columns(trial.subjects)[0] else []
        for arm in trial.pairs or alone:
            _record_model(trial, results, method, arm)


def _interaction(model: Model, out: Rows, arms: list[Column], levels: list[Column]) -> None:
    products = [Column(a.group, b.term, None, a.values.astype(float) * b.values) for a in arms for b in levels]
    with out.attempt(*CHI_SQUARE):
        if not products:
            raise NotEstimable(Reason.NO_VARIANCE)
        _record_wald(out, model.fit(arms + levels + products), products)


def _subgroup(trial: Trial, results: Results, term: str, rows: Bools) -> None:
    method, family = results.metadata.subgroup_model, results.metadata.overall_model
    for arm, in_arm in trial.by_arm.items():
        out, own = results.rows(method, arm, term), rows & in_arm
        out.add(n=own.sum(), events=trial.counts[own].sum())
        if own.any():
            out.copy(rate_among(trial, own).rate, rate="estimate")
        else:
            out.missing(Reason.NO_SUBJECTS, "rate")
    for column in arm_columns(trial.subjects):
        model = Model(trial, family, rows & trial.pairs[column.group])
        coefficient = model.coefficients([column])[1][0]
        _record_coefficient(results.rows(method, column.group, term), coefficient, model.caution(column, coefficient))


def subgroups(trial: Trial, results: Results) -> None:
    """By the primary test's family of models, without strata or covariates."""
    method, family, arms = results.metadata.subgroup_model, results.metadata.overall_model, arm_columns(trial.subjects)
    for name, factor in trial.subjects.subgroups.items():
        results.metadata.subgroups[name] = list(factor.levels)
        for code, level in enumerate(factor.levels):
            _subgroup(trial, results, level_term(name, level), factor.codes == code)
        known, levels = factor.codes >= 0, factor_columns(name, factor)
        results.rows(method, term=name).add(excluded=(~known).sum())
        if arms:
            _interaction(Model(trial, family, known), results.rows(method, term=name), arms, levels)
        for arm in arms if len(arms) > 1 else ():
            model = Model(trial, family, known & trial.pairs[arm.group])
            _interaction(model, results.rows(method, arm.group, name), [arm], levels)


def terminal_events(trial: Trial, results: Results) -> None:
    """Their hazard ratio, by which the summary tells whether the arms differ in them."""
    ended = trial.subjects.terminal
    for arm, pair in trial.pairs.items():
        out = results.rows("terminal", arm)
        with out.attempt("hr", "lower", "upper"):
            fit = cox(trial.end[pair], ended[pair], {"arm": trial.by_arm[arm][pair]}, confidence=trial.confidence)
            out.copy(fit.hazard_ratios["arm"], "lower", "upper", hr="estimate")


def events_in_one_arm(trial: Trial, results: Results) -> None:
    """The rate ratio is then 0 or infinite, and has no test. Fisher's, of having any event, tells it from chance."""
    for arm, pair in trial.pairs.items():
        with_event, compared = trial.counts[pair] > 0, trial.by_arm[arm][pair]
        if with_event[compared].any() != with_event[~compared].any():
            results.rows("any_event", arm).copy(fisher_exact(with_event, compared), "p")
