"""`survlib init`: a commented study file for a data file. It runs only when nothing in it is in doubt."""

import re
from dataclasses import dataclass, field
from pathlib import Path

from survlib.drafting.opening import Opener, open_file, open_subject_level
from survlib.drafting.terminal import Terminal, nobody
from survlib.drafting.writing import draft_text, in_order, key_line
from survlib.endpoints.time_to_event import drafting as time_to_event
from survlib.endpoints.time_to_event.keys.methods import TimeToEvent
from survlib.endpoints.time_to_event.reading.table import read_event_times
from survlib.errors import InputError
from survlib.files import write_atomically
from survlib.ingest.drafting.adam import is_adam
from survlib.ingest.drafting.proposal import (
    Asker,
    Choice,
    DataToDraft,
    Key,
    Proposal,
    Question,
    counted,
    identifier_from,
)
from survlib.ingest.findings import OR_EXCLUDE
from survlib.ingest.formats.grid import Origin
from survlib.study import load_study

# A reader that finds a notation in doubt names the keys that would settle it.
_OFFERED_KEY = re.compile(r"`(date_order|decimal_mark|encoding|letter_case|years_from): ([\w-]+)`")
_CORRECT = Choice("I will correct the data")


@dataclass
class _Draft:
    out: Path
    study: str
    origin: Origin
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
            assert isinstance(analysis, TimeToEvent)
            try:
                self.tables[name] = _aligned(
                    time_to_event.table_by_arm(analysis, read_event_times(analysis, drafted.folder, name)[0])
                )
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
    origin = open_file(opener, shared, lambda table: time_to_event.draft(DataToDraft(table), nobody).proposals)
    subject_level = open_subject_level(opener, shared) if is_adam(origin) else None
    drafted = time_to_event.draft(DataToDraft(origin, shared.entries, subject_level), asker)
    study = identifier_from(data.name.partition(".")[0]).replace("_", "-") or "study"
    draft = _Draft(out, study, origin, drafted.proposals, list(drafted.remarks))
    _create(out, draft.text)
    draft.read()
    while _settle_a_notation(draft, asker) or _settle_invalid_rows(draft, asker):
        write_atomically(out, draft.text.encode())
        draft.read()
    return _told(draft)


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
            keys = [Key(*found) for found in _OFFERED_KEY.findall(problem) if not proposal.value(found[0])]
            choices = [Choice(key_line(key), [key]) for key in keys]
            text = problem.removeprefix(f"analyses.{proposal.name}: ")
            if choices and (answer := asker(Question("notation", text, choices))):
                for each in draft.proposals:
                    each.entries += [key for key in answer.keys if not each.value(key.name)]
                return True
    return False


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
        decided = [key for key in in_order(proposal) if key.active and key.name not in ("data", "label", "population")]
        lines += ["", f"{proposal.name}:", *(key_line(key, 2) for key in decided)]
        if proposal.name in draft.tables:
            lines += ["", *(f"  {row}" for row in draft.tables[proposal.name])]
    if draft.remarks:
        lines += ["", *draft.remarks]
    if problems := dict.fromkeys(problem for each in draft.problems.values() for problem in each):
        return [*lines, "", "Settle these before it can run:", *problems]
    return [*lines, "", f"If this is your trial, `survlib run {draft.out}` makes the report."]
