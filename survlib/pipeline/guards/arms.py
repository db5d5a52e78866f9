"""Find the columns of a file that tell the arms, for the checks that guard the blind and for nothing else."""

import re
from collections.abc import Iterable
from dataclasses import dataclass

import numpy as np

from survlib.ingest.cells.labels import distinct, gist, label_text, relabel
from survlib.ingest.formats.grid import USUAL_MISSING, Cells, Index, Table, bare
from survlib.ingest.subjects import Factor

MOST_CATEGORIES = 100
WITHHELD = "(withheld)"
_CDISC = re.compile(r"trt(\d\d|seq)?[pa]n?|tr(t|\d\d|seq)[pa]g\d+n?|(act)?arm(cd|n)?")
_EVERYDAY = re.compile(
    r"(actual|planned|randomi[sz]ed|study)?(trt|treat|treatment|rx|arm|allocation)(arm|group|code|n)?"
    r"|group|groupe|bras|traitement|skupina|rameno|lecba"
)
_PLACEHOLDER = re.compile(r"blind|mask|dummy|pooled|hidden|redact|withheld|unknown|aveugle|zaslep|^(all|tbd|[x*?-]+)$")
# As the name of an arm these count only in the same letter case: "time to treatment failure" names none.
COMMON_WORDS = {"active", "control", "drug", "experimental", "new", "none", "standard", "test", "treated", "treatment"}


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


def foretold(arms: Index, by: Index) -> float:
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
    agreeing = [each for each in likely if not certain or any(foretold(a.codes, each.codes) > 0.5 for a in certain)]
    return certain + agreeing


def mentions(names: Iterable[str]) -> re.Pattern[str]:
    """Finds these names in a text. One such as A or 2 cannot be told from other words, and is not looked for."""
    patterns = []
    for name in sorted(set(names), key=lambda name: (-len(name), name)):
        if len(name) > 2 and re.search(r"[^\W\d]", name) and name.casefold() not in ("yes", "true", "false"):
            words = r"\s+".join(map(re.escape, name.split()))
            patterns.append(words if name.casefold() in COMMON_WORDS else f"(?i:{words})")
    return re.compile(rf"(?<![^\W_])(?:{'|'.join(patterns) or '(?!)'})(?![^\W_])")
