"""A response, as `survlib crosscheck` hands it to R."""

from pathlib import Path

import numpy as np
from numpy.typing import NDArray

from survlib.endpoints.response.keys import Response
from survlib.endpoints.response.subjects import CATEGORIES, Responses
from survlib.ingest.subjects import Factor


def pieces(settings: Response) -> list[Path]:
    return [Path(__file__).with_suffix(".R")]


def settings_for_r(settings: Response) -> dict[str, object]:
    return {
        "kind": "response",
        "packages": "stats",
        "stratified": settings.stratified,
        "by_sample_size": settings.stratum_weights == "sample_size",
        "against": settings.against,
    }


def outcome_columns(settings: Response, subjects: Responses) -> dict[str, Factor | NDArray]:
    columns: dict[str, Factor | NDArray] = {"responded": subjects.responded}
    if subjects.courses:
        columns["best_response"] = Factor(CATEGORIES, subjects.courses.category.astype(np.int64))
    return columns
