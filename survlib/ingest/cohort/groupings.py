"""The strata, covariates and subgroups of an analysis's subjects, and the order in which the subjects stand."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import Any

from numpy.typing import NDArray

from survlib.ingest.cohort.analysis_set import AnalysisSet
from survlib.ingest.cohort.factors import combine, read_covariate, read_factor, with_levels
from survlib.ingest.cohort.ordering import canonical_order, in_order
from survlib.ingest.formats.grid import Floats, Index
from survlib.ingest.rows.selection import Selection
from survlib.ingest.subjects import Factor
from survlib.keys.analysis import Analysis


@dataclass
class Groupings:
    """Of the selected rows. A column is absent if a problem has been noted that is going to stop the run."""

    strata: dict[str, Factor] = field(default_factory=dict)
    covariates: dict[str, Factor | Floats] = field(default_factory=dict)
    subgroups: dict[str, Factor] = field(default_factory=dict)


def read_groupings(analysis: Analysis, selection: Selection) -> Groupings:
    """Call it before `settle_analysis_set`, which stops with the problems that it notes."""
    columns, findings, case = selection.columns, selection.findings, analysis.letter_case
    groupings = Groupings()
    for key, factors in (("strata", groupings.strata), ("subgroups", groupings.subgroups)):
        for name in getattr(analysis, key):
            if name in columns and (factor := findings.attempt(read_factor, columns[name], key, case)):
                factors[name] = factor
    for covariate in analysis.covariates:
        if covariate.column in columns:
            read = findings.attempt(read_covariate, columns[covariate.column], covariate, case, findings)
            if read is not None:
                groupings.covariates[covariate.column] = read
    return groupings


def ordered_subjects(
    analysis: Analysis,
    selection: Selection,
    groupings: Groupings,
    analysis_set: AnalysisSet,
    outcome: Sequence[NDArray | Factor | None],
    details: Sequence[NDArray | Factor | None] = (),
) -> tuple[dict[str, Any], Index]:
    """The fields that all `Subjects` have, and the place in the analysis set of each of their rows.

    Subjects are sorted by arm, by the columns of their `outcome`, by their groupings and by further `details`. These
    have a value for each subject of the analysis set, and must hold all that a result depends on.
    """
    rows = analysis_set.rows

    def levelled(name: str, factor: Factor, reference: str | None = None) -> Factor:
        return with_levels(factor, rows, selection.columns[name], reference)

    ids = selection.ids if rows is None or selection.ids is None else selection.ids.gather(rows)
    strata = {name: levelled(name, factor) for name, factor in groupings.strata.items()}
    stratum = combine(list(strata.values()), analysis.data) if strata else None
    other_strata = {
        name: combine([factor for other, factor in strata.items() if other != name], analysis.data)
        for name in groupings.subgroups
        if name in strata and len(strata) > 1
    }
    references = {covariate.column: covariate.reference for covariate in analysis.covariates}
    covariates = {
        name: levelled(name, read, references[name]) if isinstance(read, Factor) else analysis_set.of(read)
        for name, read in groupings.covariates.items()
    }
    subgroups = {name: levelled(name, factor) for name, factor in groupings.subgroups.items()}

    keys = (analysis_set.arm, *outcome, stratum, *covariates.values(), *subgroups.values(), *details)
    order = canonical_order([key for key in keys if key is not None], ids)
    common = {
        "arm": in_order(analysis_set.arm, order),
        "ids": None if ids is None else ids.rechunk().gather(order),
        "strata": stratum and in_order(stratum, order),
        "covariates": {name: in_order(values, order) for name, values in covariates.items()},
        "subgroups": {name: in_order(factor, order) for name, factor in subgroups.items()},
        "other_strata": {name: in_order(factor, order) for name, factor in other_strata.items()},
        "lines": analysis_set.of(selection.findings.lines)[order],
    }
    return common, order
