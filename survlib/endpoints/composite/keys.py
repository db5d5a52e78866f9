"""The keys of a composite endpoint."""

from collections.abc import Mapping
from typing import Annotated, ClassVar

from pydantic import Field

from survlib.endpoints.time_to_event.keys.methods import TimeToEvent
from survlib.keys.analysis import Analysis
from survlib.keys.cohort import Duration
from survlib.keys.fields import Distinct, Keys, Label, Problems
from survlib.keys.settings import StudySettings

Components = Annotated[tuple[Label, ...], Distinct, Field(max_length=20)]
_OF_THE_COMPONENTS = ("time", "event", "censor", "left", "right", "origin", "visits")


def listed_under(key: str, written: Keys) -> list[str]:
    names = written.get(key)
    return [str(name) for name in names if isinstance(name, str | int)] if isinstance(names, list | tuple) else []


def why_not_one_time(component: TimeToEvent) -> str | None:
    """What keeps a time to an event from being a component, which must be right-censored and followed from time 0."""
    if component.interval_censored:
        return "is interval-censored"
    return next((f"has `{key}`" for key in component.given("entry", "competing")), None)


def shared_subjects(key: str, analysis: Analysis, named: Mapping[str, Analysis]) -> Problems:
    """What the keys alone show to keep the components from describing the same subjects over the same time."""
    (first_name, first), *_others = named.items()
    for name, component in named.items():
        if not component.id:
            yield key, f"matches its components on `id`, and {name!r} has none; name the column of identifiers there"
        elif bool(component.group) != bool(first.group):
            yield key, f"only one of {first_name!r} and {name!r} has `group`; give all the components their arms"
        elif component.cutoff != first.cutoff and analysis.cutoff == first.cutoff:
            yield key, f"{first_name!r} and {name!r} differ in `cutoff`; give all the components the same"


def _counts_first_day(component: TimeToEvent) -> bool | None:
    """None where the times are numbers, which do not tell."""
    if isinstance(component.time, Duration):
        return component.time.count_first_day
    return component.visits.count_first_day if component.visits else None


class Composite(TimeToEvent):
    """The time to the first event of several analyses."""

    first_of: Annotated[Components, Field(min_length=2)] = Field(
        description="The analyses whose first event counts. Of events at one time, the first listed is the reason."
    )

    SHOWS_THE_NAMED = True
    FIGURES = (*TimeToEvent.FIGURES, "components_forest")
    OUTPUT_OF_DRAWING: ClassVar[dict[str, str]] = TimeToEvent.OUTPUT_OF_DRAWING | {"components": "components_forest"}
    REFUSED: ClassVar[dict[str, str]] = {
        **dict.fromkeys(_OF_THE_COMPONENTS, "belongs to the analyses under `first_of`, which give the times"),
        **dict.fromkeys(("entry", "competing"), "has no method beside `first_of`"),
        **dict.fromkeys(
            ("switching", "tipping_point", "longest_follow_up"), "applies to a component, not to `first_of`"
        ),
        "reasons": "comes by itself under `first_of`, as the component whose event was first",
        "count": "cannot stand beside `first_of`, which matches subjects on `id`",
    }

    @classmethod
    def names_in(cls, written: Keys) -> list[str]:
        return listed_under("first_of", written)

    @classmethod
    def takes_default(cls, key: str, own: Keys) -> bool:
        return key not in cls.REFUSED and super().takes_default(key, own)

    @property
    def components(self) -> dict[str, TimeToEvent]:
        """Each as its own analysis reads it, with this one's `censor_at` and without any forecast or adjustment."""
        changes: Keys = dict.fromkeys(("forecast", "switching", "tipping_point", "longest_follow_up", "monitoring"))
        changes |= {"censor_at": self.censor_at} if self.censor_at else {}
        named = self.named.items()
        return {name: each.model_copy(update=changes) for name, each in named if isinstance(each, TimeToEvent)}

    def _conflicts(self) -> dict[str, str]:
        """The keys for times are the components', and are held against this one's in `problems_in`."""
        return Analysis._conflicts(self)

    def output_needs(self) -> dict[str, tuple[object, str]]:
        own: dict[str, tuple[object, str]] = {"components": (True, ""), "components_forest": (self.group, "`group`")}
        return super().output_needs() | own | {"event_rate": (True, "")}

    def problems_in(self, study: StudySettings, name: str, named: Mapping[str, Analysis]) -> Problems:
        components = {other: each for other, each in named.items() if type(each) is TimeToEvent}
        for other in named:
            why = why_not_one_time(components[other]) if other in components else "is no time to one kind of event"
            if why:
                yield "first_of", f"names {other!r}, which {why}; name right-censored times to an event"
                return
        yield from shared_subjects("first_of", self, named)
        yield from self._time_problems(components)
        yield from self._forecast_problems(components)
        for other in (other for other, each in components.items() if each.benefit != self.benefit):
            yield "benefit", f"is {self.benefit}, and for {other!r} it is not; the events must be all good or all bad"
        yield from super().problems_in(study, name, named)

    def _time_problems(self, components: Mapping[str, TimeToEvent]) -> Problems:
        first = next(iter(components.values()))
        if len({each.data_unit is None for each in components.values()}) > 1:
            yield "first_of", "only some of its components say in what unit their times are; give each its `unit`"
        if {True, False} <= set(map(_counts_first_day, components.values())):
            yield "first_of", "only some of its components have `count_first_day`; count the days alike in all"
        if self.unit not in (None, first.data_unit):
            yield "unit", "is that of the components; to report in another, use `show_in`"
        if self.show_in and not first.data_unit:
            yield "show_in", "needs the components' `unit`, the unit of the times in the data"
        if "event_rate" in self.outputs and not first.data_unit:
            yield ("outputs", "event_rate"), "needs the components' `unit`; add that, or remove this output"
        if self.censor_at and not all(each.from_dates for each in components.values()):
            yield "censor_at", "needs dates, and the times of a component are not dates"

    def _forecast_problems(self, components: Mapping[str, TimeToEvent]) -> Problems:
        if self.forecast is None:
            return
        if self.censor_at or any(each.visits or each.censor_at for each in components.values()):
            yield "forecast", "has no method for a composite with `visits` or `censor_at`; remove it"
        yield from self.forecast.conflicts(next(iter(components.values()))).items()
