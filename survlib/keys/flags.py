"""What the command line sets for one run. The manifest records it, so that `verify --rerun` can repeat it."""

import datetime
import re
from dataclasses import asdict, dataclass
from typing import Any

from survlib.errors import InputError
from survlib.keys.fields import Keys


@dataclass(frozen=True)
class Flags:
    """The dates are written YYYY-MM-DD. Without a `look`, a run of a study with `looks` is an update."""

    look: str | None = None
    cutoff: str | None = None
    as_of: str | None = None
    blinded: bool = False

    def __post_init__(self) -> None:
        for flag, given in (("--cutoff", self.cutoff), ("--as-of", self.as_of)):
            if given is not None and not _is_date(given):
                raise InputError(f"{flag} {given!r} is not a date. Write it as YYYY-MM-DD.")
        if self.cutoff and self.as_of and self.as_of < self.cutoff:
            raise InputError(f"--as-of {self.as_of} is before --cutoff {self.cutoff}. Give --cutoff alone.")

    def given(self) -> dict[str, Any]:
        return {name: value for name, value in asdict(self).items() if value}

    def as_typed(self) -> str:
        words = (f"--{name.replace('_', '-')} {value}".removesuffix(" True") for name, value in self.given().items())
        return " ".join(words)

    def laid_over(self, study: Keys) -> Keys:
        """The study file's keys as this run sees them. What is malformed there is left to validation."""
        changes: Keys = {"blinded": True} if self.blinded else {}
        if date := self.as_of or self.cutoff:
            changes["data_as_of"] = date
        if self.cutoff and isinstance(analyses := study.get("analyses"), dict):
            changes["analyses"] = {name: _cut_at(own or {}, self.cutoff) for name, own in analyses.items()}
        if self.cutoff and isinstance(defaults := study.get("defaults"), dict):
            changes["defaults"] = _with_none_later(defaults, self.cutoff)
        return study | changes


def _is_date(text: str) -> bool:
    try:
        return bool(re.fullmatch(r"\d{4}-\d\d-\d\d", text) and datetime.date.fromisoformat(text))
    except ValueError:
        return False


def _cut_at(analysis: Any, cutoff: str) -> Any:
    return _with_none_later(analysis, cutoff) | {"cutoff": cutoff} if isinstance(analysis, dict) else analysis


def _with_none_later(keys: Keys, cutoff: str) -> Keys:
    """A sensitivity analysis keeps a cut-off of its own only if that is earlier."""
    if not isinstance(others := keys.get("sensitivity"), dict):
        return keys
    return keys | {"sensitivity": {name: _no_later(own, cutoff) for name, own in others.items()}}


def _no_later(own: Any, cutoff: str) -> Any:
    later = isinstance(own, dict) and "cutoff" in own and str(own["cutoff"] or "9") > cutoff
    return own | {"cutoff": cutoff} if later else own
