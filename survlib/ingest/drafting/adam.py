"""An ADaM file with its ADSL. The standard fixes the columns; what is left is to choose the rows and the arms."""

import re
from dataclasses import dataclass

import numpy as np

from survlib.ingest.cells.labels import natural_key
from survlib.ingest.cells.status_words import YES
from survlib.ingest.drafting.arms import settle_arms, suggest_covariates, take_arms
from survlib.ingest.drafting.profiles import Profile, has_repeats, profiles_of
from survlib.ingest.drafting.proposal import Choice, Key, Proposal
from survlib.ingest.drafting.rows import Rows, one_row_each, repeats_text
from survlib.ingest.formats.grid import Mask, Origin, bare
from survlib.ingest.rows.adam import QUALIFIER
from survlib.ingest.rows.identifiers import read_identifiers

_ARMS = ("TRTP", "TRT01P", "ARM", "TRTA", "TRT01A", "ACTARM", "TRTPN", "TRT01PN", "ARMCD")
# The sets in which efficacy is analysed, the likeliest first; then the others.
_EFFICACY = {
    "ITT": {"en": "Intention-to-treat set", "fr": "Population en intention de traiter", "cs": "Populace ITT"},
    "FAS": {"en": "Full analysis set", "fr": "Population d’analyse complète", "cs": "Úplný analyzovaný soubor"},
}
_POPULATIONS = _EFFICACY | {
    "RAND": {"en": "Randomised set", "fr": "Population randomisée", "cs": "Randomizovaná populace"},
    "SAF": {"en": "Safety set", "fr": "Population de tolérance", "cs": "Bezpečnostní populace"},
}
_POPULATION_FLAG = re.compile(r"(M?ITT\d*|M?FAS\d*|RAND|SAF|PPROT|PPS?|EFF\w*|EVAL\w*)(?:[RP]?F[LN]|ETY)?")
_RECORD_FLAG = re.compile(r"ANL\d\dF[LN]")
_EVALUATOR = re.compile(r"PARQUAL|\w{0,2}EVAL(ID)?|EVALUATOR|ASSESSOR")


def has_columns(origin: Origin, *names: str) -> bool:
    return all(len(origin.table.matching(name)) == 1 for name in names)


def is_adam(origin: Origin) -> bool:
    """Whether it has the columns of a file of times to an event, or of results."""
    return has_columns(origin, "AVAL", "CNSR") or has_columns(origin, "USUBJID", "AVALC")


