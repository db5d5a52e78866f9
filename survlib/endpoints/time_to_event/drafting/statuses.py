"""The status: which columns could be one, and the ways in which each could be read."""

import re
from dataclasses import dataclass
from functools import cached_property
from itertools import permutations

import numpy as np

from survlib.ingest.cells.status_words import NO, YES, word_meaning
from survlib.ingest.drafting import vocabulary as v
from survlib.ingest.drafting.names import read_name
from survlib.ingest.drafting.profiles import Profile
from survlib.ingest.drafting.proposal import Choice, Key, Proposal, Value, counted
from survlib.ingest.formats.grid import Floats, Mask, bare

_MOST_CODES = 6
_HAPPENING = v.EVENT | v.DEATH | v.RELAPSE | v.PROGRESSION
_ROLE = v.STATUS | v.EVENT | v.CENSOR | v.CENSORED | v.KIND | v.COMPETING | v.FOLLOW_UP | v.NEGATION
_NO_STATUS = {"9", "99", "-1", "-9", "?", "unknown", "unk", "missing", "inconnu", "neznamo"}


@dataclass(frozen=True)
class Reading:
    """What the values of a status column mean. One that is in no list makes its row invalid."""

    column: Profile
    events: tuple[str, ...]
    censored: tuple[str, ...]
    competing: tuple[str, ...] = ()

    @property
    def rows(self) -> Mask:
        return self.column.rows(*self.events)

    @property
    def choice(self) -> Choice:
        listed = (*self.events, *self.censored, *self.competing)
        invalid = tuple(level for level in self.column.levels if level not in listed)
        parts = {"event": self.events, "competing event": self.competing, "censored": self.censored, "invalid": invalid}
        meaning = "; ".join(f"{', '.join(levels)} = {part}" for part, levels in parts.items() if levels)
        keys = [Key(*self._key(), meaning), *([Key("competing", self.competing)] if self.competing else [])]
        size = f"{counted(int(self.rows.sum()), 'event')} in {counted(self.column.size, 'row')}"
        return Choice(f"{self.column.name}: {meaning} ({size})", keys, self)

    def _key(self) -> tuple[str, Value]:
        """The short form where the name and the values leave no doubt of it; else each value is listed."""
        column, called = self.column, self.column.called
        key = "censor" if called.has(v.CENSORED) else "event"
        meant = dict.fromkeys(self.events, True) | dict.fromkeys(self.censored, False)
        plain = not column.column.whole.value_labels and not called.has(v.ALIVE, v.CENSOR)
        if plain and meant == {level: word_meaning(level, key) for level in column.levels}:
            return key, column.name
        if not self.events:
            return "censor", {"column": column.name, "values": self.censored}
        others = {"others": self.censored} if self.censored else {}
        return "event", {"column": column.name, "values": self.events} | others


