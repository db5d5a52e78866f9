"""Drafting the analyses of a time to an event, for `survlib init`. Any file that no other kind claims is one."""

from survlib.endpoints.time_to_event.drafting.adtte import propose_adtte
from survlib.endpoints.time_to_event.drafting.by_names import propose_by_names
from survlib.endpoints.time_to_event.drafting.summary import table_by_arm
from survlib.ingest.drafting.adam import has_columns
from survlib.ingest.drafting.proposal import Asker, DataToDraft, Drafted

__all__ = ["draft", "table_by_arm"]


def draft(data: DataToDraft, asker: Asker) -> Drafted:
    if has_columns(data.origin, "AVAL", "CNSR"):
        drafted = Drafted(propose_adtte(data, asker))
    else:
        drafted = Drafted(*propose_by_names(data.origin, asker))
    for proposal in drafted.proposals:
        proposal.entries[:0] = data.reading
    return drafted
