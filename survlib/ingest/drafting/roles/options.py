"""Keys that a draft only suggests, as comments."""

from survlib.ingest.drafting.evidence.profiles import Profile
from survlib.ingest.drafting.proposal import Key, Proposal


def suggest_covariates(proposal: Proposal, columns: list[Profile]) -> None:
    usable = [each for each in columns[:40] if each.is_category or (each.is_number and len(each.levels) != 1)]
    categories = [each.name for each in usable if each.is_category and len(each.levels) <= 6]
    suggested = [
        Key("strata", categories[:1], "for stratified tests", active=False),
        Key("subgroups", [] if proposal.value("left") else categories[:4], "for a forest plot", active=False),
        Key("covariates", [each.name for each in usable[:6]], "for an adjusted model", active=False),
    ]
    proposal.entries += [key for key in suggested if key.value]
