"""The keys to propose for a data file, each with the comment that goes beside it."""

import re
from dataclasses import dataclass, field

import numpy as np

from survlib.ingest.building.status import word_meaning
from survlib.ingest.cells.labels import natural_key, read_labels, rows_with
from survlib.ingest.drafting.guessing import Profile, control_arm, counts_days, date_pair, named, profiles_of, unit_in
from survlib.ingest.formats.grid import Origin, bare

Value = str | list[str] | dict[str, "str | list[str]"]
GUESS = "GUESS: "


@dataclass(frozen=True)
class Key:
    """One line of the draft. One that is not `active` is written as a comment, for the user to take up."""

    name: str
    value: Value
    comment: str = ""
    active: bool = True


@dataclass
class Proposal:
    name: str
    keys: list[Key] = field(default_factory=list)

    def add(self, name: str, value: Value, comment: str = "", *, active: bool = True) -> None:
        self.keys.append(Key(name, value, comment, active))

    def guess(self, name: str, value: Value, reason: str) -> None:
        self.add(name, value, GUESS + reason)


def is_adtte(origin: Origin) -> bool:
    return all(len(origin.table.matching(name)) == 1 for name in ("AVAL", "CNSR"))


def has_adam_arms(origin: Origin) -> bool:
    return _adam_arms({each.name.upper(): each for each in profiles_of(origin)}) is not None


def propose_adtte(origin: Origin, subject_level: Origin | None) -> list[Proposal]:
    """One analysis for each PARAMCD. ADaM fixes the columns; the population and the reference are guesses."""
    own = {each.name.upper(): each for each in profiles_of(origin)}
    columns = {each.name.upper(): each for each in (profiles_of(subject_level) if subject_level else [])} | own
    codes = read_labels(own["PARAMCD"].column) if "PARAMCD" in own else None
    proposals: list[Proposal] = []
    for code in sorted(codes.levels, key=natural_key) if codes and codes.levels else [None]:
        rows = np.flatnonzero(rows_with(codes, [code]) if codes and code else np.ones(origin.table.lines.size))
        part = {name: Profile(each.column.take(rows)) for name, each in own.items()}
        name = re.sub(r"[^a-z0-9]+", "_", bare(code or "")).strip("_") or "main"
        while any(name == earlier.name for earlier in proposals):
            name += "_"
        proposals.append(Proposal(name))
        _adtte_keys(proposals[-1], code, columns | part, subject_level)
    return proposals


def _adtte_keys(proposal: Proposal, code: str | None, columns: dict[str, Profile], joined: Origin | None) -> None:
    def only(name: str) -> str:
        return columns[name].levels[0] if name in columns and len(columns[name].levels) == 1 else ""

    if only("PARAM"):
        proposal.add("label", only("PARAM"))
    if joined:
        proposal.guess("join", joined.file.data, "the arms are in the subject-level file beside the data")
    where: dict[str, str | list[str]] = {columns["PARAMCD"].name: code} if code else {}
    flags = [name for name in ("ITTFL", "FASFL", "SAFFL", "PPROTFL") if name in columns and "Y" in columns[name].levels]
    if flags:
        others = f"; the data also have {', '.join(flags[1:])}" * (len(flags) > 1)
        proposal.guess("where", where | {columns[flags[0]].name: "Y"}, f"{flags[0]} marks the population{others}")
    elif where:
        proposal.add("where", where)
    if identifier := columns.get("USUBJID") or columns.get("SUBJID"):
        proposal.add("id", identifier.name)
    proposal.add("time", columns["AVAL"].name)
    proposal.add("censor", columns["CNSR"].name, "0 is an event")
    dates = (columns["STARTDT"], columns["ADT"]) if {"STARTDT", "ADT"} <= columns.keys() else None
    if unit := unit_in(only("AVALU")):
        proposal.add("unit", unit)
    else:
        _unit(proposal, columns["AVAL"], dates, only("PARAM"))
    _arms(proposal, _adam_arms(columns), "", [])
    usual = [columns[name] for name in ("AGE", "SEX", "AGEGR1", "RACE", "REGION1") if name in columns]
    _options(proposal, usual)


def _adam_arms(columns: dict[str, Profile]) -> Profile | None:
    return next((columns[name] for name in ("TRTP", "TRT01P", "ARM", "TRTA", "TRT01A") if name in columns), None)


def propose_by_names(origin: Origin) -> Proposal:
    proposal = Proposal("main")
    free = profiles_of(origin)

    def claim(part: str, candidates: list[Profile]) -> Profile | None:
        if found := named(part, candidates):
            free[:] = [each for each in free if each is not found]
        return found

    size = origin.table.lines.size
    distinctive = [each for each in free if each.column.values.n_unique() > size / 2 and each.rank("time") is None]
    if identifier := claim("id", [each for each in distinctive if not each.is_date]):
        proposal.guess("id", identifier.name, "by its name")
    ends = [each for each in free if each.is_number]
    left, right = named("left", ends), named("right", ends)
    timed = named("time", [each for each in ends if each is not left and each is not right]) and named("event", free)
    if left and right and left is not right and not timed and (left.numbers() > right.numbers()).mean() < 0.1:
        proposal.guess("left", left.name, "by its name; the last time seen free of the event")
        proposal.guess("right", right.name, "by its name; the first time seen with it, empty if never")
        _unit(proposal, left, None, right.name)
        used = [left, right]
    else:
        used = _time_and_status(proposal, free)
    free[:] = [each for each in free if not any(each is taken for taken in used)]
    categories = [each for each in free if each.is_category]
    arms = claim("group", categories) or next((each for each in categories if control_arm(each.levels)), None)
    _arms(proposal, arms, GUESS + "by its name or labels; remove it for one arm", categories)
    _options(proposal, [each for each in free if each is not arms and (each.is_number or each.is_category)])
    return proposal


