"""The listing of an analysis's subjects, and the module that compares two of them."""

from survlib.changes.listing import write_listing
from survlib.changes.protocol import EndpointChanges
from survlib.endpoints.kinds import kind_of
from survlib.ingest.subjects import Subjects
from survlib.keys.analysis import Analysis


def changes_of(analysis: Analysis) -> EndpointChanges:
    return kind_of(analysis).changes()


def subject_listing(analysis: Analysis, subjects: Subjects) -> bytes:
    return write_listing(subjects, changes_of(analysis).outcome_columns(subjects), analysis.strata)
