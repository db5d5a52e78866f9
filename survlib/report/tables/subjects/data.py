"""The account of the data: how the files were read."""

from collections.abc import Mapping, Sequence

from survlib.ingest.subjects import Account, Reading
from survlib.report import cells
from survlib.report.model import Table
from survlib.report.tables.subjects import rows
from survlib.report.view import View
from survlib.report.wording.language import N_, _
from survlib.study import Analysis
from survlib.study.disclosure import shown_selection
from survlib.study.keys.source import Duration, Status

_SETTINGS = {
    "comma": N_("comma"),
    "semicolon": N_("semicolon"),
    "tab": N_("tab"),
    "bar": N_("vertical bar"),
    "space": N_("space"),
    "point": N_("point"),
    "day_first": N_("day first"),
    "month_first": N_("month first"),
}


def _file(reading: Reading) -> str:
    facts = {
        N_("sheet {value}"): reading.sheet,
        N_("encoding {value}"): reading.encoding,
        N_("separator: {value}"): reading.delimiter and _(_SETTINGS[reading.delimiter]),
        N_("decimal mark: {value}"): reading.decimal_mark and _(_SETTINGS[reading.decimal_mark]),
        N_("dates: {value}"): reading.date_order and _(_SETTINGS[reading.date_order]),
        N_("header on line {value}"): (reading.header_line or 1) > 1 and reading.header_line,
        N_("units on line {value}"): reading.units_line,
        N_("two-digit years from {value}"): reading.years_from,
        N_("empty rows skipped: {value}"): reading.empty_rows,
    }
    details = [reading.format, *(_(wording, value=value) for wording, value in facts.items() if value)]
    return f"{reading.name} ({', '.join(details)})"


def _first_of(columns: Sequence[str]) -> str:
    return columns[0] if len(columns) == 1 else _("the first not missing of {columns}", columns=", ".join(columns))


def _time(settings: Analysis) -> str:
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


def _status(status: Status, settings: Analysis, account: Account) -> str:
    met = {"events": account.event_values, "competing": account.competing_values, "censored": account.censored_values}
    if settings.competing:
        wording = N_("{column} (event: {events}; competing event: {competing}; censored: {censored})")
    elif settings.left:
        wording = N_("{column} (event: {events}; censored at {left}: {censored})")
    else:
        wording = N_("{column} (event: {events}; censored: {censored})")
    values = {kind: ", ".join(labels) or "–" for kind, labels in met.items()}
    return _(wording, column=status.column, left=settings.left, **values)


def selection(where: Mapping[str, tuple[str, ...]], settings: Analysis, blinded: bool) -> str:
    """As a delivery may state it."""
    shown, withheld = shown_selection(where, settings.id, blinded), [_("(withheld)")]
    return "; ".join(f"{column} = {' | '.join(values or withheld)}" for column, values in shown.items())


def _subjects(settings: Analysis, account: Account, blinded: bool) -> dict[str, str | None]:
    return {
        _("File"): _file(account.data),
        _("Joined file"): _file(account.joined) if account.joined else None,
        _("Selection in the joined file"): selection(settings.join.where, settings, blinded) if settings.join else None,
        _("Selection"): selection(settings.where, settings, blinded),
        _("Subjects in each row"): settings.count,
    }


def _assessments(settings: Analysis, account: Account, blinded: bool) -> dict[str, str | None]:
    rules = settings.visits
    if rules is None or account.visits is None:
        return {}
    therapy = None if rules.therapy_rule == "ignore" else rules.subject_columns["new_therapy"]
    return {
        _("File of assessments"): _file(account.visits),
        _("Selection of assessments"): selection(rules.where, settings, blinded),
        _("Date and result of an assessment"): f"{rules.date}, {rules.result.column}",
        _("Date of death"): rules.death,
        _("Start of the new therapy"): therapy,
    }


def _reading(view: View, settings: Analysis, account: Account, blinded: bool) -> Table:
    facts = _subjects(settings, account, blinded) | _assessments(settings, account, blinded)
    facts |= {
        _("Time"): _time(settings),
        _("Delayed entry"): settings.entry,
        _("Status"): _status(settings.status, settings, account) if settings.status else None,
        _("Reasons"): settings.reasons,
        _("Arm"): settings.group and _("{column} (reference: {arm})", column=settings.group, arm=view.reference),
        _("Strata"): ", ".join(settings.strata),
        _("Data cut-off"): settings.cutoff.isoformat() if settings.cutoff else None,
    }
    table = Table("source", _("How the data were read"), [(_("Item"),), (_("As read"),)], align="left")
    for item, value in facts.items():
        if value:
            table.add(item, value)
    return table


def account_of(view: View, settings: Analysis, account: Account, *, blinded: bool, compact: bool) -> list[Table]:
    """If `compact`, each file's counts of rows take one line of the first table, and not a table of their own."""
    table = _reading(view, settings, account, blinded)
    if not compact:
        return [table, rows.in_full(account)]
    rows.add_in_brief(table, account)
    return [table]


def censoring_pattern(view: View) -> Table:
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
        table.add(label, *(cells.count_of(each.number(statistic), each.number("n")) for each in counts))
    return table
