"""Every public name is documented in the numpydoc style, and its example runs as it is printed."""

import doctest
import inspect
import re
from enum import Enum

import pytest

import survlib
from tests.support import in_this_process

OF_A_FUNCTION = ["Parameters", "Returns", "References", "Examples"]
OF_A_CLASS = ["Parameters", "Examples"]

every_public_name = pytest.mark.parametrize("name", survlib.__all__)


def docstring(name):
    return inspect.cleandoc(getattr(survlib, name).__doc__ or "")


def sections(name):
    """By heading, with the summary under an empty one."""
    summary, *rest = re.split(r"(?m)^(\w[\w ]*)\n-{3,}\n", docstring(name))
    return {"": summary} | dict(zip(rest[::2], rest[1::2], strict=True))


def parameters(public):
    if inspect.isclass(public) and issubclass(public, Enum):
        return []
    return [name for name in inspect.signature(public).parameters if not name.startswith("_")]


@every_public_name
def test_the_sections_are_there_and_in_order(name):
    public, found = getattr(survlib, name), sections(name)
    required = ["", *(OF_A_CLASS if inspect.isclass(public) else OF_A_FUNCTION)]
    if not parameters(public):
        required.remove("Parameters")
    assert [heading for heading, text in found.items() if heading in required and text.strip()] == required


@every_public_name
def test_each_parameter_is_described_in_the_order_of_the_signature(name):
    entries = re.findall(r"(?m)^\**(\w[\w, ]*?)(?: : .*)?\n +\S", sections(name).get("Parameters", ""))
    assert [each for entry in entries for each in entry.split(", ")] == parameters(getattr(survlib, name))


@every_public_name
def test_the_example_uses_the_name_and_prints_what_it_shows(name, tmp_path, monkeypatch):
    """It starts with no names defined, as it would when pasted into a notebook."""
    monkeypatch.chdir(tmp_path)
    test = doctest.DocTestParser().get_doctest(docstring(name), {}, name, None, 0)
    assert any(re.search(rf"\b{name}\b", example.source) for example in test.examples)
    assert any(example.want for example in test.examples)
    with in_this_process():
        assert not doctest.DocTestRunner(optionflags=doctest.NORMALIZE_WHITESPACE).run(test).failed
