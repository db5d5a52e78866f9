"""What a reader must know before relying on an analysis's headline numbers."""

from collections.abc import Iterator
from statistics import NormalDist

from survlib.analysis.names import proportionality_of
from survlib.analysis.results import Value
from survlib.ingest.subjects import Account
from survlib.report import headlines, numbers
from survlib.report.language import _, ngettext
from survlib.report.summary.verdicts import Verdict, verdict
from survlib.report.tables.visits import schedule_warnings
from survlib.report.view import View
from survlib.study import Analysis

PROPORTIONALITY_LEVEL = 0.05


def excluded_rows(account: Account) -> Iterator[str]:
    if count := sum(len(exclusion.lines) for exclusion in account.excluded):
        yield ngettext("{n} invalid row was excluded.", "{n} invalid rows were excluded.", count)


def _about_the_data(view: View) -> Iterator[str]:
    counts = view.rows("subjects")
    if "without_stratum" in counts and (count := int(counts.number("without_stratum"))):
        yield ngettext(
            "{n} subject has no stratum and is left out of the stratified analyses.",
            "{n} subjects have no stratum and are left out of the stratified analyses.",
            count,
        )
    for arm in view.arms:
        if not view.rows("subjects", arm).number("events"):
            yield _("{arm}: there are no events.", arm=view.arm(arm))
        if "risk_set_empties" in (curve := view.rows("kaplan_meier", arm)):
            yield _(
                "{arm}: the risk set empties at time {time} while subjects have yet to enter, so survival is not "
                "estimable after it. Consider starting the analysis later.",
                arm=view.arm(arm),
                time=numbers.plain(curve.number("risk_set_empties")),
            )


def _about_the_fits(view: View) -> Iterator[str]:
    for arm in view.arms if view.facts.interval_censored else ():
        if not all(view.rows(method, arm).number("converged") for method in ("turnbull", "groeneboom_wellner")):
            yield _("{arm}: the fit did not converge, and its estimates cannot be relied on.", arm=view.arm(arm))
    if view.facts.primary != view.facts.planned_primary:
        yield _(
            "The planned primary test ({test}) is not estimable because its variance is not positive. The permutation "
            "test is shown in its place.",
            test=view.test_name(view.facts.planned_primary or ""),
        )
    if view.compared and (p := view.results.primary()["p"]).number is not None and p.note:
        yield _(p.note)


def _proportionality(view: View) -> Iterator[str]:
    """Of the model whose hazard ratio is shown."""
    if view.facts.effect_family != "cox" or headlines.by_restricted_means(view):
        return
    method, several = proportionality_of(view.facts.effect_model), len(view.compared) > 1
    for arm in view.compared:
        p = (view.rows(method, arm)["p_holm"] if several else view.rows(method)["p"]).number
        if p is not None and p < PROPORTIONALITY_LEVEL:
            text = _(
                "The hazards do not look proportional ({p}), so a single hazard ratio may mislead.",
                p=numbers.p_statement(p, PROPORTIONALITY_LEVEL),
            )
            if view.facts.competing:
                remedy = _("See the hazard ratios by period (the key periods).")
            else:
                remedy = _("See the hazard ratios by period (the key periods) and the restricted mean survival time.")
            text = f"{text} {remedy}"
            yield _("{subject}: {text}", subject=view.contrast(arm), text=text) if several else text


def _side_of_the_interval(view: View, arm: str) -> int | None:
    """1 if the effect's interval lies wholly on the side of benefit, -1 of harm, and 0 if it holds no effect."""
    by_means = headlines.by_restricted_means(view)
    rows = view.results.test("rmst_difference", arm) if by_means else view.results.effect(arm)
    lower, upper = rows["lower"].number, rows["upper"].number
    if lower is None or upper is None:
        return None
    fewer_events = (lower > 0) - (upper < 0) if by_means else (upper < 1) - (lower > 1)
    return view.facts.benefit_sign * fewer_events


def _hidden_harm(view: View, arm: str) -> bool:
    """A one-sided test says only that benefit is not shown, however strong the evidence of harm."""
    if not view.facts.one_sided:
        return False
    z = view.results.primary(arm).get("z", Value(None)).number
    by_the_test = view.facts.margin is None and z is not None and z < NormalDist().inv_cdf((1 - view.confidence) / 2)
    return by_the_test or _side_of_the_interval(view, arm) == -1


def _about_the_verdict(view: View, settings: Analysis, arm: str) -> Iterator[str]:
    found, side = verdict(view, settings, arm), _side_of_the_interval(view, arm)
    expected = {Verdict.BENEFIT: 1, Verdict.HARM: -1, Verdict.NOT_SHOWN: 0, Verdict.NOT_YET: 0}
    superior = found is Verdict.BENEFIT and view.facts.margin is None
    if _hidden_harm(view, arm) and not superior:
        yield _(
            "The data point to harm: {arm} does worse than {reference}, beyond what chance readily explains. The "
            "one-sided primary test cannot declare that.",
            arm=view.arm(arm),
            reference=view.arm(view.reference),
        )
    elif view.facts.margin is None and side is not None and side != expected.get(found, side):
        yield _(
            "{contrast}: the {ci} and the primary test do not agree, since they differ in method or in level. The "
            "test decides.",
            contrast=view.contrast(arm),
            ci=view.ci,
        )


def warnings(view: View, settings: Analysis, account: Account) -> list[str]:
    found = [text for arm in view.compared for text in _about_the_verdict(view, settings, arm)]
    found += [*excluded_rows(account), *_about_the_data(view), *_about_the_fits(view), *_proportionality(view)]
    return found + schedule_warnings(view)
