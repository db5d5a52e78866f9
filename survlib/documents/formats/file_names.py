"""The names of the files that hold one table or figure, without their endings."""

import re
import unicodedata
from collections import Counter

from survlib.files import sha256
from survlib.tables.model import Figure, Table

_LONGEST = 60  # characters
_DEVICE = re.compile(r"^(con|prn|aux|nul|com\d|lpt\d)\.")  # Windows opens no file whose name starts so


def _stem(output: Table | Figure, name: str, language: str) -> str:
    return f"{output.kind}s/{name}-{language}"


def unnumbered_stem(output: Table | Figure, language: str) -> str:
    return _stem(output, output.name, language)


def _safe(number: str) -> str:
    """Lower-case letters and digits, with single points or hyphens between them."""
    letters = "".join(c for c in unicodedata.normalize("NFKD", number).lower() if not unicodedata.combining(c))
    name = re.sub(r"[^a-z0-9]+", lambda between: "." if between[0] == "." else "-", letters)
    return _DEVICE.sub(r"\1-", name[:_LONGEST].strip(".-"))


def stems(outputs: list[Table | Figure], language: str) -> list[str]:
    """A numbered output is named by its number. Where two would share a name, a hash of the number parts them."""
    wanted = [_stem(each, _safe(each.number) if each.number else each.name, language) for each in outputs]
    claims = Counter(wanted)
    unnumbered = {stem for each, stem in zip(outputs, wanted, strict=True) if not each.number}

    def settled(output: Table | Figure, stem: str) -> str:
        name = _safe(output.number)
        has_first_claim = name == output.number and stem not in unnumbered
        if not output.number or has_first_claim or (name and claims[stem] == 1):
            return stem
        return _stem(output, f"{name}_{sha256(output.number.encode())[:8]}".lstrip("_"), language)

    return [settled(output, stem) for output, stem in zip(outputs, wanted, strict=True)]
