"""The rows of a win ratio: each arm against the reference alone, overall and within subgroups."""

from dataclasses import dataclass

import numpy as np

from survlib.endpoints.win_ratio.keys import STRATIFIED, UNSTRATIFIED, WinRatio
from survlib.endpoints.win_ratio.metadata import WIN_RATIO, WinMetadata
from survlib.endpoints.win_ratio.subjects import Outcome, Outcomes
from survlib.results.primary import Comparison, record_primary
from survlib.results.results import Results
from survlib.results.rows import Rows, level_term
from survlib.stats.inference import Contrast, chi_square
from survlib.stats.reasons import NotEstimable, Reason
from survlib.stats.sample import Bools
from survlib.stats.win_ratio import ratio
from survlib.stats.win_ratio.components import ByCount, ByResponse, ByTime, Component

CONTRAST = ("estimate", "se", "lower", "upper", "z", "p")
BESIDE_THE_RATIO = ("win_odds", "net_benefit", "won", "lost")


def _component(outcome: Outcome, rows: Bools) -> Component:
    if outcome.time is None:
        return ByResponse(outcome.events[rows], benefit=outcome.benefit)
    if outcome.event_times is None:
        return ByTime(outcome.time[rows], outcome.events[rows], benefit=outcome.benefit)
    event_times = np.split(outcome.event_times[rows.repeat(outcome.events)], outcome.events[rows].cumsum()[:-1])
    return ByCount(outcome.time[rows], event_times, benefit=outcome.benefit)


@dataclass(frozen=True)
class _Trial:
    subjects: Outcomes
    confidence: float

    def in_arm(self, arm: str) -> Bools:
        return self.subjects.arm.codes == self.subjects.arm.levels.index(arm)

    def pair(self, arm: str) -> Bools:
        return self.in_arm(arm) | (self.subjects.arm.codes == 0)

    def usable(self, stratified: bool) -> Bools:
        strata = self.subjects.strata
        return strata.codes >= 0 if strata and stratified else np.ones(self.subjects.arm.codes.size, dtype=bool)

    def compare(self, arm: str, among: Bools, stratified: bool = False) -> ratio.WinRatio:
        subjects, rows = self.subjects, among & self.pair(arm)
        compared = self.in_arm(arm)[rows]
        if compared.all() or not compared.any():
            raise NotEstimable(Reason.NO_SUBJECTS)
        components = {name: _component(outcome, rows) for name, outcome in subjects.components.items()}
        strata = subjects.strata.codes[rows] if subjects.strata and stratified else None
        return ratio.win_ratio(components, compared, strata=strata, confidence=self.confidence)


def _counts(trial: _Trial, results: Results) -> None:
    subjects = trial.subjects
    for arm, rows in ({"": trial.usable(False)} | {arm: trial.in_arm(arm) for arm in subjects.arm.levels}).items():
        results.rows("subjects", arm).add(n=rows.sum(), events=subjects.with_event[rows].sum())
        for name, outcome in subjects.components.items():
            own = outcome.events[rows]
            results.rows("components", arm, name).add(events=own.sum(), with_event=(own > 0).sum())
    if subjects.strata is not None:
        strata = subjects.strata.codes
        results.rows("subjects").add(strata=len(np.unique(strata[strata >= 0])), without_stratum=(strata < 0).sum())


def _without_opponent(trial: _Trial, arm: str, rows: Bools) -> int:
    """The subjects of the strata that hold only one of the two arms."""
    assert trial.subjects.strata is not None
    strata, compared = trial.subjects.strata.codes[rows], trial.in_arm(arm)[rows]
    return int((~np.isin(strata, np.intersect1d(strata[compared], strata[~compared]))).sum())


