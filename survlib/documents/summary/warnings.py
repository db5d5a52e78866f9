"""What a reader must know before relying on the main numbers of any analysis."""

from collections.abc import Iterator
from datetime import date

from survlib.documents.summary.conflicts import conflicts
from survlib.ingest.subjects import Account
from survlib.keys.analysis import Analysis
from survlib.tables.view import View
from survlib.wording.language import _, long_date, ngettext


def excluded_rows(account: Account) -> Iterator[str]:
    if count := sum(len(exclusion.lines) for exclusion in account.excluded):
        yield ngettext("{n} invalid row was excluded.", "{n} invalid rows were excluded.", count)


def later_data(settings: Analysis, account: Account, as_of: date | None) -> Iterator[str]:
    """The date that every page bears is typed by hand, and is easily left as it was at an update."""
    if as_of and account.latest_date:
        last = min(date.fromisoformat(account.latest_date), settings.cutoff or date.max)
        if last > as_of:
            yield _(
                "The data analysed run to {last}, which is after the date that this report gives them (the key "
                "data_as_of).",
                last=long_date(last),
            )


def _unnamed_reference(view: View, settings: Analysis) -> Iterator[str]:
    """Where only a benefit counts, the wrong reference turns the question round."""
    if view.compared and settings.reference is None and (view.metadata.one_sided or settings.role == "hypothesis"):
        yield _(
            "{arm} is taken as the control only because its name comes first. Confirm it with the key reference.",
            arm=view.arm(view.reference),
        )


def _about_the_data(view: View) -> Iterator[str]:
    counts = view.rows("subjects")
    if "without_stratum" in counts and (count := int(counts.number("without_stratum"))):
        text = ngettext(
            "{n} subject has no stratum and is left out of the stratified analyses.",
            "{n} subjects have no stratum and are left out of the stratified analyses.",
            count,
        )
        tested = view.results.primary().number("events") if view.tested else counts.number("events")
        if tested != counts.number("events"):
            text += " " + ngettext("The primary test counts {n} event.", "The primary test counts {n} events.", tested)
        yield text
    for arm in view.arms:
        if not view.rows("subjects", arm).number("events"):
            yield _("{arm}: there are no events.", arm=view.arm(arm))


def _cautions(view: View) -> Iterator[str]:
    """The notes on the primary p-values. The tables carry those on the intervals, beside the numbers."""
    found = [view.results.primary(arm)["p"] for arm in ("", *view.compared)] if view.tested else []
    for note in dict.fromkeys(p.note for p in found if p.number is not None and p.note):
        yield _("{subject}: {text}", subject=_("Primary test"), text=_(note))


def warnings(view: View, settings: Analysis, account: Account) -> list[str]:
    found = list(_unnamed_reference(view, settings))
    found += [text for arm in view.with_effect for text in conflicts(view, arm)]
    found += [*excluded_rows(account), *_about_the_data(view), *_cautions(view)]
    return found
