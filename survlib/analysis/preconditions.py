"""What the study file asks of the data, beyond being readable."""

import numpy as np

from survlib.errors import InputError
from survlib.ingest.subjects import Subjects
from survlib.stats.risk_sets import settle_ties
from survlib.study import Analysis


def check_fit(name: str, analysis: Analysis, subjects: Subjects) -> None:
    _check_entry(name, analysis, subjects)
    if analysis.monitoring or analysis.role == "hypothesis":
        _check_strategy(name, analysis, subjects)


def _check_strategy(name: str, analysis: Analysis, subjects: Subjects) -> None:
    from survlib.analysis.strategy.preconditions import check_strategy  # it needs SciPy, which is slow to import

    events = np.isfinite(subjects.right)
    if subjects.strata is not None and analysis.stratified:
        events &= subjects.strata.codes >= 0
    check_strategy(name, analysis, len(subjects.arm.levels), int(events.sum()))


def _check_entry(name: str, analysis: Analysis, subjects: Subjects) -> None:
    """An entry that is tied with the subject's own time leaves no time at risk."""
    if subjects.entry is None:
        return
    entry, time = settle_ties(subjects.entry, subjects.left)
    if (entry >= time).any():
        first = (entry >= time).argmax()
        raise InputError(
            f"analyses.{name}.entry: in {analysis.data}, a subject enters at {subjects.entry[first]} and leaves at "
            f"{subjects.left[first]}, which differ only by rounding error. Correct or remove that row."
        )
