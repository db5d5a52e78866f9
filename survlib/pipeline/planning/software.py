"""The installed software, which decides the outputs as much as the data do.

A stage may import any part of survlib, some of it by name at run time, and any library that survlib requires. So every
job depends on all of them, and there is no list to keep.
"""

import os
import pkgutil
import platform
import re
import tomllib
from functools import cache
from importlib.metadata import PackageNotFoundError, distribution
from pathlib import Path

from packaging.requirements import Requirement
from packaging.utils import canonicalize_name

import survlib
from survlib import system
from survlib.errors import MISSING_PANGO, RunError
from survlib.files import digest, sha256
from survlib.resources import PACKAGE, ROOT, TEMPLATES

CITED = ("survlib", "python", "numpy", "scipy")  # in the report itself
STAGES = tuple(module.name for module in pkgutil.iter_modules([str(PACKAGE / "pipeline" / "stages")]))


@cache
def _metadata(name: str) -> tuple[str, list[str]]:
    """A distribution's version and requirements. Parsing all of its metadata would take several times as long."""
    found = distribution(name)
    header = (found.read_text("METADATA") or "").partition("\n\n")[0]
    if stated := re.search(r"\nVersion: *(\S+)", header):
        return stated[1], re.findall(r"\nRequires-Dist: *(.+)", header)
    return found.version, found.requires or []  # an egg


def version(name: str) -> str:
    return _metadata(name)[0]


def _requirements(name: str, extra: str) -> list[Requirement]:
    """What a distribution requires on this system, with one of its extras or, if `extra` is empty, with none."""
    try:
        lines = _metadata(name)[1]
    except PackageNotFoundError:
        if name != "survlib":
            raise
        lines = tomllib.loads((ROOT / "pyproject.toml").read_text("utf-8"))["project"]["dependencies"]  # a checkout
    parsed = (Requirement(line) for line in lines if extra or "extra ==" not in line)
    return [each for each in parsed if each.marker is None or each.marker.evaluate({"extra": extra})]


@cache
def _libraries() -> list[str]:
    """Every installed distribution that survlib requires, directly or through another."""
    found: set[tuple[str, str]] = set()
    waiting = _requirements("survlib", "")
    while waiting:
        required = waiting.pop()
        name = canonicalize_name(required.name)
        for extra in ("", *required.extras):
            if (name, extra) not in found:
                try:
                    waiting += _requirements(name, extra)
                except PackageNotFoundError:
                    break  # a packager has left it out, so no job can run it
                found.add((name, extra))
    return sorted({name for name, _extra in found})


def _pango() -> str:
    if found := system.pango_version():
        return found
    raise RunError(MISSING_PANGO)


def versions(with_pdf: bool) -> dict[str, str]:
    """As the manifest lists them. Nothing else in the environment counts."""
    found = {"survlib": survlib.__version__, "python": platform.python_version()}
    found |= {name: version(name) for name in _libraries()}
    return found | ({"pango": _pango()} if with_pdf else {})


@cache
def _tree(folder: Path, without: str = "") -> str:
    """A hash of the name and content of every file under a folder, but for the folders named `without`."""
    hashes = {}
    for parent, folders, files in os.walk(folder):
        folders[:] = set(folders) - {"__pycache__", without}
        place = Path(parent).relative_to(folder).as_posix()
        for name in files:
            if not name.startswith("."):  # an editor's or a file manager's
                hashes[f"{place}/{name}"] = sha256(Path(parent, name).read_bytes())
    return digest(sorted(hashes.items()))


def recipe(stage: str, installed: dict[str, str]) -> dict[str, str]:
    """The software's part in a job's key. The stage is in it, so no two jobs of a plan share a key.

    Pango counts for the PDF alone, so that asking for a PDF recomputes nothing. The templates, which a wheel bundles,
    count for the jobs that write with them: the report's, where the planner adds them, and publishing.
    """
    libraries = {name: number for name, number in installed.items() if name != "pango" or stage == "pdf"}
    parts = {"survlib": digest([stage, _tree(PACKAGE, without="bundled")]), "dependencies": digest(libraries)}
    return parts | ({"templates": _tree(TEMPLATES)} if stage == "publish" else {})


def catalogue(language: str) -> str:
    return _tree(TEMPLATES / "locale" / language)


def templates() -> str:
    return _tree(TEMPLATES, without="locale")


def look_again() -> None:
    """For a process that outlives a run, such as a notebook's: the software may since have been edited or upgraded."""
    for remembered in (_metadata, _libraries, _tree):
        remembered.cache_clear()
