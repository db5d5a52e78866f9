"""`survlib init`: a commented study file for a data file. It runs only when nothing in it is in doubt."""

import re
from dataclasses import dataclass, field
from pathlib import Path

from survlib.drafting.opening import Opener, open_file, open_subject_level
from survlib.drafting.terminal import Terminal, nobody
from survlib.drafting.writing import draft_text, key_line, key_lines
from survlib.endpoints.kinds import KINDS, kind_of, read_any
from survlib.errors import InputError
from survlib.files import write_atomically
from survlib.ingest.cohort.analysis_set import told_once
from survlib.ingest.drafting.adam import is_adam
from survlib.ingest.drafting.proposal import (
    Asker,
    Choice,
    DataToDraft,
    Drafted,
    Key,
    Proposal,
    Question,
    counted,
    identifier_from,
)
from survlib.ingest.findings import OR_EXCLUDE
from survlib.ingest.formats.grid import Origin
from survlib.keys.data_file import DataFile
from survlib.study import load_study

# A reader that finds a notation in doubt names the keys that would settle it.
_NOTATIONS = "date_order|decimal_mark|encoding|letter_case|years_from|partial_dates|serial_dates"
_OFFERED_KEY = re.compile(rf"`({_NOTATIONS}): ([\w-]+)`")
_FAR_DATES = re.compile(r"`confirmed_dates: \[([0-9, -]+)\]`")
_CORRECT = Choice("I will correct the data")


@dataclass
class _Draft:
    out: Path
    study: str
    origin: Origin
    files: list[str]  # as the study file names them
    proposals: list[Proposal]
    remarks: list[str]
    tables: dict[str, list[str]] = field(default_factory=dict)
    problems: dict[str, tuple[str, ...]] = field(default_factory=dict)

    @property
    def text(self) -> str:
        return draft_text(self.study, self.proposals, adam=is_adam(self.origin))

    def read(self) -> None:
        """Read the written file as a run would."""
        self.tables, self.problems = {}, {}
        try:
            drafted = load_study(self.out)
        except InputError as error:
            self.problems[""] = error.problems
            return
        for name, analysis in drafted.study.analyses.items():
            try:
                subjects, _account = read_any(analysis, drafted.folder, name)
                if drafting := kind_of(analysis).drafting():
                    self.tables[name] = _aligned(drafting.table_by_arm(analysis, subjects))
            except InputError as error:
                self.problems[name] = error.problems


def write_draft(data: Path, out: Path, asker: Asker | None = None) -> list[str]:
    """Write the study file `out`, which must not exist. Returns what it reads, or what is left to settle.

    Questions go to `asker`: by default to the terminal, and without one they stay in the file.
    """
    if out.is_symlink() or out.exists():
        raise _exists(out)
    asker = asker or Terminal()
    opener = Opener(data, out.parent.resolve())
    shared = Proposal("", asker)
    origin = open_file(opener, shared, lambda table: _propose(DataToDraft(table), nobody).proposals)
    subject_level = open_subject_level(opener, shared) if is_adam(origin) else None
    drafted = _propose(DataToDraft(origin, shared.entries, subject_level), asker)
    study = identifier_from(data.name.partition(".")[0]).replace("_", "-") or "study"
    files = [each.file.data for each in (origin, subject_level) if each]
    draft = _Draft(out, study, origin, files, drafted.proposals, list(drafted.remarks))
    _create(out, draft.text)
    draft.read()
    while _settle_a_notation(draft, asker) or _settle_invalid_rows(draft, asker):
        write_atomically(out, draft.text.encode())
        draft.read()
    return _told(draft)


def _propose(data: DataToDraft, asker: Asker) -> Drafted:
    """The first kind of endpoint drafts any file that no other claims."""
    parts = (kind.drafting() for kind in (*KINDS[1:], KINDS[0]))
    return next(drafted for part in parts if part and (drafted := part.draft(data, asker)))


def _aligned(rows: list[tuple[str, ...]]) -> list[str]:
    widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
    return ["  ".join([row[0].ljust(widths[0]), *map(str.rjust, row[1:], widths[1:])]) for row in rows]


def _exists(out: Path) -> InputError:
    return InputError(f"{out}: exists already, and is never overwritten. Choose another name with --out.")


def _create(out: Path, text: str) -> None:
    try:
        out.parent.resolve().mkdir(parents=True, exist_ok=True)
        with out.open("x", encoding="utf-8", newline="\n") as file:
            file.write(text)
    except FileExistsError:
        raise _exists(out) from None
    except OSError as error:
        raise InputError(f"{out}: cannot be written ({error.strerror}). Choose another place with --out.") from None


def _settle_a_notation(draft: _Draft, asker: Asker) -> bool:
    """Ask one thing that the reader doubts, such as the order of day and month. Unanswered, it stops the run."""
    for proposal in draft.proposals:
        for problem in draft.problems.get(proposal.name, ()):
            text = problem.removeprefix(f"analyses.{proposal.name}: ")
            keys = [Key(*found) for found in _OFFERED_KEY.findall(text)]
            keys += [Key("confirmed_dates", dates.split(", ")) for dates in _FAR_DATES.findall(text)]
            choices = [Choice(key_line(key), [key]) for key in keys]
            if (
                choices
                and (answer := asker(Question("notation", text, choices)))
                and _give(draft, text, answer.keys[0])
            ):
                return True
    return False


def _give(draft: _Draft, problem: str, key: Key) -> bool:
    """Set the key for the file with which the message begins. False if that changes nothing."""
    before = draft.text
    data = next((name for name in draft.files if problem.startswith((f"{name},", f"{name}:"))), None)
    for proposal in draft.proposals:
        own = proposal.value("data")
        if isinstance(own, str):
            proposal.add_for_file(own if data is None or key.name not in DataFile.model_fields else data, key)
    return draft.text != before


def _settle_invalid_rows(draft: _Draft, asker: Asker) -> bool:
    """Offer to leave invalid rows out, where the reader finds that harmless to the outcomes and nothing else wrong."""
    for proposal in draft.proposals:
        problems = [each.removeprefix(f"analyses.{proposal.name}: ") for each in draft.problems.get(proposal.name, ())]
        if problems and all(each.endswith(OR_EXCLUDE) for each in problems) and not proposal.value("on_invalid"):
            faults = [each.removesuffix(OR_EXCLUDE) + "." for each in problems]
            exclude = Choice("leave them out; the report lists them", [Key("on_invalid", "exclude")])
            question = Question("invalid", "\n".join([*faults, "What about these rows?"]), [exclude, _CORRECT])
            if asker(question) == exclude:
                proposal.take(exclude)
                return True
    return False


def _told(draft: _Draft) -> list[str]:
    proposals, table = draft.proposals, draft.origin.table
    count = f"{len(proposals)} {'analysis' if len(proposals) == 1 else 'analyses'}"
    names = ", ".join(proposal.name for proposal in proposals)
    lines = [f"Wrote {draft.out}: {count} ({names}) from {counted(table.lines.size, 'row')} of {table.format}."]
    for proposal in proposals:
        decided = [key for key in proposal.keys if key.active and key.name not in ("data", "label", "population")]
        lines += ["", f"{proposal.name}:", *key_lines(decided, 2)]
        if proposal.name in draft.tables:
            lines += ["", *(f"  {row}" for row in draft.tables[proposal.name])]
    if draft.remarks:
        lines += ["", *draft.remarks]
    if problems := told_once(problem for each in draft.problems.values() for problem in each):
        return [*lines, "", "Settle these before it can run:", *problems]
    return [*lines, "", f"If this is your trial, `survlib run {draft.out}` makes the report."]
