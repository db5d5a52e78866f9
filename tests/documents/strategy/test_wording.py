import pytest

from survlib.documents.strategy.decisions import decisions
from survlib.documents.strategy.steps import account
from survlib.endpoints.time_to_event.outputs.view import EventView
from survlib.plotting.boundaries import boundaries
from survlib.tables.model import Cell
from survlib.tables.monitoring.futility import futility
from survlib.tables.monitoring.table import looks_table
from survlib.wording.language import writing_in
from tests.strategy.plans import Planned

LOOKS = {"planned_events": 150, "earlier_events": [87], "earlier_z": [1.0]}


def views(trial):
    return {name: EventView(trial.results[name], 0.95) for name in trial.study.analyses}


def said(table):
    notes = [note for row in table.rows for cell in row.cells if isinstance(cell, Cell) for note in cell.notes]
    return " ".join([*(" ".join(row) for row in table.as_text()), *notes, *table.notes])


@pytest.fixture(scope="module")
def every_outcome(tmp_path_factory):
    graph = {
        "earlier": {"weight": 0.1, "rejected": True, "passes": {"benefit": 1}},
        "benefit": {"weight": 0.1, "passes": {"gained": 0.5, "margin": 0.5}},
        "gained": {"weight": 0.2, "p": 0.014},
        "harm": {"weight": 0.2, "passes": {"untested": 1}},
        "margin": {},
        "interim": {"weight": 0.1},
        "near": {"weight": 0.2, "p": 0.010004},
        "infinite": {"weight": 0.1},
        "untested": {"p": 0.00001, "label": {"en": "Response", "fr": "Réponse"}},
    }
    analyses = {
        "benefit": {"ratio": 0.3, "label": "Survival"},
        "harm": {"ratio": 3},
        "margin": {"ratio": 0.6, "margin": 1.3},
        "interim": {"ratio": 1.1, "monitoring": LOOKS | {"design_hazard_ratio": 0.7, "futility": {"hazard_ratio": 1}}},
        "infinite": {"ratio": 1e-6, "margin": 1.3},
    }
    return Planned(tmp_path_factory.mktemp("outcomes"), analyses, testing={"hypotheses": graph})


def test_each_decision_has_its_own_words(every_outcome):
    with writing_in("en"):
        rows = decisions(every_outcome.study, every_outcome.results, views(every_outcome)).as_text()[1:]
    assert [[row[0], row[-1], *row[1:3]] for row in rows] == [
        ["earlier", "Rejected at an earlier look, as the study file states", "0.005", "0.005"],
        ["Survival", "Significant: favours drug", "0.005", "0.01"],
        ["gained", "Significant for benefit", "0.01", "0.015"],
        ["harm", "Significant for harm: favours control", "0.01", "0.01"],
        ["margin", "Non-inferiority shown (margin 1.3)", "0", "0.005"],
        ["interim", "Not significant at this interim analysis", "0.005", "0.005"],
        ["near", "Not significant", "0.01", "0.01"],
        ["infinite", "Non-inferiority not shown: test not estimable (margin 1.3)", "0.005", "0.005"],
        ["Response", "Not tested", "0", "0"],
    ]
    assert rows[6][3:6] == ["0.01", "0.010004", "0.05002"]
    assert rows[8][3] == "–"


def test_the_account_follows_the_alpha(every_outcome):
    with writing_in("en"):
        text = account(every_outcome.study, every_outcome.results).text
    in_order = [
        "earlier: rejected at an earlier look, as the study file states, and not tested again.",
        "It passes 0.005 to Survival.",
        "Survival: significant at an alpha of 0.01. It passes 0.005 to gained and 0.005 to margin.",
        "gained: significant at an alpha of 0.015. Its initial alpha of 0.01 would not have been enough.",
        "infinite: the test is not estimable",
        "Not tested, for want of alpha: Response.",
    ]
    assert sorted(in_order, key=text.index) == in_order
    assert "harm: significant for harm at an alpha of 0.01, which is therefore not passed on." in text


