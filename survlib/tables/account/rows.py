"""What became of every row of an analysis's files."""

from collections.abc import Iterable, Iterator, Mapping, Sequence

from survlib.ingest.subjects import Account, VisitRows
from survlib.tables.model import Table
from survlib.wording import numbers
from survlib.wording.language import N_, _, ngettext

Tally = dict[str, int]  # the rows read, then each way in which some were left out, then those analysed


def _subject_rows(account: Account) -> Tally:
    counted = account.counted
    tally = {
        _("Read"): account.data.rows,
        _("Not selected"): account.not_selected,
        _("Excluded as invalid"): account.invalid_rows,
    }
    if account.rows_without_a_response:
        tally[_("Excluded for a missing response")] = account.rows_without_a_response
    if account.after_cutoff:
        tally[_("Starting after the cut-off")] = account.after_cutoff
    if counted and counted.zero_rows:
        tally[_("With a count of zero")] = counted.zero_rows
    return tally | {_("Analysed"): counted.rows if counted else account.analysed + account.further_rows}


def _assessment_rows(read: int, rows: VisitRows) -> Tally:
    left_out = {
        _("Not selected"): rows.not_selected,
        _("Of subjects who are not in the subject file"): rows.of_unknown_subjects,
        _("Of subjects who are not analysed"): rows.of_other_subjects,
        _("After the cut-off"): rows.after_cutoff,
        _("With a result that is ignored"): rows.ignored,
        _("At baseline"): rows.baseline,
        _("After the event or censoring, or repeated"): rows.surplus,
    }
    return {_("Read"): read, **{label: count for label, count in left_out.items() if count}, _("Analysed"): rows.used}


def _notes(account: Account) -> Iterator[str]:
    if counted := account.counted:
        sentences = {
            N_("A row may stand for several subjects. Subjects analysed: {n}."): account.analysed,
            N_("Subjects in the excluded rows whose count could be read: {n}."): counted.excluded_subjects,
            N_("Subjects starting after the cut-off: {n}."): counted.subjects_after_cutoff,
        }
        yield " ".join(_(sentence, n=numbers.whole(count)) for sentence, count in sentences.items() if count)
    if count := account.censored_at_cutoff:
        yield ngettext("{n} subject is censored at the cut-off.", "{n} subjects are censored at the cut-off.", count)
    if count := account.censored_at_own_cutoff:
        yield _("Subjects censored because of their own cut-off: {n}.", n=numbers.whole(count))
    if account.visit_rows and (count := account.visit_rows.unknown_subjects):
        yield _("Subjects left out for having assessments but no row in the subject file: {n}.", n=numbers.whole(count))


def _add_rows(table: Table, tally: Tally, account: Account) -> None:
    for label, count in tally.items():
        table.add(label, numbers.whole(count), kind="total" if label == _("Analysed") else "plain")
        for exclusion in account.excluded if label == _("Excluded as invalid") else ():
            if exclusion.is_invalid:
                table.item(_(exclusion.fault), numbers.whole(len(exclusion.lines)))


def in_full(account: Account) -> Table:
    caption = _("Every row of the data files") if account.visits else _("Every row of the data file")
    table = Table("rows", caption, [(_("Rows"),), (_("Number"),)], notes=list(_notes(account)))
    if account.visits:
        table.heading(_("Subject file"))
    _add_rows(table, _subject_rows(account), account)
    if account.visits and account.visit_rows:
        table.heading(_("File of assessments"))
        _add_rows(table, _assessment_rows(account.visits.rows, account.visit_rows), account)
    return table


def _in_one_line(tally: Tally) -> str:
    counts = (_("{subject}: {text}", subject=label, text=numbers.whole(count)) for label, count in tally.items())
    return " ".join(f"{count}." for count in counts)


def add_in_brief(table: Table, account: Account) -> None:
    """To a table of two columns of text."""
    table.add(_("Rows"), _in_one_line(_subject_rows(account)))
    if account.visits and account.visit_rows:
        table.add(_("Rows of assessments"), _in_one_line(_assessment_rows(account.visits.rows, account.visit_rows)))
    table.notes += _notes(account)


def exclusions(account: Account) -> Table | None:
    caption = _("Excluded rows") if account.rows_without_a_response else _("Rows excluded as invalid")
    table = Table("excluded", caption, [(_("Line or row in the file"),), (_("Reason"),)], align="left")
    files = {_("Subject file"): account.excluded}
    if account.visit_rows:
        files[_("File of assessments")] = account.visit_rows.invalid
    for file, excluded in files.items():
        if excluded and len(files) > 1:
            table.heading(file)
        for line, fault in sorted((line, exclusion.fault) for exclusion in excluded for line in exclusion.lines):
            table.add(str(line), _(fault))
    return table if table.rows else None


Where = Mapping[str, Sequence[str] | None]


def _source(account: Account, where: Where) -> str:
    conditions = [f"{column} = {' | '.join(values or [_('(withheld)')])}" for column, values in where.items()]
    return "; ".join([account.data.name, *conditions])


def selections(caption: str, lines: Iterable[tuple[str, Account, Where]]) -> Table | None:
    lines = list(lines)
    all_invalid = not any(account.rows_without_a_response for _label, account, _where in lines)
    left_out = _("Excluded as invalid") if all_invalid else _("Excluded")
    counts = (_("Read"), _("Not selected"), left_out, _("Starting after the cut-off"))
    columns: list[tuple[str, ...]] = [(_("Analysis"),), (_("Selection"),), *((_("Rows"), each) for each in counts)]
    table = Table("selections", caption, [*columns, (_("Subjects analysed"),)], stub=2)
    for label, account, where in lines:
        excluded = sum(len(exclusion.lines) for exclusion in account.excluded)
        rows = (account.data.rows, account.not_selected, excluded, account.after_cutoff, account.analysed)
        table.add(label, _source(account, where), *map(numbers.whole, rows))
    return table if table.rows else None
