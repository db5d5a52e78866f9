"""The summary page: for each analysis its main numbers, a sentence made from them, and what bears on them."""

from collections.abc import Iterator

from survlib.ingest.subjects import Account
from survlib.report import cells, numbers
from survlib.report.language import _, ngettext
from survlib.report.model import Paragraph, Table
from survlib.report.view import View
from survlib.report.vocabulary import name_of_model, name_of_test

PROPORTIONALITY_LEVEL = 0.05


def headline(view: View, label: str) -> Table:
    headers = [_("Arm"), _("Subjects"), _("Events"), view.with_ci(view.in_unit(_("Median")))]
    headers += [view.with_ci(_("Hazard ratio"))] if view.compared else []
    table = Table("summary", label, [(header,) for header in headers])
    for arm in view.arms:
        counts, median = view.rows("subjects", arm), view.results.median(arm)
        values = [cells.count(counts["n"]), cells.count(counts["events"]), cells.with_limits(median, view.time)]
        if arm in view.compared:
            table.add(arm, *values, cells.with_limits(view.rows(view.facts.effect_model, arm), cells.ratio(2), "hr"))
        else:
            table.add(view.arm(arm), *values, *([_("Reference")] if view.compared else []))
    return table


def _effect(view: View) -> Iterator[str]:
    ratio = view.rows(view.facts.effect_model, view.compared[0])["hr"].number
    model = name_of_model(view.facts.effect_model)
    if len(view.compared) > 1 or ratio is None:
        yield _("Hazard ratios are against {reference} ({model}).", reference=view.reference, model=model)
    else:
        yield _(
            "The estimated hazard with {arm} is {ratio} times that with {reference} ({model}).",
            arm=view.compared[0],
            ratio=cells.ratio(2)(ratio),
            reference=view.reference,
            model=model,
        )


def _verdict(view: View) -> str:
    primary = view.facts.primary or ""
    rows, test = view.rows("primary", term=primary), name_of_test(primary)
    p, level = rows["p"], numbers.percentage(float(f"{rows.number('threshold'):.3g}"))
    if p.number is None:
        return _("The primary test ({test}) is not estimable. {reason}", test=test, reason=_(p.note))
    crossed = rows.number("significant")
    if view.results.has("monitoring"):
        outcome = _("crosses the boundary of this look") if crossed else _("does not cross the boundary of this look")
        outcome = _("{outcome} (nominal level {level})", outcome=outcome, level=level)
    elif crossed:
        outcome = _("shows a difference between the arms at the {level} level", level=level)
    else:
        outcome = _("does not show a difference between the arms at the {level} level", level=level)
    return _(
        "The primary test ({test}) gives {p}, which {outcome}.",
        test=test,
        p=numbers.p_statement(p.number),
        outcome=outcome,
    )


def sentence(view: View) -> Paragraph:
    counts = view.rows("subjects")
    events = ngettext("{n} event", "{n} events", counts.number("events"))
    parts = [
        ngettext(
            "The analysis has {events} in {n} subject.",
            "The analysis has {events} in {n} subjects.",
            counts.number("n"),
            events=events,
        )
    ]
    if view.compared:
        parts += [*_effect(view), _verdict(view)]
    return Paragraph(" ".join(parts))


def _about_the_data(view: View, account: Account) -> Iterator[str]:
    if count := sum(len(exclusion.lines) for exclusion in account.excluded):
        yield ngettext("{n} invalid row was excluded.", "{n} invalid rows were excluded.", count)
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


def _about_the_methods(view: View) -> Iterator[str]:
    for arm in view.arms if view.facts.interval_censored else ():
        if not all(view.rows(method, arm).number("converged") for method in ("turnbull", "groeneboom_wellner")):
            yield _("{arm}: the fit did not converge, and its estimates cannot be relied on.", arm=view.arm(arm))
    if view.facts.primary != view.facts.planned_primary:
        yield _(
            "The planned primary test ({test}) is not estimable because its variance is not positive. The permutation "
            "test is shown in its place.",
            test=name_of_test(view.facts.planned_primary or ""),
        )
    if view.results.has("cox_proportionality"):
        p = view.rows("cox_proportionality")["p"].number
        if p is not None and p < PROPORTIONALITY_LEVEL:
            yield _(
                "The hazards do not look proportional ({p}), so a single hazard ratio may mislead. See the restricted "
                "mean survival time.",
                p=numbers.p_statement(p),
            )


def warnings(view: View, account: Account) -> list[Paragraph]:
    return [Paragraph(text, "warning") for text in (*_about_the_data(view, account), *_about_the_methods(view))]
