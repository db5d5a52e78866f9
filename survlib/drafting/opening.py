"""Opening a data file that no study file describes yet: its sheet, its code page, and the ADSL beside it."""

import os
import re
from collections.abc import Callable
from dataclasses import dataclass, field, replace
from pathlib import Path

from pydantic import ValidationError

from survlib.errors import InputError
from survlib.ingest.cells.status_words import TELLING_WORDS
from survlib.ingest.drafting.proposal import Choice, Key, Proposal
from survlib.ingest.formats.characters.code_pages import clear_favourite, in_each_page
from survlib.ingest.formats.files import open_data
from survlib.ingest.formats.grid import Origin, Wanted
from survlib.keys.data_file import DataFile

_WANTED = Wanted(labels=TELLING_WORDS)
_MOST_SHEETS = 12
_NOT_DATA = {".sas", ".r", ".py", ".log", ".lst", ".pdf", ".html", ".xml", ".yaml", ".yml", ".md", ".rtf", ".docx"}

Rehearsal = Callable[[Origin], list[Proposal]]  # the draft of a table, with no question put to the user


@dataclass(frozen=True)
class Opener:
    """A file, and the folder of the study file that is to name it."""

    data: Path
    folder: Path
    keys: dict[str, str] = field(default_factory=dict)

    def read(self) -> Origin:
        """The file under the name that the study file will give it, though the study's folder may not exist yet."""
        path = Path(os.path.relpath(self.data.parent.resolve() / self.data.name, self.folder)).as_posix()
        try:
            file = DataFile.model_validate({"data": path} | self.keys)
        except ValidationError:
            raise InputError(f"{str(self.data)!r}: a study file cannot hold this path. Rename the file.") from None
        origin = open_data(file.model_copy(update={"data": str(self.data)}), Path(), _WANTED)
        return Origin(file, origin.sha256, origin.table)

    def having(self, key: str, value: str) -> "Opener":
        return replace(self, keys=self.keys | {key: value})


def open_file(opener: Opener, keys: Proposal, rehearse: Rehearsal) -> Origin:
    """The table to draft from. What the study file needs to read it again goes into `keys`."""
    origin = opener.read()
    keys.add("data", origin.file.data)
    if origin.table.sheet:
        opener, origin = _settle_sheet(opener, origin, keys, rehearse)
    if origin.table.code_pages and (page := _settle_code_page(origin, keys, rehearse)):
        origin = opener.having("encoding", page).read()
    return origin


def _settle_sheet(opener: Opener, longest: Origin, keys: Proposal, rehearse: Rehearsal) -> tuple[Opener, Origin]:
    """The only sheet that has an evident time; or the user's choice; or, meanwhile, the longest of them."""
    tables = [longest]
    for sheet in longest.table.other_sheets[:_MOST_SHEETS]:
        try:
            tables.append(opener.having("sheet", sheet).read())
        except InputError:
            continue  # notes or a cover page
    timed = [each for each in tables if any(draft.value("time") or draft.value("left") for draft in rehearse(each))]
    choices = [_sheet_choice(each) for each in timed or tables]
    answer = keys.take(choices[0]) if len(choices) == 1 else keys.ask("sheet", "Which table holds the data?", choices)
    origin: Origin = (answer or choices[0]).subject
    return opener.having("sheet", origin.table.sheet or ""), origin


def _sheet_choice(origin: Origin) -> Choice:
    table = origin.table
    names = ", ".join(cells.name for cells in table.columns[:6]) + ", ..." * (len(table.columns) > 6)
    return Choice(f"{table.sheet}: {table.lines.size:,} rows of {names}", [Key("sheet", table.sheet or "")], origin)


def _settle_code_page(origin: Origin, keys: Proposal, rehearse: Rehearsal) -> str | None:
    """The page that the spelling shows. Otherwise ask, if a word that the draft uses depends on it."""
    if page := clear_favourite(origin.table):
        keys.add("encoding", page, "by the spelling of the words")
        return page
    pages = origin.table.code_pages
    used = " ".join(repr(entry) for draft in rehearse(origin) for entry in draft.keys if entry.active)
    words = [word for word in dict.fromkeys(re.findall(r"[^\s'\",;:()\[\]{}=]+", used)) if not word.isascii()]
    readings: dict[str, str] = {}
    for page, text in in_each_page(" ".join(words), pages).items():
        readings.setdefault(text, page)
    if len(readings) == 1:
        return None
    choices = [Choice(f"{text[:80]} ({page})", [Key("encoding", page)], page) for text, page in readings.items()]
    answer = keys.ask("encoding", "The code page is in doubt. Which of these is spelt right?", choices)
    return answer.subject if answer else None


def open_subject_level(opener: Opener, keys: Proposal) -> Origin | None:
    """The ADSL in the same folder, whose name is most like that of the data."""
    data = opener.data
    twin = re.sub("(?i)adtte", "adsl", data.name).lower()
    beside = [
        path
        for path in data.parent.iterdir()
        if re.search(r"(?i)(^|[^a-z])adsl([^a-z]|$)", path.stem) and path.suffix.lower() not in _NOT_DATA
    ]
    beside = [path for path in beside if path.is_file() and path.name != data.name and path.name[0] not in ".~"]
    beside.sort(
        key=lambda path: (path.name.lower() != twin, path.stem.lower() != "adsl", path.suffix != data.suffix, path)
    )
    problems: list[str] = []
    for path in beside:
        try:
            return Opener(path, opener.folder).read()
        except InputError as error:
            problems += error.problems
    if problems:
        text = f"The subject-level file may hold the population, and cannot be read: {problems[0]}"
        keys.ask("join", text, [Choice("go on without it")])
    return None
