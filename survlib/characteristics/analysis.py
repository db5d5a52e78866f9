"""Rows of a baseline or disposition table."""

from dataclasses import dataclass, field

import numpy as np

from survlib.ingest.subjects import DescribedSubjects, Factor
from survlib.results.metadata import Metadata
from survlib.results.results import Results
from survlib.results.rows import Rows, level_term
from survlib.stats.estimators.kaplan_meier import Conventions
from survlib.stats.reasons import Reason
from survlib.stats.sample import Floats

# Hyndman and Fan's definitions 2 and 7, the defaults of SAS and of R.
_QUARTILES = {"sas": "averaged_inverted_cdf", "r": "linear"}
_SUMMARIES = ("mean", "sd", "median", "q1", "q3", "minimum", "maximum")


@dataclass
class CharacteristicsMetadata(Metadata):
    categories: dict[str, list[str] | None] = field(default_factory=dict)  # a column's levels; None if numeric


def _number(out: Rows, values: Floats, conventions: Conventions) -> None:
    known = np.sort(values[~np.isnan(values)])  # so that no sum depends on the order of the rows
    out.add(n=len(known), missing=len(values) - len(known))
    if not len(known):
        out.missing(Reason.NO_VALUES, *_SUMMARIES)
        return
    q1, median, q3 = np.quantile(known, [0.25, 0.5, 0.75], method=_QUARTILES[conventions])  # type: ignore[call-overload]
    out.add(Reason.ONE_SUBJECT, mean=known.mean(), sd=known.std(ddof=1) if len(known) > 1 else np.nan)
    out.add(median=median, q1=q1, q3=q3, minimum=known[0], maximum=known[-1])


def _category(results: Results, arm: str, name: str, factor: Factor) -> None:
    """Percentages are of the arm's subjects, those without a value included."""
    for level, count in factor.counts().items():
        results.rows("characteristic", arm, level_term(name, level)).add(
            n=count, percent=100 * count / len(factor.codes)
        )
    results.rows("characteristic", arm, name).add(missing=int(np.count_nonzero(factor.codes < 0)))


def characterise(subjects: DescribedSubjects, conventions: Conventions) -> Results:
    results = Results(CharacteristicsMetadata(arms=list(subjects.arm.levels)))
    by_arm = {label: subjects.arm.codes == code for code, label in enumerate(subjects.arm.levels)}
    for arm, rows in (by_arm | {"": subjects.arm.codes >= 0}).items():
        results.rows("subjects", arm).add(n=rows.sum())
        for name, values in subjects.columns.items():
            if isinstance(values, Factor):
                results.metadata.categories[name] = list(values.levels)
                _category(results, arm, name, Factor(values.levels, values.codes[rows]))
            else:
                results.metadata.categories[name] = None
                _number(results.rows("characteristic", arm, name), values[rows], conventions)
    return results