def _time_and_status(proposal: Proposal, columns: list[Profile]) -> list[Profile]:
    few = [each for each in columns if 0 < len(each.levels) <= 6 and not each.is_date and each.rank("group") is None]
    binary = [each for each in few if len(each.levels) <= 2]
    flags = [each for each in binary if all(word_meaning(level, "event") is not None for level in each.levels)]
    untimed = [each for each in few if each.rank("time") is None or any(each is flag for flag in flags)]
    event = named("event", untimed) or next((each for each in few if each.tells_survival), None)
    censor = None if event else named("censor", untimed)
    status = event or censor or (flags[0] if len(flags) == 1 else None)

    numbers = [each for each in columns if each.is_number and each is not status and "age" not in bare(each.name)[:3]]
    entry = named("entry", numbers)
    numbers = [each for each in numbers if each is not entry]
    time, dates = named("time", numbers), date_pair(columns)
    if time or (not dates and len(numbers) == 1):
        reason = "by its name" if time else "the only column of numbers"
        time = time or numbers[0]
        proposal.guess("time", time.name, reason)
        _unit(proposal, time, dates)
    elif dates:
        proposal.guess("time", {"from": dates[0].name, "to": dates[1].name}, "days from one date to the other")
        proposal.add("show_in", "months", "report in another unit", active=False)
    else:
        proposal.guess("time", "TIME_COLUMN", "no column looks like a time; name it here")
    if entry and time and (entry.numbers() < time.numbers()).mean() > 0.9:
        proposal.guess("entry", entry.name, "by its name; subjects are at risk only from this time")
    _status(proposal, status, "censor" if censor else "event")
    return [each for each in (time, status, entry) if each]


def _status(proposal: Proposal, status: Profile | None, key: str) -> None:
    if status is None:
        proposal.guess("event", "STATUS_COLUMN", "no column looks like a status; name it here")
        return
    meaning = {level: word_meaning(level, key) for level in status.levels}
    if None in meaning.values() or (key == "censor" and True not in meaning.values()):
        # Which code is the event cannot be guessed, and a wrong guess would turn every result upside down.
        proposal.guess(key, status.name, f"it holds {', '.join(status.levels)}: replace this line by the next")
        proposal.add("event", {"column": status.name, "values": ["VALUE"]}, "the values that are events", active=False)
        return
    events, censored = (", ".join(k for k, means in meaning.items() if means is side) for side in (True, False))
    reading = f"an event is {events or '(none)'}, and censored is {censored or '(none)'}"
    if key == "censor" and bare(status.name) not in ("cnsr", "censored"):
        reading += "; many files with this name mean the reverse: then change `censor` to `event`"
    proposal.guess(key, status.name, reading)


def _unit(proposal: Proposal, time: Profile, dates: tuple[Profile, Profile] | None, hint: str = "") -> None:
    if dates and counts_days(time, dates):
        proposal.guess("unit", "days", f"the times are the days from {dates[0].name} to {dates[1].name}")
    elif unit := unit_in(time.name) or unit_in(" ".join(re.findall(r"\((.*?)\)", hint))):
        proposal.guess("unit", unit, "by the name")
    else:
        proposal.add("unit", "days", "of the data: hours, days, weeks, months or years", active=False)
        return
    proposal.add("show_in", "months", "report in another unit", active=False)


def _arms(proposal: Proposal, arms: Profile | None, comment: str, candidates: list[Profile]) -> None:
    if arms is None:
        names = [each.name for each in candidates[:8]]
        choice = f"; it could be {', '.join(names)}" * bool(names)
        proposal.add("group", names[0] if names else "ARM_COLUMN", f"the column of arms{choice}", active=False)
        return
    proposal.add("group", arms.name, comment)
    if len(arms.levels) > 1:
        listed = f"the arms are {', '.join(arms.levels)}"
        if control := control_arm(arms.levels):
            proposal.guess("reference", control, f"it looks like a control; {listed}")
        else:
            proposal.guess("reference", arms.levels[0], f"only the first in order; {listed}")


def _options(proposal: Proposal, columns: list[Profile]) -> None:
    categories = [each.name for each in columns if each.is_category and len(each.levels) <= 6]
    if categories:
        proposal.add("strata", categories[:1], "for stratified tests", active=False)
        proposal.add("subgroups", categories[:4], "for a forest plot", active=False)
    if columns:
        proposal.add("covariates", [each.name for each in columns[:6]], "for an adjusted model", active=False)
