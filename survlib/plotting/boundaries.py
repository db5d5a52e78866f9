"""The figure of an analysis's boundaries, with its statistic at each look so far."""

from typing import Any

import numpy as np

from survlib.plotting.canvas import GREY, Sheet, stroke
from survlib.results.rows import MISSING, Rows
from survlib.stats.sample import Floats
from survlib.tables.monitoring.looks import all_looks, has_boundary, has_crossed
from survlib.tables.view import View
from survlib.wording.language import _

_BOUNDARY = stroke(0, marker="s", markersize=3.5)
_INITIAL: dict[str, Any] = {"color": GREY, "linestyle": (0, (1, 1.5)), "linewidth": 0.9, "marker": "x", "markersize": 4}
_FINAL = stroke(0, marker="s", markersize=4.5, markerfacecolor="white", linestyle="none")
_FUTILITY = stroke(2, marker="v", markersize=4)
_OBSERVED = stroke(1, marker="o", markersize=4.5)


def _series(looks: list[Rows], statistic: str) -> Floats:
    return np.array([rows.get(statistic, MISSING).number for rows in looks], dtype=float)


def _y_label(view: View) -> str:
    return _("Z, positive for benefit") if view.metadata.margin is None else _("Z, against the margin")


def boundaries(view: View) -> Sheet | None:
    if not has_boundary(view) or (len(all_looks(view)) == 1 and all_looks(view)[0].get("spending_time").number == 1):
        return None
    looks = all_looks(view)
    information, planned = 100 * _series(looks, "information"), np.array([100.0])
    bounds = [
        (_("Boundary"), _BOUNDARY, information, _series(looks, "boundary")),
        (_("Boundary before alpha was passed to it"), _INITIAL, information, _series(looks, "initial_boundary")),
        (_("Boundary of a final look at the planned events"), _FINAL, planned, _series(looks[-1:], "final_boundary")),
    ]
    if has_crossed(view):
        bounds.pop()
    bounds.append((_("Non-binding futility boundary"), _FUTILITY, information, _series(looks, "futility_boundary")))
    bounds = [bound for bound in bounds if np.isfinite(bound[-1]).any()]
    sheet = Sheet()
    sheet.legend([(_("Z statistic"), _OBSERVED), *((label, style) for label, style, _x, _z in bounds)])
    axes = sheet.plot(170, _("Information, %"), _y_label(view))
    axes.axhline(0, color=GREY, linewidth=0.4)
    for _label, style, x, z in bounds:
        for side in (1,) if view.metadata.one_sided or style is _FUTILITY else (1, -1):
            axes.plot(x, side * z, **style)
    axes.plot(information, _series(looks, "z"), **_OBSERVED)
    axes.set_xlim(0, max(100, information[-1]) + 3)
    axes.margins(y=0.08)
    return sheet
