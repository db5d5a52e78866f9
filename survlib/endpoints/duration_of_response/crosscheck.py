"""A duration of response, as `survlib crosscheck` hands it to R."""

from pathlib import Path

from numpy.typing import NDArray

from survlib.endpoints.duration_of_response.keys import DurationOfResponse
from survlib.endpoints.duration_of_response.reading import Durations
from survlib.endpoints.time_to_event.crosscheck import piece, transform_in_r
from survlib.ingest.subjects import Factor


def pieces(settings: DurationOfResponse) -> list[Path]:
    return [piece("curves"), *([piece("subgroups")] if settings.subgroups else []), Path(__file__).with_suffix(".R")]


def settings_for_r(settings: DurationOfResponse) -> dict[str, object]:
    return {"kind": "duration_of_response", "packages": "survival", "transform": transform_in_r(settings.transform)}


def outcome_columns(settings: DurationOfResponse, subjects: Durations) -> dict[str, Factor | NDArray]:
    """Times are in the unit shown, and are empty for a subject who did not respond."""
    return {
        "onset": subjects.courses.onset / settings.time_divisor,
        "time": subjects.time / settings.time_divisor,
        "event": subjects.event,
        "reason": subjects.courses.ending,
    }
