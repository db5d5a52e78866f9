"""Draw the figures of an analysis, in the language being written."""

from collections.abc import Mapping
from functools import partial

from survlib.endpoints.kinds import kind_of
from survlib.keys.analysis import Analysis
from survlib.keys.fields import text_in
from survlib.plotting.boundaries import boundaries
from survlib.plotting.canvas import drawn
from survlib.results.results import Results
from survlib.study import Study
from survlib.tables.model import Image
from survlib.tables.view import View
from survlib.wording.language import current
from survlib.wording.names import Names


def view_of(study: Study, settings: Analysis, results: Results) -> View:
    names = Names.of(study, current().code, settings.group)
    return kind_of(settings).view()(results, study.confidence, names)


def analysis_figures(study: Study, name: str, results: Mapping[str, Results], with_png: bool) -> dict[str, Image]:
    """`results` hold those of its sensitivity analyses too."""
    settings = study.analyses[name]
    sensitivity = [
        (text_in(current().code, each.label, key), view_of(study, each, results[f"{name}.{key}"]))
        for key, each in settings.sensitivity.items()
    ]
    view, in_full = view_of(study, settings, results[name]), study.prints_workings(settings.sections)
    drawings = kind_of(settings).drawings(view, settings, sensitivity, in_full)
    return drawn(drawings | {"boundaries": partial(boundaries, view)}, with_png)
