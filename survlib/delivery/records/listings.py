"""The listing of an analysis's subjects, and the module that compares two of them."""

from survlib.changes.listing import write_listing
from survlib.changes.protocol import EndpointChanges
from survlib.endpoints.time_to_event import changes
from survlib.ingest.subjects import Subjects
from survlib.study.keys.source import Source


def changes_of(analysis: Source) -> EndpointChanges:
    return changes


def subject_listing(subjects: Subjects) -> bytes:
    return write_listing(subjects, changes.outcome_columns(subjects))
