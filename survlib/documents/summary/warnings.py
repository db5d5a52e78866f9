"""What a reader must know before relying on the main numbers of any analysis."""

from collections.abc import Iterator
from datetime import date

from survlib.documents.summary.conflicts import conflicts
from survlib.ingest.subjects import Account
from survlib.keys.analysis import Analysis
from survlib.outputs.chapter import Chapter
from survlib.tables.view import View
from survlib.wording import numbers
from survlib.wording.language import _, long_date, ngettext
from survlib.wording.reasons import explained

LONGEST_LAG = 30  # days by which the data may end before their cut-off unremarked
MANY_EVENTS = 5  # so many expected, and none seen, has a chance of under 1%


def excluded_rows(account: Account) -> Iterator[str]:
    if count := account.invalid_rows:
        yield ngettext("{n} invalid row was excluded.", "{n} invalid rows were excluded.", count)
    if count := account.rows_without_a_response:
        yield ngettext(
            "{n} row was excluded, since its response is missing.",
            "{n} rows were excluded, since their response is missing.",
            count,
        )


def _later_data(chapter: Chapter, last: date) -> Iterator[str]:
    """The date that every page bears is typed by hand, and is easily left as it was at an update."""
    if chapter.study.data_as_of and last > chapter.study.data_as_of:
        yield _(
            "The data analysed run to {last}, which is after the date that this report gives them (the key "
            "data_as_of).",
            last=long_date(last),
        )


def _stale_data(chapter: Chapter, last: date) -> Iterator[str]:
    """An old extract under a new date."""
    stated = chapter.settings.cutoff or chapter.study.data_as_of
    first = min(filter(None, (each.first_date for each in chapter.account.readings().values())), default=None)
    if stated is None or first is None:
        return
    silent, followed = (stated - last).days, max(1, (last - date.fromisoformat(first)).days)
    expected = chapter.view.rows("subjects").number("events") * silent / followed
    if silent > LONGEST_LAG and expected >= MANY_EVENTS:
        yield _(
            "The last date in the data is {last}, long before the cut-off of {stated}. At the pace so far, the events "
            "between the two would number about {expected}. Check that the data are the latest extract.",
            last=long_date(last),
            stated=long_date(stated),
            expected=numbers.whole(float(f"{expected:.2g}")),
        )


def _about_the_dates(chapter: Chapter) -> Iterator[str]:
    if last := chapter.last_date:
        yield from _later_data(chapter, last)
        yield from _stale_data(chapter, last)


def _unnamed_reference(view: View, settings: Analysis) -> Iterator[str]:
    """Where only a benefit counts, the wrong reference turns the question round."""
    if view.compared and settings.reference is None and (view.metadata.one_sided or settings.role == "hypothesis"):
        yield _(
            "{arm} is taken as the control only because its name comes first. Confirm it with the key reference.",
            arm=view.arm(view.reference),
        )


def _left_out(view: View) -> Iterator[str]:
    counts, models = view.rows("subjects"), (view.rows(view.metadata.effect_model, arm) for arm in ("", *view.compared))
    without_stratum = counts.get("without_stratum").number or 0
    if without_stratum:
        yield ngettext(
            "{n} subject has no stratum and is left out of the stratified analyses.",
            "{n} subjects have no stratum and are left out of the stratified analyses.",
            without_stratum,
        )
    if (excluded := max(rows.get("excluded").number or 0 for rows in models)) > without_stratum:
        yield ngettext(
            "{n} subject with a missing value is left out of the comparison.",
            "{n} subjects with a missing value are left out of the comparison.",
            excluded,
        )
    tested = view.results.primary().get("events").number
    if tested is not None and tested != counts.number("events"):
        yield _("{events} in the primary test: {n}.", events=view.events_name(), n=numbers.whole(tested))


def _about_the_data(view: View) -> Iterator[str]:
    if left_out := " ".join(_left_out(view)):
        yield left_out
    yield from (view.no_events(arm) for arm in view.arms if not view.rows("subjects", arm).number("events"))


def _cautions(view: View) -> Iterator[str]:
    """The notes on the primary p-values. The tables carry those on the intervals, beside the numbers."""
    found = [view.results.primary(arm)["p"] for arm in ("", *view.compared)] if view.tested else []
    for note in dict.fromkeys(p.note for p in found if p.number is not None and p.note):
        yield _("{subject}: {text}", subject=_("Primary test"), text=explained(note))


def on_the_result(chapter: Chapter) -> list[str]:
    """Those that may change what a reader concludes."""
    view, variants = chapter.view, [(variant.label, variant.view) for variant in chapter.variants]
    return [*(text for arm in view.with_effect for text in conflicts(view, arm, variants)), *chapter.warnings()]


def warnings(chapter: Chapter) -> list[str]:
    view = chapter.view
    found = [*on_the_result(chapter), *_unnamed_reference(view, chapter.settings), *_about_the_dates(chapter)]
    found += [*excluded_rows(chapter.account), *_about_the_data(view), *_cautions(view)]
    for variant in chapter.variants:
        found += [_("{subject}: {text}", subject=variant.label, text=text) for text in excluded_rows(variant.account)]
    return list(dict.fromkeys(found))