@dataclass(frozen=True)
class AdamFile:
    """The columns by their names in capitals: the file's own, and those of ADSL laid along its rows."""

    own: dict[str, Profile]
    columns: dict[str, Profile]
    joined: str | None
    unmatched: str | None = None  # an ADSL whose subjects cannot be matched to these

    @classmethod
    def read(cls, origin: Origin, subject_level: Origin | None) -> "AdamFile":
        own = {each.name.upper(): each for each in profiles_of(origin)}
        theirs = {each.name.upper(): each for each in profiles_of(subject_level)} if subject_level else {}
        key = next((name for name in ("USUBJID", "SUBJID") if name in own), None)
        if not subject_level or key not in theirs:
            return cls(own, own, None, subject_level.file.data if subject_level else None)
        place = {subject: row for row, subject in enumerate(read_identifiers(theirs[key].column))}
        rows = np.array([place.get(subject, -1) for subject in read_identifiers(own[key].column)])
        return cls(own, {name: each.take(rows) for name, each in theirs.items()} | own, subject_level.file.data)

    @property
    def identifier(self) -> Profile | None:
        return self.own.get("USUBJID") or self.own.get("SUBJID")

    @property
    def all_rows(self) -> Rows:
        return Rows(np.ones(next(iter(self.own.values())).size, dtype=bool))

    def values(self, name: str, rows: Rows) -> list[str]:
        if name not in self.columns:
            return []
        labels = self.columns[name].labels
        return sorted(
            (labels.levels[code] for code in np.unique(labels.codes[rows.kept]) if code >= 0), key=natural_key
        )

    def recur(self, rows: Rows) -> bool:
        return self.identifier is not None and has_repeats(rows.kept, self.identifier)

    def parameters(self) -> list[Rows]:
        """The rows of each PARAMCD, and of each evaluator of it."""
        every = self.all_rows
        code = next((name for name in ("PARAMCD", "PARAM") if name in self.own and self.values(name, every)), None)
        parameters = [every.having(self.own[code], level) for level in self.values(code, every)] if code else [every]
        return [part for rows in parameters for part in self._by_evaluator(rows)]

    def _by_evaluator(self, rows: Rows) -> list[Rows]:
        """Each evaluator's records apart, unless a record flag has already chosen among them."""
        flagged = self._flagged(rows, _RECORD_FLAG)
        if not self.recur(rows) or (len(flagged) == 1 and not self.recur(*flagged.values())):
            return [rows]
        for name, column in self.own.items():
            levels = self.values(name, rows) if _EVALUATOR.fullmatch(name) else []
            if len(levels) > 1 and column.rows(*levels)[rows.kept].all():
                return [rows.having(column, level) for level in levels]
        return [rows]

    def _flagged(self, rows: Rows, pattern: re.Pattern[str]) -> dict[str, Rows]:
        """These rows under each flag that marks some of them. A flag in figures gives way to its twin in letters."""
        flagged: dict[str, Rows] = {}
        for name, column in self.columns.items():
            if pattern.fullmatch(name) and not (name.endswith("FN") and f"{name[:-1]}L" in self.columns):
                yes = next((level for level in self.values(name, rows) if bare(level) in YES), None)
                flagged |= {name: rows.having(column, yes)} if yes else {}
        return flagged

    def _populations(self, rows: Rows) -> list[Rows]:
        """The one population that the flags point to, or all that they allow."""
        flagged = self._flagged(rows, _POPULATION_FLAG)
        for stem in _EFFICACY:
            if names := [name for name in flagged if _stem(name) == stem]:
                for name in names:  # a flag of the subject, and one of the parameter or of the record
                    rows = rows.having(self.columns[name], flagged[name].where[self.columns[name].name])
                return [rows]
        usual = [name for name in flagged if _stem(name) in _POPULATIONS]
        if usual and all((each.kept == flagged[usual[0]].kept).all() for each in flagged.values()):
            return [flagged[usual[0]]]
        return _distinct([*flagged.values(), rows])

    def _records(self, rows: Rows) -> list[Rows]:
        return _distinct(list(self._flagged(rows, _RECORD_FLAG).values())) or [rows]

    def flagged_for_analysis(self, rows: Rows) -> Rows:
        """Under the first record flag that marks some of them."""
        return self._records(rows)[0]

    def _single(self, rows: Rows) -> list[Rows]:
        if not self.identifier or not self.recur(rows):
            return [rows]
        others = [column for name, column in self.own.items() if name not in ("AVAL", "AVALC", "CNSR")]
        return one_row_each(rows, self.identifier, others)

    def settle_subjects(self, proposal: Proposal, endpoint: Rows, events: Mask | None) -> Rows:
        """Add the label and the identifier, and return the rows that belong in the analysis."""
        titles = self.values("PARAM", endpoint)
        if len(titles) == 1:
            evaluator = list(endpoint.where.values())[1:]
            proposal.add("label", " – ".join([*titles, *evaluator]))
        if self.identifier:
            proposal.add("id", self.identifier.name)
        if self.unmatched:
            text = f"{self.unmatched} may hold the population, but the two files do not name their subjects alike."
            proposal.ask("join", f"{text} Give both a column USUBJID.", [Choice("go on without it")])
        return self._settle_rows(proposal, endpoint, events)

    def settle_arms(self, proposal: Proposal, rows: Rows, events: Mask | None) -> None:
        """Add the arms, and ADSL if they or the population come from it."""
        kept = np.flatnonzero(rows.kept)
        events = None if events is None else events[kept]
        if arms := next((self.columns[name] for name in _ARMS if self.values(name, rows)), None):
            take_arms(proposal, arms.take(kept), events)
        else:
            free = [each.take(kept) for name, each in self.columns.items() if not _is_standard(name)]
            settle_arms(proposal, free, events)
        usual = ("AGE", "SEX", "AGEGR1", "RACE", "REGION1")
        theirs = [each.name for name, each in self.columns.items() if name not in self.own]
        if self.joined and (joining := any(proposal.mentions(name) for name in theirs)):
            proposal.add("join", self.joined, "the subject-level file beside the data")
        available = self.columns if self.joined and joining else self.own
        suggest_covariates(proposal, [available[name] for name in usual if name in available])

    def _settle_rows(self, proposal: Proposal, endpoint: Rows, events: Mask | None) -> Rows:
        flagged = [records for rows in self._populations(endpoint) for records in self._records(rows)]
        parts = [part for rows in flagged for part in self._single(rows)]
        choices = [part.choice(events, *_population_keys(part)) for part in parts]
        flags = [name for name in self.own if _RECORD_FLAG.fullmatch(name) and self.own[name].levels]
        unflagged = flags and not self._flagged(endpoint, _RECORD_FLAG)
        recurring = next((rows for rows in flagged if self.recur(rows)), None)
        if len(choices) == 1 and not recurring and not unflagged:
            proposal.take(choices[0])
            return parts[0]
        text = f"Which rows belong in the analysis {proposal.name}?"
        if recurring and self.identifier:
            apart = [
                column.name
                for name, column in self.own.items()
                if QUALIFIER.fullmatch(name.lower()) and not has_repeats(recurring.kept, self.identifier, column)
            ]
            differ = f" They differ in {', '.join(apart)}." * bool(apart)
            text = f"{repeats_text(recurring, self.identifier)}{differ} An analysis takes one row for each. {text}"
        elif unflagged:
            text = f"None of these rows is marked by {' or '.join(flags)}, as others are. {text}"
        answer = proposal.ask("rows", text, choices)
        return answer.subject if answer else endpoint


def _stem(flag: str) -> str | None:
    match = _POPULATION_FLAG.fullmatch(flag.upper())
    return match[1] if match else None


def _population_keys(rows: Rows) -> list[Key]:
    stem = next((stem for name in rows.where if (stem := _stem(name)) in _POPULATIONS), None)
    return [Key("population", _POPULATIONS[stem])] if stem else []


def _distinct(parts: list[Rows]) -> list[Rows]:
    """The first of those that select the same rows."""
    return [
        each for place, each in enumerate(parts) if not any((each.kept == other.kept).all() for other in parts[:place])
    ]


def _is_standard(name: str) -> bool:
    standard = r"PAR.*|AVAL.*|CNSR|EVNTDESC|CNSDTDSC|SRC.*|.*F[LN]|STUDYID|.*SUBJID|ASEQ|SITEID"
    return bool(re.fullmatch(standard, name) or QUALIFIER.fullmatch(name.lower()))
