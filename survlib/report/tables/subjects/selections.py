"""Which rows each of several analyses or tables took from its file, a line each."""

from collections.abc import Iterable, Mapping, Sequence

from survlib.ingest.subjects import Account
from survlib.report.model import Table
from survlib.report.wording import numbers
from survlib.report.wording.language import _

Where = Mapping[str, Sequence[str] | None]


def _source(account: Account, where: Where) -> str:
    conditions = [f"{column} = {' | '.join(values or [_('(withheld)')])}" for column, values in where.items()]
    return "; ".join([account.data.name, *conditions])


def selections(caption: str, lines: Iterable[tuple[str, Account, Where]]) -> Table | None:
    counts = (_("Read"), _("Not selected"), _("Excluded as invalid"), _("Starting after the cut-off"))
    columns: list[tuple[str, ...]] = [(_("Analysis"),), (_("Selection"),), *((_("Rows"), each) for each in counts)]
    table = Table("selections", caption, [*columns, (_("Subjects analysed"),)], stub=2)
    for label, account, where in lines:
        excluded = sum(len(exclusion.lines) for exclusion in account.excluded)
        rows = (account.data.rows, account.not_selected, excluded, account.after_cutoff, account.analysed)
        table.add(label, _source(account, where), *map(numbers.whole, rows))
    return table if table.rows else None
