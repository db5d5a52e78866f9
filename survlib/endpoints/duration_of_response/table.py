"""A duration of response as the report sees it, and its table, with a column for each arm."""

from survlib.endpoints.time_to_event.outputs.tables.time_to_event import with_landmarks
from survlib.endpoints.time_to_event.outputs.tables.visits import reason_wording
from survlib.endpoints.time_to_event.outputs.view import EventView
from survlib.results.rows import Rows, Value
from survlib.tables import cells
from survlib.tables.model import Cell, Row, Table
from survlib.wording import numbers
from survlib.wording.language import _


class DurationView(EventView):
    def headed(self, arm: str) -> str:
        """By all the arm's subjects, of whom the responders are a part."""
        size = cells.count(self.rows("subjects", arm)["population"])
        return cells.heading(f"{self.arm(arm)} (N\u00a0=\u00a0{size.text})", size)

    def subjects_name(self) -> str:
        return _("Responders")

    def no_events(self, arm: str) -> str:
        if self.size(arm):
            return _("{arm}: no response has ended.", arm=self.arm(arm))
        return _("{arm}: there are no responders.", arm=self.arm(arm))

    def counts_name(self) -> str:
        return _("Events/responders")


def not_compared() -> str:
    return _("The arms are not compared, since responders are chosen after randomisation.")


def _of_responders(view: DurationView, arm: str, count: Value) -> Cell:
    return cells.count_of(count, view.size(arm)) if view.size(arm) else cells.count(count)


def _outcome_rows(view: DurationView, table: Table) -> None:
    counts = {arm: view.rows("subjects", arm) for arm in view.arms}
    table.add(_("Responders, n (%)"), *(cells.count_of(c["n"], c.number("population")) for c in counts.values()))
    terms = [key.term for key in view.results.values if key.method == "reasons" and not key.group]
    kinds = {
        "event=": ("events", _("Responders with a later event, n (%)")),
        "censored=": ("censored", _("Responders without a later event, n (%)")),
    }
    for kind, (statistic, label) in kinds.items():
        table.add(label, *(_of_responders(view, arm, rows[statistic]) for arm, rows in counts.items()))
        for term in (term for term in terms if term.startswith(kind)):
            by_arm = (_of_responders(view, arm, view.rows("reasons", arm, term)["n"]) for arm in view.arms)
            table.item(reason_wording(term), *by_arm)


def _range(view: DurationView, rows: Rows) -> Cell:
    ends = {end: cells.show(rows[end], view.time) for end in ("minimum", "maximum")}
    if rows["minimum"].number is None:
        return ends["minimum"]
    first, last = ("{}+" if rows.get(f"{end}_censored").number else "{}" for end in ends)
    return cells.joined(f"{first}{numbers.separator()}{last}", *ends.values())


def _time_rows(view: DurationView, table: Table) -> None:
    table.heading(view.in_unit(_("Time to response")))
    onsets = [view.rows("onset", arm) for arm in view.arms]
    table.item(_("Median"), *(cells.show(rows["median"], view.time) for rows in onsets))
    table.item(_("Range"), *(_range(view, rows) for rows in onsets))
    table.heading(view.in_unit(_("Duration of response")))
    for probability, label in ((0.5, _("Median")), (0.25, _("First quartile")), (0.75, _("Third quartile"))):
        quantiles = (view.rows("quantile", arm, at=probability) for arm in view.arms)
        table.item(view.with_ci(label), *(cells.with_limits(rows, view.time) for rows in quantiles))
    table.item(_("Range"), *(_range(view, view.rows("subjects", arm)) for arm in view.arms))
    follow_up = (cells.with_limits(view.rows("follow_up", arm, at=0.5), view.time) for arm in view.arms)
    table.item(view.with_ci(_("Median follow-up")), *follow_up)


def _landmark(view: DurationView, time: float) -> list[Row]:
    table, curves = Table("", "", []), [view.rows("kaplan_meier", arm, at=time) for arm in view.arms]
    table.heading(view.at_time(time))
    table.item(_("Number at risk"), *(cells.count(rows["at_risk"]) for rows in curves))
    rates = (cells.with_limits(rows, cells.percent(), "survival") for rows in curves)
    table.item(view.with_ci(_("Still in response, %")), *rates)
    return table.rows


def duration_table(view: DurationView) -> list[Table]:
    table = view.table_by_arm("time_to_event", _("Time to response and its duration"), _("Statistic"))
    table.notes.append(_("Kaplan-Meier estimates. CI = confidence interval; + marks a censored time."))
    table.notes.append(
        _("The duration and its follow-up run from the response. Events and censorings are shares of the responders.")
    )
    table.notes += [not_compared()] if view.compared else []
    _outcome_rows(view, table)
    _time_rows(view, table)
    landmarks = [_landmark(view, time) for time in view.metadata.landmarks]
    return with_landmarks(table, landmarks, _("Responses at further times"))
