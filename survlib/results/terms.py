"""The terms of a regression: the arm and the covariates as columns, and a fit whose contrasts mean what they say."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from typing import TypeVar

import numpy as np

from survlib.ingest.subjects import Factor, Subjects
from survlib.results.rows import level_term
from survlib.stats.inference import Contrast
from survlib.stats.models.regression import Regression
from survlib.stats.reasons import NotEstimable, Reason
from survlib.stats.sample import Bools, Floats

Fit = TypeVar("Fit", bound=Regression)


@dataclass(frozen=True)
class Column:
    """One coefficient, with its `group` and `term` in the results. `factor` is "" for the arm, None for a number."""

    group: str
    term: str
    factor: str | None
    values: Floats | Bools

    @property
    def name(self) -> str:
        return repr((self.factor, self.group, self.term))


def arm_columns(subjects: Subjects) -> list[Column]:
    return [Column(arm, "", "", subjects.arm.codes == code) for code, arm in enumerate(subjects.arm.levels) if code]


def factor_columns(name: str, factor: Factor) -> list[Column]:
    levels = enumerate(factor.levels)
    return [Column("", level_term(name, level), name, factor.codes == code) for code, level in levels if code]


def covariate_columns(subjects: Subjects) -> tuple[list[Column], Bools]:
    """The columns, and who has a value in all of them."""
    columns, complete = [], np.ones(len(subjects.arm.codes), dtype=bool)
    for name, values in subjects.covariates.items():
        if isinstance(values, Factor):
            columns += factor_columns(name, values)
            complete = complete & (values.codes >= 0)
        else:
            columns.append(Column("", name, None, values))
            complete = complete & ~np.isnan(values)
    return columns, complete


def fit_columns(model: Callable[[dict[str, np.ndarray]], Fit], columns: list[Column], rows: Bools) -> Fit:
    """Fit, and blank the levels of any factor that cannot be compared with its reference.

    When a reference level is absent, or shares no stratum with the rest, the fit drops another level instead and
    the remaining ones are silently measured against that. Such coefficients change when the levels are reordered.
    """
    if not rows.any():
        raise NotEstimable(Reason.NO_COMPLETE_SUBJECTS)
    if not columns:
        raise NotEstimable(Reason.ALIASED)
    fit = model({column.name: column.values[rows] for column in columns})
    coefficients = dict(fit.coefficients)
    for factor in dict.fromkeys(column.factor for column in columns if column.factor is not None):
        levels = [column for column in columns if column.factor == factor]
        if len(levels) > 1 and any(fit.coefficients[level.name].reason is Reason.ALIASED for level in levels):
            backwards = reversed(levels)
            reordered = [next(backwards) if column.factor == factor else column for column in columns]
            other = model({column.name: column.values[rows] for column in reordered}).coefficients
            for level in levels:
                own = coefficients[level.name]
                if own.reason is None and not abs(own.estimate - other[level.name].estimate) < 1e-4 * own.se:
                    coefficients[level.name] = Contrast(reason=Reason.NO_REFERENCE)
    return replace(fit, coefficients=coefficients)
