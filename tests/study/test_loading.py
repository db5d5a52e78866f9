import pytest

from survlib.errors import InputError
from survlib.study import load_study
from survlib.study.disclosure import disclosed

ANALYSIS = "study: s\nanalyses:\n  os:\n    data: d.csv\n    time: t\n    event: e\n    group: arm\n"
SIMULATION = "study: s\nsimulations:\n  p:\n    sizes: [10]\n"
ARMS = "    arms: {A: {exponential: 1}, B: {exponential: 2}}\n"


def load(tmp_path, text):
    (tmp_path / "study.yaml").write_bytes(text if isinstance(text, bytes) else text.encode())
    return load_study(tmp_path / "study.yaml").study


@pytest.mark.parametrize("label", ["No", "off", "Y", "1.0", "007", "1e3"])
def test_labels_stay_text(tmp_path, label):
    assert load(tmp_path, f"{ANALYSIS}    reference: {label}\n").analyses["os"].reference == label


@pytest.mark.parametrize(
    ("top", "own", "expected"),
    [
        ("", "", ("log-log", "breslow")),
        ("conventions: r\n", "", ("log", "efron")),
        ("conventions: r\nties: breslow\n", "", ("log", "breslow")),
        ("ties: efron\n", "    ties: breslow\n    transform: linear\n", ("linear", "breslow")),
    ],
)
def test_an_analysis_overrides_the_study_which_overrides_the_conventions(tmp_path, top, own, expected):
    analysis = load(tmp_path, top + ANALYSIS + own).analyses["os"]
    assert (analysis.transform, analysis.ties) == expected


@pytest.mark.parametrize(
    ("text", "parts"),
    [
        (ANALYSIS + "    refrence: A\n", ["line 8", "analyses.os.refrence", "`reference`"]),
        (ANALYSIS + "    landmarks: [6, x]\n", ["line 8", "landmarks[2]", "'x'", "number"]),
        (ANALYSIS + "    landmarks: [12, 6]\n", ["line 8", "increasing"]),
        (ANALYSIS + "    rmst: .inf\n", ["line 8", "rmst"]),
        (ANALYSIS + "    time: u\n", ["line 8", "line 5", "Keep one"]),
        (ANALYSIS + "    censor: c\n", ["exactly one of"]),
        (ANALYSIS + "    show_in: months\n", ["show_in", "`unit`"]),
        (ANALYSIS + "    primary: logrank_stratified\n", ["primary", "`strata`"]),
        (ANALYSIS + "    primary: fleming_harrington\n", ["primary", "fleming_harrington:0,1"]),
        (ANALYSIS + "    monitoring: {planned_events: 9, earlier_events: [9]}\n", ["earlier_events"]),
        (ANALYSIS + "languages: [de]\n", ["line 8", "'de'", "'fr'"]),
        (ANALYSIS + "confidence: 95\n", ["confidence", "95"]),
        (ANALYSIS + "date: 30/06/2026\n", ["date", "YYYY-MM-DD"]),
        (ANALYSIS + "format_version: 2\nnew_key: 1\n", ["upgrade survlib"]),
        (ANALYSIS + "title: a: b\n", ["line 8", "not valid YAML"]),
        (ANALYSIS + 'title: "a\\0b"\n', ["title", "U+0000"]),
        (ANALYSIS.encode() + b"title: \xe9\n", ["line 8", "UTF-8"]),
        (ANALYSIS + "    where: {ARM: Drug}\nblinded: true\n", ["line 9", "selects one arm"]),
        ("study: s\n", ["at least one analysis"]),
        ("", ["survlib init"]),
        (SIMULATION + ARMS + "    tests: [gehen]\n", ["simulations.p.tests", "`gehan`"]),
        (SIMULATION + "    arms: {A: {gamma: 1}, B: {exponential: 1}}\n    tests: gehan\n", ["arms.A.gamma"]),
        (SIMULATION + "    arms: {A: {exponential: 0}, B: {exponential: 1}}\n    tests: gehan\n", ["A.exponential"]),
        (SIMULATION + ARMS + "    tests: gehan\n    censoring: {percent: [100]}\n", ["percent[1]", "99"]),
        (SIMULATION + ARMS + "    tests: logrank\n    censoring: {visits: {every: 1, until: 2}}\n", ["exact times"]),
        ("a: " + "[" * 50, ["nested"]),
        ("a: &a [*a]\n", ["aliases"]),
        ("a0: &a0 [x]\n" + "".join(f"a{n + 1}: &a{n + 1} [{f'*a{n},' * 9}]\n" for n in range(12)), ["aliases"]),
        ("#" * 1_000_001, ["at most 1,000,000 bytes"]),
    ],
    ids=lambda value: "-".join(value) if isinstance(value, list) else "",
)
def test_a_problem_names_its_place_and_its_remedy(tmp_path, text, parts):
    with pytest.raises(InputError) as raised:
        load(tmp_path, text)
    assert [part for part in ["study.yaml", *parts] if part not in str(raised.value)] == []


def test_every_problem_is_listed_at_once(tmp_path):
    with pytest.raises(InputError) as raised:
        load(tmp_path, ANALYSIS + "    rmst: -1\nseed: x\npaper: a5\n")
    assert len(raised.value.problems) == 3


def test_analyses_can_share_keys_through_an_anchor(tmp_path):
    text = "study: s\nanalyses:\n  a: &a {data: d.csv, time: t, event: e}\n  b: {<<: *a, time: u}\n"
    assert [(a.data, a.time) for a in load(tmp_path, text).analyses.values()] == [("d.csv", "t"), ("d.csv", "u")]


def test_disclosed_settings_name_no_subject_and_no_absolute_path(tmp_path):
    text = ANALYSIS.replace("d.csv", "/srv/d.csv") + "    id: ID\n    where: {id: [S1], FLAG: Y}\n"
    settings = disclosed(load(tmp_path, text))["analyses"]["os"]
    assert (settings["data"], settings["where"]) == ("d.csv", {"id": None, "FLAG": ["Y"]})
