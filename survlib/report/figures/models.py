"""Figures of the models."""

import numpy as np

from survlib.analysis.names import level_term
from survlib.analysis.results import Rows
from survlib.report import cells, fonts
from survlib.report.figures import marks
from survlib.report.figures.canvas import GREY, LINE, TYPE, WIDTH, Sheet, colour, panelled, stroke
from survlib.report.language import _
from survlib.report.view import View
from survlib.report.vocabulary import DISTRIBUTIONS, REGRESSIONS, name_of_model

FOREST_HEIGHT = 340  # a longer plot continues in a further figure


def parametric(view: View) -> list[Sheet]:
    if not any(view.results.series("exponential", arm) for arm in view.arms):
        return []
    observed = "groeneboom_wellner" if view.facts.interval_censored else "kaplan_meier"
    styles = {name: stroke(index, linewidth=0.9) for index, name in enumerate(DISTRIBUTIONS)}
    data = {"color": "#b0b0b0", "linewidth": 2.2}
    name = _("Groeneboom and Wellner") if view.facts.interval_censored else "Kaplan-Meier"
    legend = [(name, data), *((_(label), styles[key]) for key, label in DISTRIBUTIONS.items())]
    sheets, panels = panelled(view.arms, 120, view.time_axis, _("Event-free probability"), legend)
    for axes, arm in zip(panels, view.arms, strict=True):
        curve = view.results.series(observed, arm)
        marks.steps(axes, curve["time"], curve["survival"], (view.facts.ticks[0], 1), **data)
        for distribution, style in styles.items():
            if fit := view.results.series(distribution, arm):
                axes.plot(fit["time"], fit["survival"], **style)
        marks.survival_axes(axes, view, every=2)
    return sheets


def piecewise(view: View) -> Sheet:
    sheet = Sheet()
    marks.arm_legend(sheet, view)
    axes = sheet.plot(130, view.time_axis, _("Rate"))
    for index, arm in enumerate(view.arms):
        edges = view.results.series("piecewise_exponential", arm)["edges"]
        rates = np.array(
            [view.rows("piecewise_exponential", arm, at=start)["rate"].number for start in edges[:-1]], float
        )
        ends = np.minimum(edges, view.facts.ticks[-1])
        axes.plot(np.repeat(ends, 2)[1:-1], np.repeat(rates, 2), **stroke(index))
    marks.time_axis(axes, view)
    top = max(axes.get_ylim()[1], 1e-9)
    axes.set_ylim(-0.02 * top, top)
    return sheet


def schoenfeld(view: View) -> list[Sheet]:
    arms = [arm for arm in view.compared if view.results.series("schoenfeld", arm)]
    sheets, panels = panelled([view.contrast(arm) for arm in arms], 120, view.time_axis, _("Log hazard ratio"))
    for axes, arm in zip(panels, arms, strict=True):
        data, index = view.results.series("schoenfeld", arm), view.arms.index(arm)
        marks.dots(axes, data["time"], data["residual"], color="#909090")
        axes.axhline(view.rows("cox", arm).number("coef"), color="black", linewidth=0.5)
        axes.plot(*data["means"].T, marker="o", markersize=3, **stroke(index))
        marks.time_axis(axes, view, every=2 if len(arms) > 1 else 1)
    return sheets


# A heading has no rows; an estimate has the index of the arm whose colour it takes.
ForestLine = tuple[str, Rows | None, int]


