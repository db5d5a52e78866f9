"""What a reader must know before relying on an analysis's headline numbers."""

from collections.abc import Iterator
from datetime import date

from survlib.analysis.names import proportionality_of
from survlib.ingest.subjects import Account
from survlib.report import headlines
from survlib.report.summary.conflicts import conflicts
from survlib.report.tables.subjects.visits import schedule_warnings
from survlib.report.view import View
from survlib.report.wording import numbers
from survlib.report.wording.language import _, long_date, ngettext
from survlib.study import Analysis

PROPORTIONALITY_LEVEL = 0.05


def excluded_rows(account: Account) -> Iterator[str]:
    if count := sum(len(exclusion.lines) for exclusion in account.excluded):
        yield ngettext("{n} invalid row was excluded.", "{n} invalid rows were excluded.", count)


def later_data(settings: Analysis, account: Account, as_of: date | None) -> Iterator[str]:
    """The date that every page bears is typed by hand, and is easily left as it was at an update."""
    if as_of and account.latest_date:
        last = min(date.fromisoformat(account.latest_date), settings.cutoff or date.max)
        if last > as_of:
            yield _(
                "The data analysed run to {last}, which is after the date that this report gives them (the key "
                "data_as_of).",
                last=long_date(last),
            )


def _unnamed_reference(view: View, settings: Analysis) -> Iterator[str]:
    """Where only a benefit counts, the wrong reference turns the question round."""
    if view.compared and settings.reference is None and (view.facts.one_sided or settings.role == "hypothesis"):
        yield _(
            "{arm} is taken as the control only because its name comes first. Confirm it with the key reference.",
            arm=view.arm(view.reference),
        )


def _about_the_data(view: View) -> Iterator[str]:
    counts = view.rows("subjects")
    if "without_stratum" in counts and (count := int(counts.number("without_stratum"))):
        text = ngettext(
            "{n} subject has no stratum and is left out of the stratified analyses.",
            "{n} subjects have no stratum and are left out of the stratified analyses.",
            count,
        )
        tested = view.results.primary().number("events") if view.compared else counts.number("events")
        if tested != counts.number("events"):
            text += " " + ngettext("The primary test counts {n} event.", "The primary test counts {n} events.", tested)
        yield text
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


def _cautions(view: View) -> Iterator[str]:
    """The notes on the primary p-values. The tables carry those on the intervals, beside the numbers."""
    found = [view.results.primary(arm)["p"] for arm in ("", *view.compared)] if view.compared else []
    for note in dict.fromkeys(p.note for p in found if p.number is not None and p.note):
        yield _("{subject}: {text}", subject=_("Primary test"), text=_(note))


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


def warnings(view: View, settings: Analysis, account: Account) -> list[str]:
    found = list(_unnamed_reference(view, settings))
    found += [text for arm in view.compared for text in conflicts(view, settings, arm)]
    found += [*excluded_rows(account), *_about_the_data(view), *_about_the_fits(view)]
    found += [*_cautions(view), *_proportionality(view)]
    return found + schedule_warnings(view)
