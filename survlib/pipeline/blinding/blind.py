"""Refuse whatever would make a blinded result the result of one arm. No message here quotes a cell."""

from collections.abc import Iterable, Iterator
from dataclasses import replace
from functools import cached_property, partial
from itertools import permutations
from pathlib import PurePath

import numpy as np

from survlib.characteristics.keys import Characteristics
from survlib.errors import InputError
from survlib.ingest.formats.grid import Cells, Index, Mask, mask
from survlib.ingest.rows.identifiers import read_identifiers
from survlib.ingest.rows.lookup import find_column, matches, rows_where
from survlib.ingest.rows.selection import Selection, open_files, select
from survlib.ingest.subjects import Account, Factor
from survlib.keys.analysis import Analysis
from survlib.keys.cohort import Cohort
from survlib.pipeline.blinding.arms import Arms, arm_columns, association, categories, groupings
from survlib.pipeline.blinding.mentions import COMMON_WORDS, WITHHELD, mentions, without_arms
from survlib.study import StudyFile

# A selection is nearly one arm if that arm is ALL_BUT of it; or MOST of it, and the others were thinned out.
ALL_BUT = 0.95
MOST = 0.8
THINNED = 4  # times less likely to be kept
# A column tells the arm if it puts so many wrong guesses right, on enough rows for that to be no accident.
TELLING = 0.8
FEWEST_ROWS = 20
FEWEST_ROWS_PER_VALUE = 5
_OF_SUBJECTS = ("id", "count", "columns")  # the keys whose columns are no outcome of the trial


def nearly_one_arm(kept: Index, everyone: Index) -> bool:
    """From the numbers by arm, in a selection and in the whole file."""
    if not kept.sum():
        return False
    arm = kept.argmax()
    share, others_kept, others = kept[arm] / kept.sum(), kept.sum() - kept[arm], everyone.sum() - everyone[arm]
    return share >= ALL_BUT or (share >= MOST and THINNED * others_kept / others <= kept[arm] / everyone[arm])


def place_of(name: str, source: Analysis | Characteristics) -> str:
    return f"{'analyses' if isinstance(source, Analysis) else 'characteristics'}.{name}"


