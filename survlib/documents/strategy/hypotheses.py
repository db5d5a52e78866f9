"""Where each hypothesis stands, for the tables, the sentences and the drawing of the testing strategy."""

from collections.abc import Mapping
from dataclasses import dataclass

from survlib.keys.analysis import Analysis
from survlib.keys.fields import text_in
from survlib.keys.looks import PlannedLook
from survlib.keys.testing import Hypothesis
from survlib.results.decision import Decision
from survlib.results.results import Results
from survlib.results.rows import Rows
from survlib.study import Study
from survlib.tables.monitoring.status import dated_look
from survlib.wording import numbers
from survlib.wording.decisions import in_words
from survlib.wording.language import _, current


@dataclass(frozen=True)
class Tested:
    """`settings` is None for a hypothesis that is tested elsewhere. `looks` are all the study's."""

    name: str
    hypothesis: Hypothesis
    settings: Analysis | None
    results: Results
    initial_alpha: float
    looks: tuple[PlannedLook, ...] = ()

    @property
    def label(self) -> str:
        inherited = self.settings.label if self.settings else None
        return text_in(current().code, self.hypothesis.label or inherited, self.name)

    @property
    def rows(self) -> Rows:
        return self.results.rows("testing")

    @property
    def alpha(self) -> float:
        return self.rows.number("alpha")

    @property
    def margin(self) -> float | None:
        return self.settings.tested_margin if self.settings else None

    @property
    def non_inferiority(self) -> bool:
        return self.settings is not None and self.settings.margin is not None

    @property
    def is_monitored(self) -> bool:
        return self.results.has("monitoring")

    @property
    def outcome(self) -> Decision:
        return self.results.decisions[""]

    def in_words(self, outcome: Decision, favoured: str | None = None) -> str:
        if outcome is Decision.EARLIER:
            return _("Rejected at an earlier look, as the study file states")
        if outcome is Decision.NOT_YET and self.looks:
            return _("Not rejected so far")
        measure = self.results.metadata.measure
        margin = self.margin and numbers.plain(100 * self.margin if measure and measure.in_percent else self.margin)
        return in_words(outcome, margin or None, favoured, superiority=not self.non_inferiority)

    @property
    def decision(self) -> str:
        return self.in_words(self.outcome)

    def look(self, statistic: str) -> str:
        """The name and date of the look that one of its rows gives the place of; empty without that row."""
        place = self.rows.get(statistic).number
        return dated_look(self.looks, self.results, place) if place else ""


def tested_hypotheses(study: Study, decided: Mapping[str, Results]) -> dict[str, Tested]:
    """In the order written. `decided` holds the rows of the decisions, alone or merged with the analyses' own."""
    graph = study.testing.graph if study.testing else dict.fromkeys(study.hypotheses, Hypothesis(weight=1))
    found = {}
    for name, hypothesis in graph.items():
        settings, places = study.analyses.get(name), enumerate(study.looks.items(), 1)
        alpha = settings.level * settings.level_divisor if settings and not study.testing else study.alpha or 0
        looks = tuple(PlannedLook(place, key, look.label, look.planned.get(name)) for place, (key, look) in places)
        found[name] = Tested(name, hypothesis, settings, decided[name], alpha * hypothesis.weight, looks)
    return found
