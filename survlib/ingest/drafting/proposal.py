"""An analysis while it is drafted: the keys that are settled, and the questions that are not."""

import re
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import Any, Protocol

from survlib.ingest.formats.grid import Origin, bare

Value = str | Sequence["Value"] | Mapping[str, "Value"]


@dataclass(frozen=True)
class Key:
    """One line of the draft. One that is not `active` is written as a comment, for the user to take up."""

    name: str
    value: Value
    comment: str = ""
    active: bool = True


@dataclass(frozen=True)
class Choice:
    """One answer, and the keys that say it. `subject` is what it stands for, to the code that asked."""

    text: str
    keys: Sequence[Key] = ()
    subject: Any = field(default=None, compare=False)


@dataclass(frozen=True)
class Question:
    """Without choices, only a change to the data or keys of the user's own can answer it."""

    topic: str
    text: str
    choices: Sequence[Choice] = ()


Asker = Callable[[Question], Choice | None]


@dataclass
class Proposal:
    """One that is `optional` is a further endpoint, which the user may decline when asked about its outcome."""

    name: str
    asker: Asker
    optional: bool = False
    declined: bool = False
    entries: list[Key | Question] = field(default_factory=list)

    def add(self, name: str, value: Value, comment: str = "", *, active: bool = True) -> None:
        self.entries.append(Key(name, value, comment, active))

    def take(self, choice: Choice) -> Choice:
        self.entries += choice.keys
        return choice

    def ask(self, topic: str, text: str, choices: Sequence[Choice] = ()) -> Choice | None:
        """The user's answer; or None, and the question stays in the draft."""
        decline = Choice(f"none: do without the analysis {self.name}, and delete all its lines")
        if self.optional and topic in ("time", "status"):
            choices = [*choices, decline]
        question = Question(topic, text, choices)
        if choices and not self.declined and (answer := self.asker(question)):
            if answer is decline:
                self.declined = True
                return None
            return self.take(answer)
        self.entries.append(question)
        return None

    @property
    def questions(self) -> list[Question]:
        return [entry for entry in self.entries if isinstance(entry, Question)]

    @property
    def keys(self) -> list[Key]:
        return [entry for entry in self.entries if isinstance(entry, Key)]

    def value(self, name: str) -> Value | None:
        return next((key.value for key in self.keys if key.name == name and key.active), None)

    def add_for_file(self, data: str, key: Key) -> None:
        """Give a reading key to the file of this name, if the analysis reads it and does not yet set that key."""
        if self.value("data") == data and not self.value(key.name):
            self.entries.append(key)
        for place, entry in enumerate(self.entries):
            if isinstance(entry, Key) and entry.active and entry.name != "data":
                file = {"data": entry.value} if entry.name == "join" and isinstance(entry.value, str) else entry.value
                if isinstance(file, Mapping) and file.get("data") == data and key.name not in file:
                    self.entries[place] = replace(entry, value={**file, key.name: key.value})

    def mentions(self, column: str) -> bool:
        """Whether a key in use, or one of an open question, selects or groups by this column."""
        offered = [key for question in self.questions for choice in question.choices for key in choice.keys]
        values = [key.value for key in (*self.keys, *offered) if key.active]
        return any(value == column or (isinstance(value, Mapping) and column in value) for value in values)


@dataclass(frozen=True)
class DataToDraft:
    """A data file, the keys and open questions about how it is read, and the ADSL that lies beside an ADaM file."""

    origin: Origin
    reading: Sequence[Key | Question] = ()
    subject_level: Origin | None = None


@dataclass(frozen=True)
class Drafted:
    """The analyses that a kind of endpoint finds in a file, and remarks on outcomes that are in none of them."""

    proposals: list[Proposal]
    remarks: Sequence[str] = ()


class EndpointDrafting(Protocol):
    """What a kind of endpoint gives `survlib init`."""

    def draft(self, data: DataToDraft, asker: Asker) -> Drafted | None:
        """None if the file is not one of its kind."""

    def table_by_arm(self, settings: Any, subjects: Any) -> list[tuple[str, ...]]:
        """A heading and a row for each arm, by which the user can recognise the trial."""


def identifier_from(text: str) -> str:
    return re.sub(r"[^a-z0-9]+", "_", bare(text)).strip("_")[:60]


def counted(number: int, noun: str) -> str:
    return f"{number:,} {noun}{'s' * (number != 1)}"
