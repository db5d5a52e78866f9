"""An endpoint from visits: the rules that were used, the wording of its reasons, and what is said of the schedules."""

from collections.abc import Iterator, Mapping, Sequence

from survlib.endpoints.time_to_event.keys.methods import TimeToEvent
from survlib.endpoints.time_to_event.keys.visits import Schedule, Stretch, VisitRules
from survlib.endpoints.time_to_event.metadata import (
    LEAST_RATIO_OF_WAITS,
    MOST_VISITS,
    SCHEDULE_LEVEL,
    VISIT_TIMING,
    visit_term,
)
from survlib.endpoints.time_to_event.outputs.tables.account import own_cutoff
from survlib.endpoints.time_to_event.outputs.view import EventView
from survlib.keys.fields import shown_path
from survlib.results.rows import Value
from survlib.tables import cells
from survlib.tables.account.files import selection
from survlib.tables.model import Cell, Table
from survlib.wording import numbers
from survlib.wording.language import N_, _, ngettext

_REASONS = {
    "event=visit": N_("Event seen at an assessment"),
    "event=death": N_("Death"),
    "event=new_therapy": N_("New therapy"),
    "censored=no_baseline": N_("No clear assessment at baseline"),
    "censored=new_therapy": N_("New therapy before any event"),
    "censored=gap": N_("Event too long after the last clear assessment"),
    "censored=last_visit": N_("No event at the last assessment"),
    "censored=no_visit": N_("No clear assessment after baseline"),
    "censored=censor_at": N_("No event up to the subject’s own cut-off"),
}
# The date that a reason takes, and the interval.
_EVENT_DATES = {
    "event=visit": (N_("First such assessment"), N_("From the last clear assessment to the first such one")),
    "event=death": (N_("Date of death"), N_("From the last clear assessment to death")),
    "event=new_therapy": (N_("Start of the new therapy"), N_("From the last clear assessment to the therapy’s start")),
}
_CENSORING_DATES = {
    "censored=no_baseline": N_("Start of follow-up"),
    "censored=new_therapy": N_("Last clear assessment on or before the therapy’s start"),
    "censored=gap": N_("Last clear assessment"),
    "censored=last_visit": N_("Last clear assessment"),
    "censored=no_visit": N_("Start of follow-up"),
    "censored=censor_at": N_("Last clear assessment on or before that cut-off"),
}
# The reasons whose date is that of an assessment, if the subject has one.
_AT_AN_ASSESSMENT = ("event=visit", "censored=new_therapy", "censored=gap", "censored=last_visit", "censored=censor_at")
_MOVES = {
    "next": N_("The date of an assessment is moved to the next scheduled day, unless it falls on one."),
    "previous": N_("The date of an assessment is moved to the previous scheduled day, unless it falls on one."),
    "nearest": N_("The date of an assessment is moved to the nearest scheduled day, or from halfway to the next."),
}
_THERAPY = {
    "censor": N_("A new therapy before any event censors the subject."),
    "event": N_("A new therapy before any event is an event."),
    "ignore": N_("New therapies are not taken into account."),
}


def reason_wording(term: str) -> str:
    """A term of the `reasons` rows, as it stands under the events or under the censorings."""
    return _(_REASONS[term])


def _days(count: int) -> str:
    return ngettext("{n} day", "{n} days", count)


def _situations(source: TimeToEvent, rules: VisitRules) -> dict[str, str]:
    """Those that the rules can give, in the order in which they are tried."""
    gaps = rules.longest_gap or ()
    too_late = _(_REASONS["censored=gap"])
    if len(gaps) == 1:
        too_late = _("Event more than {days} after the last clear assessment", days=_days(gaps[0].days))
    therapy = _("New therapy before any event")
    no_baseline = _("No clear assessment at baseline")
    if rules.death_within:
        no_baseline = _("No clear assessment at baseline, and no death within {days}", days=_days(rules.death_within))
    situations = {
        "censored=no_baseline": rules.baseline == "required" and no_baseline,
        "censored=new_therapy": rules.therapy_rule == "censor" and therapy,
        "censored=gap": bool(gaps) and too_late,
        "event=new_therapy": rules.therapy_rule == "event" and therapy,
        "event=visit": f"{reason_wording('event=visit')} ({', '.join(rules.result.event)})",
        "event=death": rules.death is not None and _("Death"),
        "censored=censor_at": source.censor_at is not None
        and _("No event up to the subject’s own cut-off, and a later record that would count"),
        "censored=last_visit": _("No event, and a clear assessment after baseline"),
        "censored=no_visit": _("No event, and no clear assessment after baseline"),
    }
    return {term: situation for term, situation in situations.items() if situation}


