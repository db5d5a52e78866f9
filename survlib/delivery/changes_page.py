"""changes-LANG.html: the changes since the last delivery, for the study team."""

from collections import Counter

from survlib.delivery.changes import CHANGES_FILE, Change
from survlib.report import cells, numbers
from survlib.report.document import numbered
from survlib.report.fitting import MOST_ROWS
from survlib.report.language import N_, _, writing_in
from survlib.report.model import Block, Document, Paragraph, Section, Table
from survlib.report.output.html import render_html
from survlib.report.vocabulary import UNITS, name_of_test
from survlib.study import Study, text_in

_HEADLINES: dict[str, tuple[str, cells.Format]] = {
    "subjects": (N_("Subjects"), numbers.whole),
    "events": (N_("Events"), numbers.whole),
    "median": (N_("Median"), numbers.plain),
    "hazard_ratio": (N_("Hazard ratio"), cells.ratio(3)),
    "primary_p": (N_("Primary p-value"), numbers.p_value),
    "primary_threshold": (N_("Threshold"), numbers.plain),
}
_SUBJECTS = {
    "subject_added": N_("Subject added"),
    "subject_removed": N_("Subject removed"),
    "event_added": N_("New event"),
    "event_withdrawn": N_("Event withdrawn"),
    "time_revised": N_("Time revised"),
    "arm_changed": N_("Arm changed"),
    "follow_up_extended": N_("Follow-up extended"),
}
_REMARKS = {
    "analysis_added": N_("This analysis is new."),
    "analysis_removed": N_("This analysis has been removed."),
    "subjects_not_matched": N_("The data have changed, but without `id` in the study file subjects cannot be matched."),
    "earlier_record_missing": N_("The record of the earlier delivery is missing, so nothing can be compared."),
}


def _headline_table(name: str, changes: list[Change]) -> Table:
    headers = (_("Statistic"), _("Arm"), _("Before"), _("After"))
    table = Table(f"{name}-headlines", _("Headline estimates"), [(header,) for header in headers], stub=2)
    for change in (change for change in changes if change.change in _HEADLINES):
        label, style = _HEADLINES[change.change]
        detail = name_of_test(change.term) if change.change.startswith("primary") else ""
        detail = _(UNITS[change.term]) if change.change == "median" and change.term else detail
        arm = _("{arm} against {reference}", arm=change.group, reference=change.term)
        values = (style(float(value)) if value else _("NE") for value in (change.before, change.after))
        table.add(
            f"{_(label)} ({detail})" if detail else _(label),
            arm if change.change == "hazard_ratio" else change.group,
            *values,
        )
    return table


def _subject_tables(name: str, changes: list[Change]) -> list[Table]:
    order = list(_SUBJECTS)
    listed = sorted((c for c in changes if c.change in _SUBJECTS), key=lambda c: c.change == order[-1])
    counts = Table(f"{name}-counts", _("Changes to subjects"), [(_("Change"),), (_("Subjects"),)])
    for kind, count in sorted(
        Counter(change.change for change in listed).items(), key=lambda item: order.index(item[0])
    ):
        counts.add(_(_SUBJECTS[kind]), numbers.whole(count))
    headers = (_("Subject"), _("Change"), _("Arm"), _("Before"), _("After"))
    details = Table(f"{name}-subjects", _("Each changed subject"), [(header,) for header in headers], align="left")
    for change in listed[:MOST_ROWS]:
        details.add(change.id, _(_SUBJECTS[change.change]), change.group, change.before, change.after)
    details.notes.append(
        _("Times are as in the data; + marks a censored one. {path} lists every change.", path=CHANGES_FILE)
    )
    return [counts, details]


def _blocks(name: str, changes: list[Change]) -> list[Block]:
    blocks: list[Block] = [Paragraph(_(_REMARKS[c.change]), "warning") for c in changes if c.change in _REMARKS]
    for change in (change for change in changes if change.change == "threshold_crossed"):
        now = _("The primary test has crossed its threshold, and is now significant.")
        no_longer = _("The primary test has crossed its threshold, and is no longer significant.")
        blocks.append(Paragraph(now if change.after == "significant" else no_longer, "warning"))
    tables = [table for table in (_headline_table(name, changes), *_subject_tables(name, changes)) if table.rows]
    if len(tables) == 1 and not blocks:
        blocks.append(Paragraph(_("No subject's arm, time or status has changed.")))
    return [*blocks, *tables]


def changes_page(study: Study, language: str, changes: list[Change]) -> bytes:
    with writing_in(language, study.decimal):
        sections = []
        for number, name in enumerate(dict.fromkeys(change.analysis for change in changes)):
            label = (
                text_in(language, study.analyses[name].label, name) if name in study.analyses else name or study.study
            )
            sections.append(
                Section("changes", label, _blocks(f"changes-{number}", [c for c in changes if c.analysis == name]))
            )
        sections = sections or [Section("changes", study.study, [Paragraph(_("There is no analysis to compare."))])]
        title, facts = _("Changes since the last delivery"), [(_("Study"), study.study)]
        return render_html(Document(language, study.study, title, facts, numbered(sections), study.paper)).encode()
