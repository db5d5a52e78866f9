from itertools import combinations, pairwise, permutations

import numpy as np
import pytest

from survlib.documents.strategy.graph import graph
from survlib.documents.strategy.plan import graph_block, share_text
from survlib.documents.strategy.routing import Routes
from survlib.plotting.canvas import house_style
from survlib.strategy.single_cut import decide
from survlib.study import Study
from survlib.study.resolving import resolve
from survlib.wording.language import writing_in

LONG = "Progression-free survival by blinded independent central review in subjects with a combined positive score of"


def holm(count):
    names = [f"h{number}" for number in range(count)]
    hypotheses = {
        name: {"weight": f"1/{count}", "p": 0.002 * number, "label": f"{LONG} {number} <b>$x$"}
        | {"passes": {to: f"1/{count - 1}" for to in names if to != name}}
        for number, name in enumerate(names)
    }
    analyses = {"other": {"data": "d.csv", "time": "t", "event": "e"}}
    study = resolve(Study.model_validate({"study": "s", "analyses": analyses, "testing": {"hypotheses": hypotheses}}))
    return study, decide(study, {})


@pytest.mark.parametrize("language", ["en", "fr"])
def test_eight_hypotheses_with_every_pass_fit_a_page_and_no_text_overlaps(language):
    with writing_in(language), house_style():
        sheet = graph(*holm(8))
        image = sheet.finish(with_png=False)
        boxes = [text.get_window_extent().padded(-0.5) for text in sheet.figure.texts]
    assert sum(text.get_text() == "1/7" for text in sheet.figure.texts) == 56
    assert not any(first.overlaps(second) for first, second in combinations(boxes, 2))
    assert all(sheet.figure.bbox.contains(*corner) for box in boxes for corner in box.corners())
    assert b"&lt;b&gt;$x$" in image.svg


def test_a_graph_too_large_to_draw_is_a_table():
    study, decided = holm(20)
    with writing_in("en"):
        assert graph(study, decided) is None
        rows = graph_block(study, decided, None).as_text()[1:]
    assert [(row[1], row[3].count("(1/19)")) for row in rows] == [("0.05", 19)] * 20


@pytest.mark.parametrize("seed", range(10))
def test_each_arrow_joins_its_boxes_and_shares_no_line_with_another_source(seed):
    random = np.random.default_rng(seed)
    edges = [edge for edge in permutations(range(8), 2) if random.random() < (seed + 1) / 10]
    routes = Routes(edges)
    boxes = routes.stack([30] * 8, top=0)
    arrows = routes.arrows(boxes, 0, 200)
    assert sorted(arrow.edge for arrow in arrows) == edges
    for arrow in arrows:
        for box, (x, y) in zip(arrow.edge, (arrow.points[0], arrow.points[-1]), strict=True):
            assert 0 <= x <= 200
            assert boxes[box][0] <= y <= boxes[box][1]
    segments = [(arrow.edge[0], np.sort(ends, axis=0)) for arrow in arrows for ends in pairwise(arrow.points)]
    for (source, one), (other_source, other) in combinations(segments, 2):
        shared = np.minimum(one[1], other[1]) - np.maximum(one[0], other[0])
        assert source == other_source or shared.min() < 0 or shared.max() == 0


@pytest.mark.parametrize(
    ("share", "text"), [(0, "0"), (1, "1"), (0.125, "0.125"), (1 / 3, "1/3"), (0.999999, "0.999999"), (1e-6, "1E-06")]
)
def test_a_share_reads_as_the_plan_writes_it(share, text):
    with writing_in("en"):
        assert share_text(share) == text
