"""The plan's graph of hypotheses, as a drawing."""

import math
from collections.abc import Mapping
from typing import Any

import numpy as np
from matplotlib.lines import Line2D
from matplotlib.patches import Circle, FancyBboxPatch, Polygon
from matplotlib.transforms import Affine2D

from survlib.analysis.results import Results
from survlib.report import fonts
from survlib.report.figures.canvas import LINE, TYPE, WIDTH, Sheet, house_style
from survlib.report.model import Image
from survlib.report.strategy.plan import share_text
from survlib.report.strategy.routing import Arrow, Routes
from survlib.report.strategy.standing import Standing, alpha_text, standings
from survlib.report.wording.language import _
from survlib.report.wording.outcomes import Outcome
from survlib.study import Study

NARROWEST_BOX, WIDEST_BOX, PADDING = 190.0, 330.0, 5.0
_PLAIN: dict[str, Any] = {"facecolor": "white", "edgecolor": "black", "linewidth": 0.7}
_SHADED = {"facecolor": "#E4E4E4", "linewidth": 1.5}
_BOXES: dict[Outcome, dict[str, Any]] = {
    Outcome.BENEFIT: _SHADED,
    Outcome.EARLIER: _SHADED,
    Outcome.HARM: {"linewidth": 1.5},
    Outcome.NOT_TESTED: {"linestyle": (0, (4, 3))},
}


def _lines(standing: Standing, width: float) -> list[tuple[str, bool]]:
    """The text of a box, and whether each line is bold."""
    ems = (width - 2 * PADDING) / TYPE
    weight = _(
        "At the start: weight {weight}, alpha {alpha}",
        weight=share_text(standing.hypothesis.weight),
        alpha=alpha_text(standing.initial_alpha),
    )
    together = f"{weight}. {standing.decision}"
    details = [together] if fonts.width(together) <= ems else [weight, *fonts.wrapped(standing.decision, ems)]
    return [*((line, True) for line in fonts.wrapped(standing.label, ems, True)), *((line, False) for line in details)]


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
    hypotheses = list(standings(study, decided).values())
    places = {standing.name: place for place, standing in enumerate(hypotheses)}
    shares = {
        (places[standing.name], places[target]): share
        for standing in hypotheses
        for target, share in standing.hypothesis.passes.items()
        if share
    }
    routes = Routes(shares)
    room = WIDTH - 8 - sum(routes.margins)
    if room < NARROWEST_BOX:
        return None
    widest = min(room, WIDEST_BOX)
    texts = [_lines(standing, widest) for standing in hypotheses]
    needed = 2 * PADDING + 10 + TYPE * max(fonts.width(*line) for lines in texts for line in lines)
    width = min(widest, max(NARROWEST_BOX, needed))
    left = (WIDTH - width + routes.margins[0] - routes.margins[1]) / 2
    boxes = routes.stack([LINE * len(lines) + 2 * PADDING for lines in texts], top=6)
    if boxes[-1][1] > fonts.TALLEST_FIGURE:
        return None

    sheet, artists = Sheet(), []
    for standing, lines, (top, bottom) in zip(hypotheses, texts, boxes, strict=True):
        style = _PLAIN | _BOXES.get(standing.outcome, {})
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
        sheet = graph(study, decided)
        return {"testing_graph": sheet.finish(with_png)} if sheet else {}