def _forest(view: View, lines: list[ForestLine]) -> Sheet:
    sheet, labels_end, plot_end = Sheet(), 190.0, 385.0
    sheet.text(WIDTH - 2, sheet.top, view.with_ci(_("Hazard ratio")), "right", weight="bold")
    sheet.top += LINE
    top, y, points = sheet.top, sheet.top + 6, []
    for label, rows, index in lines:
        wrapped = fonts.wrapped(label, (labels_end - 16) / TYPE, rows is None)
        for number, text in enumerate(wrapped):
            sheet.text(2 if rows is None else 10, y + number * LINE, text, weight="bold" if rows is None else "normal")
        if rows is not None:
            sheet.text(WIDTH - 2, y, cells.with_limits(rows, cells.ratio(2), "hr").text, "right")
            values = [rows[name].number for name in ("hr", "lower", "upper")]
            if all(values):
                points.append((y + 6, np.clip(np.array(values, float), 1e-3, 1e3), index))
        y += LINE * len(wrapped) + 2
    axes = sheet.plot(y - top, _("Hazard ratio"), "", labels_end, plot_end - labels_end)
    for middle, (ratio, lower, upper), index in points:
        axes.plot(
            np.log([lower, ratio, upper]), [middle] * 3, color=colour(index), marker="s", markevery=[1], markersize=4
        )
    axes.axvline(0, color=GREY, linewidth=0.5)
    marks.log_ticks(axes, [0.5, 2, *(value for point in points for value in point[1])], most=6)
    axes.set(yticks=[], ylim=(y + 4, top + 4))
    axes.spines["left"].set_visible(False)
    sheet.top = y + 40
    return sheet


def _forests(view: View, lines: list[ForestLine]) -> list[Sheet]:
    if not any(rows and rows["hr"].number for _label, rows, _index in lines):
        return []
    pages: list[list[ForestLine]] = [[]]
    height, heading = 0.0, lines[0]
    for line in lines:
        heading = line if line[1] is None else heading
        needed = LINE * len(fonts.wrapped(line[0], 19, True)) + 2
        if height + needed + (4 * LINE if line[1] is None else 0) > FOREST_HEIGHT and pages[-1]:
            pages.append([] if line is heading else [heading])
            height = 0
        pages[-1].append(line)
        height += needed
    return [_forest(view, page) for page in pages]


def model_forest(view: View) -> list[Sheet]:
    lines: list[ForestLine] = []
    for method in REGRESSIONS:
        if view.results.has(method):
            lines.append((name_of_model(method), None, 0))
            lines += [(view.contrast(arm), view.rows(method, arm), index) for index, arm in enumerate(view.compared, 1)]
            for covariate, levels in view.facts.covariates.items() if method.endswith("_adjusted") else ():
                terms = [covariate] if levels is None else [level_term(covariate, level) for level in levels[1:]]
                lines += [(term, view.rows(method, term=term), 0) for term in terms]
    return _forests(view, lines)


def subgroup_forest(view: View) -> list[Sheet]:
    lines: list[ForestLine] = []
    for index, arm in enumerate(view.compared if view.facts.subgroups else (), 1):
        lines += [(view.contrast(arm), None, 0), (_("All subjects"), view.rows("cox", arm), index)]
        terms = [level_term(name, level) for name, levels in view.facts.subgroups.items() for level in levels]
        lines += [(term, view.rows("cox_subgroup", arm, term), index) for term in terms]
    return _forests(view, lines)


def boundaries(view: View) -> Sheet | None:
    looks = [view.rows("monitoring", at=look) for look in view.results.times("monitoring")]
    if not looks:
        return None
    sheet = Sheet()
    bound, observed = stroke(0, marker="_", markersize=9), stroke(1, marker="o", markersize=4)
    sheet.legend([(_("Boundary"), bound), (_("Primary statistic"), observed)])
    axes = sheet.plot(160, _("Information, %"), "Z")
    information = np.array([100 * rows.number("information") for rows in looks])
    z, boundary = (
        np.array([r[name].number if name in r else None for r in looks], float) for name in ("z", "boundary")
    )
    for side in (1, -1):
        axes.plot(information, side * boundary, **bound)
    axes.plot(information, z, **observed)
    axes.axhline(0, color=GREY, linewidth=0.4)
    axes.set_xlim(0, max(100, information[-1]) + 3)
    return sheet
