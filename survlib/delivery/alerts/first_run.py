"""What is suspect in an analysis's dates, where there is no earlier delivery to compare them with."""

from collections.abc import Iterator

from survlib.changes.follow_up import lagging_files
from survlib.changes.period import as_date, as_days
from survlib.delivery.records.stored import Record
from survlib.keys.analysis import Analysis
from survlib.keys.fields import shown_path
from survlib.study import Study

_YEAR = 365  # days; no baseline assessment is so old


def _of_one(name: str, analysis: Analysis, record: Record) -> Iterator[str]:
    paths = {role: shown_path(file.data) for role, file in analysis.files().items()}
    if paths.keys() <= {"data", "join"} or (listing := record.listing(name)) is None:
        return
    for lag in lagging_files(listing, as_days(str(analysis.cutoff or ""))):
        yield (
            f"the dates of {paths[lag.file]} end on {as_date(lag.ends)}, and those of {paths[lag.other_file]} on "
            f"{as_date(lag.other_ends)}. Check that the two files are from one export."
        )
    for role, first_dates in listing.first_dates.items():
        early = first_dates < listing.origins - _YEAR
        if early.any():
            yield (
                f"{paths[role]} has dates more than a year before the origin, for {early.sum():,} of "
                f"{len(listing):,} subjects; the earliest is {as_date(first_dates[early].min())}. "
                "Check their years."
            )


def first_run_warnings(study: Study, before: Record | None, after: Record) -> list[str]:
    """For the analyses that are new. What several have in common is told once."""
    names: dict[str, list[str]] = {}
    for name, analysis in study.analyses.items():
        for warning in () if before and name in before.headlines else _of_one(name, analysis, after):
            names.setdefault(warning, []).append(name)
    return [f"Warning: {', '.join(own)}: {warning}" for warning, own in names.items()]
