"""A column that says how many subjects each row stands for."""

import numpy as np

from survlib.ingest.drafting import vocabulary as v
from survlib.ingest.drafting.profiles import Profile, has_repeats, without
from survlib.ingest.drafting.proposal import Choice, Key, Proposal, counted
from survlib.ingest.formats.grid import Mask

_FEW_ROWS = 15  # a longer table whose times hardly ever recur is one of subjects
_LIGHTEST_PATIENT = 30  # a median above this is in kilograms or pounds


def possible_counts(columns: list[Profile]) -> list[Profile]:
    return [each for each in columns if (_counts(each) or _weighs(each)) and (each.present != 1).any()]


def _counts(column: Profile) -> bool:
    if not column.called.says(v.FREQUENCY | v.COUNT | v.PEOPLE, v.WEIGHT, {"row", "cell"}) or not column.is_number:
        return False
    return _is_whole(column) and not column.numbers_the_rows


def _weighs(column: Profile) -> bool:
    called = column.called
    kinds = frozenset({"case", "sampling", "sample", "survey", "ipw", "iptw"})
    if not called.says(v.WEIGHT, kinds) or not column.is_number or not column.present.size:
        return False
    return called.has(kinds) or bool(np.median(column.present) < _LIGHTEST_PATIENT)


def _beside_a_table(free: list[Profile], columns: list[Profile]) -> list[Profile]:
    """The one figure beside the times, statuses and arms of a table that has each combination once."""
    figures = [each for each in free if each.is_number and not each.called.has(v.BACKGROUND, v.ARM, v.GROUP)]
    if len(free) > 2 or len(figures) != 1 or not _is_whole(figures[0]) or figures[0].present.max() < 3:
        return []
    [figure], rest = figures, without(columns, *figures)
    untied = figure.size >= _FEW_ROWS and any(len(each.labels.levels) > 0.8 * figure.size for each in rest)
    if untied or figure.numbers_the_rows or figure.present.min() > 2:
        return []
    return [] if has_repeats(np.ones(figure.size, dtype=bool), *rest) else figures


def _is_whole(column: Profile) -> bool:
    return bool(column.present.size and (column.present >= 0).all() and (column.present % 1 == 0).all())


def settle_count(
    proposal: Proposal, free: list[Profile], columns: list[Profile], identified: bool, events: Mask | None
) -> bool:
    """Whether the rows are, or may yet be, counted. It is evident in a table with one row for each combination."""
    candidates = possible_counts(free)
    if not candidates and not identified and len(columns) > len(free):
        candidates = _beside_a_table(free, columns)
    if identified:  # beside a subject's identifier, a number or a weight is that subject's own
        candidates = [each for each in candidates if not each.called.says(v.WEIGHT | {"number", "nombre", "pocet"})]
    if not candidates:
        return False
    first = candidates[0]
    choices = [_choice(each, events) for each in candidates if _is_whole(each)]
    rest = without(columns, first)
    named = len(candidates) == 1 and first.called.has(v.FREQUENCY, v.PEOPLE) and not identified
    if named and choices and rest and not has_repeats(np.ones(first.size, dtype=bool), *rest):
        proposal.take(choices[0])
        return True
    text = f"Does each row stand for several subjects, as {' or '.join(each.name for each in candidates)} may say?"
    if len(choices) < len(candidates):
        text += " Weights that are not whole numbers cannot be used."
    answer = proposal.ask("count", text, [*choices, Choice(f"no: each row is one subject ({first.size:,} in all)")])
    return answer is None or bool(answer.keys)


def _choice(column: Profile, events: Mask | None) -> Choice:
    size = counted(int(column.present.sum()), "subject")
    if events is not None:
        size += f" and {counted(int(np.nansum(column.numbers[events])), 'event')}"
    key = Key("count", column.name, f"each row stands for this many subjects: {size}")
    return Choice(f"yes, {column.name} ({column.examples}): {size}", [key], column)