@pytest.mark.parametrize(("language", "untested"), [("fr", "Non testé"), ("cs", "Netestováno")])
def test_other_languages(every_outcome, language, untested):
    study, results, seen = every_outcome.study, every_outcome.results, views(every_outcome)
    with writing_in(language):
        text = said(decisions(study, results, seen)) + account(study, results).text
        text += said(looks_table(seen["interim"], study.analyses["interim"]))
    assert untested in text
    assert "0,010004" in text
    assert "0.0" not in text


def test_futility_is_a_warning_with_its_number(every_outcome):
    with writing_in("en"):
        text, warns = futility(views(every_outcome)["interim"], every_outcome.study.analyses["interim"])
    assert warns
    assert "(hazard ratio above 1) is met, at 1.1" in text
    assert "non-binding" in text


def test_a_one_sided_test_does_not_hide_harm(tmp_path):
    trial = Planned(tmp_path, {"os": {"ratio": 3}}, sides=1, testing={"order": ["os"]})
    with writing_in("en"):
        assert "The test statistic favours control" in said(decisions(trial.study, trial.results, views(trial)))


@pytest.mark.parametrize(("look_back", "note"), [(True, "rests on look 1"), (False, "only this look is tested")])
def test_an_earlier_crossing_is_explained(tmp_path, look_back, note):
    analyses = {"os": {"ratio": 0.9, "monitoring": LOOKS | {"earlier_z": [3.5]}}}
    trial = Planned(tmp_path, analyses, sides=1, testing={"order": ["os"], "look_back": look_back})
    with writing_in("en"):
        assert note in said(looks_table(views(trial)["os"], trial.study.analyses["os"]))
        assert (note in said(decisions(trial.study, trial.results, views(trial)))) == look_back


def test_looking_back_is_not_mentioned_when_this_look_crosses_too(tmp_path):
    analyses = {"os": {"ratio": 0.55, "monitoring": LOOKS | {"earlier_z": [6]}}}
    trial = Planned(tmp_path, analyses, sides=1, testing={"order": ["os"], "look_back": True})
    assert trial.testing("os", "look") == 1
    with writing_in("en"):
        assert "Yes, for benefit" in said(looks_table(views(trial)["os"], trial.study.analyses["os"]))


def test_a_blinded_table_has_events_and_information_and_there_is_no_figure(tmp_path):
    trial = Planned(tmp_path, {"os": {"ratio": 0.5, "monitoring": LOOKS}}, blinded=True)
    with writing_in("en"):
        table = looks_table(views(trial)["os"], trial.study.analyses["os"])
        assert boundaries(views(trial)["os"]) is None
    assert table.as_text()[1:] == [["Events", "87", "120"], ["Information, %", "58.0", "80.0"]]


@pytest.mark.parametrize("sides", [1, 2])
def test_the_figure_has_a_lower_boundary_only_on_two_sides(tmp_path, sides):
    trial = Planned(tmp_path, {"os": {"ratio": 0.7, "monitoring": LOOKS}}, sides=sides)
    with writing_in("en"):
        [axes] = boundaries(views(trial)["os"]).figure.axes
    drawn = [list(line.get_ydata()) for line in axes.lines]
    upper = [trial.look("os", at, "boundary") for at in (1, 2)]
    assert upper in drawn
    assert ([-z for z in upper] in drawn) == (sides == 2)
    assert [1.0, trial.look("os", 2, "z")] in drawn


@pytest.mark.parametrize(
    ("keys", "crossed"),
    [
        ({"ratio": 0.4}, "Yes, for benefit"),
        ({"ratio": 0.4, "benefit": "more_events"}, "Yes, for harm"),
        ({"ratio": 2.5, "sides": 1}, "No"),
        ({"ratio": 0.7, "margin": 1.3}, "Yes, for non-inferiority"),
    ],
)
def test_the_table_of_looks_says_which_way_the_boundary_is_crossed(tmp_path, keys, crossed):
    trial = Planned(tmp_path, {"os": keys | {"monitoring": LOOKS, "strata": ["site"]}})
    with writing_in("en"):
        table = looks_table(views(trial)["os"], trial.study.analyses["os"])
    rows = {row[0]: row[-1] for row in table.as_text()}
    assert (rows["Boundary crossed"], rows["Events"]) == (crossed, "108")
    assert "Repeated 95% confidence interval" in rows
    assert "without a stratum" in said(table)
