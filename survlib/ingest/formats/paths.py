"""Find a file whatever the Unicode form of its name."""

import os
import unicodedata
from pathlib import Path, PurePath


def locate(folder: Path, given: str) -> Path:
    """`folder / given`, with each name spelt as the file system spells it.

    A study file's text is composed (é is one character), while names that come from macOS are decomposed, and Linux
    tells the two apart. A name that matches nothing, or several entries, stays as it was given.
    """
    path = folder
    for name in PurePath(given).parts:
        path = path / _spelling(path, name)
    return path


def _spelling(folder: Path, name: str) -> str:
    if name.isascii() or os.path.lexists(folder / name):
        return name
    composed = unicodedata.normalize("NFC", name)
    try:
        alike = [entry.name for entry in folder.iterdir() if unicodedata.normalize("NFC", entry.name) == composed]
    except OSError:
        return name
    return alike[0] if len(alike) == 1 else name
