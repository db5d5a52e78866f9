"""The time: a column of numbers or two of dates, perhaps with another that holds the times of the censored."""

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from survlib.ingest.cells.units import stated_unit
from survlib.ingest.drafting import vocabulary as v
from survlib.ingest.drafting.profiles import Profile
from survlib.ingest.drafting.proposal import Choice, Key, Proposal, Value
from survlib.ingest.formats.grid import Floats, Mask
from survlib.keys.cohort import DAYS_IN

_ROLE = v.TIME | v.UNIT | v.FOLLOW_UP | v.EVENT | v.DATE | v.END_DATE | v.CENSOR | v.STATUS | {"free"}
_ENDPOINT = frozenset(v.ENDPOINTS)
_UNIT_RATIOS = [long / short for long in DAYS_IN.values() for short in DAYS_IN.values() if long > short]
_MOST_DATES = 12
_MOSTLY = 0.8
_LENGTHS_OF_A_MONTH = 0.02  # some divide by 30, and some by 30.4375
_BEYOND_CHANCE = 0.001
_PLACEHOLDERS = (999, 9999, 99999)


@dataclass(frozen=True, eq=False)
class Time:
    """The first of `ends` that a row has, counted from `start` if they are dates."""

    ends: tuple[Profile, ...]
    start: Profile | None = None

    @property
    def columns(self) -> tuple[Profile, ...]:
        return (self.start, *self.ends) if self.start else self.ends

    @cached_property
    def values(self) -> Floats:
        values = self.ends[0].numbers
        for end in self.ends[1:]:
            values = np.where(np.isnan(values), end.numbers, values)
        return values - self.start.numbers if self.start else values

    @property
    def unit(self) -> str | None:
        stated = "days" if self.start else stated_unit(self.ends[0].column.whole)
        if stated:
            return stated if stated in DAYS_IN else None
        return self.ends[0].called.unit or self.ends[0].described.unit

    @property
    def topic(self) -> str:
        called = self.ends[0].called
        return "" if called.spells("t") else called.topic(_ROLE)

    @property
    def named(self) -> bool:
        """Whether its name has to do with a time at all."""
        called = self.ends[0].called
        if self.start:
            return called.has(v.FOLLOW_UP, v.END_DATE, v.EVENT, v.CENSOR, _ENDPOINT) or "last" in called.words
        return called.has(v.TIME, v.UNIT, v.FOLLOW_UP, _ENDPOINT) or called.spells("t")

    @property
    def evident(self) -> bool:
        """Whether its name says that it is the time to an event or to the end of follow-up, and nothing else."""
        called = self.ends[0].called
        if not self.start and not called.besides(v.CALENDAR, {"visit", "obs", "observation"}):
            return False
        if not self.start and not called.besides(v.DEATH, v.RELAPSE, v.PROGRESSION):
            return False  # as likely its date, as a number, or how often it came
        return self.named and (called.spells("t") or not called.besides(_ROLE, _ENDPOINT))

    def same_as(self, other: "Time") -> bool:
        """Whether they are one time: in two units, or with and without the first day."""
        if (np.isnan(self.values) != np.isnan(other.values)).any():
            return False
        known = np.isfinite(self.values) & np.isfinite(other.values)
        fine, coarse = sorted((self.values[known], other.values[known]), key=np.sum, reverse=True)
        if not coarse.any():
            return False
        if np.abs(fine - coarse).max() <= (bool(self.start) != bool(other.start)):
            return True
        rounding = 1 if (coarse % 1 == 0).all() else 0.1
        if (self.start and other.start) or coarse.max() < 3 * rounding:
            return False
        return any(np.allclose(fine / ratio, coarse, rtol=0.02, atol=rounding) for ratio in _UNIT_RATIOS)

    def precedes(self, other: "Time") -> bool:
        """Whether it comes first in every row, as it hardly would by chance."""
        known = np.isfinite(self.values) & np.isfinite(other.values)
        early, late = self.values[known], other.values[known]
        if known.mean() < 0.9 or (early > late).any() or (early < late).mean() < 0.9 or self.same_as(other):
            return False
        # Of all ways to pair them: the share in which each `late`, from the smallest up, finds an `early` not above it.
        unpaired = np.arange(late.size, 0, -1)
        fitting = np.searchsorted(np.sort(early), np.sort(late), side="right") - np.arange(late.size)
        return bool(np.log(fitting / unpaired).sum() < np.log(_BEYOND_CHANCE))

    def choice(self, unit: str | None = None) -> Choice:
        names = [end.name for end in self.ends]
        ends: Value = names if len(names) > 1 else names[0]
        text = ", or else ".join(f"{end.name} ({end.examples})" for end in self.ends)
        if missing := int(np.isnan(self.values).sum()):
            text += f"; missing in {missing:,} of {self.values.size:,} rows"
        comment = "the first of these that a row has" * (len(names) > 1)
        if self.start:
            keys = [Key("time", {"from": self.start.name, "to": ends}, comment or "days from one date to the other")]
            return Choice(f"days from {self.start.name} ({self.start.examples}) to {text}", keys, self)
        unit = self.unit or unit
        return Choice(text, [Key("time", ends, comment), *([Key("unit", unit)] if unit else [])], self)


