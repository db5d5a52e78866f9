"""One table of subjects, analysed by its kind of endpoint and judged."""

from survlib.endpoints.kinds import kind_of
from survlib.ingest.subjects import Subjects
from survlib.keys.analysis import Analysis
from survlib.results.results import Results
from survlib.strategy.judging import judge
from survlib.study import Study


def analyse(study: Study, name: str, settings: Analysis, subjects: Subjects) -> Results:
    results = kind_of(settings).analyse(name, settings, subjects, study)
    judge(settings, results)
    return results