def _gap_rule(rules: VisitRules) -> str:
    if not rules.longest_gap:
        return _("An event counts however long after the last clear assessment it comes.")
    if len(rules.longest_gap) == 1:
        days = _days(rules.longest_gap[0].days)
        return _("An event more than {days} after the last clear assessment is censored there.", days=days)
    return _(
        "The longest gap before an event depends on the time from the start of follow-up to the last clear "
        "assessment: {limits}.",
        limits=_stretches(rules.longest_gap),
    )


def _stretches(stretches: Sequence[Stretch]) -> str:
    each = (
        _("{days} from {start} on", days=_days(stretch.days), start=_days(stretch.from_day)) for stretch in stretches
    )
    return ", ".join(each)


def _schedule_rule(schedule: Schedule) -> str:
    every = _days(schedule.every[0].days) if len(schedule.every) == 1 else _stretches(schedule.every)
    planned = _(
        "Scheduled days are counted from the start of follow-up, in multiples of {every}. A moved date never passes "
        "the date of death, and may pass the cut-off.",
        every=every,
    )
    return f"{_(_MOVES[schedule.move])} {planned}"


def _early_death_rule(days: int) -> str:
    return _(
        "A death within {days} of the start of follow-up is an event even without a clear assessment at baseline.",
        days=_days(days),
    )


def _own_cutoff_rule(source: TimeToEvent) -> str:
    return _("Records after each subject’s own cut-off are left out: {date}.", date=own_cutoff(source))


def _statements(source: TimeToEvent) -> dict[str, str]:
    """Each rule as a sentence."""
    rules = source.visits
    assert rules is not None
    ignored = ", ".join(value or _("(empty)") for value in rules.result.ignore)
    closed = source.interval_censored and source.endpoints == "closed"
    baseline = {
        "required": N_("A subject with no clear assessment at baseline is censored at the start of follow-up."),
        "optional": N_("No assessment at baseline is required."),
    }
    form = {
        "interval": N_("An event lies between the last clear assessment and its own date."),
        "right_censored": N_("An event is taken at its own date."),
    }
    return {
        "event": _("Results that show the event: {values}.", values=", ".join(rules.result.event)),
        "clear": _("Results of a clear assessment: {values}.", values=", ".join(rules.result.clear)),
        "ignore": _("Results that are ignored: {values}.", values=ignored) if ignored else "",
        "death": _("Death is an event.") if rules.death else _("Deaths are not taken into account."),
        "therapy": _(_THERAPY[rules.therapy_rule]),
        "form": _(form[rules.form]),
        "closed": _("An interval includes both its ends.") if closed else "",
        "gap": _gap_rule(rules),
        "baseline": _(baseline[rules.baseline]),
        "death_within": _early_death_rule(rules.death_within) if rules.death_within else "",
        "schedule": _schedule_rule(rules.schedule) if rules.schedule else "",
        "days": _("Times are counted with the start of follow-up as day {day}.", day=int(rules.count_first_day)),
        "cutoff": _("Records after {date} are left out.", date=source.cutoff.isoformat())
        if source.cutoff
        else _("No cut-off date is applied."),
        "censor_at": _own_cutoff_rule(source) if source.censor_at else "",
    }


def _general_notes(source: TimeToEvent, rules: VisitRules) -> Iterator[str]:
    """What the rows leave unsaid."""
    yield _(
        "Each subject is counted under the first situation that applies. Assessments up to the start of follow-up are "
        "baseline. Where there is no later clear assessment, the start of follow-up takes its place."
    )
    unsaid = {
        "clear": True,
        "ignore": True,
        "death": not rules.death,
        "therapy": rules.therapy_rule == "ignore",
        "closed": True,
        "gap": len(rules.longest_gap or ()) != 1,
        "death_within": True,
        "schedule": True,
        "censor_at": True,
        "days": True,
        "cutoff": source.cutoff is not None,
    }
    yield " ".join(statement for key, statement in _statements(source).items() if statement and unsaid.get(key))


def _sources(source: TimeToEvent, blinded: bool) -> list[str]:
    """Where the records come from, as sentences: a variant may take another evaluator's."""
    rules = source.visits
    assert rules is not None
    assessments = "; ".join(filter(None, (shown_path(rules.data), selection(rules.where, source, blinded))))
    items = {
        _("File of assessments"): assessments,
        _("Date and result of an assessment"): f"{rules.date}, {rules.result.column}",
        _("Start of follow-up"): rules.origin,
        _("Date of death"): rules.death,
        _("Start of the new therapy"): rules.subject_columns.get("new_therapy"),
    }
    return [_("{subject}: {text}", subject=item, text=f"{text}.") for item, text in items.items() if text]


