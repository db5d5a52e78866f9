"""The questions that `survlib init` left open in a draft. While one stands, the study file does not load."""

from collections.abc import Mapping
from itertools import takewhile
from pathlib import Path
from typing import Any

from survlib.errors import InputError

UNSETTLED = "unsettled_"


def refuse_unsettled(path: Path, text: str, values: Any, lines: Mapping[tuple[str | int, ...], int]) -> None:
    """Stop at each `unsettled_` key of an analysis, and quote the choices: the comment lines right below it."""
    analyses = values.get("analyses")
    written = text.split("\n")
    problems = []
    for name, keys in analyses.items() if isinstance(analyses, dict) else ():
        for key, question in keys.items() if isinstance(keys, dict) else ():
            if not key.startswith(UNSETTLED):
                continue
            line = lines.get(("analyses", name, key), lines["analyses", name])
            below = takewhile(lambda each: each.startswith("#"), (each.strip() for each in written[line:]))
            choices = [f"    {each}" for each in below]
            remedy = "Remove the # before the keys of your choice, or write your own" if choices else "Settle it"
            heading = f"{path}, line {line}: analyses.{name} is not settled. {question}"
            problems.append("\n".join([heading, *choices, f"  {remedy}; then delete the line `{key}`."]))
    if problems:
        raise InputError(*problems)
