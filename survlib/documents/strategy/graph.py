"""The plan's graph of hypotheses, as a drawing."""

import math
from collections.abc import Mapping
from typing import Any

import numpy as np
from matplotlib.lines import Line2D
from matplotlib.patches import Circle, FancyBboxPatch, Polygon
from matplotlib.transforms import Affine2D

from survlib.documents.strategy.hypotheses import Tested, tested_hypotheses
from survlib.documents.strategy.plan import share_text
from survlib.documents.strategy.routing import Arrow, Routes
from survlib.plotting.canvas import LINE, TYPE, Sheet, house_style
from survlib.plotting.options import styling
from survlib.results.decision import Decision
from survlib.results.results import Results
from survlib.study import Study
from survlib.tables import fonts
from survlib.tables.model import Image
from survlib.wording.language import _
from survlib.wording.numbers import alpha_text

NARROWEST_BOX, WIDEST_BOX, PADDING = 190.0, 330.0, 5.0
_PLAIN: dict[str, Any] = {"facecolor": "white", "edgecolor": "black", "linewidth": 0.7}
_SHADED = {"facecolor": "#E4E4E4", "linewidth": 1.5}
_BOXES: dict[Decision, dict[str, Any]] = {
    Decision.BENEFIT: _SHADED,
    Decision.EARLIER: _SHADED,
    Decision.HARM: {"linewidth": 1.5},
    Decision.NOT_TESTED: {"linestyle": (0, (4, 3))},
}


def _lines(tested: Tested, width: float) -> list[tuple[str, bool]]:
    """The text of a box, and whether each line is bold."""
    ems = (width - 2 * PADDING) / TYPE
    weight = _(
        "At the start: weight {weight}, alpha {alpha}",
        weight=share_text(tested.hypothesis.weight),
        alpha=alpha_text(tested.initial_alpha),
    )
    together = f"{weight}. {tested.decision}"
    details = [together] if fonts.width(together) <= ems else [weight, *fonts.wrapped(tested.decision, ems)]
    return [*((line, True) for line in fonts.wrapped(tested.label, ems, True)), *((line, False) for line in details)]


def _arrow(arrow: Arrow) -> list[Any]:
    points = np.array(arrow.points)
    tip = points[-1].copy()
    along = np.sign(tip - points[-2])
    across, points[-1] = along[::-1], tip - 5 * along
    head = Polygon([tip, points[-1] + 2.2 * across, points[-1] - 2.2 * across], color="black", linewidth=0)
    junctions = [Circle(arrow.points[-2], 1.6, color="black", linewidth=0)] if arrow.branches else []
    return [Line2D(points[:, 0], points[:, 1], color="black", linewidth=0.7), head, *junctions]


def graph(study: Study, decided: Mapping[str, Results]) -> Sheet | None:
    """Nothing, if it would not fit on a page; `plan.graph_block` is then a table."""
    hypotheses = list(tested_hypotheses(study, decided).values())
    places = {tested.name: place for place, tested in enumerate(hypotheses)}
    shares = {
        (places[tested.name], places[target]): share
        for tested in hypotheses
        for target, share in tested.hypothesis.passes.items()
        if share
    }
    routes = Routes(shares)
    room = styling().width - 8 - sum(routes.margins)
    if room < NARROWEST_BOX:
        return None
    widest = min(room, WIDEST_BOX)
    texts = [_lines(tested, widest) for tested in hypotheses]
    needed = 2 * PADDING + 10 + TYPE * max(fonts.width(*line) for lines in texts for line in lines)
    width = min(widest, max(NARROWEST_BOX, needed))
    left = (styling().width - width + routes.margins[0] - routes.margins[1]) / 2
    boxes = routes.stack([LINE * len(lines) + 2 * PADDING for lines in texts], top=6)
    if boxes[-1][1] > fonts.TALLEST_FIGURE:
        return None

    sheet, artists = Sheet(), []
    for tested, lines, (top, bottom) in zip(hypotheses, texts, boxes, strict=True):
        style = _PLAIN | _BOXES.get(tested.outcome, {})
        artists.append(FancyBboxPatch((left, top), width, bottom - top, "round,pad=0,rounding_size=4", **style))
        first = (top + bottom - LINE * len(lines)) / 2
        for number, (line, bold) in enumerate(lines):
            sheet.text(left + width / 2, first + number * LINE, line, "center", weight="bold" if bold else "normal")
    for arrow in routes.arrows(boxes, left, left + width):
        artists += _arrow(arrow)
        x, middle = arrow.label_at
        sheet.text(x, middle - LINE / 2, share_text(shares[arrow.edge]), arrow.align)
    sheet.top = math.ceil(boxes[-1][1] + 6)
    downwards = Affine2D().translate(0, -sheet.top).scale(1 / 72, -1 / 72) + sheet.figure.dpi_scale_trans
    for artist in artists:
        artist.set_transform(downwards)
        sheet.figure.add_artist(artist)
    return sheet


def strategy_figures(study: Study, decided: Mapping[str, Results], with_png: bool) -> dict[str, Image]:
    with house_style():
        sheet = graph(study, decided) if study.testing else None
        return {"testing_graph": sheet.finish(with_png)} if sheet else {}
