"""Seeded random studies, small and awkward, that mix the kinds of data with the keys of a plan."""

import random
import re

import pytest

from survlib.documents.formats.html import render_html
from survlib.wording.language import writing_in
from tests.documents.building import Built
from tests.support import write_study

STATUS = {"column": "status", "values": [1]}
KINDS = {
    "right": {"time": "time", "event": STATUS},
    "entry": {"time": "time", "event": STATUS, "entry": "entry"},
    "competing": {"time": "time", "event": STATUS, "competing": [2]},
    "interval": {"left": "left", "right": "right"},
}
OPTIONS = (
    {"unit": "months"},
    {"strata": ["site"]},
    {"covariates": ["age"]},
    {"subgroups": ["site"]},
    {"landmarks": [0, 6, 50]},
    {"margin": 1.3},
    {"sides": 1},
    {"sensitivity": {"by_age": {"strata": ["age"]}}},
)


def trial(draw, arms):
    """Some arms have no events, and some subjects no site."""
    rows = ["arm,time,status,left,right,entry,site,age"]
    for arm, rate in zip(arms, [0.3, *draw.choices([1e-6, 0.1], k=2)], strict=False):
        for _ in range(draw.choice([6, 20])):
            ends = [draw.uniform(3, 30), draw.expovariate(rate), draw.expovariate(0.03)]
            time, status = round(min(ends)) + 1, ends.index(min(ends))
            left, site = time // 3 * 3, draw.choice(["X", "X", "Y", "Y", ""])
            right = left + 3 if status == 1 else ""
            rows.append(f"{arm},{time},{status},{left},{right},{time / 4},{site},{draw.randint(60, 62)}")
    return "\n".join(rows) + "\n"


@pytest.mark.parametrize("seed", range(5))
@pytest.mark.parametrize("kind", KINDS)
def test_the_report_is_whole_and_shows_no_raw_value(tmp_path, kind, seed):
    draw = random.Random(f"{kind}{seed}")
    arms = ["Ctl", "Drug", "High"][: draw.choice([2, 2, 3])]
    analysis = KINDS[kind] | {"group": "arm", "reference": "Ctl"}
    for option in draw.sample(OPTIONS, 4):
        analysis |= option
    if len(arms) == 2 and seed % 2:
        analysis["monitoring"] = {"planned_events": 200, "futility": {"conditional_power": 0.2}}
    keys = {"layout": draw.choice(["plan", "complete"]), "labels": {"arm": {"levels": {"Drug": "New"}}}}
    path = write_study(tmp_path, {"os": analysis}, trial(draw, arms), draws=100, bootstrap=10, imputations=10, **keys)
    language = draw.choice(["en", "fr", "cs"])
    document = Built(path).document(language)
    with writing_in(language):
        text = re.sub(r"(?s)<style>.*?</style>|<[^>]*>", " ", render_html(document))
    assert "New" in text
    assert re.findall(r"\b(?:nan|inf|None)\b|\{\w+\}", text) == []
