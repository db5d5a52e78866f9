"""Draw the figures of an analysis, in the language being written."""

from collections.abc import Mapping
from functools import partial

from survlib.endpoints.kinds import kind_of
from survlib.keys.analysis import Analysis
from survlib.keys.fields import text_in
from survlib.keys.figures import FigureOptions
from survlib.plotting.boundaries import boundaries
from survlib.plotting.canvas import Drawings, drawn
from survlib.plotting.options import Styling, styled
from survlib.results.results import Results
from survlib.study import Study
from survlib.tables.model import Image
from survlib.tables.view import View
from survlib.wording.language import current
from survlib.wording.names import Names


def view_of(study: Study, settings: Analysis, results: Results) -> View:
    names = Names.of(study, current().code, settings.group)
    return kind_of(settings).view()(results, study.confidence, names)


def shaped(study: Study, name: str, view: View, drawings: Drawings, with_png: bool) -> dict[str, Image]:
    """Each in the arms' colours, and with the options of the output that it is."""
    settings, images = study.analyses[name], dict[str, Image]()
    colours = {index: colour for index, arm in enumerate(view.arms) if (colour := study.figures.colour_of(arm))}
    for drawing, draw in drawings.items():
        output = settings.OUTPUT_OF_DRAWING.get(drawing, drawing)
        options = settings.outputs.get(output) if output in settings.FIGURES else None
        with styled(Styling(study.figures, options or FigureOptions(), colours, f"analyses.{name}.outputs.{output}")):
            images |= drawn({drawing: draw}, with_png)
    return images


def analysis_figures(study: Study, name: str, results: Mapping[str, Results], with_png: bool) -> dict[str, Image]:
    """`results` hold those of its sensitivity analyses too."""
    settings = study.analyses[name]
    sensitivity = [
        (text_in(current().code, each.label, key), view_of(study, each, results[f"{name}.{key}"]))
        for key, each in settings.sensitivity.items()
    ]
    view, in_full = view_of(study, settings, results[name]), study.prints_workings(settings.sections)
    drawings = kind_of(settings).drawings(view, settings, sensitivity, in_full)
    return shaped(study, name, view, drawings | {"boundaries": partial(boundaries, view)}, with_png)
