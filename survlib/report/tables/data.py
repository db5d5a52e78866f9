"""The account of the data: how the file was read, and what became of every row."""

from collections.abc import Mapping, Sequence

from survlib.ingest.subjects import Account, Counted, Reading, VisitRows
from survlib.report import cells, numbers
from survlib.report.language import N_, _, ngettext
from survlib.report.model import Table
from survlib.report.view import View
from survlib.study import Analysis
from survlib.study.source import Cohort, Described, Duration, Status

Where = Mapping[str, Sequence[str] | None]  # None for values that are withheld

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


def _selection(where: Where) -> str:
    withheld = [_("(withheld)")]
    return "; ".join(f"{column} = {' | '.join(values or withheld)}" for column, values in where.items())


def _disclosed(where: Where, cohort: Cohort, blinded: bool) -> Where:
    """A selection may name subjects, and under blinding arms."""
    identifier = (cohort.id or "").casefold()
    return {column: None if blinded or column.casefold() == identifier else where[column] for column in where}


def _subjects(cohort: Cohort, account: Account, where: Where, blinded: bool) -> dict[str, str | None]:
    joined = cohort.join and _selection(_disclosed(cohort.join.where, cohort, blinded))
    return {
        _("File"): _file(account.data),
        _("Joined file"): _file(account.joined) if account.joined else None,
        _("Selection in the joined file"): joined or None,
        _("Selection"): _selection(where),
        _("Subjects in each row"): cohort.count,
    }


def _assessments(settings: Analysis, account: Account, blinded: bool) -> dict[str, str | None]:
    rules = settings.visits
    if rules is None or account.visits is None:
        return {}
    return {
        _("File of assessments"): _file(account.visits),
        _("Selection of assessments"): _selection(_disclosed(rules.where, settings, blinded)),
        _("Date and result of an assessment"): f"{rules.date}, {rules.result.column}",
        _("Date of death"): rules.death,
        _("Start of the new therapy"): rules.subject_columns.get("new_therapy")
        if rules.therapy_rule != "ignore"
        else None,
    }


def _as_read(facts: Mapping[str, str | None]) -> Table:
    table = Table("source", _("How the data were read"), [(_("Item"),), (_("As read"),)], align="left")
    for item, value in facts.items():
        if value:
            table.add(item, value)
    return table


def reading(view: View, settings: Analysis, account: Account, where: Where, blinded: bool = True) -> Table:
    """`where` is as a delivery may state it. The other files' selections are stated only if not `blinded`."""
    facts = _subjects(settings, account, where, blinded) | _assessments(settings, account, blinded)
    facts |= {
        _("Time"): _time(settings),
        _("Delayed entry"): settings.entry,
        _("Status"): _status(settings.status, settings, account) if settings.status else None,
        _("Reasons"): settings.reasons,
        _("Arm"): settings.group and _("{column} (reference: {arm})", column=settings.group, arm=view.reference),
        _("Strata"): ", ".join(settings.strata),
        _("Data cut-off"): settings.cutoff.isoformat() if settings.cutoff else None,
    }
    return _as_read(facts)


def described_reading(settings: Described, account: Account, where: Where, blinded: bool = True) -> Table:
    """The same for a table of characteristics."""
    columns = ", ".join(each.column for each in settings.columns)
    return _as_read(_subjects(settings, account, where, blinded) | {_("Arm"): settings.group, _("Columns"): columns})


def _subjects_counted(account: Account, counted: Counted) -> str:
    sentences = {
        N_("A row may stand for several subjects. Subjects analysed: {n}."): account.analysed,
        N_("Subjects in the excluded rows whose count could be read: {n}."): counted.excluded_subjects,
        N_("Subjects starting after the cut-off: {n}."): counted.subjects_after_cutoff,
    }
    return " ".join(_(sentence, n=numbers.whole(count)) for sentence, count in sentences.items() if count)


def _add_assessments(table: Table, read: int, rows: VisitRows) -> None:
    table.heading(_("File of assessments"))
    table.add(_("Read"), numbers.whole(read))
    left_out = {
        _("Not selected"): rows.not_selected,
        _("Of subjects who are not in the subject file"): rows.of_unknown_subjects,
        _("Of subjects who are not analysed"): rows.of_other_subjects,
        _("After the cut-off"): rows.after_cutoff,
        _("With a result that is ignored"): rows.ignored,
        _("At baseline"): rows.baseline,
        _("After the event or censoring, or repeated"): rows.surplus,
    }
    for label, count in left_out.items():
        if count:
            table.add(label, numbers.whole(count))
    table.add(_("Analysed"), numbers.whole(rows.used), kind="total")
    if rows.unknown_subjects:
        note = _(
            "Subjects left out for having assessments but no row in the subject file: {n}.",
            n=numbers.whole(rows.unknown_subjects),
        )
        table.notes.append(note)


def rows_accounted(account: Account) -> Table:
    caption = _("Every row of the data files") if account.visits else _("Every row of the data file")
    table = Table("rows", caption, [(_("Rows"),), (_("Number"),)])
    if account.visits:
        table.heading(_("Subject file"))
    table.add(_("Read"), numbers.whole(account.data.rows))
    table.add(_("Not selected"), numbers.whole(account.not_selected))
    table.add(_("Excluded as invalid"), numbers.whole(sum(len(exclusion.lines) for exclusion in account.excluded)))
    for exclusion in account.excluded:
        table.item(_(exclusion.fault), numbers.whole(len(exclusion.lines)))
    if account.after_cutoff:
        table.add(_("Starting after the cut-off"), numbers.whole(account.after_cutoff))
    counted = account.counted
    if counted and counted.zero_rows:
        table.add(_("With a count of zero"), numbers.whole(counted.zero_rows))
    table.add(_("Analysed"), numbers.whole(counted.rows if counted else account.analysed), kind="total")
    if counted:
        table.notes.append(_subjects_counted(account, counted))
    if count := account.censored_at_cutoff:
        table.notes.append(
            ngettext("{n} subject is censored at the cut-off.", "{n} subjects are censored at the cut-off.", count)
        )
    if account.visits and account.visit_rows:
        _add_assessments(table, account.visits.rows, account.visit_rows)
    return table


def exclusions(account: Account) -> Table | None:
    table = Table(
        "excluded", _("Rows excluded as invalid"), [(_("Line or row in the file"),), (_("Reason"),)], align="left"
    )
    files = {_("Subject file"): account.excluded}
    if account.visit_rows:
        files[_("File of assessments")] = account.visit_rows.invalid
    for file, excluded in files.items():
        if excluded and len(files) > 1:
            table.heading(file)
        for line, fault in sorted((line, exclusion.fault) for exclusion in excluded for line in exclusion.lines):
            table.add(str(line), _(fault))
    return table if table.rows else None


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
        table.add(label, *(cells.count_of(rows.number(statistic), rows.number("n")) for rows in counts))
    return table