class Blind:
    """One reader of data in a blinded study, with the arms that its files hold."""

    def __init__(self, file: StudyFile, name: str, source: Analysis | Characteristics) -> None:
        self.name, self.source = name, source
        self.origins = open_files(source, file.folder)
        groups = {each.withheld_group for each in file.study.sources().values() if each.withheld_group}
        self.arms = {role: arm_columns(origin.table, groups) for role, origin in self.origins.items()}

    @property
    def names(self) -> set[str]:
        found = {name for columns in self.arms.values() for arms in columns for name in arms.names}
        return found | set(filter(None, [self.source.withheld_reference]))

    @cached_property
    def selection(self) -> Selection | None:
        """None if it is wrong in some other way, which reading the data will tell."""
        try:
            return select(self.source, self.origins)
        except InputError:
            return None

    def _refuse(self, problem: str) -> InputError:
        return InputError(f"{place_of(self.name, self.source)}: {problem}")

    def _one_arm(self, role: str, cause: str) -> InputError:
        return self._refuse(
            f"{self.origins[role].file.data}: {cause} one arm, or nearly so, which would unblind it. "
            "Under `blinded`, give subjects of all the arms."
        )

    def by_subject(self) -> Iterator[tuple[Arms, Index]]:
        """Each column of arms, with the selected subjects' rows in its file."""
        if self.selection:
            yield from ((arms, self.selection.rows) for arms in self.arms["data"])
            if self.selection.partners is not None:
                yield from ((arms, self.selection.partners) for arms in self.arms["join"])

    def _check_subjects(self, kept: Mask | slice, role: str, cause: str) -> None:
        if any(nearly_one_arm(arms.counts(rows[kept]), arms.counts()) for arms, rows in self.by_subject()):
            raise self._one_arm(role, cause)

    def _found(self, name: str) -> tuple[str, Cells] | None:
        found = ((role, cells) for role, origin in self.origins.items() for cells in origin.table.matching(name))
        return next(found, None)

    def _is_arms(self, role: str, cells: Cells) -> bool:
        return any(arms.cells is cells for arms in self.arms[role])

    def _beside_the_arms(self, role: str, factor: Factor) -> Iterator[tuple[Index, Index]]:
        """Each column of arms with these values, where the rows are enough for an agreement to be no accident."""
        pairs = [(arms.codes, factor.codes) for arms in self.arms[role]]
        if self.selection and self.selection.partners is not None and role in ("data", "join"):
            own = self.selection.rows if role == "data" else self.selection.partners
            pairs += [(np.where(rows < 0, -1, a.codes[rows]), factor.codes[own]) for a, rows in self.by_subject()]
        fewest = max(FEWEST_ROWS, FEWEST_ROWS_PER_VALUE * len(factor.levels))
        return (pair for pair in pairs if pair[0].size >= fewest)

    def _singles_out_an_arm(self, role: str, factor: Factor) -> bool:
        """As a dose does that is 0 under placebo, whatever it is in the other arms."""
        for arms, values in self._beside_the_arms(role, factor):
            for arm in np.flatnonzero(np.bincount(arms[arms >= 0]) >= FEWEST_ROWS / 2):
                if association(np.where(arms < 0, -1, arms == arm), values) >= TELLING:
                    return True
        return False

    def _tells_the_arm(self, key: str, role: str, cells: Cells) -> bool:
        found = categories(cells)
        if key == "columns":
            views = [*groupings(cells), *(found[:1] if found else ())]
            if any(self._singles_out_an_arm(role, view) for view in views):
                return True
        if not found:
            return False
        factor, spellings = found
        names = (
            name for name in self.names if key in (*_OF_SUBJECTS, "reasons") or name.casefold() not in COMMON_WORDS
        )
        if any(map(mentions(names).search, spellings)):
            return True
        # To refuse an outcome because the treatment works would itself unblind, so it must be the arm exactly.
        enough = TELLING if key in _OF_SUBJECTS else 1.0
        return any(association(arms, values) >= enough for arms, values in self._beside_the_arms(role, factor))

    def _check_columns(self) -> None:
        named = [(key, name, self._found(name)) for key, name in self.source.named_columns()]
        for role in self.origins.keys() - {"data", "join"}:
            selecting = {self.source.id, *getattr(self.origins[role].file, "where", {})}
            for name in (name for name in self.source.expected_in(role).columns if name not in selecting):
                named += [(role, name, (role, cells)) for cells in self.origins[role].table.matching(name)]
        for key, name, found in named:
            if key != "where" and found and (self._is_arms(*found) or self._tells_the_arm(key, *found)):
                raise self._refuse(
                    f"{self.origins[found[0]].file.data}: `{key}` names the column {name!r}, which tells the arms. "
                    "Under `blinded`, name another column or leave it out."
                )

    def _check_names(self) -> None:
        """A file, a sheet or a column for each arm is a selection too; and identifiers are written to the history."""
        arms = mentions(self.names)
        given = [*self.source.named_columns(), ("sheet", self.source.sheet or "")]
        for key, name in [*given, ("data", PurePath(self.source.data).stem)]:
            if arms.fullmatch(name):
                raise self._refuse(f"`{key}` is named after one arm. Under `blinded`, give subjects of all the arms.")
        ids = self.selection.ids if self.selection else None
        if ids is not None and arms.search("\n".join(ids.drop_nulls())):
            raise self._refuse("the values of `id` hold the names of arms. Under `blinded`, name another column.")

    def _check_values(self, key: str, where: dict[str, tuple[str, ...]]) -> None:
        """The usual message gives the lines of a misspelt value, and so those subjects' arm."""
        for name, values in where.items():
            if (found := self._found(name)) and self._is_arms(*found):
                try:
                    matches(self.origins[found[0]].column(found[1]), values, self.source.letter_case)
                except InputError:
                    raise self._refuse(
                        f"{self.origins[found[0]].file.data}: `{key}` selects by {name!r}, a column of arms, with a "
                        "value that is not spelt as in the data. Under `blinded`, remove that condition."
                    ) from None

    def _check_other_file(self, role: str, where: dict[str, tuple[str, ...]]) -> None:
        """Subjects without a row in the joined file, or without visits, add nothing to the results."""
        origin, cause = self.origins[role], f"`{role}.where` keeps" if where else "holds the rows of"
        try:
            kept = rows_where(origin, where, self.source.letter_case, f"{role}.where")
            ids = read_identifiers(find_column("id", self.source.id or "", [origin])).filter(kept)
        except InputError:
            return
        counts = [(arms.counts(np.flatnonzero(kept)), arms.counts()) for arms in self.arms[role]]
        if self.selection and self.selection.ids is not None:
            held = mask(self.selection.ids.is_in(ids.unique().implode()))
            counts += [(arms.counts(rows[held]), arms.counts()) for arms, rows in self.by_subject()]
        # Unselected rows may be events, of which a treatment that works has fewer. To refuse that would itself unblind.
        may_be_events = role != "join" and not where
        for own, everyone in counts:
            beyond_doubt = own.max() >= ALL_BUT * own.sum() and ids.n_unique() >= FEWEST_ROWS / 2
            if nearly_one_arm(own, everyone) and (beyond_doubt or not may_be_events):
                raise self._one_arm(role, cause)

    def check_before_reading(self) -> None:
        selections = {role: getattr(file, "where", {}) for role, file in self.source.files().items()}
        self._check_columns()
        self._check_names()
        for role, where in selections.items():
            self._check_values("where" if role == "data" else f"{role}.where", where)
        for role in list(selections)[1:]:
            self._check_other_file(role, selections[role])
        self._check_subjects(slice(None), "data", "`where` keeps" if self.source.where else "holds the subjects of")

    def check_columns_exist(self) -> None:
        """A file that is not the expected one, as without its header, cannot show which names to withhold."""
        origins = [self.origins[role] for role in ("data", "join") if role in self.origins]
        problems = []
        for key, name in self.source.named_columns():
            try:
                find_column(key, name, origins)
            except InputError as error:
                problems += [f"{place_of(self.name, self.source)}: {each}" for each in error.problems]
        if problems:
            raise InputError(*problems)

    def check_analysed(self, account: Account, lines: Index | None = None) -> None:
        """`lines` are those of the subjects, if they are known.

        An analysis that names others has their subjects, who were checked, or those whom an outcome singles out.
        """
        if self.selection and not getattr(self.source, "named", None):
            selected = self.selection.findings.lines
            invalid = [line for exclusion in account.excluded for line in exclusion.lines]
            kept = ~np.isin(selected, invalid) if lines is None else np.isin(selected, lines)
            self._check_subjects(kept, "data", "the valid rows within the cut-off are of")

    def without_arms(self, account: Account) -> Account:
        """The names and labels that the files give their columns are no part of the data that were checked."""
        redacted = partial(without_arms, names=self.names)
        labels = {column: label for column, label in account.variable_labels.items() if redacted(label) == label}
        readings = {
            role: replace(reading, sheet=reading.sheet and redacted(reading.sheet))
            for role, reading in account.readings().items()
        }
        columns = tuple(mentions(self.names).sub(WITHHELD, column) for column in account.columns)
        return replace(account, columns=columns, variable_labels=labels).with_readings(readings)


