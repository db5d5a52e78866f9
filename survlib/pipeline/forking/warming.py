"""What each stage would otherwise load or compile anew in every job. None of it depends on a study or its data.

No step may start a thread, or a fork could inherit a lock that is held. Polars starts some as it loads, so the jobs
that read data import it themselves.
"""

from collections.abc import Callable
from functools import partial
from importlib import import_module
from pathlib import Path

from survlib.pipeline.work.task import SCRATCH

Step = Callable[[], object]


def _imports(*names: str) -> list[Step]:
    return [partial(import_module, name) for name in names]


def _build_the_validator() -> None:
    from survlib.study import Study

    Study.model_rebuild()


def _measure_the_fonts() -> None:
    from survlib.tables import fonts

    for bold in (False, True):
        fonts.width("a", bold)


def _draw_empty_axes() -> None:
    """Matplotlib finds and opens its fonts on first use."""
    from survlib.plotting.canvas import Sheet, house_style
    from survlib.wording.language import writing_in

    with writing_in("en"), house_style():
        sheet = Sheet()
        sheet.plot(100, "x", "y")
        sheet.finish(with_png=False)


def _compile_the_templates() -> None:
    from survlib.documents.formats.html import check_templates

    check_templates({})


def _load_weasyprint() -> None:
    from survlib.documents.formats.pdf import load_weasyprint

    load_weasyprint(Path(SCRATCH).absolute())


def steps(stage: str) -> list[Step]:
    """Each is short, since a job that is asked for meanwhile waits for it."""
    if stage in ("ingest", "describe"):
        return [_build_the_validator, *_imports("numpy")]
    own = _imports(f"survlib.pipeline.stages.{stage}")
    if stage == "figures":
        parts = _imports("matplotlib", "matplotlib.font_manager", "matplotlib.axis", "matplotlib.axes")
        return [_build_the_validator, *parts, *own, _measure_the_fonts, _draw_empty_axes]
    if stage == "html":
        return [_build_the_validator, *own, _measure_the_fonts, _compile_the_templates]
    if stage == "pdf":
        return [*own, _load_weasyprint]
    return [_build_the_validator, *own]
