"""The time-to-event summary under competing risks, and the words that go with it."""

from survlib.endpoints.time_to_event.outputs.tables.time_to_event import (
    Wording,
    hazard_ratio_row,
    outcome_rows,
    primary_rows,
    with_landmarks,
)
from survlib.endpoints.time_to_event.outputs.view import EventView
from survlib.tables import cells
from survlib.tables.model import Row, Table
from survlib.tables.view import within_a_sentence
from survlib.wording.language import _


def questions() -> str:
    """Which question each of the two hazard ratios answers."""
    return _(
        "The subdistribution hazard ratio (Fine-Gray) tells whether the arm changes the probability of having had the "
        "event by a given time. The cause-specific hazard ratio (Cox) tells whether it changes the rate of the event "
        "among subjects who have had no event of either kind."
    )


def left_out() -> str:
    return _(
        "Kaplan-Meier curves, medians and restricted means are left out: they would treat a competing event as a "
        "censoring, and so overstate the risk of the event."
    )


def _other_family(view: EventView) -> str:
    return "cox" if view.metadata.effect_family == "fine_gray" else "fine_gray"


def _other_model(view: EventView) -> str:
    """The other kind of hazard ratio than the headline's, from the same subjects and strata."""
    return view.metadata.effect_model.replace(view.metadata.effect_family, _other_family(view))


def sentences(view: EventView) -> list[str]:
    """For the summary: the competing events by arm, and the other kind of hazard ratio than its table has."""
    found = [_("Competing events occurred in {counts}.", counts=view.competing_counts(view.arms))]
    model = _other_model(view)
    for arm in (arm for arm in view.compared if view.rows(model, arm)["hr"].number is not None):
        found.append(
            _(
                "For {contrast}, the {measure} was {effect}.",
                contrast=view.contrast(arm),
                measure=within_a_sentence(view.ratio_name(model)),
                effect=view.in_prose(view.hazard_ratio(model, arm)),
            )
        )
    return found


def _band_and_marks(view: EventView) -> str:
    return _("The bands are pointwise {level} confidence intervals, and the ticks are censorings.", level=view.level)


def figure_notes(view: EventView) -> list[str]:
    what = _("The probability of having had the event, allowing for the competing events.")
    rows = _(
        "The rows count events, competing events and censorings up to and including each time. "
        "CI = confidence interval."
    )
    return [f"{what} {_band_and_marks(view)} {rows}"]


def competing_figure_notes(view: EventView) -> list[str]:
    what = _("The probability of having had a competing event first.")
    return [f"{what} {_band_and_marks(view)}"]


def _comparison_rows(view: EventView, table: Table) -> None:
    """Unstratified and stratified: the test that goes with the headline ratio, and both ratios."""
    several, family = len(view.compared) > 1, view.metadata.effect_family
    test = "gray" if family == "fine_gray" else "logrank"
    for suffix, heading in (("", _("Unstratified analysis")), ("_stratified", _("Stratified analysis"))):
        if not view.results.has(test + suffix):
            continue
        table.heading(heading)
        tests = {arm: view.rows(test + suffix, arm if several else "") for arm in view.compared}
        label = ", ".join((view.test_name(test), _("p, two-sided") if view.metadata.one_sided else "p"))
        table.item(label, *view.compared_cells({arm: view.p(rows["p"]) for arm, rows in tests.items()}))
        if several:
            adjusted = {arm: view.p(rows["p_holm"]) for arm, rows in tests.items()}
            table.item(_("Holm-adjusted p"), *view.compared_cells(adjusted))
        for each in (family, _other_family(view)):
            hazard_ratio_row(view, table, f"{each}{'_pairwise' * several}{suffix}")
    table.notes += [view.reading_a_hazard_ratio()] if view.beside_the_unadjusted else []


def _primary_rows(view: EventView, table: Table) -> None:
    primary_rows(view, table)
    table.heading(_("Supportive analysis"))
    hazard_ratio_row(view, table, _other_model(view))


def _landmark(view: EventView, time: float) -> list[Row]:
    table = Table("", "", [])
    own, competing = (
        [view.rows("cumulative_incidence", a, term, time) for a in view.arms] for term in ("", "competing")
    )
    table.heading(view.at_time(time))
    table.item(_("Number at risk"), *(cells.count(rows["at_risk"]) for rows in own))
    for label, found in ((_("Incidence of the event, %"), own), (_("Incidence of competing events, %"), competing)):
        table.item(view.with_ci(label), *(cells.with_limits(rows, cells.percent()) for rows in found))
    return table.rows


def time_to_event(view: EventView, reasons: Wording, primary_only: bool) -> list[Table]:
    table = view.table_by_arm("time_to_event", _("Time-to-event summary, with competing risks"), _("Statistic"))
    table.notes.append(_("Cumulative incidences are Aalen-Johansen estimates. CI = confidence interval."))
    outcome_rows(view, table, reasons)
    follow_up = (cells.with_limits(view.rows("follow_up", arm, at=0.5), view.time) for arm in view.arms)
    table.add(view.with_ci(view.in_unit(_("Median follow-up"))), *follow_up)
    if view.compared and not (primary_only or view.beside_the_unadjusted):
        primary_rows(view, table)
    if view.compared:
        (_primary_rows if primary_only else _comparison_rows)(view, table)
        table.notes.append(questions())
    landmarks = [_landmark(view, time) for time in view.metadata.landmarks]
    return with_landmarks(table, landmarks, _("Cumulative incidence at further times"))
