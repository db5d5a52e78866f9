"""Where each hypothesis stands, for the tables, the drawing and the changes page."""

from collections.abc import Mapping
from dataclasses import dataclass

from survlib.keys.analysis import Analysis
from survlib.keys.fields import text_in
from survlib.keys.testing import Hypothesis
from survlib.results.decision import Decision
from survlib.results.results import Results
from survlib.results.rows import Rows
from survlib.study import Study
from survlib.wording import numbers
from survlib.wording.decisions import in_words
from survlib.wording.language import current


@dataclass(frozen=True)
class Tested:
    """`settings` is None for a hypothesis that is tested elsewhere."""

    name: str
    hypothesis: Hypothesis
    settings: Analysis | None
    results: Results
    initial_alpha: float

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
        return self.settings.margin if self.settings else None

    @property
    def looks(self) -> int:
        return len(self.results.times("monitoring"))

    @property
    def outcome(self) -> Decision:
        return self.results.decisions[""]

    @property
    def decision(self) -> str:
        return in_words(self.outcome, None if self.margin is None else numbers.plain(self.margin))


def tested_hypotheses(study: Study, decided: Mapping[str, Results]) -> dict[str, Tested]:
    """In the order written. `decided` holds the rows of the decisions, alone or merged with the analyses' own."""
    assert study.testing is not None and study.alpha is not None
    return {
        name: Tested(name, hypothesis, study.analyses.get(name), decided[name], study.alpha * hypothesis.weight)
        for name, hypothesis in study.testing.graph.items()
    }
