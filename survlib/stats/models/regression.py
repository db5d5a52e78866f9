"""What the proportional-hazards regressions share: the design matrix and the table of coefficients."""

from collections.abc import Hashable, Iterable, Mapping
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from survlib.stats.arguments import FILL_IN, as_numbers, position_of_reference
from survlib.stats.inference import ChiSquare, Contrast, exponentiated, quadratic_form, wald
from survlib.stats.models.newton import Maximum
from survlib.stats.reasons import NotEstimable, Reason
from survlib.stats.result import Result
from survlib.stats.sample import Bools, Floats, as_groups, one_for_each


@dataclass(frozen=True)
class Regression(Result):
    """`coefficients` are log hazard ratios, by the names of the covariates, in the order of `covariance`."""

    coefficients: dict[str, Contrast]
    covariance: Floats
    loglik: float
    subjects: int
    events: int

    @property
    def hazard_ratios(self) -> dict[str, Contrast]:
        return {name: exponentiated(coefficient) for name, coefficient in self.coefficients.items()}

    def wald(self, names: Iterable[str] | None = None) -> ChiSquare:
        """The joint test that these coefficients, or all, are zero. Aliased ones take no part."""
        order = list(self.coefficients)
        asked = [] if names is None else list(names)
        if unknown := [name for name in asked if name not in self.coefficients]:
            raise ValueError(f"the model has no covariate {unknown[0]!r}")
        tested = [name for name in asked or order if self.coefficients[name].reason is not Reason.ALIASED]
        if not tested:
            raise NotEstimable(Reason.ALIASED)
        for name in tested:
            if reason := self.coefficients[name].reason:
                raise NotEstimable(reason)
        rows = [order.index(name) for name in tested]
        estimates = np.array([self.coefficients[name].estimate for name in tested])
        return quadratic_form(estimates, self.covariance[np.ix_(rows, rows)])


@dataclass(frozen=True)
class Design:
    """Covariates as rows, centred and scaled to unit variance."""

    names: list[str]
    rows: Floats
    mean: Floats
    scale: Floats

    def coefficients(self, fit: Maximum, kept: Bools, confidence: float) -> tuple[dict[str, Contrast], Floats]:
        """The coefficients and their covariance in the covariates' own units, from the fit's first parameters."""
        columns = np.flatnonzero(kept)
        scale, count = self.scale[columns], len(columns)
        covariance = np.full((len(kept), len(kept)), np.nan)
        covariance[np.ix_(columns, columns)] = fit.covariance[:count, :count] / np.outer(scale, scale)
        table = dict.fromkeys(self.names, Contrast(reason=Reason.ALIASED))
        for position, column in enumerate(columns):
            name = self.names[column]
            if fit.diverging[position]:
                table[name] = Contrast(reason=Reason.INFINITE)
            else:
                estimate = fit.point.parameters[position] / scale[position]
                table[name] = wald(estimate, np.sqrt(covariance[column, column]), confidence)
        return table, covariance


def _names(covariates: Any) -> list[str]:
    """Of a mapping, or of a DataFrame from pandas or polars."""
    if hasattr(covariates, "columns"):
        names = list(covariates.columns)
    elif hasattr(covariates, "keys") and not hasattr(covariates, "dtype"):
        names = list(covariates)
    else:
        raise ValueError("covariates must be columns by name: a DataFrame, or a dict such as {'age': ages}")
    if not names:
        raise ValueError("covariates must hold at least one column")
    if repeated := [name for name in names if names.count(name) > 1]:
        raise ValueError(f"covariates has two columns named {repeated[0]!r}: drop or rename one")
    return names


def _covariate(name: str, values: ArrayLike, size: int) -> NDArray:
    place = f"covariates[{name!r}]"
    column = one_for_each(place, as_numbers(place, values, FILL_IN, "for labels, use indicators()"), size)
    if np.isinf(column).any():
        raise ValueError(f"{place}[{np.isinf(column).argmax()}] is infinite, but each subject needs a finite number")
    return column


def design(covariates: Mapping[str, ArrayLike], size: int) -> Design:
    names = _names(covariates)
    rows = np.empty((len(names), size))
    for row, name in zip(rows, names, strict=True):
        row[:] = _covariate(name, covariates[name], size)
    mean = rows.mean(axis=1)
    rows -= mean[:, None]
    scale = np.sqrt(np.einsum("ij,ij->i", rows, rows) / size)
    scale[scale <= 1e-13 * abs(mean)] = np.inf  # constant, but for rounding error
    rows /= scale[:, None]
    return Design(names, rows, mean, scale)


def indicators(name: str, values: ArrayLike, *, reference: Hashable | None = None) -> dict[str, Floats]:
    """Turn a factor into covariates: a column of 0 and 1 for each level but the reference.

    Parameters
    ----------
    name : str
        The factor's name.
    values : array_like
        Each subject's level.
    reference : label, optional
        The level that gets no column. By default it is the first in sorted order.

    Returns
    -------
    dict of ndarray
        The columns, named `name=level`. Join them to other covariates with `|`.

    References
    ----------
    This is reference coding: `contr.treatment` in R, and `PARAM=REF` in SAS.

    Examples
    --------
    >>> import survlib
    >>> survlib.indicators("dose", ["none", "low", "high", "low"], reference="none")
    {'dose=high': array([0., 0., 1., 0.]), 'dose=low': array([0., 1., 0., 1.])}
    """
    factor = as_groups(name, values)
    left_out = position_of_reference(reference, factor.labels, "levels")
    return {
        f"{name}={level}": (factor.codes == code).astype(float)
        for code, level in enumerate(factor.labels)
        if code != left_out
    }
