"""What stands above and beneath an endpoint's main figure: its main numbers, and the numbers at risk."""

from collections.abc import Mapping, Sequence

import numpy as np
from matplotlib.axes import Axes

from survlib.plotting import marks
from survlib.plotting.canvas import BENEATH_A_PLOT, GREY, LEFT, LINE, RIGHT, TYPE, Sheet, stroke
from survlib.plotting.options import styling
from survlib.stats.reasons import Reason
from survlib.stats.risk_sets import count_before, count_up_to
from survlib.stats.sample import Floats, Ints
from survlib.tables import fonts
from survlib.tables.view import View
from survlib.wording import numbers
from survlib.wording.language import _

MOST_ARMS_WITH_ALL_ROWS = 4
LOWEST_PLOT = 120.0
PLOT_LEFT, NARROW_PLOT_LEFT = LEFT + 14, 42.0
LEAST_LABEL_WIDTH = 85.0  # with its key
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


def _ems(header: str, texts: list[str]) -> float:
    widest_header = 7.5 if styling().narrow else 11
    return max(
        fonts.longest_word(header, True), min(fonts.width(header, True), widest_header), *map(fonts.width, texts)
    )


def equation(name: str, p_value: str) -> str:
    return f"{name} < {p_value[1:]}" if p_value.startswith("<") else f"{name} = {p_value}"


def _right_edge(sheet: Sheet) -> float:
    return sheet.width - (2 if styling().narrow else RIGHT)


def _those_that_fit(sheet: Sheet, view: View, columns: dict[str, list[str]]) -> dict[str, list[str]]:
    """The first columns, at least one, that leave room for the arms' names."""
    ends = np.cumsum([TYPE * _ems(header, texts) + GAP for header, texts in columns.items()])
    longest_word = KEY + TYPE * max(fonts.longest_word(view.arm(arm)) for arm in view.arms)
    count = max(1, int((ends <= _right_edge(sheet) - max(LEAST_LABEL_WIDTH, longest_word)).sum()))
    return dict(list(columns.items())[:count])


def _as_a_line(view: View, columns: dict[str, list[str]]) -> str | None:
    """Of columns that hold only the one comparison of two arms."""
    if len(view.compared) != 1:
        return None
    reference, compared = (view.arms.index(arm) for arm in (view.reference, *view.compared))
    if any(texts[reference] not in ("", _("Reference")) for texts in columns.values()):
        return None
    return numbers.separator().join(
        equation(header, texts[compared])
        if header == view.p_name()
        else _("{subject}: {text}", subject=header, text=texts[compared])
        for header, texts in columns.items()
    )


def _small_table(sheet: Sheet, view: View, columns: dict[str, list[str]]) -> None:
    ems, right = {header: _ems(header, texts) for header, texts in columns.items()}, _right_edge(sheet)
    label_width = right - sum(TYPE * width + GAP for width in ems.values())
    longest = KEY + TYPE * max(fonts.width(view.arm(arm)) for arm in view.arms) + GAP
    left = max(2.0, min(PLOT_LEFT, label_width - longest))
    headers = {header: fonts.wrapped(header, width, True) for header, width in ems.items()}
    spans = np.array([TYPE * width + GAP for width in ems.values()])
    centres = label_width + spans.cumsum() - spans / 2

    sheet.top += LINE * max(map(len, headers.values()))
    for x, lines in zip(centres, headers.values(), strict=True):
        for number, text in enumerate(reversed(lines), 1):
            sheet.text(x, sheet.top - number * LINE, text, "center", weight="bold")
    sheet.rule(sheet.top + 2, left, right)
    sheet.top += 4
    for index, arm in enumerate(view.arms):
        label = fonts.wrapped(view.arm(arm), (label_width - left - KEY) / TYPE)
        sheet.keyed(left, sheet.top, label, stroke(index))
        for x, texts in zip(centres, columns.values(), strict=True):
            sheet.text(x, sheet.top, texts[index], "center")
        sheet.top += LINE * len(label)


def summary_box(sheet: Sheet, view: View) -> None:
    """The legend, as a small table. It stands above the axes, where no curve can run through it.

    The columns for which a narrow figure has no room go beneath it, as a line of text or as a further table.
    """
    columns, line_of_text, right = _columns(view), None, _right_edge(sheet)
    while columns and not line_of_text:
        fitting = _those_that_fit(sheet, view, columns)
        _small_table(sheet, view, fitting)
        columns = {header: texts for header, texts in columns.items() if header not in fitting}
        line_of_text = _as_a_line(view, columns)
        sheet.top += BETWEEN_ARMS * bool(columns)
    for text in filter(None, [line_of_text, view.all_arms_test()]):
        for line in fonts.wrapped(text, (right - 2) / TYPE):
            sheet.text(right, sheet.top, line, "right")
            sheet.top += LINE
    sheet.top += 6


