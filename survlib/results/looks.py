"""What is known of a trial over time: each look's record, and the amendments to its plan."""

import json
from collections.abc import Mapping, Sequence
from dataclasses import asdict, dataclass, field, replace
from typing import TYPE_CHECKING, Any, Self, TypeVar

from pydantic import TypeAdapter

from survlib.keys.looks import PlannedLook

if TYPE_CHECKING:
    from survlib.results.results import Results

Stored = TypeVar("Stored")


@dataclass(frozen=True)
class Observation:
    """What one look saw of one hypothesis. It is fixed for ever. A value that could not be estimated is None."""

    place: int  # of the look in `looks`, from 1
    events: int | None  # in the test; for a response, the subjects; None for a p-value from elsewhere
    spending_time: float = 1.0
    z: float | None = None
    p: float | None = None
    estimate: float | None = None
    lower: float | None = None
    upper: float | None = None
    coefficient: float | None = None
    se: float | None = None
    share: float | None = None
    leaning: float = 0.0  # positive for benefit, even where the test has no z
    why_no_p: str = ""  # the name of a Reason, as is the next
    why_no_estimate: str = ""
    level: float | None = None  # the nominal level that it was held to at that look; None if it held no alpha
    one_sided: bool | None = None  # whether `p` and `level` are; None for a p-value from elsewhere

    def on_sides(self, one_sided: bool) -> Self:
        """With the same statistic and boundary, but `p` and `level` on the sides that an amended plan asks for."""
        if self.one_sided in (None, one_sided):
            return self
        p, level = self.p, self.level and (self.level / 2 if one_sided else min(1.0, 2 * self.level))
        if p is not None and one_sided:
            p = p / 2 if self.leaning > 0 else 1 - p / 2
        elif p is not None:
            p = 2 * min(p, 1 - p)
        return replace(self, p=p, level=level, one_sided=one_sided)

    @property
    def final(self) -> bool:
        return self.spending_time >= 1


@dataclass(frozen=True)
class Rejection:
    place: int  # of the look at which it fell
    own_look: int  # whose statistic crossed, counting the hypothesis's own looks from 1
    for_benefit: bool
    step: int  # its place among all the trial's rejections
    passed: dict[str, float] = field(default_factory=dict)  # the alpha that each other hypothesis gained


@dataclass(frozen=True)
class Course:
    """One hypothesis, up to and including a look."""

    observations: tuple[Observation, ...] = ()
    alpha: float = 0.0  # held now, or when it fell
    rejection: Rejection | None = None
    repeated_p: float | None = None
    adjusted_p: float | None = None
    boundaries: tuple[float | None, ...] = ()  # on z, at that alpha; None where nothing is spent
    spent: float = 0.0

    @property
    def had_its_final_look(self) -> bool:
        return bool(self.observations) and self.observations[-1].final

    @property
    def is_open(self) -> bool:
        """Whether a further look that names it will test it."""
        return not (self.rejection or self.had_its_final_look)


@dataclass(frozen=True)
class Amendment:
    reason: str
    after: int  # how many looks stood when it was made
    changes: tuple[tuple[str, str, str], ...]  # each key with its old and its new value
    plan: dict[str, str]  # what decides, from then on
    corrected: str | None = None  # the look that was made again
    # The boundaries that the looks so far had. They are kept, so that the alpha that they spent stays spent.
    boundaries: dict[str, tuple[float | None, ...]] = field(default_factory=dict)


@dataclass(frozen=True)
class LookRecord:
    """A look, with the course of every hypothesis up to it. One that is blinded has only its date and its counts."""

    name: str
    date: str | None
    counts: dict[str, int]  # of every analysis that it names, tested or not, in all subjects together
    courses: dict[str, Course] = field(default_factory=dict)
    plan: dict[str, str] = field(default_factory=dict)
    data: dict[str, Any] = field(default_factory=dict)  # what each analysis read: its files' hashes and its cut-off
    amendments: tuple[Amendment, ...] = ()
    blinded: bool = False
    typed: bool = False  # it is `reported` in the study file


@dataclass(frozen=True)
class Unlisted:
    """A look that an earlier run made, and that the study file does not allow for."""

    events: int
    final: bool
    before: "Unlisted | None" = None  # an earlier one still, that it does not allow for either


@dataclass(frozen=True)
class Trial:
    """All that a run knows of those before it."""

    earlier: tuple[LookRecord, ...] = ()  # in order; without the look that this run makes
    look: str | None = None  # that look, if the run is no update
    repeated: LookRecord | None = None  # its record, if it is being made again on the same data
    plan: dict[str, str] = field(default_factory=dict)
    data: dict[str, Any] = field(default_factory=dict)
    amendments: tuple[Amendment, ...] = ()
    hashes: dict[str, str] = field(default_factory=dict)  # of the manifests of the earlier looks that survlib made
    # Without `looks`, by analysis: the look that the last run made, and one that it found forgotten.
    last_looks: dict[str, Unlisted] = field(default_factory=dict)
    forgotten_before: dict[str, Unlisted] = field(default_factory=dict)

    @property
    def looks_made(self) -> int:
        return len(self.earlier) + (self.look is not None)

    def forgotten(self, results: Mapping[str, "Results"]) -> dict[str, Unlisted]:
        """By analysis: a look that an earlier run made, and that the present test does not allow for."""
        made = {name: look for name, look in self.last_looks.items() if name in results}
        superseded = {
            name: replace(look, before=self.forgotten_before.get(name))
            for name, look in made.items()
            if look.events != results[name].primary().get("events").number
        }
        return {name: look for name, look in (self.forgotten_before | superseded).items() if name in results}

    def withholds_tests(self, looks: Sequence[PlannedLook]) -> bool:
        """Of an analysis with these looks: whether this run does not test it, and a later one will."""
        named = {look.place for look in looks if look.planned}
        tested_now = self.look is not None and self.looks_made in named
        return not tested_now and any(place > self.looks_made for place in named)


def as_plain(value: Any) -> Any:
    """One of the above, as JSON holds it."""
    return json.loads(json.dumps(asdict(value)))


def from_plain(kind: type[Stored], plain: Any) -> Stored:
    """Raises ValueError if it is not one."""
    return TypeAdapter(kind).validate_python(plain)