@dataclass(frozen=True, eq=False)
class Status:
    """A column that could be a status. It is `awaited` if another is named as the time to it: days_to_stroke."""

    column: Profile
    awaited: bool = False

    @cached_property
    def _spoken(self) -> dict[str, str]:
        """Each value, or the words that a legend gives for it."""
        legend = self.column.called.legend
        return {level: legend.get(bare(level), level) for level in self.column.levels}

    @cached_property
    def _said(self) -> dict[str, bool | None]:
        return {level: _label_meaning(words) for level, words in self._spoken.items()}

    @property
    def named(self) -> bool:
        """Whether its name has to do with an outcome at all."""
        called = self.column.called
        outcome = called.has(v.STATUS, v.EVENT, v.CENSOR, v.CENSORED, frozenset(v.ENDPOINTS)) or called.spells("e")
        return outcome and not self.column.is_background

    @property
    def evident(self) -> bool:
        """Whether its name, or its words for dead and alive, say that it is a status and nothing else."""
        called = self.column.called
        if self.column.is_background or (called.has(v.DEATH) and {"cause", "pricina"} & set(called.words)):
            return False
        if set(self._said.values()) == {True, False} and self._tells_death:
            return True
        return self.named and (called.spells("e") or not called.besides(_ROLE, frozenset(v.ENDPOINTS)))

    @property
    def _tells_death(self) -> bool:
        names = [read_name(level) for level in self.column.levels]
        return all(name.has(v.DEATH, v.ALIVE) for name in names)

    @property
    def topic(self) -> str:
        topic = "" if self.column.called.spells("e") else self.column.called.topic(_ROLE)
        return topic or ("os" if self._tells_death else "")

    @cached_property
    def settled(self) -> Reading | None:
        """The one reading that its values or its name allow."""
        levels, said = self.column.levels, self._said
        plain = all(word_meaning(level, "event") is not None for level in levels)
        if None not in said.values():
            return self._reading(said) if plain or (len(levels) == 2 and len(set(said.values())) == 2) else None
        told = {level: meaning for level, meaning in said.items() if meaning is not None}
        if len(levels) == 2 and told:
            [(level, meaning)] = told.items()
            certain = self.column.called.legend or read_name(level).says(v.CENSORED | v.CENSOR)
            return self._reading({each: meaning == (each == level) for each in levels}) if certain else None
        if self.column.called.spells("cnsr") and "0" in levels and all(level.isdecimal() for level in levels):
            return self._reading({level: level == "0" for level in levels})
        yes_is_event = self._yes_is_event()
        answers = {level: re.sub(r"^\d ?[:=-] ?", "", bare(words)) for level, words in self._spoken.items()}
        if yes_is_event is None or not set(answers.values()) <= YES | NO:
            return None
        return self._reading({level: (answer in YES) == yes_is_event for level, answer in answers.items()})

    def _yes_is_event(self) -> bool | None:
        called = self.column.called
        happening = called.has(_HAPPENING) or self.awaited
        if not (self.named or self.awaited) or called.has(v.CENSOR, v.COMPETING):
            return None
        if called.has(v.CENSORED, v.ALIVE):
            return None if happening or called.has(v.NEGATION) else False
        if called.has(v.NEGATION):
            return False if "free" in called.words and not called.has(v.STATUS, v.EVENT) else None
        if self.column.described.has(v.ALIVE, v.CENSOR, v.CENSORED) and not called.has(v.DEATH):
            return None
        if happening:
            return True
        # Under "survival" or "vital status", registries write 1 for the living as well as for the dead.
        coded = all(bare(level) in ("0", "1", "true", "false") for level in self.column.levels)
        return True if coded and not called.has(v.SURVIVAL, v.VITAL) else None

    def _reading(self, meanings: dict[str, bool | None] | dict[str, bool]) -> Reading:
        events, censored = (tuple(level for level in meanings if meanings[level] is side) for side in (True, False))
        return Reading(self.column, events, censored)

    @property
    def may_be_two_events(self) -> bool:
        """Codes such as 1 and 2 may be an event and a competing one, where nobody has yet the 0 of the censored."""
        levels = self.column.levels
        return len(levels) == 2 and all(level.isdecimal() and level != "0" for level in levels)

    @property
    def readings(self) -> list[Reading]:
        return [self.settled] if self.settled else self.every_reading

    @property
    def every_reading(self) -> list[Reading]:
        column, levels = self.column, tuple(self.column.levels)

        def but(*taken: str) -> tuple[str, ...]:
            return tuple(level for level in levels if level not in taken)

        if len(levels) <= 2:
            readings = [Reading(column, (level,), but(level)) for level in reversed(levels)]
            if self.may_be_two_events:
                readings += [Reading(column, (level,), (), but(level)) for level in levels]
            return readings
        censored = tuple(level for level in levels if self._said[level] is False or bare(level) in NO)
        codes = but(*censored)
        readings = []
        if unknown := [level for level in codes if bare(level) in _NO_STATUS]:
            readings += [Reading(column, (level,), but(level, *unknown)) for level in but(*unknown)[::-1]]
        for level in codes:
            if censored and len(codes) > 1:
                readings.append(Reading(column, (level,), censored, but(level, *censored)))
            readings.append(Reading(column, (level,), but(level)))
        if censored and len(codes) > 1:
            readings.append(Reading(column, codes, censored))
        elif not censored:
            if len(levels) == 3:
                readings += [Reading(column, (one,), (none,), (other,)) for one, other, none in permutations(levels)]
            readings += [Reading(column, but(level), (level,)) for level in levels]
        return readings or [Reading(column, (level,), but(level)) for level in levels]


