import pytest

from survlib.errors import InputError
from tests.documents.building import Built
from tests.support import write_study

EXTENDS = '{% extends "survlib/report.html.j2" %}'


@pytest.fixture(scope="module")
def built(tmp_path_factory):
    return Built(write_study(tmp_path_factory.mktemp("study"), sections=["summary", "comparisons"], draws=100))


def test_sections_choose_the_parts(built):
    titles = [(section.title, [child.title for child in section.children]) for section in built.document().sections]
    assert titles == [("Summary", []), ("os", ["Comparisons"])]


def test_a_block_can_be_overridden_or_extended(built):
    page = built.html(
        overrides={"report.html.j2": EXTENDS + "{% block summary %}<p>Ours</p>{{ super() }}{% endblock %}"}
    )
    assert page.index("<p>Ours</p>") < page.index('<section class="summary">')


@pytest.mark.parametrize(
    "body",
    [
        "{% block",
        "{% block contents %}{{ document.nothing }}{% endblock %}",
        "{% block contents %}{% include '../README.md' %}{% endblock %}",
    ],
)
def test_a_broken_template_is_the_users_to_correct(built, body):
    with pytest.raises(InputError, match=r"templates: .*Correct the template"):
        built.html(overrides={"report.html.j2": EXTENDS + body})


def test_captions_stand_above_in_french_and_below_in_czech(built):
    french, czech = built.html("fr"), built.html("cs")
    assert french.index("Tableau 1\u202f:") < french.index("<table")
    assert czech.index("Tabulka 1.1:") > czech.index("</table>")
