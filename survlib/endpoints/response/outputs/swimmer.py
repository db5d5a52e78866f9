"""The swimmer plot: a line for each responder, from the origin to the end of the response."""

import math
from typing import Any

import numpy as np
from matplotlib.axes import Axes

from survlib.endpoints.time_to_event.subjects import VISIT_REASONS
from survlib.plotting import marks
from survlib.plotting.canvas import BENEATH_A_PLOT, LEFT, LINE, TYPE, Sheet, colour
from survlib.tables import fonts
from survlib.tables.view import View
from survlib.wording import numbers
from survlib.wording.language import N_, _

LINES_ON_A_SHEET = 100  # so that marks of 4 points stand clear of each other; more go on to a further sheet
WIDEST_PITCH, PLOT_HEIGHT = 11.0, 470.0
_BEFORE_RESPONSE: dict[str, Any] = {"color": "#888888", "linewidth": 0.5}
_MARK: dict[str, Any] = {"linestyle": "none", "color": "black", "markeredgewidth": 0.6, "clip_on": False}
_COMPLETE: dict[str, Any] = _MARK | {"marker": "D", "markersize": 3.2, "markerfacecolor": "white"}
# Each way in which a line ends: its label, its reasons and its mark.
_ENDINGS: list[tuple[str, tuple[str, ...], dict[str, Any]]] = [
    (N_("Progression"), ("event=visit",), _MARK | {"marker": "o", "markersize": 3.6}),
    (N_("Death"), ("event=death",), _MARK | {"marker": "x", "markersize": 4, "markeredgewidth": 1.1}),
    (N_("New therapy"), ("event=new_therapy",), _MARK | {"marker": "s", "markersize": 3.4}),
    (N_("No event at the last assessment"), ("censored=last_visit",), _MARK | {"marker": ">", "markersize": 4}),
    (
        N_("Censored for another reason"),
        tuple(term for term in VISIT_REASONS if term.startswith("censored=") and term != "censored=last_visit"),
        _MARK | {"marker": "|", "markersize": 4, "markeredgewidth": 1.3},
    ),
]
Lines = dict[str, np.ndarray]


def _ending_in(lines: Lines, reasons: tuple[str, ...]) -> np.ndarray:
    return np.isin(lines["ending"], [VISIT_REASONS.index(reason) for reason in reasons])


def _legend(sheet: Sheet, arms: list[Lines]) -> None:
    entries = [(_("Before the response"), _BEFORE_RESPONSE), (_("In response"), _BEFORE_RESPONSE | {"linewidth": 3})]
    if any(np.isfinite(lines["complete"]).any() for lines in arms):
        entries.append((_("Complete response"), _COMPLETE))
    for label, reasons, mark in _ENDINGS:
        if any(_ending_in(lines, reasons).any() for lines in arms):
            entries.append((_(label), mark))
    sheet.legend(entries)


def _draw(axes: Axes, lines: Lines, y: np.ndarray, shade: str, pitch: float) -> None:
    marks.segments(axes, 0, lines["onset"], y, y, **_BEFORE_RESPONSE)
    marks.segments(axes, lines["onset"], lines["end"], y, y, color=shade, alpha=0.55, linewidth=min(5, 0.6 * pitch))
    axes.plot(lines["complete"], y, **_COMPLETE)
    for _label, reasons, mark in _ENDINGS:
        ends_so = _ending_in(lines, reasons)
        axes.plot(lines["end"][ends_so], y[ends_so], **mark)


def _sheet(view: View, parts: list[tuple[str, Lines]], everyone: list[Lines]) -> Sheet:
    """Each part stands under the name of its arm."""
    sheet, ticks = Sheet(), view.results.series("swimmer_frame")["ticks"]
    _legend(sheet, everyone)
    titles = [fonts.wrapped(_title(view, arm), (sheet.width - LEFT - 20) / TYPE, True) for arm, _lines in parts]
    for_titles, count = sum(LINE * len(title) + 6 for title in titles), sum(len(lines["end"]) for _arm, lines in parts)
    room = min(PLOT_HEIGHT, fonts.TALLEST_FIGURE - sheet.top - BENEATH_A_PLOT - for_titles - 4)
    pitch, top = min(WIDEST_PITCH, room / count), sheet.top + 4
    height = max(50, for_titles + pitch * count + 4)
    axes = sheet.plot(height, view.in_unit(_("Time from the start of follow-up")), _("Responders"))
    y = top
    for (arm, lines), title in zip(parts, titles, strict=True):
        for text in title:
            sheet.text(LEFT + 6, y + 3, text, weight="bold")
            y += LINE
        middles = y + 6 + pitch * (np.arange(len(lines["end"])) + 0.5)
        _draw(axes, lines, middles, colour(view.arms.index(arm)), pitch)
        y = middles[-1] + pitch / 2
    axes.set(xticks=ticks, xlim=(0, ticks[-1] * 1.015), yticks=[], ylim=(top + height, top))
    return sheet


def _title(view: View, arm: str) -> str:
    responders = view.results.series("swimmer_frame")["responders"][view.metadata.arms.index(arm)]
    return f"{view.arm(arm)} (n\u00a0=\u00a0{numbers.whole(responders)})"


def swimmer(view: View) -> list[Sheet]:
    """An arm begins a new sheet unless all of it fits on the last, and a long one is shared evenly among several."""
    arms = {arm: view.results.series("swimmer", arm) for arm in view.arms}
    arms = {arm: lines for arm, lines in arms.items() if len(lines.get("end", ()))}
    sheets: list[list[tuple[str, Lines]]] = []
    room = 0
    for arm, lines in arms.items():
        count = len(lines["end"])
        for rows in np.array_split(np.arange(count), math.ceil(count / LINES_ON_A_SHEET)):
            if len(rows) > room:
                sheets.append([])
                room = LINES_ON_A_SHEET
            sheets[-1].append((arm, {name: each[rows] for name, each in lines.items()}))
            room -= len(rows) + 3  # and the next arm's title
    return [_sheet(view, parts, list(arms.values())) for parts in sheets]
