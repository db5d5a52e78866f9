"""Draw every figure that applies."""

from collections.abc import Callable, Sequence
from functools import partial

from survlib.endpoints.time_to_event.outputs.figures import (
    competing,
    curves,
    exploratory,
    models,
    periods,
    subjects,
    visits,
)
from survlib.endpoints.time_to_event.outputs.sensitivity import figures as sensitivity_figures
from survlib.endpoints.time_to_event.outputs.view import EventView
from survlib.plotting import forests
from survlib.plotting.canvas import Drawings, Drawn
from survlib.tables.view import View

Drawing = Callable[[EventView], Drawn]
_PLANNED: dict[str, Drawing] = {
    "periods": periods.by_period,
    "visit_timing": visits.visit_timing,
    "switching": sensitivity_figures.switching,
    "tipping_point": sensitivity_figures.tipping_point,
    "subgroups": forests.subgroups,
}
_IN_FULL: dict[str, Drawing] = {
    "follow_up": subjects.follow_up,
    "parametric": models.parametric,
    "forest": models.forest,
    "schoenfeld": models.schoenfeld,
}
# For each kind of data, its main figure and then the others.
_RIGHT_CENSORED: dict[str, Drawing] = {
    "kaplan_meier": curves.kaplan_meier,
    "hazards": curves.hazards,
    "adjusted": curves.adjusted,
    "piecewise": models.piecewise,
    "bayes_curves": exploratory.curves,
    "bayes_medians": exploratory.median_probabilities,
    "bayes_difference": exploratory.median_differences,
}
_INTERVAL_CENSORED: dict[str, Drawing] = {
    "turnbull": curves.turnbull,
    "groeneboom_wellner": curves.groeneboom_wellner,
    "innermost": subjects.innermost_intervals,
    "jumps": subjects.jump_times,
}
_COMPETING: dict[str, Drawing] = {
    "cumulative_incidence": competing.cumulative_incidence,
    "competing_incidence": competing.competing_incidence,
}


def drawings(view: EventView, sensitivity: Sequence[tuple[str, View]], in_full: bool) -> Drawings:
    own = _RIGHT_CENSORED
    if view.metadata.competing or view.metadata.interval_censored:
        own = _COMPETING if view.metadata.competing else _INTERVAL_CENSORED
    main = next(iter(own))
    wanted = _PLANNED | (_IN_FULL | own if in_full else {main: own[main]})
    of_sensitivity: Drawings = {"sensitivity": partial(forests.sensitivity_analyses, view, sensitivity)}
    return of_sensitivity | {name: partial(draw, view) for name, draw in wanted.items()}
