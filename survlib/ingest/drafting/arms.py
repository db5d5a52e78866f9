"""The arms, the one that the others are compared with, and the other columns that describe a subject."""

import re
from collections.abc import Iterator

from survlib.ingest.drafting import vocabulary as v
from survlib.ingest.drafting.profiles import Profile
from survlib.ingest.drafting.proposal import Choice, Key, Proposal, counted
from survlib.ingest.formats.grid import Mask, bare
from survlib.ingest.subjects import Factor

_MOST_CHOICES = 12


def control_arms(levels: list[str]) -> list[str]:
    """The arms that look like a control. A placebo goes before any other, and "standard" before "drug + standard"."""
    found = [level for level in levels if re.search(v.CONTROL, bare(level))]
    placebos = [level for level in found if "placebo" in bare(level)]
    in_all_others = [
        level for level in found if all(f"+{_squeezed(level)}+" in f"+{_squeezed(other)}+" for other in found)
    ]
    return placebos or in_all_others or found


def _squeezed(label: str) -> str:
    return bare(label).replace(" ", "")


def settle_arms(proposal: Proposal, columns: list[Profile], events: Mask | None) -> Profile | None:
    """The column that is named or labelled as the arms; if there are several, or only unexplained ones, ask."""
    possible = [each for each in columns if not each.is_background and (each.is_category or _is_named_so(each))]
    evident = [each for each in possible if _is_named_so(each) or _has_placebo(each)]
    evident = [each for each in evident if not each.called.has(v.ACTUAL)] or evident
    if len(evident) > 1:
        evident = [each for each in evident if len(each.levels) != 1] or evident
    evident.sort(key=lambda each: (each.is_number, not _is_named_so(each)))  # labels read better than codes
    if evident and all(each.divides_like(evident[0]) for each in evident):
        return take_arms(proposal, evident[0], events)
    candidates = evident or [each for each in possible if _could_be_arms(each)]
    if len(candidates) == 1 and candidates[0].called.says(v.LOOSE_GROUP):
        return take_arms(proposal, candidates[0], events)
    if not candidates:
        proposal.add("group", "ARM_COLUMN", "no column looks like the arms", active=False)
        return None
    candidates.sort(key=lambda each: not (each.called.has(v.ARM, v.GROUP) or control_arms(each.levels)))
    choices = [_choice(each, events) for each in candidates[:_MOST_CHOICES]]
    answer = proposal.ask("arms", "Which column holds the arms?", [*choices, Choice("none: there is one arm")])
    return answer.subject if answer else None


def take_arms(proposal: Proposal, column: Profile, events: Mask | None) -> Profile:
    controls = control_arms(column.levels)
    if len(controls) > 1:
        proposal.add("group", column.name)
        text = f"{' and '.join(controls)} each look like a control. Which arm is the reference?"
        others = [level for level in column.levels if level not in controls]
        proposal.ask("reference", text, [Choice(arm, [Key("reference", arm)]) for arm in (*controls, *others)])
    else:
        proposal.take(_choice(column, events))
    if outside := [level for level in column.levels if re.search(v.NO_ARM, bare(level))]:
        text = f"{column.name} holds {', '.join(outside)}. If that is no arm, list the arms under `where`."
        proposal.ask("arms", text, [Choice("it is an arm, and is compared with the others")])
    return column


def _is_named_so(column: Profile) -> bool:
    return column.called.says(v.ARM | v.GROUP, v.ARM_DETAIL, v.ACTUAL) and bool(column.levels) and not column.is_date


def _could_be_arms(column: Profile) -> bool:
    if column.called.has(v.ARM, v.GROUP):
        return True
    outcome = column.called.has(v.TIME, v.UNIT, v.STATUS, v.EVENT, frozenset(v.ENDPOINTS))
    filled = (column.labels.codes >= 0).mean() > 0.5
    return bool(filled and not outcome and (not column.is_number or len(column.levels) <= 6))


def _has_placebo(column: Profile) -> bool:
    return any(re.search(r"placebo|^(controle?|temoin|kontrola)$", bare(level)) for level in column.levels)


def _choice(column: Profile, events: Mask | None) -> Choice:
    keys = [Key("group", column.name)]
    if len(column.levels) > 1:
        controls = control_arms(column.levels)
        if len(controls) > 1:
            reason = "several arms look like a control, and this is only the first of them"
        else:
            reason = "it looks like a control" if controls else "no arm looks like a control, so this is only the first"
        keys.append(Key("reference", (controls or column.levels)[0], f"{reason}; the arms are {column.examples}"))

    def size(level: str) -> str:
        rows = column.rows(level)
        total = counted(int(rows.sum()), "row")
        return total if events is None else f"{counted(int((rows & events).sum()), 'event')} in {total}"

    arms = ", ".join(f"{level[:40]} ({size(level)})" for level in column.levels[:4])
    return Choice(f"{column.name}: {arms}{', ...' * (len(column.levels) > 4)}", keys, column)


def each_arm(arms: Factor) -> Iterator[tuple[str, Mask]]:
    """Each arm's label in a table of what was read, and its subjects."""
    for code, arm in enumerate(arms.levels):
        yield (arm or "All") + " (reference)" * (code == 0 and len(arms.levels) > 1), arms.codes == code


def suggest_covariates(proposal: Proposal, columns: list[Profile]) -> None:
    """Add, as comments, the columns that could be strata, subgroups or covariates."""
    usable = [each for each in columns[:40] if each.is_category or (each.is_number and len(each.levels) != 1)]
    categories = [each.name for each in usable if each.is_category and len(each.levels) <= 6]
    suggested = [
        Key("strata", categories[:1], "for stratified tests", active=False),
        Key("subgroups", [] if proposal.value("left") else categories[:4], "for a forest plot", active=False),
        Key("covariates", [each.name for each in usable[:6]], "for an adjusted model", active=False),
    ]
    proposal.entries += [key for key in suggested if key.value]
