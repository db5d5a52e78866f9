"""Valid but awkward data get a whole report, in every language, with nothing unprintable in it."""

import re
from xml.etree import ElementTree

import pytest

from tests.documents.building import Built
from tests.support import TIMES, write_study

INTERVALS = {"left": "left", "right": "right", "group": "arm", "bootstrap": 10}
MODELS = TIMES | {"strata": "s", "covariates": ["x", "s"], "subgroups": "s", "rmst": 99, "centre": 2}
CASES = {
    "one subject": ({"time": "time", "event": "event"}, "time,event 3,1"),
    "no events": (TIMES, "arm,time,event A,1,0 A,2,0 B,3,0"),
    "all at time zero": (TIMES, "arm,time,event A,0,1 A,0,0 B,0,1"),
    "separation, and strata of one arm": (MODELS, "arm,time,event,s,x A,1,1,u,1 A,2,1,u,1 B,3,0,v,1 B,4,0,,1 C,5,1,w,"),
    "the risk set empties": (TIMES | {"entry": "entry"}, "arm,entry,time,event A,0,1,1 A,2,3,1 B,1,4,1 B,2,5,0"),
    "a character that XML forbids": (TIMES, "arm,time,event A\ufffe,1,1 B,2,1"),
    "huge and tiny times": (TIMES, "arm,time,event A,1e-9,1 A,2,1 B,3e12,1 B,5,0"),
    "all right-censored": (INTERVALS, "arm,left,right A,1, A,0, B,3,"),
    "one visit each, and an arm of one": (INTERVALS, "arm,left,right A,0,2 A,3, A,0,4 B,0,1 C,2,2"),
    "nothing known": (INTERVALS, "arm,left,right A,0, B,0,"),
}


@pytest.mark.parametrize("name", CASES)
def test_a_whole_report(tmp_path, name):
    keys, data = CASES[name]
    built = Built(write_study(tmp_path, {"os": keys}, data.replace(" ", "\n") + "\n", draws=100))
    figures = [ElementTree.fromstring(image.svg) for image in built.figures().values()]
    drawn = " ".join(text.text or "" for figure in figures for text in figure.findall(".//{*}text"))
    for language in ("en", "fr", "cs"):
        text = re.sub("<[^>]*>", " ", built.html(language).split("<body>")[1]) + drawn
        assert re.findall(r"\b(?:nan|inf|None)\b|-0[.,]0+\b", text) == []
        assert ("Provenance" if language != "cs" else "Původ") in text
