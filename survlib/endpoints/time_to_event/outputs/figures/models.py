"""Figures of the models."""

import numpy as np

from survlib.endpoints.time_to_event.metadata import hazard_ratio
from survlib.endpoints.time_to_event.outputs.names import DISTRIBUTIONS, REGRESSIONS
from survlib.endpoints.time_to_event.outputs.view import EventView
from survlib.plotting import forests, marks
from survlib.plotting.canvas import Sheet, numbered_stroke, panelled, stroke
from survlib.plotting.forests import Forest, Line
from survlib.results.effect import Effect
from survlib.results.rows import Rows, level_term
from survlib.wording.language import _


def parametric(view: EventView) -> list[Sheet]:
    if not any(view.results.series("exponential", arm) for arm in view.arms):
        return []
    observed = "groeneboom_wellner" if view.metadata.interval_censored else "kaplan_meier"
    styles = {name: numbered_stroke(index, linewidth=0.9) for index, name in enumerate(DISTRIBUTIONS)}
    data = {"color": "#b0b0b0", "linewidth": 2.2}
    name = _("Groeneboom and Wellner") if view.metadata.interval_censored else "Kaplan-Meier"
    legend = [(name, data), *((_(label), styles[key]) for key, label in DISTRIBUTIONS.items())]
    sheets, panels = panelled(
        [view.arm(arm) if arm else "" for arm in view.arms], 120, view.time_axis, _("Event-free probability"), legend
    )
    for axes, arm in zip(panels, view.arms, strict=True):
        curve = view.results.series(observed, arm)
        marks.steps(axes, curve["time"], curve["survival"], (view.metadata.ticks[0], 1), **data)
        for distribution, style in styles.items():
            if fit := view.results.series(distribution, arm):
                axes.plot(fit["time"], fit["survival"], **style)
        marks.survival_axes(axes, view, every=2)
    return sheets


def piecewise(view: EventView) -> Sheet:
    sheet = Sheet()
    marks.arm_legend(sheet, view)
    axes = sheet.plot(130, view.time_axis, _("Rate"))
    for index, arm in enumerate(view.arms):
        edges = view.results.series("piecewise_exponential", arm)["edges"]
        rates = np.array(
            [view.rows("piecewise_exponential", arm, at=start)["rate"].number for start in edges[:-1]], float
        )
        ends = np.minimum(edges, view.metadata.ticks[-1])
        axes.plot(np.repeat(ends, 2)[1:-1], np.repeat(rates, 2), **stroke(index))
    marks.time_axis(axes, view)
    top = max(axes.get_ylim()[1], 1e-9)
    axes.set_ylim(-0.02 * top, top)
    return sheet


def schoenfeld(view: EventView) -> list[Sheet]:
    arms = [arm for arm in view.compared if view.results.series("schoenfeld", arm)]
    sheets, panels = panelled([view.contrast(arm) for arm in arms], 120, view.time_axis, _("Log hazard ratio"))
    for axes, arm in zip(panels, arms, strict=True):
        data, index = view.results.series("schoenfeld", arm), view.arms.index(arm)
        marks.dots(axes, data["time"], data["residual"], color="#909090")
        axes.axhline(view.results.model(arm).number("coef"), color="black", linewidth=0.5)
        axes.plot(*data["means"].T, marker="o", markersize=3, **stroke(index))
        marks.time_axis(axes, view, every=2 if len(arms) > 1 else 1)
    return sheets


def forest(view: EventView) -> list[Sheet]:
    def ratio(rows: Rows) -> Effect:
        return Effect.read(hazard_ratio("cox", False, view.metadata.benefit_sign), rows)

    lines = []
    for method in filter(view.results.has, REGRESSIONS):
        lines.append(Line(view.model_name(method)))
        lines += [Line(view.contrast(arm), ratio(view.rows(method, arm))) for arm in view.compared]
        for name, levels in view.metadata.covariates.items() if method.endswith("_adjusted") else ():
            if levels is None:
                lines.append(Line(view.names.column(name), ratio(view.rows(method, term=name))))
            for level in view.names.ordered(name, levels[1:] if levels else []):
                label = _("{subject}: {text}", subject=view.names.column(name), text=view.names.level(name, level))
                lines.append(Line(label, ratio(view.rows(method, term=level_term(name, level)))))
    name = _("Hazard ratio")
    if len(view.compared) == 1 and not view.metadata.covariates:
        return forests.sheets(
            Forest(view, lines, forests.favours(view, view.compared[0]), margin=view.metadata.margin, effect_name=name)
        )
    sides = (_("Better outcome"), _("Worse outcome"))
    return forests.sheets(
        Forest(view, lines, sides if view.metadata.benefit_sign > 0 else (sides[1], sides[0]), effect_name=name)
    )