def _record(trial: _Trial, results: Results, method: str, arm: str) -> None:
    stratified, out = method == STRATIFIED, results.rows(method, arm)
    rows = trial.pair(arm) & trial.usable(stratified)
    out.add(n=rows.sum(), excluded=(trial.pair(arm) & ~rows).sum())
    if stratified:
        out.add(without_opponent=_without_opponent(trial, arm, rows))
    beside = [f"{name}{end}" for name in BESIDE_THE_RATIO for end in ("", "_lower", "_upper")]
    with out.attempt(*CONTRAST, *beside, "pairs", "ties", "wins", "losses"):
        found = trial.compare(arm, rows, stratified)
        out.copy(found.ratio, *CONTRAST)
        out.add(pairs=found.pairs, ties=found.ties, wins=sum(found.wins.values()), losses=sum(found.losses.values()))
        for name in BESIDE_THE_RATIO:
            names = {name: "estimate", f"{name}_lower": "lower", f"{name}_upper": "upper"}
            out.copy(getattr(found, name), warning=None, **names)
        for name in trial.subjects.components:
            results.rows(method, arm, name).add(wins=found.wins[name], losses=found.losses[name])


def _interaction(out: Rows, ratios: list[Contrast]) -> None:
    """Cochran's Q: the subgroups are independent, so their log ratios are weighted by their inverse variances."""
    known = [each for each in ratios if each.reason is None]
    with out.attempt("chi2", "df", "p"):
        if len(known) < 2:
            raise NotEstimable(Reason.TOO_FEW_SUBGROUPS)
        logs, weights = np.log([each.estimate for each in known]), np.array([each.se**-2 for each in known])
        out.copy(
            chi_square(weights @ (logs - np.average(logs, weights=weights)) ** 2, len(known) - 1), "chi2", "df", "p"
        )


def _within(trial: _Trial, arm: str, rows: Bools) -> Contrast:
    try:
        return trial.compare(arm, rows).ratio
    except NotEstimable as failure:
        return Contrast(reason=failure.reason)


def _subgroups(trial: _Trial, results: Results) -> None:
    """Without strata. With three arms or more, each has its own test of interaction."""
    method, arms = results.metadata.subgroup_model, results.metadata.arms
    for name, factor in trial.subjects.subgroups.items():
        results.metadata.subgroups[name] = list(factor.levels)
        results.rows(method, term=name).add(excluded=(factor.codes < 0).sum())
        levels = {level_term(name, level): factor.codes == code for code, level in enumerate(factor.levels)}
        for arm in arms:
            for term, rows in levels.items():
                own = trial.subjects.with_event[rows & trial.in_arm(arm)]
                results.rows(method, arm, term).add(n=own.size, events=own.sum())
        for arm in arms[1:]:
            ratios = {term: _within(trial, arm, rows) for term, rows in levels.items()}
            for term, found in ratios.items():
                results.rows(method, arm, term).copy(found, *CONTRAST)
            _interaction(results.rows(method, arm if len(arms) > 2 else "", name), list(ratios.values()))


def _primary_test(trial: _Trial, results: Results, settings: WinRatio) -> None:
    metadata, comparisons = results.metadata, {}
    metadata.primary = metadata.planned_primary = settings.primary_test
    for arm in metadata.arms[1:]:
        comparisons[arm] = Comparison.of(results.model(arm)["z"], metadata.one_sided)
    tested = trial.usable(settings.stratified)
    counts = {"n": tested.sum(), "events": trial.subjects.with_event[tested].sum()}
    record_primary(results, comparisons, trial.subjects.arm.codes[tested], **counts)


def analyse(settings: WinRatio, subjects: Outcomes, confidence: float) -> Results[WinMetadata]:
    trial, arms = _Trial(subjects, confidence), list(subjects.arm.levels)
    metadata = WinMetadata(
        arms=arms,
        one_sided=settings.one_sided,
        measure=WIN_RATIO if len(arms) > 1 else None,
        effect_model=settings.primary_test,
        overall_model=UNSTRATIFIED,
        subgroup_model="win_ratio_subgroup",
        components={name: outcome.form for name, outcome in subjects.components.items()},
    )
    results = Results(metadata)
    _counts(trial, results)
    for method in [settings.primary_test] if settings.is_sensitivity else settings.methods:
        for arm in arms[1:]:
            _record(trial, results, method, arm)
    _subgroups(trial, results)
    if len(arms) > 1 and not settings.descriptive:
        _primary_test(trial, results, settings)
    return results
