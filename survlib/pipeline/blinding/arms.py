"""Find the columns of a file that tell the arms, for the checks that guard the blind and for nothing else."""

import re
from collections.abc import Iterable, Iterator
from dataclasses import dataclass

import numpy as np
import polars as pl

from survlib.ingest.cells.labels import distinct, gist, relabel
from survlib.ingest.formats.characters.spelling import label_text
from survlib.ingest.formats.grid import USUAL_MISSING, Cells, Index, Table, bare
from survlib.ingest.subjects import Factor

MOST_CATEGORIES = 100
_BANDS = 10
_CDISC = re.compile(r"trt(\d\d|seq)?[pa]n?|tr(t|\d\d|seq)[pa]g\d+n?|(act)?arm(cd|n)?")
_EVERYDAY = re.compile(
    r"(actual|planned|randomi[sz]ed|study)?(trt|treat|treatment|rx|arm|allocation)(arm|group|code|n)?"
    r"|group|groupe|bras|traitement|skupina|rameno|lecba"
)
_PLACEHOLDER = re.compile(r"blind|mask|dummy|pooled|hidden|redact|withheld|unknown|aveugle|zaslep|^(all|tbd|[x*?-]+)$")


@dataclass(frozen=True)
class Arms:
    """A column of arms. `codes` has one for each row of its file, or -1; `names` are all their spellings."""

    cells: Cells
    codes: Index
    names: frozenset[str]
    named: bool  # by `group`, rather than recognised

    def counts(self, rows: Index | None = None) -> Index:
        codes = self.codes if rows is None else self.codes[rows[rows >= 0]]
        return np.bincount(codes[codes >= 0], minlength=self.codes.max() + 1)


def categories(cells: Cells) -> tuple[Factor, frozenset[str]] | None:
    """A column's values, those that are spelt alike as one; and their spellings. None if they are too many."""
    if cells.values.head(10 * MOST_CATEGORIES).n_unique() > MOST_CATEGORIES:
        return None
    values, codes = distinct(cells.values)
    texts = [None if text in ("", *USUAL_MISSING) else text for text in label_text(values).to_list()]
    spellings = frozenset(name for text in texts if text for name in (text, cells.value_labels.get(text, text)))
    return relabel(codes, [text and gist(text) for text in texts]), spellings


def groupings(cells: Cells) -> Iterator[Factor]:
    """Coarser views of a column of measurements: its commonest value against the rest, and bands of its numbers."""
    texts = label_text(cells.values).fill_null("")
    missing = texts.is_in(["", *USUAL_MISSING]).to_numpy()
    if missing.all():
        return
    commonest = texts.filter(~missing).mode().sort()[0]
    yield Factor(("commonest", "other"), np.where(missing, -1, (texts != commonest).to_numpy()))
    numbers = texts.str.replace(",", ".", literal=True).cast(pl.Float64, strict=False).to_numpy()
    if (known := np.isfinite(numbers)).any():
        bands = min(_BANDS, max(2, numbers.size // 10))
        limits = np.unique(np.quantile(numbers[known], np.arange(1, bands) / bands))
        yield Factor(tuple(map(str, range(limits.size + 1))), np.where(known, np.searchsorted(limits, numbers), -1))


def association(arms: Index, by: Index) -> float:
    """Goodman and Kruskal's lambda: the share of wrong guesses at the arm that knowing `by` would put right."""
    known = arms >= 0
    if not known.any():
        return 0.0
    table = np.zeros((by.max() + 2, arms.max() + 1))
    np.add.at(table, (by[known] + 1, arms[known]), 1)
    wrong_without = table.sum() - table.sum(axis=0).max()
    wrong_with = table.sum() - table.max(axis=1).sum()
    return float(1 - wrong_with / wrong_without) if wrong_without else 0.0


def arm_columns(table: Table, groups: Iterable[str]) -> list[Arms]:
    """Those that a `group` names, those with CDISC's names, and those with an everyday name that agree with them."""
    named = {id(cells) for group in groups for cells in table.matching(group)}
    certain, likely = list[Arms](), list[Arms]()
    for cells in table.columns:
        name = re.sub(r"[\W_]", "", bare(cells.name))
        sure = id(cells) in named or _CDISC.fullmatch(name)
        if (sure or _EVERYDAY.fullmatch(name)) and (found := categories(cells)):
            factor, names = found
            arms = Arms(cells, factor.codes, names, id(cells) in named)
            single = len(factor.levels) == 1
            if factor.levels and not (single and (not arms.named or _PLACEHOLDER.search(factor.levels[0]))):
                (certain if sure else likely).append(arms)
    agreeing = [each for each in likely if not certain or any(association(a.codes, each.codes) > 0.5 for a in certain)]
    return certain + agreeing
