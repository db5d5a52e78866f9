"""What changed since the last delivery, as rows and as a page."""

from typing import get_args

from survlib.keys.fields import Language

CHANGES_FILE = "changes.csv"
CHANGES_FILES = [CHANGES_FILE, *(f"changes-{language}.html" for language in get_args(Language))]