def counts_at(times: Floats, risk_set: Mapping[str, np.ndarray]) -> dict[str, Ints]:
    """Those at risk at each time, and the exits of each kind up to and including it.

    `risk_set` has each distinct `time` of exit in order; how many were `events`, `censored` and, where there are such,
    `competing`; and under delayed entry each subject's `entry`, in order. Where events repeat, and so end nothing,
    `entry` and `exit` are the two ends of each period at risk, each in order.
    """
    exits = {
        kind: np.append(0, risk_set[kind].cumsum()) for kind in ("events", "competing", "censored") if kind in risk_set
    }
    all_exits = np.sum(list(exits.values()), axis=0)
    entered = count_before(risk_set["entry"], times) if "entry" in risk_set else all_exits[-1]
    if "exit" in risk_set:
        at_risk = entered - count_before(risk_set["exit"], times)
    else:
        at_risk = entered - all_exits[count_before(risk_set["time"], times)]
    return {"at_risk": at_risk} | {kind: counts[count_up_to(risk_set["time"], times)] for kind, counts in exits.items()}


def _row_names(view: View) -> dict[str, str]:
    names = {"at_risk": _("At risk"), "events": _("Events"), "competing": _("Competing"), "censored": _("Censored")}
    wanted: Sequence[str] | None = styling().options.rows
    if wanted is None:
        wanted = tuple(names) if len(view.arms) <= MOST_ARMS_WITH_ALL_ROWS else ("at_risk",)
    risk_set = view.results.series("risk_set", view.reference)  # interval-censored data have none
    counted = {"at_risk", *risk_set} if risk_set else set()
    return {kind: names[kind] for kind in wanted if kind in counted}


def _label(sheet: Sheet, view: View, arm: str) -> list[str]:
    return fonts.wrapped(view.arm(arm), (sheet.width - 36) / TYPE)


def _largest_count(view: View) -> str:
    return numbers.whole(max(map(view.size, view.arms)))


def main_plot(sheet: Sheet, view: View, y_label: str, most: float) -> Axes:
    """As tall as the page allows above the rows at risk, since a figure that is shrunk to fit has too small a type."""
    names, left = _row_names(view), PLOT_LEFT
    lines = sum(len(_label(sheet, view, arm)) + len(names) for arm in view.arms) if names else 0
    room = fonts.TALLEST_FIGURE - sheet.top - BENEATH_A_PLOT - LINE * lines - BETWEEN_ARMS * len(view.arms)
    if styling().narrow:
        widest_name = max(map(fonts.width, names.values()), default=0)
        left = max(NARROW_PLOT_LEFT, 4 + TYPE * (widest_name + fonts.width(_largest_count(view)) / 2))
    tallest = min(most, room, 0.8 * sheet.plot_width(left))
    return sheet.plot(max(LOWEST_PLOT, tallest), view.time_axis, y_label, left)


def risk_rows(sheet: Sheet, view: View, axes: Axes) -> None:
    """Beneath the ticks of the main plot. Ticks that are too close for the counts lose their labels too."""
    if not (names := _row_names(view)):
        return
    left, (width, _height), limits = sheet.left_of(axes), sheet.size_of(axes), axes.get_xlim()
    ticks = marks.thinned(list(axes.get_xticks()), [_largest_count(view)], width / (limits[1] - limits[0]))
    axes.set_xticks(ticks, [numbers.plain(tick) for tick in ticks])
    places = np.interp(ticks, limits, (left, left + width))
    for index, arm in enumerate(view.arms):
        label, counts = _label(sheet, view, arm), counts_at(np.array(ticks), view.results.series("risk_set", arm))
        sheet.keyed(2, sheet.top, label, stroke(index))
        sheet.top += LINE * len(label)
        for kind, name in names.items():
            sheet.text(2, sheet.top, name, color=GREY)
            for x, count in zip(places, map(numbers.whole, counts[kind]), strict=True):
                sheet.text(min(x, sheet.width - 2.4 * len(count)), sheet.top, count, "center")
            sheet.top += LINE
        sheet.top += BETWEEN_ARMS
