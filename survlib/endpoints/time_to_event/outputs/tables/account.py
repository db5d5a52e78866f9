"""How a time to an event was read, and its pattern of censoring."""

from collections.abc import Sequence

from survlib.endpoints.time_to_event.keys.methods import TimeToEvent
from survlib.endpoints.time_to_event.outputs.view import EventView
from survlib.ingest.subjects import Account
from survlib.keys.cohort import Duration, Status
from survlib.tables import cells
from survlib.tables.account.files import file_line, in_sensitivity_analyses, selection
from survlib.tables.model import Table
from survlib.wording.language import N_, _, ngettext


def _first_of(columns: Sequence[str]) -> str:
    return columns[0] if len(columns) == 1 else _("the first not missing of {columns}", columns=", ".join(columns))


def _time(settings: TimeToEvent) -> str:
    if rules := settings.visits:
        if settings.interval_censored:
            return _("derived from the assessments, as an interval in days from {origin}", origin=rules.origin)
        return _("derived from the assessments, in days from {origin}", origin=rules.origin)
    if settings.left:
        since = f" − {settings.origin}" if settings.origin else ""
        return f"{'[' if settings.endpoints == 'closed' else '('}{settings.left}{since}, {settings.right}{since}]"
    if isinstance(duration := settings.time, Duration):
        end = duration.ends[0] if len(duration.ends) == 1 else f"({_first_of(duration.ends)})"
        return f"{end} − {duration.start}{' + 1' * duration.count_first_day}"
    return _first_of(settings.time_columns)


def _status(status: Status, settings: TimeToEvent, account: Account) -> str:
    if settings.event_is_its_time:
        return _("an event if {column} is given, and otherwise censored", column=status.column)
    met = {"events": account.event_values, "competing": account.competing_values, "censored": account.censored_values}
    if settings.competing:
        wording = N_("{column} (event: {events}; competing event: {competing}; censored: {censored})")
    elif settings.left:
        wording = N_("{column} (event: {events}; censored at {left}: {censored})")
    else:
        wording = N_("{column} (event: {events}; censored: {censored})")
    values = {kind: ", ".join(labels) or "–" for kind, labels in met.items()}
    return _(wording, column=status.column, left=settings.left, **values)


def own_cutoff(settings: TimeToEvent) -> str | None:
    if (censor_at := settings.censor_at) is None:
        return None
    columns = ", ".join(censor_at.columns)
    date = columns if len(censor_at.columns) == 1 else _("the earliest of {columns}", columns=columns)
    return f"{date} + {ngettext('{n} day', '{n} days', censor_at.plus_days)}" if censor_at.plus_days else date


def _own_cutoffs(settings: TimeToEvent) -> str:
    return "; ".join(filter(None, [own_cutoff(settings), *in_sensitivity_analyses(settings, own_cutoff)]))


def _assessments(settings: TimeToEvent, account: Account, blinded: bool) -> dict[str, str | None]:
    rules = settings.visits
    if rules is None or account.visits is None:
        return {}
    therapy = None if rules.therapy_rule == "ignore" else rules.subject_columns["new_therapy"]
    return {
        _("File of assessments"): file_line(account.visits),
        _("Selection of assessments"): selection(rules.where, settings, blinded),
        _("Date and result of an assessment"): f"{rules.date}, {rules.result.column}",
        _("Date of death"): rules.death,
        _("Start of the new therapy"): therapy,
    }


def censoring_pattern(view: EventView) -> Table:
    columns: list[tuple[str, ...]] = [(_("Subjects, n (%)"),), *((view.headed(arm),) for arm in view.arms)]
    table = Table("censoring", _("Censoring pattern"), columns)
    kinds = {
        "exact": _("Exact time"),
        "left_censored": _("Left-censored"),
        "interval_censored": _("Interval-censored"),
        "censored": _("Right-censored"),
    }
    counts = [view.rows("subjects", arm) for arm in view.arms]
    for statistic, label in kinds.items():
        table.add(label, *(cells.count_of(each[statistic], each.number("n")) for each in counts))
    return table


def how_read(settings: TimeToEvent, account: Account, blinded: bool) -> dict[str, str | None]:
    return _assessments(settings, account, blinded) | {
        _("Time"): _time(settings),
        _("Delayed entry"): settings.entry,
        _("Status"): _status(settings.status, settings, account) if settings.status else None,
        _("Reasons"): settings.reasons,
        _("Each subject’s own cut-off"): _own_cutoffs(settings),
    }
