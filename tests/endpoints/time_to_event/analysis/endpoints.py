"""Analyses built straight from arrays."""

import numpy as np

from survlib.endpoints.time_to_event.analysis.endpoint import Endpoint
from survlib.endpoints.time_to_event.analysis.methods import analyse
from survlib.endpoints.time_to_event.keys.methods import TimeToEvent
from survlib.endpoints.time_to_event.subjects import EventTimes
from survlib.ingest.subjects import Factor
from survlib.strategy.judging import judge

QUICK = {"data": "data.csv", "group": "arm", "draws": 200, "bootstrap": 10, "imputations": 20, "alpha": 0.05}


def factor(labels):
    """The first level in sorted order is the reference, and "-" is missing."""
    labels = [str(label) for label in labels]
    levels = sorted(set(labels) - {"-"})
    return Factor(tuple(levels), np.array([-1 if label == "-" else levels.index(label) for label in labels]))


def endpoint(left, right, arm, *, entry=None, strata=None, covariates=None, subgroups=None, conventions="sas", **keys):
    """A covariate given as a string is a factor, with a letter for each subject."""
    subjects = EventTimes(
        left=np.array(left, dtype=float),
        right=np.array(right, dtype=float),
        arm=factor(arm),
        entry=None if entry is None else np.array(entry, dtype=float),
        strata=None if strata is None else factor(strata),
        covariates={
            name: factor(values) if isinstance(values, str) else np.array(values, dtype=float)
            for name, values in (covariates or {}).items()
        },
        subgroups={name: factor(values) for name, values in (subgroups or {}).items()},
    )
    columns = {"time": "time", "event": "event"} if keys.pop("exact", False) else {"left": "left", "right": "right"}
    columns |= ({} if entry is None else {"entry": "entry"}) | ({} if strata is None else {"strata": ["stratum"]})
    return Endpoint("main", TimeToEvent(**QUICK | columns | keys), subjects, conventions, 0.95, seed=1)


def judged(endpoint):
    results = analyse(endpoint)
    judge(endpoint.settings, results)
    return results


def of_intervals(left, right, arm, **keys):
    return judged(endpoint(left, right, arm, **keys))


def of_times(time, event, arm, **keys):
    return of_intervals(time, np.where(event, time, np.inf), arm, exact=True, **keys)
