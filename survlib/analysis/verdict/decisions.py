"""The step after the analyses: the testing strategy's decisions, and all that follows from them."""

from collections.abc import Mapping

from survlib.analysis.results import Results
from survlib.analysis.strategy.deciding import decide
from survlib.analysis.verdict.conclusions import conclude
from survlib.study import Study


def decisions(study: Study, analysed: Mapping[str, Results]) -> dict[str, Results]:
    """For each hypothesis, the rows to add to its analysis's."""
    further = decide(study, analysed)
    for name in (name for name in further if name in study.analyses):
        whole = analysed[name].with_rows(further[name])
        conclude(study.analyses[name], whole)
        further[name].values = {key: value for key, value in whole.values.items() if key not in analysed[name].values}
    return further