def _changed_rules(parent: TimeToEvent, variant: TimeToEvent, blinded: bool) -> str:
    """The rules of a sensitivity analysis that are not its parent's, as sentences."""
    if variant.visits is None:
        return _("It is not derived from the assessments.")
    inherited, own = ([*_sources(each, blinded), *_statements(each).values()] for each in (parent, variant))
    changed = [each for each in own if each and each not in inherited]
    return " ".join([*changed, *_dropped_rules(parent, variant)])


def _dropped_rules(parent: TimeToEvent, variant: TimeToEvent) -> Iterator[str]:
    """Of the rules that have a sentence only where they are used."""
    before, after = parent.visits, variant.visits
    assert before is not None and after is not None
    if before.death_within and not after.death_within and after.baseline == "required":
        yield _("A death without a clear assessment at baseline is no event.")
    if before.schedule and not after.schedule:
        yield _("Assessments keep their own dates.")
    if parent.censor_at and not variant.censor_at:
        yield _("Subjects have no cut-off of their own.")


def censoring_rules(
    view: EventView, source: TimeToEvent, variants: Mapping[str, TimeToEvent], blinded: bool
) -> Table | None:
    """`variants` are the sensitivity analyses by their labels. Each that changes a rule gets a footnote."""
    rules = source.visits
    if rules is None:
        return None
    as_interval = rules.form == "interval"
    stub: list[tuple[str, ...]] = [(_("Situation"),), (_("Date taken"),), (_("Outcome"),)]
    counts = [(_("Subjects, n (%)"), view.headed(arm)) for arm in view.arms]
    table = Table("censoring_rules", _("Rules for events and censoring"), [*stub, *counts], stub=len(stub))
    for term, situation in _situations(source, rules).items():
        if term in _EVENT_DATES:
            date, outcome = _(_EVENT_DATES[term][as_interval]), _("Event")
        else:
            date, outcome = _(_CENSORING_DATES[term]), _("Censoring")
        if rules.schedule and term in _AT_AN_ASSESSMENT:
            date = _("{date}, moved to the schedule", date=date)
        table.add(situation, date, outcome, *(_share(view, arm, term) for arm in view.arms))
    table.notes += _general_notes(source, rules)
    for label, variant in variants.items():
        if changes := _changed_rules(source, variant, blinded):
            table.notes.append(_("Sensitivity analysis “{label}”: {changes}", label=label, changes=changes))
    return table


def _share(view: EventView, arm: str, term: str) -> Cell:
    count = view.rows("reasons", arm, term).get("n", Value(0))
    return cells.count_of(count, view.rows("subjects", arm).number("n"))


def schedule_warnings(view: EventView) -> list[str]:
    """For each arm whose schedule is not the reference's, a sentence on the first assessment that shows it."""
    sentences = []
    for arm in view.compared:
        for number in range(1, MOST_VISITS + 1):
            own, other = (view.rows(VISIT_TIMING, each, visit_term(number)) for each in (arm, view.reference))
            if own.get("differs", Value(0)).number:
                sentence = _(
                    "The timing of assessments differs between arms: the mean wait for clear assessment {number}, in "
                    "days, is {wait} in {arm} and {other} in {reference} (adjusted {p}). Events are seen sooner where "
                    "assessments are more frequent, which can bias the comparison.",
                    number=number,
                    wait=numbers.fixed(own.number("mean_days"), 1),
                    arm=view.arm(arm),
                    other=numbers.fixed(other.number("mean_days"), 1),
                    reference=view.arm(view.reference),
                    p=numbers.p_statement(own.number("p_holm")),
                )
                sentences.append(sentence)
                break
    return sentences


def timing_notes(view: EventView) -> list[str]:
    """The footnotes of the figure `visit_timing`."""
    series = view.results.series(VISIT_TIMING, view.reference)
    if not series:
        return []
    notes = [
        _(
            "Assessments after baseline, up to each subject’s event or censoring; those with an ignored result are "
            "left out. Width of a bar: {days}.",
            days=_days(int(series["days"][0])),
        )
    ]
    if any(key.method == VISIT_TIMING and key.statistic == "differs" for key in view.results.values):
        notes += schedule_warnings(view) or [_("No difference between the arms’ schedules was detected.")]
        notes.append(
            _(
                "The waits for each of the first {visits} clear assessments are compared with the reference arm’s by "
                "rank-sum tests, with Holm’s adjustment. Schedules are said to differ if p is below {level} and the "
                "mean waits are at least {apart} apart.",
                visits=MOST_VISITS,
                level=numbers.plain(SCHEDULE_LEVEL),
                apart=numbers.percentage(LEAST_RATIO_OF_WAITS - 1),
            )
        )
    return notes