def _outcome(blind: Blind) -> tuple[object, set[str]]:
    """The file that it is read from; and its columns, or the analyses that it names."""
    source = blind.source
    beside_it = (*Cohort.model_fields, "reasons", "forecast")
    columns = {name for key, name in source.named_columns() if key.partition(".")[0] not in beside_it}
    return (blind.origins["data"].sha256, source.sheet), columns | set(getattr(source, "names", ()))


def check_differences(blinds: Iterable[Blind]) -> None:
    """Two analyses of one endpoint that differ by one arm give that arm's counts by subtraction."""
    analyses = [blind for blind in blinds if isinstance(blind.source, Analysis)]
    for one, other in permutations(analyses, 2):
        (file, columns), (other_file, other_columns) = _outcome(one), _outcome(other)
        if not (one.selection and other.selection and file == other_file and columns & other_columns):
            continue
        alone = ~np.isin(one.selection.rows, other.selection.rows)
        for arms, rows in one.by_subject() if alone.any() and not alone.all() else ():
            apart, all_of_it = arms.counts(rows[alone]), arms.counts(rows)
            if nearly_one_arm(apart, all_of_it) and apart.max() >= MOST * all_of_it[apart.argmax()]:
                raise InputError(
                    f"analyses.{one.name}: has the subjects of {other.name} and one arm besides, which subtraction "
                    "would unblind. Under `blinded`, keep one analysis of this endpoint, of all the arms."
                )
