"""Every method for repeated events, in order, and last the primary test."""

from survlib.endpoints.recurrent.analysis import estimates, models
from survlib.endpoints.recurrent.analysis.trial import Trial
from survlib.endpoints.recurrent.metadata import RecurrentMetadata, family_of, rate_ratio
from survlib.results import round_times
from survlib.results.primary import Comparison, record_comparisons, record_primary, wald_against
from survlib.results.results import Results
from survlib.results.rows import Value
from survlib.results.terms import covariate_columns


def _landmarks(trial: Trial) -> list[float]:
    if trial.settings.landmarks is not None:
        return list(trial.settings.landmarks)
    common_end = min(float(trial.end[rows].max()) for rows in trial.by_arm.values())
    return round_times.landmarks(0, common_end or float(trial.end.max()), trial.settings.shown_unit)


def _metadata(trial: Trial) -> RecurrentMetadata:
    settings, family = trial.settings, family_of(trial.settings.model)
    metadata = RecurrentMetadata(
        arms=list(trial.arms),
        unit=settings.shown_unit,
        landmarks=_landmarks(trial),
        ticks=round_times.covering_times(0, float(trial.end.max()), 9, settings.shown_unit),
        benefit=settings.benefit,
        one_sided=settings.one_sided,
        margin=settings.margin,
        effect_model=settings.model,
        overall_model=family,
        subgroup_model=f"{family}_subgroup",
        adjusted_model=f"{family}_adjusted",
    )
    metadata.measure = rate_ratio(metadata.benefit_sign) if trial.pairs else None
    return metadata


def _comparison(results: Results, arm: str) -> Comparison:
    metadata, effect = results.metadata, results.modelled(arm)
    if metadata.margin is not None:
        return wald_against(effect, metadata.margin)
    if effect.p.number is None:
        return Comparison(effect.p, effect.p)
    z = effect.measure.benefit_sign * results.model(arm).number("z") + 0.0
    return Comparison.of(Value(z, effect.p.note), metadata.one_sided)


def _primary_test(trial: Trial, results: Results) -> None:
    settings = trial.settings
    name = results.metadata.primary = results.metadata.planned_primary = settings.primary_test
    comparisons = {arm: _comparison(results, arm) for arm in trial.pairs}
    if settings.margin is not None:
        record_comparisons(results, name, comparisons)
    complete = covariate_columns(trial.subjects)[1] if settings.model.endswith("_adjusted") else trial.everyone
    tested = models.Model(trial, family_of(settings.model), complete, settings.stratified).rows
    record_primary(results, comparisons, trial.arm[tested], events=trial.counts[tested].sum())


def analyse(trial: Trial) -> Results[RecurrentMetadata]:
    results = Results(_metadata(trial))
    estimates.counts(trial, results)
    estimates.rates(trial, results)
    if not trial.settings.is_sensitivity:
        estimates.mean_counts(trial, results)
        models.events_in_one_arm(trial, results)
        if trial.settings.terminal:
            models.terminal_events(trial, results)
    models.rate_ratios(trial, results)
    models.subgroups(trial, results)
    if trial.pairs and not trial.settings.descriptive:
        _primary_test(trial, results)
    return results
