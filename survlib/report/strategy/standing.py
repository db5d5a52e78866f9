"""Where each hypothesis stands, for the tables, the drawing and the changes page."""

from collections.abc import Mapping
from dataclasses import dataclass

from survlib.analysis.results import Results, Rows
from survlib.report.wording import numbers
from survlib.report.wording.language import current
from survlib.report.wording.outcomes import Outcome, in_words
from survlib.study import Analysis, Study
from survlib.study.keys.fields import text_in
from survlib.study.keys.testing import Hypothesis


def alpha_text(alpha: float) -> str:
    return numbers.plain(alpha, 4)


@dataclass(frozen=True)
class Standing:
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
    def interim(self) -> bool:
        plan = self.settings and self.settings.monitoring
        if not plan:
            return False
        return not plan.is_last(self.results.rows("monitoring", at=self.looks).number("events"))

    @property
    def outcome(self) -> Outcome:
        if self.hypothesis.rejected:
            return Outcome.EARLIER
        if self.rows.number("rejected"):
            return Outcome.BENEFIT if self.rows.number("for_benefit") else Outcome.HARM
        if not self.alpha:
            return Outcome.NOT_TESTED
        if self.rows["p"].number is None:
            return Outcome.NOT_ESTIMABLE
        return Outcome.NOT_YET if self.interim else Outcome.NOT_SHOWN

    @property
    def decision(self) -> str:
        return in_words(self.outcome, self.margin)


def standings(study: Study, decided: Mapping[str, Results]) -> dict[str, Standing]:
    """In the order written. `decided` holds the rows of the decisions, alone or merged with the analyses' own."""
    assert study.testing is not None and study.alpha is not None
    return {
        name: Standing(name, hypothesis, study.analyses.get(name), decided[name], study.alpha * hypothesis.weight)
        for name, hypothesis in study.testing.graph.items()
    }
