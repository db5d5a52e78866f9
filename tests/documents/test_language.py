import ast
from string import Formatter

import pytest

from survlib.resources import PACKAGE
from survlib.wording.catalogue import AREAS, TRANSLATED, catalogue, messages
from survlib.wording.language import _, ngettext, writing_in


def fields(text):
    return {name for _text, name, _spec, _conversion in Formatter().parse(text) if name}


@pytest.mark.parametrize("code", TRANSLATED)
def test_every_message_is_translated_with_its_placeholders_and_no_other_is_kept(code):
    translated = [message for area in AREAS for message in catalogue(code, area) if message.id]
    assert {message.id for message in translated} == set(messages())
    for message in translated:
        english, forms = (message.id[0], message.string) if message.pluralizable else (message.id, [message.string])
        assert len(forms) == ({"fr": 2, "cs": 3}[code] if message.pluralizable else 1)
        assert all(form and fields(form) == fields(english) for form in forms), english


def test_the_extraction_misses_no_message_such_as_one_inside_an_f_string():
    written = {
        node.args[0].value
        for path in PACKAGE.rglob("*.py")
        for node in ast.walk(ast.parse(path.read_bytes()))
        if isinstance(node, ast.Call) and getattr(node.func, "id", "") in ("_", "N_", "ngettext")
        if isinstance(node.args[0], ast.Constant)
    }
    assert len(written) > 300
    assert written <= {message if isinstance(message, str) else message[0] for message in messages()}


def test_a_missing_translation_is_an_error_and_not_english():
    with writing_in("fr"), pytest.raises(LookupError):
        _("A sentence that no catalogue holds")


def test_czech_has_three_plural_forms_and_french_counts_zero_as_singular():
    with writing_in("cs"):
        assert [ngettext("{n} event", "{n} events", n) for n in (1, 3, 5)] == ["1 událost", "3 události", "5 událostí"]
    with writing_in("fr"):
        assert [ngettext("{n} event", "{n} events", n) for n in (0, 2)] == ["0 événement", "2 événements"]


def test_values_are_not_read_as_formats():
    with writing_in("en"):
        assert _("{level} (reference)", level="{x} %s") == "{x} %s (reference)"
