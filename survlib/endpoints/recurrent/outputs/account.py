"""How repeated events were read, and what became of every row of their file."""

from survlib.endpoints.recurrent.keys import Recurrent, Terminal
from survlib.endpoints.recurrent.subjects import EventRows, RecurrentAccount
from survlib.keys.cohort import Duration
from survlib.tables.account.files import file_line, selection
from survlib.tables.model import Table
from survlib.wording import numbers
from survlib.wording.language import _


def _first_of(columns: tuple[str, ...]) -> str:
    return columns[0] if len(columns) == 1 else _("the first not missing of {columns}", columns=", ".join(columns))


def _time(settings: Recurrent) -> str:
    if isinstance(duration := settings.time, Duration):
        end = duration.ends[0] if len(duration.ends) == 1 else f"({_first_of(duration.ends)})"
        return f"{end} − {duration.start}{' + 1' * duration.count_first_day}"
    return _first_of(settings.time_columns)


def _terminal(terminal: Terminal) -> str:
    counted, others = (", ".join(values) or "–" for values in (terminal.counted, terminal.not_counted))
    return _(
        "{column} (counted: {counted}; not counted: {others})", column=terminal.column, counted=counted, others=others
    )


def _rows_of_events(read: int, rows: EventRows) -> str:
    left_out = {
        _("Not selected"): rows.not_selected,
        _("Of subjects who are not in the subject file"): rows.of_unknown_subjects,
        _("Of subjects who are not analysed"): rows.of_other_subjects,
        _("After the cut-off"): rows.after_cutoff,
    }
    tally = {_("Read"): read, **{label: count for label, count in left_out.items() if count}, _("Analysed"): rows.used}
    return " ".join(f"{_('{subject}: {text}', subject=label, text=numbers.whole(n))}." for label, n in tally.items())


def how_read(settings: Recurrent, account: RecurrentAccount, blinded: bool) -> dict[str, str | None]:
    lines: dict[str, str | None]
    if (file := settings.event_file) and account.event_rows:
        reading = account.other_files["recurrent"]
        lines = {
            _("End of follow-up"): _time(settings),
            _("File of events"): file_line(reading),
            _("Selection of events"): selection(file.where, settings, blinded),
            _("Time of each event"): file.column,
            _("Rows of events"): _rows_of_events(reading.rows, account.event_rows),
        }
    else:
        assert settings.status
        met = {"events": ", ".join(account.event_values) or "–", "censored": ", ".join(account.censored_values) or "–"}
        lines = {
            _("Start-stop rows"): f"({settings.entry}, {_time(settings)}]",
            _("Status"): _("{column} (event: {events}; censored: {censored})", column=settings.status.column, **met),
        }
    if own := settings.censor_at:
        lines[_("Each subject’s own cut-off")] = f"min({', '.join(own.columns)}) + {own.plus_days}"
    return lines | {_("Terminal events"): _terminal(settings.terminal) if settings.terminal else None}


def invalid_events(account: RecurrentAccount) -> Table | None:
    columns: list[tuple[str, ...]] = [(_("Line or row in the file"),), (_("Reason"),)]
    table = Table("invalid_events", _("Invalid rows of the file of events"), columns, align="left")
    invalid = account.event_rows.invalid if account.event_rows else ()
    for line, fault in sorted((line, exclusion.fault) for exclusion in invalid for line in exclusion.lines):
        table.add(str(line), _(fault))
    table.notes.append(_("A subject with an invalid event is left out, with all their events."))
    return table if table.rows else None