def possible_times(columns: list[Profile]) -> list[Time]:
    numbers = [each for each in columns if each.is_number and (each.called.has(v.TIME) or not each.is_flag)]
    return [Time((each,)) for each in numbers if not _is_something_else(each)] + _spans(columns)


def _is_something_else(column: Profile) -> bool:
    called = column.called
    beginning = (called.has(v.ENTRY) and not called.has(v.AGE)) or called.says(v.START, v.TIME, v.UNIT)
    return beginning or called.has(v.BIRTH) or called.says(v.ARM | v.GROUP, v.ARM_DETAIL) or column.holds_years


def _spans(columns: list[Profile]) -> list[Time]:
    """Each pair of dates that could bound follow-up. Where there is a randomisation, that is the start."""
    dates = [each for each in columns if each.is_date and not each.called.has(v.BIRTH)][:_MOST_DATES]
    starts = [each for each in dates if each.called.has(v.START, v.ENTRY) or not Time((each,), each).named]
    randomised = [each for each in starts if each.called.has(v.RANDOMISATION)]
    spans = [Time((end,), start) for start in randomised or starts for end in dates if end is not start]
    return [span for span in spans if (span.values < 0).sum() <= (span.values > 0).sum()]


def without_restated_dates(times: list[Time]) -> list[Time]:
    """Dates add nothing to a column of times that was worked out from two of them."""
    numbers = [each for each in times if not each.start]
    spans = [each for each in times if each.start]
    restated = any(number.evident and number.same_as(span) for number in numbers for span in spans)
    return numbers if restated else times


def settle_time(
    proposal: Proposal, candidates: list[Time], sure: bool, every: list[Time], events: list[Mask]
) -> Time | None:
    """The time, if the candidates are `sure` to hold it and agree; else the user's answer.

    `events` has the rows with an event under each reading of the status.
    """
    candidates, doubt = _completed(candidates, every, events)
    distinct: list[Time] = []
    for time in sorted(candidates, key=lambda each: (not each.evident, not each.named))[:10]:
        twin = next((each for each in distinct if each.same_as(time)), None)
        if twin is None:
            distinct.append(time)
        elif time.evident and np.nansum(time.values) > 4 * np.nansum(twin.values):
            distinct[distinct.index(twin)] = time  # the finer unit has fewer ties
    doubt = doubt or _doubt_of_zeros(distinct, events)
    choices = [time.choice(unit_by_dates(time, every)) for time in distinct]
    if sure and len(choices) == 1 and not doubt:
        answer: Choice | None = proposal.take(choices[0])
    elif choices:
        of = f" for the endpoint {proposal.name}" * (proposal.name != "main")
        answer = proposal.ask("time", f"Which is the time to the event or to censoring{of}?{doubt}", choices)
    else:
        answer = proposal.ask("time", "No column looks like a time. Name it in `time`.")
    if answer:
        _ask_about_placeholder(proposal, answer.subject)
    return answer.subject if answer else None


