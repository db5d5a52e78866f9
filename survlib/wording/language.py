"""The language being written, and its gettext catalogue. The English text is the message's key."""

import datetime
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from dataclasses import dataclass
from functools import cache
from gettext import c2py

from babel.dates import format_date
from babel.messages.pofile import read_po
from babel.numbers import get_decimal_symbol, get_group_symbol

from survlib.resources import TEMPLATES


@dataclass(frozen=True)
class Language:
    code: str
    decimal_mark: str
    thousands_mark: str
    messages: dict[str, tuple[str, ...]] | None
    plural_form: Callable[[int], int]

    @property
    def captions_below(self) -> bool:
        """Czech practice, which also numbers tables and figures by chapter."""
        return self.code == "cs"

    def forms(self, message: str, *english: str) -> tuple[str, ...]:
        if self.messages is None:
            return (message, *english)
        if not all(self.messages.get(message, ("",))):
            raise LookupError(f"locale/{self.code} has no translation of {message!r}; run `make messages`")
        return self.messages[message]


@cache
def _load(code: str, decimal: str | None) -> Language:
    mark = {"point": ".", "comma": ",", None: get_decimal_symbol(code)}[decimal]
    thousands = get_group_symbol(code).replace(mark, "\u00a0")
    if code == "en":
        return Language(code, mark, thousands, None, lambda count: int(count != 1))
    messages = {}
    for path in sorted((TEMPLATES / "locale" / code).glob("*.po")):
        with path.open("rb") as file:
            catalogue = read_po(file)
        for message in catalogue:
            key = message.id if isinstance(message.id, str) else message.id[0]
            messages[key] = (message.string,) if isinstance(message.string, str) else tuple(message.string or ("",))
    return Language(code, mark, thousands, messages, c2py(catalogue.plural_expr))


_current: ContextVar[Language] = ContextVar("language")


def current() -> Language:
    return _current.get()


@contextmanager
def writing_in(code: str, decimal: str | None = None) -> Iterator[None]:
    token = _current.set(_load(code, decimal))
    try:
        yield
    finally:
        _current.reset(token)


def _(message: str, /, **values: object) -> str:
    """Translate, then fill in the values, which are never themselves translated or read as a format."""
    return current().forms(message)[0].format(**values)


def ngettext(singular: str, plural: str, count: float, /, **values: object) -> str:
    """As `_`, in the plural form that `count` takes; `{n}` is the count."""
    language = current()
    shown = f"{int(count):,}".replace(",", language.thousands_mark if count >= 10_000 else "")
    return language.forms(singular, plural)[language.plural_form(int(count))].format(n=shown, **values)


def long_date(day: datetime.date) -> str:
    code = current().code
    return format_date(day, "long", locale="en_GB" if code == "en" else code)


def N_(message: str) -> str:
    """Mark a message for the catalogue where it is defined, to be translated where it is used."""
    return message
