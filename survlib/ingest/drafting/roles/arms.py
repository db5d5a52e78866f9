"""The arms, and the one that the others are compared with."""

import re

from survlib.ingest.drafting.evidence import vocabulary as v
from survlib.ingest.drafting.evidence.profiles import Profile
from survlib.ingest.drafting.proposal import Choice, Key, Proposal, counted
from survlib.ingest.formats.grid import Mask, bare

_MOST_CHOICES = 12


def control_arm(levels: list[str]) -> str | None:
    found = [level for level in levels if re.search(v.CONTROL, bare(level))]
    if len(found) > 1:  # "placebo + standard" against "drug + standard"
        found = [level for level in found if "placebo" in bare(level)]
    return found[0] if len(found) == 1 else None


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
    candidates.sort(key=lambda each: not (each.called.has(v.ARM, v.GROUP) or control_arm(each.levels)))
    choices = [_choice(each, events) for each in candidates[:_MOST_CHOICES]]
    answer = proposal.ask("arms", "Which column holds the arms?", [*choices, Choice("none: there is one arm")])
    return answer.subject if answer else None


def take_arms(proposal: Proposal, column: Profile, events: Mask | None) -> Profile:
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
        control = control_arm(column.levels)
        reason = "it looks like a control" if control else "no arm looks like a control, so this is only the first"
        keys.append(Key("reference", control or column.levels[0], f"{reason}; the arms are {column.examples}"))

    def size(level: str) -> str:
        rows = column.rows(level)
        total = counted(int(rows.sum()), "row")
        return total if events is None else f"{counted(int((rows & events).sum()), 'event')} in {total}"

    arms = ", ".join(f"{level[:40]} ({size(level)})" for level in column.levels[:4])
    return Choice(f"{column.name}: {arms}{', ...' * (len(column.levels) > 4)}", keys, column)
