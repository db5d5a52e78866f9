"""The timing of the assessments behind an endpoint, with a panel for each arm."""

from survlib.endpoints.time_to_event.metadata import VISIT_TIMING
from survlib.endpoints.time_to_event.outputs.view import EventView
from survlib.plotting import marks
from survlib.plotting.canvas import LEFT, LINE, PANELS_PER_SHEET, TYPE, Sheet
from survlib.tables import fonts
from survlib.wording.language import _

_CLEAR, _EVENT = "#B4B4B4", "#000000"  # apart in grey print too


def visit_timing(view: EventView) -> list[Sheet]:
    """Every panel has the same scales, per 100 subjects of its arm."""
    if not view.results.series(VISIT_TIMING, view.reference):
        return []
    heights = {}
    for arm in view.arms:
        counts, scale = view.results.series(VISIT_TIMING, arm), 100 / view.rows("subjects", arm).number("n")
        heights[arm] = counts["event"] * scale, (counts["event"] + counts["clear"]) * scale
    top = 1.05 * max(total.max() for _events, total in heights.values())
    sheets: list[Sheet] = []
    for position, arm in enumerate(view.arms):
        if position % PANELS_PER_SHEET == 0:
            sheets.append(Sheet())
            keys = ((_("Clear assessment"), _CLEAR), (_("Event seen at an assessment"), _EVENT))
            sheets[-1].legend([(label, {"color": shade, "linewidth": 6}) for label, shade in keys])
        sheet = sheets[-1]
        for line in fonts.wrapped(view.headed(arm), (sheet.width - LEFT - 4) / TYPE, True):
            sheet.text(LEFT, sheet.top, line, weight="bold")
            sheet.top += LINE
        axes = sheet.plot(90, view.time_axis, _("Per 100 subjects"))
        edges = view.results.series(VISIT_TIMING, arm)["edges"]
        events, total = heights[arm]
        axes.stairs(total, edges, fill=True, color=_CLEAR, linewidth=0)
        axes.stairs(events, edges, fill=True, color=_EVENT, linewidth=0)
        marks.time_axis(axes, view)
        axes.set_ylim(0, top)
    return sheets
