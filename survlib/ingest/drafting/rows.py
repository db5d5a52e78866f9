"""The identifier, and the rows that belong in the analysis: one for each subject."""

import re
from dataclasses import dataclass, field

import numpy as np

from survlib.ingest.cells.status_words import NO, YES
from survlib.ingest.drafting import vocabulary as v
from survlib.ingest.drafting.profiles import Profile, has_repeats
from survlib.ingest.drafting.proposal import Choice, Key, Proposal, counted, identifier_from
from survlib.ingest.formats.grid import Mask, bare

_MOST_CHOICES = 12
_FEWEST_SUBJECTS = 8
_CODE = re.compile(r"[^\W\d]{1,6}[-_]?\d{2,}")  # such as S014


@dataclass(frozen=True)
class Rows:
    """Some rows, and the `where` that selects them."""

    kept: Mask
    where: dict[str, str] = field(default_factory=dict)

    def having(self, column: Profile, level: str) -> "Rows":
        return Rows(self.kept & column.rows(level), self.where | {column.name: level})

    def name(self, otherwise: str, taken: list[Proposal]) -> str:
        """For their analysis: the values that select them, unless another has that name."""
        name = identifier_from(" ".join(self.where.values())) or otherwise
        while any(name == each.name for each in taken):
            name += "_"
        return name

    @property
    def keys(self) -> list[Key]:
        size = f"{self.kept.sum():,} of {counted(self.kept.size, 'row')}"
        return [Key("where", self.where, size)] if self.where else []

    def choice(self, events: Mask | None, *keys: Key) -> Choice:
        text = " and ".join(f"{name} = {level}" for name, level in self.where.items()) or "all"
        size = counted(int(self.kept.sum()), "row")
        if events is not None:
            size += f", {counted(int((events & self.kept).sum()), 'event')}"
        return Choice(f"{text} ({size})", [*self.keys, *keys], self)


def find_identifier(columns: list[Profile]) -> Profile | None:
    """A subject's own identifier goes before that of a row or a sample, which is distinct even where subjects recur."""

    def rank(column: Profile) -> int | None:
        called = column.called
        if called.says(v.SUBJECT, v.IDENTIFIER, v.NUMBER, v.RECORD):
            return 0 if called.spells("usubjid") else 1
        if called.says(v.IDENTIFIER, v.NUMBER) or called.spells("numero", "cislo", "no"):
            return 2
        if (called.has(v.IDENTIFIER, {"seqno"}) or called.says(v.ALIAS, v.NUMBER)) and not called.has(
            v.BACKGROUND, v.ARM - v.RANDOMISATION, v.GROUP
        ):
            return 3 if len(column.labels.levels) > column.size / 5 else None
        return None

    named = [each for each in columns if not (each.called.has({"n", "nb"}) and _is_small_count(each))]
    ranked = [(found, each) for each in named if (found := rank(each)) is not None and not each.is_date]
    ranked = [(found, each) for found, each in ranked if len(each.labels.levels) > min(2, each.size - 1)]
    return (
        min(ranked, key=lambda entry: entry[0])[1] if ranked else next(filter(_marks_recurring_subjects, columns), None)
    )


def _is_small_count(column: Profile) -> bool:
    """As n_patients is, where "n° patient" would have a value for each."""
    return column.is_number and len(column.labels.levels) <= column.size / 5


def _marks_recurring_subjects(column: Profile) -> bool:
    """Under a name that says nothing: many values, each in the same few rows, or many codes that recur."""
    if column.is_background or column.is_date or column.called.has(v.CLUSTER, v.TIME, v.UNIT, v.FOLLOW_UP, v.SURVIVAL):
        return False
    labels = column.labels
    if not max(_FEWEST_SUBJECTS, column.size / 5) <= len(labels.levels) < column.size or (labels.codes < 0).any():
        return False
    coded = not column.is_number and all(_CODE.fullmatch(level) for level in labels.levels)
    return coded or np.ptp(np.bincount(labels.codes)) == 0


def one_row_each(rows: Rows, identifier: Profile, columns: list[Profile]) -> list[Rows]:
    """The ways in which one value of one column leaves each subject a single row."""
    dividing = [each for each in columns if each.is_category and not has_repeats(rows.kept, identifier, each)]
    dividing.sort(key=lambda each: (not each.called.has(v.ROW_KIND), len(each.levels)))
    parts = [rows.having(column, level) for column in dividing for level in column.levels]
    return [part for part in parts if part.kept.any()][:_MOST_CHOICES]


def repeats_text(rows: Rows, identifier: Profile) -> str:
    subjects = np.unique(identifier.labels.codes[rows.kept]).size
    return f"Subjects have several rows: {identifier.name} has {subjects:,} values in {rows.kept.sum():,} rows."


def settle_rows(proposal: Proposal, identifier: Profile | None, columns: list[Profile], events: Mask | None) -> None:
    """Add `id`; and ask which rows to analyse if subjects recur, or a column tells endpoints or populations apart."""
    if not columns and not identifier:
        return
    every = Rows(np.ones((identifier or columns[0]).size, dtype=bool))
    id_keys = [Key("id", identifier.name)] if identifier else []
    flagged = [every.having(each, level) for each in columns if (level := _level_that_admits(each))]
    if identifier and has_repeats(every.kept, identifier):
        parts = one_row_each(every, identifier, columns)
        parts += [Rows(flag.kept & part.kept, flag.where | part.where) for flag in flagged for part in parts]
        text = (
            f"{repeats_text(every, identifier)} An analysis takes one row for each. Which rows are meant? If they "
            "are periods of one follow-up, or repeated events, first reduce the data to one time and status each."
        )
        apart = f"all: they are different subjects that share a value of {identifier.name}"
        proposal.ask("rows", text, [*(part.choice(events, *id_keys) for part in parts), Choice(apart)])
        return
    proposal.entries += id_keys
    kinds = [each for each in columns if each.called.says(v.ROW_KIND, v.KIND) and each.is_category]
    parts = [every.having(column, level) for column in kinds for level in column.levels][:_MOST_CHOICES] + flagged
    if parts:
        proposal.ask("rows", "Which rows belong in the analysis?", [part.choice(events) for part in (*parts, every)])


def _level_that_admits(column: Profile) -> str | None:
    """In a flag of the population that leaves some rows out, the value of those that stay."""
    called = column.called
    admits = called.says(v.INCLUSION, {"population", "pop", "set", "analysis"}) or called.spells("anl01fl")
    if not admits and not called.says(v.EXCLUSION, {"analysis"}):
        return None
    level = next((level for level in column.levels if bare(level) in (YES if admits else NO)), None)
    return level if level and not column.rows(level).all() else None
