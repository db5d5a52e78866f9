"""What stands above and beneath an endpoint's main figure: its headline numbers, and the numbers at risk."""

import numpy as np

from survlib.report import fonts, headlines, numbers
from survlib.report.figures.canvas import GREY, LEFT, LINE, RIGHT, TYPE, WIDTH, Sheet, stroke
from survlib.report.language import _
from survlib.report.view import View

MOST_ARMS_WITH_ALL_ROWS = 6
PLOT_LEFT = LEFT + 14
KEY, GAP = 30.0, 12.0


def _columns(view: View) -> dict[str, list[str]]:
    """By header, a text for each arm."""
    columns = {
        _("Events/N"): [headlines.events_of(view.rows("subjects", arm)) for arm in view.arms],
        view.with_ci(headlines.typical_name(view)): [headlines.typical(view, arm).text for arm in view.arms],
    }
    if view.compared:
        effects = view.compared_cells({arm: headlines.effect(view, arm) for arm in view.compared})
        columns[view.with_ci(headlines.effect_name(view))] = [cell.text or _("Reference") for cell in effects]
        p_values = view.compared_cells({arm: headlines.primary_p(view, arm) for arm in view.compared})
        columns[headlines.p_name(view)] = [cell.text for cell in p_values]
    return columns


def headline_box(sheet: Sheet, view: View) -> None:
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
    if overall := headlines.all_arms_test(view):
        sheet.text(WIDTH - RIGHT, sheet.top, overall, "right")
        sheet.top += LINE
    sheet.top += 6


def risk_rows(sheet: Sheet, view: View, limits: tuple[float, float]) -> None:
    """Beneath the ticks of axes that begin at PLOT_LEFT and have these limits."""
    lines = {"at_risk": _("At risk"), "events": _("Events"), "competing": _("Competing"), "censored": _("Censored")}
    places = np.interp(view.facts.ticks, limits, (PLOT_LEFT, WIDTH - RIGHT))
    for index, arm in enumerate(view.arms):
        label, counts = fonts.wrapped(view.arm(arm), (WIDTH - 36) / TYPE), view.results.series("risk_rows", arm)
        sheet.keyed(2, sheet.top, label, stroke(index))
        sheet.top += LINE * len(label)
        for name in filter(counts.__contains__, lines) if len(view.arms) <= MOST_ARMS_WITH_ALL_ROWS else ["at_risk"]:
            sheet.text(2, sheet.top, lines[name], color=GREY)
            for x, count in zip(places, map(numbers.whole, counts[name]), strict=True):
                sheet.text(min(x, WIDTH - 2.4 * len(count)), sheet.top, count, "center")
            sheet.top += LINE
        sheet.top += 3
