"""The objects in an .rds or .RData file, as rdata parses them. Nothing in the file is evaluated."""

import re
import warnings
from collections.abc import Iterator
from typing import Any

import numpy as np

from survlib.errors import InputError
from survlib.ingest.formats import limits
from survlib.ingest.formats.grid import damaged

RObject = Any  # rdata.parser.RObject; the library takes a second to import, so only an R file does it
# What precedes a string in R's usual form of file: in ASCII, UTF-8 or Latin-1, missing, and in the writer's encoding.
_TEXT_START = re.compile(rb"\x09(?:(?<=\0\x04\0.)|(?<=\0\0[\x40\x80].)|(?<=\0\0\0.)(?=\xff{4}|\0\0\0[^\0]{2}))")


def parse(content: bytes, name: str) -> tuple[RObject, str | None]:
    """The file's object, and the encoding of the session that wrote it."""
    from rdata.parser import DEFAULT_ALTREP_MAP, parse_data

    expanded = 0
    texts = _count_texts(content)
    limits.check_count(name, "texts", texts, limits.MOST_R_TEXTS)

    def sequence(state: RObject) -> tuple[Any, Any]:
        """R stores 1:n in a few bytes, whatever n is."""
        nonlocal expanded
        length, start, step = state.value
        expanded += abs(int(length))
        limits.check_shape(name, int(length), 1)
        limits.check_size(name, 8 * expanded, "unpacks to")
        return state.info, start + step * np.arange(int(length))

    def as_text(state: RObject) -> tuple[Any, Any]:
        """What `as.character` makes of numbers, which R puts off. rdata would spell a missing one as a label."""
        nonlocal texts
        numbers = np.ma.asarray(state.value[0].value)
        texts += len(numbers)
        limits.check_count(name, "texts", texts, limits.MOST_R_TEXTS)
        known = np.ma.filled(numbers.astype(float), np.nan)
        state.value[0].value = [float(f"{number:.15g}") for number in known]
        info, strings = DEFAULT_ALTREP_MAP[b"deferred_string"](state)
        for text, number in zip(strings, known, strict=True):
            if np.isnan(number):
                text.value = None
            elif numbers.dtype.kind == "i":  # only a double is shortened to 1e+05
                text.value = b"%d" % number
        return info, strings

    own: dict[bytes, Any] = {
        b"compact_intseq": sequence,
        b"compact_realseq": sequence,
        b"deferred_string": as_text,
        b"wrap_list": DEFAULT_ALTREP_MAP[b"wrap_real"],
    }
    try:
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")  # of the file's name, which is not given
            parsed = parse_data(content, altrep_constructor_dict={**DEFAULT_ALTREP_MAP, **own})
    except InputError:
        raise
    except (NotImplementedError, KeyError, RecursionError) as error:
        raise InputError(
            f"{name}: this R file is damaged, or holds an object that survlib does not read ({str(error)[:80]!r}). "
            "Save the data frame alone with `saveRDS`, or with `write.csv`."
        ) from None
    except Exception as error:  # rdata reports a damaged file through many types of exception
        raise damaged(name, "R", error) from None
    return parsed.object, parsed.extra.encoding


def _count_texts(content: bytes) -> int:
    """About how many strings the file holds, before each is made an object."""
    form = content.partition(b"\n")[2][:1] if content.startswith(b"RD") else content[:1]
    if form == b"A":  # a string takes three lines
        return content.count(b"\n") // 3
    if form == b"B":  # the bytes of each number are in the other order
        return content.count(b"\x09\0\x04\0") + content.count(b"\x09\x80\0\0")
    return sum(1 for _ in _TEXT_START.finditer(content))


def type_of(item: RObject) -> str:
    return str(item.info.type.name)


def pairs(item: RObject | None) -> Iterator[tuple[str, RObject]]:
    """The names and values of a pair list: the attributes of an object, or the objects of a workspace."""
    while item is not None and type_of(item) == "LIST":
        symbol = item.tag.referenced_object or item.tag
        yield symbol.value.value.decode(errors="replace"), item.value[0]
        item = item.value[1]


def attribute(item: RObject, name: str) -> RObject | None:
    return next((value for key, value in pairs(item.attributes) if key == name), None)


def words(item: RObject, name: str) -> list[str]:
    """An attribute that holds R's own words, such as `class` or `units`."""
    found = attribute(item, name)
    if found is None or type_of(found) != "STR":
        return []
    return [(text.value or b"").decode(errors="replace") for text in found.value]
