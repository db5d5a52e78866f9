"""The trial so far: what kind of report this is, each look with its results, the amendments, and the warnings."""

import datetime
from collections.abc import Iterator

from survlib.documents.contents import Contents
from survlib.documents.strategy.hypotheses import Tested, tested_hypotheses
from survlib.keys.fields import text_in
from survlib.outputs.captions import numbered_as
from survlib.results.decision import Decision
from survlib.results.looks import Unlisted
from survlib.results.results import Results
from survlib.results.rows import Rows, Value
from survlib.study import Study
from survlib.tables import cells
from survlib.tables.model import Block, Cell, Paragraph, Table
from survlib.tables.monitoring.looks import level_cell, z_cell
from survlib.tables.monitoring.status import look_date
from survlib.wording import numbers
from survlib.wording.language import _, current, long_date, ngettext
from survlib.wording.numbers import alpha_text

NONE = Cell("–")


def _label(study: Study, look: str) -> str:
    return text_in(current().code, study.looks[look].label, look)


def _cutoff(study: Study) -> datetime.date | None:
    return max((each.cutoff for each in study.analyses.values() if each.cutoff), default=study.data_as_of)


def status_line(contents: Contents) -> str:
    """For every page of a study with `looks`."""
    study, look = contents.study, contents.trial.look
    if not study.looks:
        return ""
    what = _label(study, look) if look else _("Descriptive update: no hypothesis is tested")
    date = _cutoff(study)
    return _("{what}. Cut-off: {date}", what=what, date=long_date(date) if date else _("not stated"))


def _recorded(results: Results, place: int) -> Rows | None:
    looks = (results.rows("monitoring", at=at) for at in results.times("monitoring"))
    return next((rows for rows in looks if rows.get("place").number == place), None)


def _result_at(tested: Tested, place: int, rows: Rows | None) -> str:
    """What the look concluded of a hypothesis, which a later look may have changed."""
    rejected_at = tested.rows.get("rejected_at").number
    if rejected_at == place:
        return tested.decision
    if rejected_at and rejected_at < place:
        return _("Already rejected")
    if rows is None:  # or an amendment has named it at a look that was made without it
        earlier = (_recorded(tested.results, each) for each in range(1, place))
        ended = any(each is not None and each.number("spending_time") >= 1 for each in earlier)
        return _("Final analysis already made") if ended else tested.in_words(Decision.NOT_TESTED)
    if rows.get("p").number is None:
        return tested.in_words(Decision.NOT_ESTIMABLE)
    if rows.get("tested_at").number is None:
        return tested.in_words(Decision.NOT_TESTED)
    return _("Not rejected; futility rule met") if rows.get("futile").number else _("Not rejected")


def _of_an_analysis(tested: Tested, place: int) -> list[Cell | str] | None:
    """Of a look that has been made. None if it neither named the hypothesis nor rejected it."""
    rows, rejected_here = _recorded(tested.results, place), tested.rows.get("rejected_at").number == place
    if not (tested.looks[place - 1].planned or rejected_here or rows is not None):
        return None
    result = Cell(_result_at(tested, place, rows))
    if rejected_here and tested.rows.number("observed_at") != place:
        rows = tested.results.rows("monitoring", at=tested.rows.number("look"))
        note = _("On its statistic at {look}, with the alpha passed to it since.", look=tested.look("observed_at"))
        return [
            NONE,
            z_cell(rows, "z", 2),
            cells.p(rows["p"], rows["nominal_p"].or_nan),
            level_cell(rows["nominal_p"], rows["p"]),
            result.noting(note),
        ]
    if rows is None:
        return [NONE, NONE, NONE, NONE, result]
    p = cells.p(rows["p"], *filter(None, [rows["tested_at"].number]))
    return [cells.count(rows["events"]), z_cell(rows, "z", 2), p, level_cell(rows["tested_at"], rows["p"]), result]


def _tested_elsewhere(tested: Tested, place: int) -> list[Cell | str] | None:
    rows, rejected_at = tested.rows, tested.rows.get("rejected_at").number
    if place not in (rows.get("observed_at").number, rejected_at):
        return None
    p = cells.p(rows["p"]).noting(_("Computed elsewhere, and taken as given."))
    level = rows["threshold" if rejected_at == place else "tested_at"]
    return [NONE, NONE, p, level_cell(level, rows["p"]), _result_at(tested, place, rows)]


def _to_come(tested: Tested, place: int) -> list[Cell | str] | None:
    p = tested.hypothesis.p
    if not (tested.looks[place - 1].planned or (isinstance(p, dict) and tested.looks[place - 1].name in p)):
        return None
    is_open = "place" in tested.results.rows("next_look") or tested.settings is None
    return [NONE] * 4 + [_("To come") if is_open else _result_at(tested, place, None)]


def _unblinded_lines(contents: Contents, place: int) -> Iterator[list[Cell | str]]:
    for tested in tested_hypotheses(contents.study, contents.decided).values():
        line_of = (
            _to_come if place > contents.trial.looks_made else _of_an_analysis if tested.settings else _tested_elsewhere
        )
        if line := line_of(tested, place):
            planned = tested.looks[place - 1].planned
            yield [tested.label, cells.count(Value(planned)) if planned else NONE, *line]


def _blinded_lines(contents: Contents, place: int) -> Iterator[list[Cell | str]]:
    study = contents.study
    for name, planned in list(study.looks.values())[place - 1].planned.items():
        if name in study.analyses:
            rows = _recorded(contents.decided[name], place)
            label = text_in(current().code, study.analyses[name].label, name)
            yield [label, cells.count(Value(planned)), cells.count(rows["events"]) if rows else NONE]


