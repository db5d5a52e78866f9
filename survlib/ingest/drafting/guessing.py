"""Which column plays which part, judged by its name in English, French or Czech and by what it holds."""

import re
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np
import polars as pl

from survlib.errors import InputError
from survlib.ingest.building.status import CENSORED, HAPPENED
from survlib.ingest.cells.dates import looks_like_date, read_dates
from survlib.ingest.cells.labels import label_text, natural_key, read_labels
from survlib.ingest.cells.numbers import looks_numeric, read_numbers
from survlib.ingest.formats import limits
from survlib.ingest.formats.grid import Column, Floats, Origin, bare

# The words of a name, without accents, that suggest each part. An earlier word is a stronger hint.
_WORDS = {
    "id": "usubjid subjid id patid subject patient sujet pacient pacienta subjekt identifiant numero cislo",
    "time": "aval time futime survtime lenfol temps cas duree delai doba duration survival survie preziti followup "
    "suivi sledovani os pfs dfs days weeks months years jours semaines mois annees dny dni tydny mesice roky t stop",
    "censor": "cnsr censored censor cens censure censoring cenzura cenzorovano cenzorovani",
    "event": "event evenement udalost fstat status statut stav etat dead death died deces decede umrti zemrel "
    "relapse rechute relaps progression progrese outcome delta",
    "left": "left gauche leva levy lower inf dolni l last dernier derniere posledni",
    "right": "right droite prava pravy upper sup horni r first premier premiere prvni",
    "entry": "entry entree vstup",
    "from": "startdt randdt start debut zacatek zahajeni randomisation randomization randomizace inclusion zarazeni "
    "entry entree vstup admission doa prijeti diagnosis diagnostic diagnozy from od",
    "to": "adt end fin konec ukonceni exit sortie dod death deces umrti event last dernieres posledni to do",
    "group": "trtp trt01p arm bras rameno trta trt01a treatment traitement lecba trt rx group groupe skupina "
    "therapy terapie drug cohort type typ",
    "birth": "birth dob brthdt naissance narozeni",
}
_UNITS = {
    "days": "day days jour jours den dny dni dnu dnech",
    "weeks": "week weeks semaine semaines tyden tydny tydnu tydnech",
    "months": "month months mois mesic mesice mesicu mesicich",
    "years": "year years an ans annee annees rok roky let letech",
    "hours": "hour hours heure heures hodiny hodin",
}
_CONTROL = re.compile(r"placebo|pbo|control|temoin|kontrol|standard|reference|observation")
_MOSTLY = 0.8


def words(name: str) -> list[str]:
    return [*re.findall(r"[a-z]+", bare(re.sub(r"(?<=[a-z])(?=[A-Z])", " ", name))), bare(name)]


def unit_in(text: str) -> str | None:
    return next((unit for unit, names in _UNITS.items() if set(names.split()) & set(words(text))), None)


def control_arm(levels: list[str]) -> str | None:
    found = [level for level in levels if _CONTROL.search(bare(level))]
    if len(found) > 1:  # "placebo + standard" against "drug + standard"
        found = [level for level in found if "placebo" in bare(level)]
    return found[0] if len(found) == 1 else None


@dataclass(frozen=True)
class Profile:
    """What a column holds, as far as a guess needs it."""

    column: Column

    @property
    def name(self) -> str:
        return self.column.name

    @cached_property
    def _present(self) -> pl.Series:
        text = label_text(self.column.values.drop_nulls().head(10_000))
        return text.filter(~text.is_in([*self.column.origin.missing, "Inf", "inf"]))

    @cached_property
    def is_date(self) -> bool:
        return looks_like_date(self._present).sum() > _MOSTLY * self._present.len()

    @cached_property
    def is_number(self) -> bool:
        return looks_numeric(self._present).sum() > _MOSTLY * self._present.len()

    @cached_property
    def levels(self) -> list[str]:
        """Its labels, if they are few."""
        if self._present.n_unique() > limits.MOST_ARMS:
            return []
        try:
            return sorted(read_labels(self.column).levels, key=natural_key)
        except InputError:
            return sorted(self._present.unique(), key=natural_key)

    @property
    def is_category(self) -> bool:
        return 1 < len(self.levels) < self.column.values.len() and not self.is_date

    @property
    def tells_survival(self) -> bool:
        return bool(self.levels) and all(bare(level) in HAPPENED | CENSORED for level in self.levels)

    def numbers(self) -> Floats:
        try:
            return read_numbers(self.column).values
        except InputError:
            return np.full(self.column.values.len(), np.nan)

    def rank(self, part: str) -> int | None:
        own = words(self.name)
        return next((rank for rank, word in enumerate(_WORDS[part].split()) if word in own), None)


def profiles_of(origin: Origin) -> list[Profile]:
    """The columns that a study file could name: those whose names are their own."""
    table = origin.table
    return [Profile(origin.column(cells)) for cells in table.columns if len(table.matching(cells.name)) == 1]


def named(part: str, candidates: list[Profile]) -> Profile | None:
    """The candidate whose name suggests the part most strongly; of equals, the shortest name."""
    ranked = [(rank, len(words(each.name)), each) for each in candidates if (rank := each.rank(part)) is not None]
    return min(ranked, key=lambda entry: entry[:2])[2] if ranked else None


def date_pair(candidates: list[Profile]) -> tuple[Profile, Profile] | None:
    """The start and end of follow-up: by name, else the first and the last column of dates."""
    dates = [each for each in candidates if each.is_date and each.rank("birth") is None]
    if len(dates) < 2:
        return None
    start = named("from", dates) or next(each for each in dates if each is not named("to", dates))
    rest = [each for each in dates if each is not start]
    return start, named("to", rest) or rest[-1]


def counts_days(time: Profile, dates: tuple[Profile, Profile] | None) -> bool:
    """Whether the times are the days between the dates, with or without the first."""
    if dates is None:
        return False
    origin = replace(dates[0].column.origin)
    try:
        start, end = read_dates([replace(each.column, origin=origin) for each in dates])
    except InputError:
        return False
    return bool(np.isin(time.numbers() - (end.days - start.days), (0, 1)).mean() > _MOSTLY)