def _completed(candidates: list[Time], every: list[Time], events: list[Mask]) -> tuple[list[Time], str]:
    """Where only those with the event have a time, as in days_to_death, the others take the end of follow-up."""
    completed, absorbed, doubt = [], [], ""
    for time in candidates:
        has = ~np.isnan(time.ends[0].numbers)
        fitting = [
            rows for rows in events if rows.any() and not rows.all() and has[~rows].mean() < 0.5 < has[rows].mean()
        ]
        partners = [each for each in every if fitting and _continues(time, each, ~has)]
        if not partners:
            completed.append(time)
            continue
        completed += [replace(time, ends=(*time.ends, *partner.ends)) for partner in partners]
        name = time.ends[0].name
        if misfits := min(int((has != rows).sum()) for rows in fitting):
            doubt = f" In {misfits:,} of the rows, {name} is missing beside an event or given without one."
        elif time.topic not in ("", "os"):
            doubt = f" Only those with the event have {name}; the others may have been assessed last at another time."
        else:
            absorbed += partners
    return [each for each in completed if each not in absorbed], doubt


def deaths_or_last_seen(times: list[Time]) -> list[Time]:
    """Each time of death that only some rows have, followed by an end of follow-up that the others have."""
    deaths = [each for each in times if each.evident and each.ends[0].called.has(v.DEATH) and each.topic == "os"]
    found = []
    for death in deaths:
        living = np.isnan(death.ends[0].numbers)
        partners = [each for each in times if living.any() and _continues(death, each, living)]
        found += [replace(death, ends=(*death.ends, *partner.ends)) for partner in partners]
    return found


def settle_time_of_death(proposal: Proposal, candidates: list[Time]) -> Time | None:
    """Each candidate is a time of death and an end of follow-up. Having the first is the event."""
    choices = []
    for time in candidates[:10]:
        choice = time.choice()
        event = Key("event", time.ends[0].name, "an event wherever it is given; the others are censored")
        choices.append(replace(choice, keys=[*choice.keys, event]))
    if len(choices) == 1:
        answer: Choice | None = proposal.take(choices[0])
    else:
        answer = proposal.ask("time", "Which is the time to death, or else to the last contact?", choices)
    return answer.subject if answer else None


def _doubt_of_zeros(times: list[Time], events: list[Mask]) -> str:
    for time in times:
        if any(1 < (~rows).sum() < rows.size and (time.values[~rows] == 0).all() for rows in events):
            return f" {time.ends[0].name} is 0 for all who had no event. If that means no time, empty those cells."
    return ""


def _continues(time: Time, other: Time, rest: Mask) -> bool:
    follow_up = other is not time and other.evident and not other.topic
    alike = other.start is time.start and other.unit == time.unit
    return follow_up and alike and bool(np.isfinite(other.values[rest]).mean() > 0.5)


def unit_by_dates(time: Time, every: list[Time], rows: Mask | slice = slice(None)) -> str | None:
    """The one unit in which the times are the span between two dates, with or without the first day."""
    spans = [each.values[rows] for each in every if each.start and not time.start]
    values = time.values[rows]
    if any(np.isin(values - days, (0, 1)).mean() > _MOSTLY for days in spans):
        return "days"
    rounding = 1 if (values % 1 == 0).all() else 0.05

    def fits(days: Floats, unit: str) -> bool:
        close = np.isclose(values, days / DAYS_IN[unit], rtol=_LENGTHS_OF_A_MONTH, atol=rounding + 1 / DAYS_IN[unit])
        return bool(close.mean() > _MOSTLY)

    units = [unit for unit in DAYS_IN if unit != "days" and any(fits(days, unit) for days in spans)]
    return units[0] if len(units) == 1 else None


def _ask_about_placeholder(proposal: Proposal, time: Time) -> None:
    values = np.unique(time.values[np.isfinite(time.values)])
    if time.start or values.size < 3 or values[-1] not in _PLACEHOLDERS or values[-1] < 2 * values[-2]:
        return
    code = f"{values[-1]:.0f}"
    choices = [Choice("a missing value, in any column", [Key("missing", [code])]), Choice("a time")]
    proposal.ask("missing", f"What is {code} in {time.ends[0].name}? The next longest time is {values[-2]:g}.", choices)
