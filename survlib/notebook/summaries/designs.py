"""Boundaries, testing strategies and simulations, which come from a design and not from subjects."""

import numpy as np

from survlib.notebook.summary import (
    Columns,
    Summary,
    arrays_of,
    counted,
    fields_of,
    first_few,
    name_of_limits,
    number,
    p_statement,
    summarise,
)
from survlib.stats.comparisons.boundaries import Boundaries
from survlib.stats.multiplicity import GraphTest, Rejection
from survlib.stats.sequential.boundaries import EfficacyBoundaries
from survlib.stats.sequential.futility import FutilityBoundaries
from survlib.stats.sequential.stagewise import SequentialEstimate
from survlib.stats.simulation.rejection import RejectionRate, RejectionRates

_RATE_FIELDS = ("rate", "se", "not_computed", "replicates")


@summarise.register
def _boundaries(boundaries: Boundaries | EfficacyBoundaries) -> Summary:
    looks = len(boundaries.z)
    sided = "one-sided" if getattr(boundaries, "sides", 2) == 1 else "two-sided"
    headline = f"{counted(looks, f'{sided} look')}, with z = {first_few(map(number, boundaries.z))}"
    columns = {"look": np.arange(1, looks + 1)} | arrays_of(boundaries, "information", "spent", "z", "nominal_p")
    return Summary("Boundaries", headline, columns)


@summarise.register
def _futility(boundaries: FutilityBoundaries) -> Summary:
    looks = len(boundaries.z)
    headline = f"{counted(looks, 'look')}, with z = {first_few(map(number, boundaries.z))}"
    columns = {"look": np.arange(1, looks + 1)} | arrays_of(boundaries, "information", "spent", "z")
    note = "The boundaries do not bind: the level holds whether or not the trial stops at them."
    return Summary("Futility boundaries", headline, columns, {"drift": boundaries.drift}, [note])


@summarise.register
def _sequential_estimate(result: SequentialEstimate) -> Summary:
    limits = f"{name_of_limits(result)} {number(result.hr_lower)} to {number(result.hr_upper)}"
    headline = f"hazard ratio {number(result.hr)} ({limits}), one-sided {p_statement(result.p)}"
    return Summary("Stage-wise estimate", headline, fields_of([result], "hr", "hr_lower", "hr_upper", "p"))


@summarise.register
def _graph_test(test: GraphTest) -> Summary:
    order = [step.name for step in test.steps]
    headline = f"rejects {len(order)} of {len(test.rejected)}"
    if order:
        headline += f" ({first_few(map(str, order))})"
    columns: Columns = {
        "hypothesis": list(test.rejected),
        "rejected": list(test.rejected.values()),
        "alpha": list(test.alpha.values()),
        "adjusted_p": list(test.adjusted_p.values()),
    }
    note = "Alpha is the level that a hypothesis held when it fell, or at the end. One that holds none was not tested."
    return Summary("Graphical test", headline, columns, notes=[note])


@summarise.register
def _rejection(step: Rejection) -> Summary:
    columns: Columns = {"passed_to": list(step.passed), "gain": list(step.passed.values())} if step.passed else {}
    overall = {"hypothesis": step.name, "alpha": step.alpha}
    return Summary("Rejection", f"{step.name} at alpha {number(step.alpha)}", columns, overall)


@summarise.register
def _rejection_rate(rate: RejectionRate) -> Summary:
    headline = f"{number(rate.rate)} (SE {number(rate.se, 2)}) in {counted(rate.replicates, 'replicate')}"
    return Summary("Rejection rate", headline, fields_of([rate], *_RATE_FIELDS))


@summarise.register
def _rejection_rates(rates: RejectionRates) -> Summary:
    headline = first_few(f"{test} rejects in {number(100 * rate.rate)}%" for test, rate in rates.items())
    return Summary("Simulation", headline, {"test": list(rates)} | fields_of(rates.values(), *_RATE_FIELDS))
