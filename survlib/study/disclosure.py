"""What a delivery may say about its study file."""

from typing import Any

from survlib.study.fields import shown_path
from survlib.study.study import Study


def disclosed(study: Study) -> dict[str, Any]:
    """The settings as a delivery may state them: a selection may name subjects, and under blinding arms."""
    settings = study.model_dump(mode="json")
    paths = [(settings, "templates"), (settings["sponsor"], "logo")]
    for analysis in settings["analyses"].values():
        paths += [(file, "data") for file in (analysis, analysis["join"]) if file]
        identifier = (analysis["id"] or "").casefold()
        analysis["where"] = {
            column: None if study.blinded or column.casefold() == identifier else values
            for column, values in analysis["where"].items()
        }
    for mapping, key in paths:
        mapping[key] = mapping[key] and shown_path(mapping[key])
    return settings
