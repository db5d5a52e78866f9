"""What each event and each censoring was, as the terms under which they are counted."""

import numpy as np

from survlib.ingest.building.outcomes.outcome import Outcome
from survlib.ingest.cells.labels import natural_key, relabel
from survlib.ingest.subjects import Factor

_KINDS = ("event", "competing", "censored")


def reason_terms(values: Factor, outcome: Outcome) -> Factor:
    """Events first, then competing events, then censorings; within each the empty value last, and then the cut-off."""
    kind = np.where(np.isfinite(outcome.right), 0, 2)
    if outcome.competing is not None:
        kind[outcome.competing] = 1
    terms = [f"{name}={value}" for name in _KINDS for value in ("", *values.levels)] + ["censored=cutoff"]
    codes = np.where(outcome.cut, len(terms) - 1, kind * (len(values.levels) + 1) + values.codes + 1)
    shown = [f"{name}={value}" for name in _KINDS for value in (*sorted(values.levels, key=natural_key), "")]
    return relabel(codes, terms, list(dict.fromkeys([*shown, "censored=cutoff"])))