def _heading(contents: Contents, place: int, name: str) -> str:
    trial, label = contents.trial, _label(contents.study, name)
    if place > trial.looks_made:
        return _("{look} (to come)", look=label)
    date = look_date(contents.decided[contents.study.hypotheses[0]], place)
    remarks = [date, _("this report") if name == trial.look else ""]
    remarks += [_("made elsewhere, and typed in")] if contents.study.looks[name].reported else []
    return f"{label} ({'; '.join(filter(None, remarks))})" if any(remarks) else label


def _table(contents: Contents) -> Table:
    study = contents.study
    columns: list[tuple[str, ...]] = [
        (_("Look and hypothesis"),),
        (_("Events"), _("Planned")),
        (_("Events"), _("Observed")),
    ]
    if not study.blinded:
        columns += [("Z",), (_("p-value"),), (_("Nominal significance level"),), (_("Result"),)]
    table = Table("looks", _("The trial so far"), columns, prose=int(not study.blinded))
    for place, name in enumerate(study.looks, 1):
        table.heading(_heading(contents, place, name))
        for line in (_blinded_lines if study.blinded else _unblinded_lines)(contents, place):
            table.item(*line)
    if not study.blinded:
        table.notes.append(
            _("Each look is shown as it was recorded, with the level that applied then. Z is positive for benefit.")
        )
    analyses = {name: study.analyses[name] for name in study.hypotheses if name in study.analyses}
    for name in (name for name, each in analyses.items() if each.information == "subjects"):
        label = text_in(current().code, analyses[name].label, name)
        table.notes.append(_("{name}: subjects are counted in place of events.", name=label))
    return table


def _amendments(contents: Contents) -> Table | None:
    headers = (_("When"), _("What changed"), _("Reason"))
    table = Table("amendments", _("Amendments"), [(header,) for header in headers], align="left")
    study, names = contents.study, list(contents.study.looks)
    for amendment in contents.trial.amendments:
        changes = [_("{key}: from {old} to {new}", key=key, old=old, new=new) for key, old, new in amendment.changes]
        if amendment.corrected:
            when = _("At {look}", look=_label(study, amendment.corrected))
            changes.insert(0, _("The look was made again, and replaces the earlier one"))
        else:
            when = _("After {look}", look=_label(study, names[amendment.after - 1]))
        table.add(when, "; ".join(changes), amendment.reason)
    return table if table.rows else None


def trial_so_far(contents: Contents) -> list[Block]:
    if not contents.study.looks:
        return []
    table = numbered_as([_table(contents)], contents.study.outputs.get("looks"))
    return [*table, *filter(None, [_amendments(contents)])]


def _forgotten(look: Unlisted) -> str:
    events = ngettext("{n} event", "{n} events", look.events)
    if look.final:
        return _(
            "An earlier report made the final analysis, at {events}, and spent all of alpha. The result here is no "
            "valid test.",
            events=events,
        )
    return _(
        "An earlier report made a look at {events}, which the study file does not list. The significance level here "
        "does not allow for it, and is too lenient.",
        events=events,
    )


def _typed_since(study: Study, tested: Tested) -> Iterator[str]:
    """What was typed in is fixed once a look has built on it."""
    p = tested.hypothesis.p
    if isinstance(p, dict) and (recorded := tested.rows.get("p").number) not in (None, *p.values()):
        yield _(
            "The study file now gives another p-value. The one on record, {p}, still counts.",
            p=numbers.plain(recorded or 0),
        )
    if isinstance(p, dict) and "p" in tested.rows and tested.rows["p"].number is None and None not in p.values():
        yield _("Its p-value was given after its look. It counts once that look is made again, or at the next.")
    for look in tested.looks:
        typed, rows = study.looks[look.name].reported.get(tested.name), _recorded(tested.results, look.place)
        if typed and rows and (typed.events, typed.z) != (rows["events"].number, rows["z"].number):
            yield _(
                "The study file now reports other figures for {look}. Those on record still count.",
                look=_label(study, look.name),
            )


def _about_a_hypothesis(study: Study, tested: Tested) -> Iterator[str]:
    yield from _typed_since(study, tested)
    spent = tested.rows.get("typed_levels_spend").number
    if spent is not None and spent > tested.alpha * (1 + 1e-4):
        values = {"spent": alpha_text(spent), "alpha": alpha_text(tested.alpha)}
        yield _("The levels that the plan fixes spend an alpha of {spent}, which is more than its {alpha}.", **values)


def trial_warnings(contents: Contents) -> Iterator[Paragraph]:
    """For the summary."""
    study = contents.study
    for name, look in contents.trial.forgotten(contents.decided).items():
        yield Paragraph(_forgotten(look), "warning", f"{text_in(current().code, study.analyses[name].label, name)}.")
    for tested in tested_hypotheses(study, contents.decided).values() if study.looks and not study.blinded else ():
        yield from (Paragraph(text, "warning", f"{tested.label}.") for text in _about_a_hypothesis(study, tested))
    if count := len(contents.trial.amendments):
        text = ngettext(
            "The trial has had {n} amendment since its first look; the table of amendments gives it.",
            "The trial has had {n} amendments since its first look; the table of amendments gives them.",
            count,
        )
        yield Paragraph(text, "warning")
