"""What stands above and beneath an endpoint's main figure: its main numbers, and the numbers at risk."""

import numpy as np
from matplotlib.axes import Axes

from survlib.plotting.canvas import BENEATH_A_PLOT, GREY, LEFT, LINE, RIGHT, TYPE, WIDTH, Sheet, stroke
from survlib.stats.reasons import Reason
from survlib.stats.sample import Floats
from survlib.tables import fonts
from survlib.tables.view import View
from survlib.wording import numbers
from survlib.wording.language import _

MOST_ARMS_WITH_ALL_ROWS = 4
LOWEST_PLOT = 120.0
PLOT_LEFT = LEFT + 14
KEY, GAP, BETWEEN_ARMS = 30.0, 12.0, 3.0


def _columns(view: View) -> dict[str, list[str]]:
    """By header, a text for each arm."""
    columns = {
        view.counts_name(): [view.counts(view.rows("subjects", arm)).text for arm in view.arms],
        view.with_ci(view.typical_name()): [view.typical(arm).text for arm in view.arms],
    }
    if view.with_effect:
        effects = view.compared_cells({arm: view.effect(arm) for arm in view.compared})
        columns[view.with_ci(view.effect_name())] = [cell.text or _("Reference") for cell in effects]
    if view.compared and view.tested and view.results.primary()["p"].note != Reason.BETWEEN_LOOKS:
        p_values = view.compared_cells({arm: view.primary_p(arm) for arm in view.compared})
        columns[view.p_name()] = [cell.text for cell in p_values]
    return columns


def summary_box(sheet: Sheet, view: View) -> None:
    """The legend, as a small table. It stands above the axes, where no curve can run through it."""
    columns = _columns(view)
    ems = {
        header: max(fonts.longest_word(header, True), min(fonts.width(header, True), 11), *map(fonts.width, texts))
        for header, texts in columns.items()
    }
    label_width = WIDTH - RIGHT - sum(TYPE * width + GAP for width in ems.values())
    longest = KEY + TYPE * max(fonts.width(view.arm(arm)) for arm in view.arms) + GAP
    left = max(2.0, min(PLOT_LEFT, label_width - longest))
    headers = {header: fonts.wrapped(header, width, True) for header, width in ems.items()}
    spans = np.array([TYPE * width + GAP for width in ems.values()])
    centres = label_width + spans.cumsum() - spans / 2

    sheet.top += LINE * max(map(len, headers.values()))
    for x, lines in zip(centres, headers.values(), strict=True):
        for number, text in enumerate(reversed(lines), 1):
            sheet.text(x, sheet.top - number * LINE, text, "center", weight="bold")
    sheet.rule(sheet.top + 2, left, WIDTH - RIGHT)
    sheet.top += 4
    for index, arm in enumerate(view.arms):
        label = fonts.wrapped(view.arm(arm), (label_width - left - KEY) / TYPE)
        sheet.keyed(left, sheet.top, label, stroke(index))
        for x, texts in zip(centres, columns.values(), strict=True):
            sheet.text(x, sheet.top, texts[index], "center")
        sheet.top += LINE * len(label)
    if overall := view.all_arms_test():
        sheet.text(WIDTH - RIGHT, sheet.top, overall, "right")
        sheet.top += LINE
    sheet.top += 6


def _risk_lines(view: View, arm: str) -> tuple[list[str], dict[str, Floats]]:
    """The lines of an arm's label, and the rows of counts beneath it."""
    names = {"at_risk": _("At risk"), "events": _("Events"), "competing": _("Competing"), "censored": _("Censored")}
    counts = view.results.series("risk_rows", arm)
    shown = filter(counts.__contains__, names) if len(view.arms) <= MOST_ARMS_WITH_ALL_ROWS else ["at_risk"]
    return fonts.wrapped(view.arm(arm), (WIDTH - 36) / TYPE), {names[name]: counts[name] for name in shown}


def main_plot(sheet: Sheet, view: View, y_label: str, most: float) -> Axes:
    """As tall as the page allows above the rows at risk, since a figure that is shrunk to fit has too small a type."""
    lines = sum(len(label) + len(rows) for label, rows in (_risk_lines(view, arm) for arm in view.arms))
    room = fonts.TALLEST_FIGURE - sheet.top - BENEATH_A_PLOT - LINE * lines - BETWEEN_ARMS * len(view.arms)
    return sheet.plot(max(LOWEST_PLOT, min(most, room)), view.time_axis, y_label, PLOT_LEFT)


def risk_rows(sheet: Sheet, view: View, axes: Axes) -> None:
    """Beneath the ticks of the main plot."""
    places = np.interp(view.metadata.ticks, axes.get_xlim(), (PLOT_LEFT, WIDTH - RIGHT))
    for index, arm in enumerate(view.arms):
        label, rows = _risk_lines(view, arm)
        sheet.keyed(2, sheet.top, label, stroke(index))
        sheet.top += LINE * len(label)
        for name, counts in rows.items():
            sheet.text(2, sheet.top, name, color=GREY)
            for x, count in zip(places, map(numbers.whole, counts), strict=True):
                sheet.text(min(x, WIDTH - 2.4 * len(count)), sheet.top, count, "center")
            sheet.top += LINE
        sheet.top += BETWEEN_ARMS