def _label_meaning(label: str) -> bool | None:
    """Whether a label such as "1:Recurred" or "Disease free" is an event. Yes and no say nothing by themselves."""
    name = read_name(re.sub(r"^\d+ ?[:=-] ?", "", label))
    happening, living = name.has(_HAPPENING), name.has(v.ALIVE, v.CENSORED, v.CENSOR)
    if name.has(v.NEGATION):
        if name.has(v.DEATH) and name.words[0] in v.DEATH:
            return True  # "Dead, tumour free"
        return False if happening or "free" in name.words else None
    return happening if happening != living else None


def possible_statuses(columns: list[Profile]) -> list[Status]:
    """Columns of a few values that are named like a status, or have two values and no other evident part."""
    waits = [each.called for each in columns if each.called.has(v.UNTIL) and each.called.has(v.TIME, v.UNIT)]
    awaited = {called.besides(v.TIME, v.UNIT, v.UNTIL) for called in waits} - {()}
    found = []
    for column in columns:
        if not 0 < len(column.levels) <= _MOST_CODES or column.is_date or column.called.has(v.TIME, v.UNIT, v.DATE):
            continue
        status = Status(column, column.called.besides() in awaited)
        # A column named only for an endpoint, such as OS, may be its time.
        coded = not column.is_number or all(re.fullmatch(r"-?\d|99", level) for level in column.levels)
        other_part = column.is_background or column.called.has(v.ARM, v.GROUP)
        if coded and (status.named or status.evident or (len(column.levels) in (2, 3) and not other_part)):
            found.append(status)
    return found


def settle_status(proposal: Proposal, candidates: list[Status], sure: bool, times: Floats | None) -> Reading | None:
    """The reading, if the candidates are `sure` to hold the status and agree on it; else the user's answer."""
    first = candidates[0].settled if candidates else None
    agree = first and all(each.settled and (each.settled.rows == first.rows).all() for each in candidates)
    if sure and first and agree:
        if times is None or not _piles_up_at_the_end(first, times):
            proposal.take(first.choice)
            return first
        text = (
            f"Which value of {first.column.name} is the event? Many rows with {', '.join(first.events)} share the "
            "longest time, as those censored at the end of a study do."
        )
        readings = candidates[0].every_reading
    else:
        text = _question(candidates, sure)
        readings = [reading for each in candidates[:8] for reading in each.readings]
    answer = proposal.ask("status", text, [reading.choice for reading in readings])
    return answer.subject if answer else None


def _question(candidates: list[Status], sure: bool) -> str:
    if not candidates:
        return "No column looks like a status. Add one to the data, or name it in `event`."
    if len(candidates) > 1 or not sure:
        return "Which column is the status, and which of its values are events?"
    column = candidates[0].column
    if len(column.levels) > 2:
        return (
            f"The column {column.name} holds {column.examples}. "
            "Which is the event, and is another a competing event or a censoring?"
        )
    other = " The other may be a censoring or a competing event." * candidates[0].may_be_two_events
    return f"Which value of {column.name} is the event? Its name does not say.{other}"


def _piles_up_at_the_end(reading: Reading, times: Floats) -> bool:
    """The sign of a reversed status, where only convention says that 1 is the event."""
    column = reading.column
    if column.called.has(v.DEATH, v.ALIVE, v.CENSORED) or not column.is_number or not np.isfinite(times).any():
        return False
    last = times == np.nanmax(times)
    return bool(reading.censored and last.sum() >= max(5, reading.rows.sum() / 5) and reading.rows[last].all())
