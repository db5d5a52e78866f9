"""Tables and figures as an analysis plan's outputs: with its numbers, titles and footnotes."""

from collections.abc import Iterable, Sequence
from datetime import date

from survlib.ingest.subjects import Account
from survlib.keys.fields import text_in
from survlib.keys.presentation import Output
from survlib.keys.settings import StudySettings
from survlib.tables.model import Block, Figure, Table
from survlib.wording.language import _, current, long_date


def captioned(blocks: Iterable[Block]) -> list[Table | Figure]:
    return [block for block in blocks if isinstance(block, Table | Figure)]


def continued(caption: str) -> str:
    return f"{caption.removesuffix('.')} ({_('continued')})"


def numbered_as(blocks: Sequence[Block], wanted: Output | None) -> list[Block]:
    """These are one output, so all but the first continue it."""
    language, parts = current().code, captioned(blocks)
    for position, block in enumerate(parts):
        block.continues = position > 0
        if wanted is not None:
            title = text_in(language, wanted.title)
            block.number = wanted.number or ""
            block.caption = (continued(title) if position else title) if title else block.caption
            block.notes += [text_in(language, note) for note in wanted.notes]
    return list(blocks)


def as_of(study: StudySettings) -> str:
    return _("Data as of {date}", date=long_date(study.data_as_of)) if study.data_as_of else ""


def last_date_note(last: date) -> str:
    return _("Last date in the data analysed: {date}.", date=long_date(last))


def source_note(study: StudySettings, accounts: Iterable[Account], last: date | None = None) -> str:
    """`last` is the last date in the data."""
    files = dict.fromkeys(reading.name for account in accounts for reading in account.readings().values())
    said = [_("Source: {files}.", files=", ".join(files))]
    said += [f"{as_of(study)}."] if study.data_as_of else []
    return " ".join([*said, last_date_note(last)] if last else said)
