"""The account of the data: how the files were read."""

from collections.abc import Callable, Iterator, Mapping
from typing import TypeVar, cast

from survlib.ingest.subjects import Account, Reading
from survlib.keys.analysis import Analysis
from survlib.keys.fields import text_in
from survlib.keys.withholding import shown_selection
from survlib.tables.account import rows
from survlib.tables.model import Table
from survlib.tables.view import View
from survlib.wording import numbers
from survlib.wording.language import N_, _, current

Keys = TypeVar("Keys", bound=Analysis)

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
_PROGRAMS = {"excel": "Excel", "sas": "SAS"}
_PARTIAL_DATES = {
    "first": N_("A partial date takes the first day of its month or year."),
    "middle": N_("A partial date takes the 15th of its month, or 1 July of its year."),
    "last": N_("A partial date takes the last day of its month or year."),
}


def file_line(reading: Reading) -> str:
    facts = {
        N_("sheet {value}"): reading.sheet,
        N_("encoding {value}"): reading.encoding,
        N_("separator: {value}"): reading.delimiter and _(_SETTINGS[reading.delimiter]),
        N_("decimal mark: {value}"): reading.decimal_mark and _(_SETTINGS[reading.decimal_mark]),
        N_("dates: {value}"): reading.date_order and _(_SETTINGS[reading.date_order]),
        N_("header on line {value}"): (reading.header_line or 1) > 1 and reading.header_line,
        N_("units on line {value}"): reading.units_line,
        N_("two-digit years from {value}"): reading.years_from,
        N_("numbers read as the serial dates of {value}"): reading.serial_dates and _PROGRAMS[reading.serial_dates],
        N_("outlying dates confirmed as true: {value}"): len(reading.confirmed_dates),
        N_("empty rows skipped: {value}"): reading.empty_rows,
    }
    details = [reading.format, *(_(wording, value=value) for wording, value in facts.items() if value)]
    return f"{reading.name} ({', '.join(details)})"


def _partial_dates(account: Account) -> Iterator[str]:
    """For each file that has a rule for them: the rule, and how many dates it completed."""
    readings = [reading for reading in account.readings().values() if reading.partial_dates]
    for reading in readings:
        counts = [f"{numbers.whole(count)} ({column})" for column, count in reading.completed_dates.items()]
        imputed = _("Dates imputed in {file}: {counts}.", file=reading.name, counts=", ".join(counts) or "0")
        yield f"{imputed} {_(_PARTIAL_DATES[reading.partial_dates or ''])}"
    if readings:
        yield _("An imputed date before the start of follow-up is moved forward to it, within its month or year.")
    if readings and account.visits:
        yield _("An imputed date of death before the last assessment is moved forward to it in the same way.")


def _rules_for_partial_dates(settings: Analysis) -> str:
    rules = dict.fromkeys(file.partial_dates for file in settings.files().values())
    return " ".join(_(_PARTIAL_DATES[rule]) for rule in rules if rule)


def in_sensitivity_analyses(settings: Keys, rule: Callable[[Keys], str | None]) -> Iterator[str]:
    """A sentence for each sensitivity analysis that has another such rule than its parent."""
    for name, each in settings.sensitivity.items():
        if (own := rule(cast(Keys, each))) and own != rule(settings):
            label = text_in(current().code, each.label, name)
            yield _("Sensitivity analysis “{label}”: {changes}", label=label, changes=own)


def selection(where: Mapping[str, tuple[str, ...]], settings: Analysis, blinded: bool) -> str:
    """As a delivery may state it."""
    shown, withheld = shown_selection(where, settings.id, blinded), [_("(withheld)")]
    return "; ".join(f"{column} = {' | '.join(values or withheld)}" for column, values in shown.items())


def _subjects(settings: Analysis, account: Account, blinded: bool) -> dict[str, str | None]:
    return {
        _("File"): file_line(account.data),
        _("Joined file"): file_line(account.joined) if account.joined else None,
        _("Selection in the joined file"): selection(settings.join.where, settings, blinded) if settings.join else None,
        _("Selection"): selection(settings.where, settings, blinded),
        _("Subjects in each row"): settings.count,
    }


def account_of(
    view: View, settings: Analysis, account: Account, outcome: Mapping[str, str | None], *, blinded: bool, compact: bool
) -> list[Table]:
    """`outcome` says how that was read. If `compact`, each file's counts of rows take a line and not a table."""
    items = _subjects(settings, account, blinded) | dict(outcome)
    items |= {
        _("Arm"): settings.group and _("{column} (reference: {arm})", column=settings.group, arm=view.reference),
        _("Strata"): ", ".join(settings.strata),
        _("Data cut-off"): settings.cutoff.isoformat() if settings.cutoff else None,
        _("Partial dates"): " ".join(
            [*_partial_dates(account), *in_sensitivity_analyses(settings, _rules_for_partial_dates)]
        ),
    }
    table = Table("source", _("How the data were read"), [(_("Item"),), (_("As read"),)], align="left")
    for item, value in items.items():
        if value:
            table.add(item, value)
    if not compact:
        return [table, rows.in_full(account)]
    rows.add_in_brief(table, account)
    return [table]
