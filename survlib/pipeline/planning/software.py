"""The installed software, which decides the outputs as much as the data do."""

import platform
from functools import cache
from importlib.metadata import version
from pathlib import Path

import survlib
from survlib import system
from survlib.errors import MISSING_PANGO, RunError
from survlib.files import digest, file_sha256
from survlib.resources import PACKAGE, TEMPLATES

CITED = ("survlib", "python", "numpy", "scipy")  # in the report itself
_READING = ("polars", "pyreadstat", "fastexcel", "rdata", "olefile", "charset-normalizer", "numpy")
_NUMERICAL = ("numpy", "scipy")
_DRAWING = ("matplotlib", "fonttools", "babel", "pillow", "numpy")
_WRITING = (*_DRAWING, "jinja2", "markupsafe")
# For each stage: our sub-packages, and the others', that can change what it makes.
STAGES = {
    "ingest": (("ingest", "delivery", "analysis"), _READING),
    "analyse": (("stats", "analysis"), _NUMERICAL),
    "describe": (("ingest", "analysis"), _READING),
    "vary": (("stats", "analysis"), _NUMERICAL),
    "decide": (("stats", "analysis"), _NUMERICAL),
    "simulate": (("stats", "analysis"), _NUMERICAL),
    "figures": (("report", "analysis"), _DRAWING),
    "html": (("report", "analysis"), _WRITING),
    "pdf": (("report",), ("weasyprint", "pydyf", "pikepdf", "fonttools", "pillow", "pango")),
    "docx": (("report", "analysis"), (*_DRAWING, "python-docx", "lxml")),
    "rtf": (("report", "analysis"), _DRAWING),
    "publish": (("delivery",), ("snakemake", "pydantic", "pyyaml")),
}


def _pango() -> str:
    if found := system.pango_version():
        return found
    raise RunError(MISSING_PANGO)


def versions(with_pdf: bool) -> dict[str, str]:
    names = sorted({name for _, packages in STAGES.values() for name in packages} - {"pango"})
    found = {"survlib": survlib.__version__, "python": platform.python_version(), **{n: version(n) for n in names}}
    return found | ({"pango": _pango()} if with_pdf else {})


@cache
def _tree(folder: Path, pattern: str) -> str:
    files = sorted(file for file in folder.glob(pattern) if file.is_file() and "__pycache__" not in file.parts)
    return digest([(file.relative_to(folder).as_posix(), file_sha256(file)) for file in files])


def recipe(stage: str, installed: dict[str, str]) -> dict[str, str]:
    own, others = STAGES[stage]
    code = [_tree(PACKAGE, "*.py"), *(_tree(PACKAGE / name, "**/*") for name in (*own, "study", "pipeline"))]
    return {"survlib": digest(code), "dependencies": digest([installed[name] for name in ("python", *others)])}


def catalogue(language: str) -> str:
    return _tree(TEMPLATES, f"locale/{language}/*.po")


def templates() -> str:
    return _tree(TEMPLATES, "*")
