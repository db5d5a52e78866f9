"""Draw every figure that applies."""

from collections.abc import Callable, Sequence
from typing import TYPE_CHECKING

from survlib.analysis.results import Results
from survlib.report.figures import (
    competing,
    curves,
    exploratory,
    forests,
    models,
    periods,
    simulations,
    subjects,
    visits,
)
from survlib.report.figures.canvas import Sheet, house_style
from survlib.report.model import Image
from survlib.report.strategy.boundaries import boundaries
from survlib.report.view import View

if TYPE_CHECKING:
    from survlib.study import Simulation

Drawing = Callable[[View], Sheet | list[Sheet] | None]
_PLANNED: dict[str, Drawing] = {
    "boundaries": boundaries,
    "periods": periods.by_period,
    "visit_timing": visits.visit_timing,
    "subgroups": forests.subgroups,
}
_IN_FULL: dict[str, Drawing] = {
    "follow_up": subjects.follow_up,
    "parametric": models.parametric,
    "forest": forests.models,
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


def _finished(name: str, drawn: Sheet | list[Sheet] | None, with_png: bool) -> dict[str, Image]:
    """A figure that continues is followed by `name_2`, and so on."""
    sheets = enumerate([drawn] if isinstance(drawn, Sheet) else drawn or [], 1)
    return {name if number == 1 else f"{name}_{number}": sheet.finish(with_png) for number, sheet in sheets}


def _drawings(view: View, in_full: bool) -> dict[str, Drawing]:
    own = (
        _COMPETING if view.facts.competing else _INTERVAL_CENSORED if view.facts.interval_censored else _RIGHT_CENSORED
    )
    main = next(iter(own))
    return _PLANNED | (_IN_FULL | own if in_full else {main: own[main]})


def analysis_figures(
    view: View, with_png: bool, variants: Sequence[tuple[str, View]] = (), in_full: bool = True
) -> dict[str, Image]:
    """`variants` are the sensitivity analyses with their labels. Unless `in_full`, only what a plan can name."""
    with house_style():
        images = _finished("sensitivity", forests.variants(view, variants), with_png)
        for name, draw in _drawings(view, in_full).items():
            images |= _finished(name, draw(view), with_png)
    return images


def boundary_figure(view: View, with_png: bool) -> dict[str, Image]:
    """A hypothesis's boundaries are known only once the strategy is decided."""
    with house_style():
        return _finished("boundaries", boundaries(view), with_png)


def simulation_figures(study: "Simulation", results: Results, with_png: bool) -> dict[str, Image]:
    with house_style():
        return _finished("rates", simulations.rejection_rates(study, results), with_png)
