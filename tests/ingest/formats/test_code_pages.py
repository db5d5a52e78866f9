from itertools import product

import pytest

from survlib.errors import InputError

CZECH = ["Léčba", "Nižší dávka", "Vyšší dávka", "Muž", "Žena", "Štíhlý", "Zátěž", "Síť", "Ozáření", "Šumperk"]
FRENCH = ["Témoin", "Contrôle", "Sévère", "Expérimental", "Traité", "Élevé", "Reçu", "Bras à", "Placébo"]
POLISH = ["Lęk", "Bieżący", "Chorągiew", "Środek"]
SLOVAK = ["Liečba", "Veľký", "Ľahký"]


def arms(trial, labels, page, **keys):
    content = "arm,time,event\n" + "".join(f"{label},1,1\n" for label in labels) * 2
    return set(trial.read(content.encode(page), group="arm", **keys)[0].arm.levels)


@pytest.mark.parametrize(
    ("encoding", "words"),
    [
        *product(["iso-8859-2", "windows-1250"], [CZECH, POLISH, SLOVAK]),
        ("mac-roman", FRENCH),
        ("windows-1252", FRENCH),
    ],
)
def test_a_label_is_right_or_the_run_stops(trial, encoding, words):
    """Alone, and beside another label that the study file names."""
    for word, named in [*((word, "A") for word in words), *((word, words[0]) for word in words[1:])]:
        try:
            assert arms(trial, [named, word], encoding, reference=named) == {named, word}
        except InputError as error:
            assert f"`encoding: {encoding}`" in str(error) or f"if it reads {word!r}" in str(error)


@pytest.mark.parametrize(
    ("page", "words"),
    [("iso-8859-2", CZECH), ("cp852", CZECH), ("mac-latin2", CZECH), ("mac-roman", FRENCH), ("cp850", FRENCH)],
)
def test_the_key_or_a_name_settles_it(trial, page, words):
    try:
        assert arms(trial, words, page) == set(words)
    except InputError as error:
        assert f"`encoding: {page}`" in str(error)
    assert arms(trial, words, page, encoding=page) == set(words)
    assert arms(trial, words, page, reference=words[1]) == set(words)


@pytest.mark.parametrize("label", ["Témoin", "Traité", "10 µg", "Chemo ± RT", "chemo±RT", "37 °C", "l’étude", "Müller"])
def test_what_both_windows_pages_read_alike_needs_no_key(trial, label):
    assert arms(trial, ["A", label], "windows-1252") == {"A", label}


@pytest.mark.parametrize(("label", "page"), [("治療群", "shift-jis"), ("Лечение", "windows-1251")])
def test_another_script_is_never_read_as_latin(trial, label, page):
    with pytest.raises(InputError, match="`encoding"):
        arms(trial, ["A", label], page)


def test_a_key_that_makes_control_characters(trial):
    with pytest.raises(InputError, match="control characters"):
        arms(trial, ["A", "Nižší"], "windows-1250", encoding="iso-8859-2")
