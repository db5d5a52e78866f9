"""changes-LANG.html: the alerts and the changes since the last delivery, for the study team."""

from survlib.changes.protocol import EndpointChanges
from survlib.delivery.alerts.review import Review
from survlib.delivery.alerts.wording import settings_changed, worded
from survlib.delivery.changes import CHANGES_FILE
from survlib.delivery.changes.rows import Change
from survlib.delivery.records.headlines import DECISION
from survlib.delivery.records.listings import changes_of
from survlib.documents.fitting import MOST_ROWS
from survlib.documents.formats.html import render_html
from survlib.documents.layout.numbering import numbered
from survlib.endpoints.time_to_event.outputs.names import name_of_test
from survlib.keys.analysis import Analysis
from survlib.keys.fields import text_in
from survlib.results.decision import Decision
from survlib.study import Study
from survlib.tables import cells
from survlib.tables.model import Block, Document, Paragraph, Section, Table
from survlib.wording import numbers
from survlib.wording.decisions import in_words
from survlib.wording.language import N_, _, current, writing_in
from survlib.wording.units import UNITS


def _brief(number: float) -> str:
    return numbers.plain(number, 4 if abs(number) < 1000 else 6)


_HEADLINES: dict[str, tuple[str, cells.Format]] = {
    "subjects": (N_("Subjects"), numbers.whole),
    "events": (N_("Events"), numbers.whole),
    "competing_events": (N_("Competing events"), numbers.whole),
    "median": (N_("Median"), _brief),
    "median_from": (N_("Median, start of its range"), _brief),
    "median_to": (N_("Median, end of its range"), _brief),
    "incidence": (N_("Incidence at {time}, %"), cells.percent()),
    "hazard_ratio": (N_("Hazard ratio"), cells.ratio(3)),
    "subdistribution_hazard_ratio": (N_("Subdistribution hazard ratio"), cells.ratio(3)),
    "rmst_difference": (N_("Difference in restricted means"), _brief),
    "primary_p": (N_("Primary p-value"), numbers.p_value),
    "primary_threshold": (N_("Threshold"), _brief),
    "alpha_held": (N_("Alpha held"), _brief),
}
_CONTRASTS = ("hazard_ratio", "subdistribution_hazard_ratio", "rmst_difference")
_OF_ANY_SUBJECT = {
    "subject_removed": N_("Subject removed"),
    "arm_changed": N_("Arm changed"),
    "value_revised": N_("Value revised"),
}
_REMARKS = {
    "analysis_added": N_("This analysis is new."),
    "analysis_removed": N_("This analysis has been removed."),
    "subjects_not_matched": N_("The data have changed, but without `id` in the study file subjects cannot be matched."),
    "earlier_record_missing": N_("The record of the earlier delivery is missing, so subjects cannot be compared."),
    "threshold_crossed": N_("The primary test has crossed its threshold, and is now significant."),
    "no_longer_significant": N_("The primary test is no longer significant."),
}


def _statistic(change: Change, competing: bool) -> str:
    if change.change == "incidence":
        return _(_HEADLINES[change.change][0], time=numbers.plain(float(change.term)))
    label = _(_HEADLINES[change.change][0])
    if not change.term or change.change in _CONTRASTS:
        return label
    detail = _(UNITS[change.term]) if change.change.startswith("median") else name_of_test(change.term, competing)
    return f"{label} ({detail})"


def _headline_table(name: str, changes: list[Change], margin: float | None) -> Table:
    headers = (_("Statistic"), _("Arm"), _("Before"), _("After"))
    table = Table(f"{name}-headlines", _("Headline estimates"), [(header,) for header in headers], stub=2)
    items = {change.change for change in changes}
    shown = _HEADLINES.keys() - ({"median"} if "median_from" in items else set())  # the data place it no closer
    for change in (change for change in changes if change.change in shown):
        style, arm = _HEADLINES[change.change][1], change.group
        if change.change in _CONTRASTS:
            arm = _("{arm} against {reference}", arm=change.group, reference=change.term)
        values = (style(float(value)) if value else "–" for value in (change.before, change.after))
        table.add(_statistic(change, "competing_events" in items), arm, *values)
    for change in (change for change in changes if change.change == DECISION):
        outcomes = (Decision[side.upper()] if side else None for side in (change.before, change.after))
        table.add(
            _("Decision"),
            "",
            *(
                in_words(outcome, None if margin is None else numbers.plain(margin)) if outcome else "–"
                for outcome in outcomes
            ),
        )
    if any("–" in row.cells for row in table.rows):
        table.notes.append(_("A dash stands for a number that was not computed, or could not be estimated."))
    return table


def _subject_tables(name: str, changes: list[Change], endpoint: EndpointChanges) -> list[Table]:
    labels = {**_OF_ANY_SUBJECT, **endpoint.CHANGES, "subject_added": N_("Subject added")}  # the least ordinary first
    by_change = {kind: [change for change in changes if change.change == kind] for kind in labels}
    counts = Table(f"{name}-counts", _("Changes to subjects"), [(_("Change"),), (_("Subjects"),)])
    for kind, own in by_change.items():
        if own:
            counts.add(_(labels[kind]), numbers.whole(len({change.id for change in own})))
    headers = (_("Subject"), _("Change"), _("Arm"), _("Before"), _("After"))
    details = Table(f"{name}-subjects", _("Each changed subject"), [(header,) for header in headers], align="left")
    listed = [change for own in by_change.values() for change in own][:MOST_ROWS]
    for change in listed:
        label = _(labels[change.change]) + (f" ({change.term})" if change.term else "")
        details.add(change.id, label, change.group, change.before, change.after)
    details.notes += endpoint.notes([side for change in listed for side in (change.before, change.after)])
    details.notes.append(_("{path} lists every change.", path=CHANGES_FILE))
    return [counts, details]


def _remark(change: Change) -> str | None:
    if change.change == "no_longer_significant" and change.after != "not significant":
        return N_("The primary test was significant, and now has no verdict.")
    return _REMARKS.get(change.change)


def _blocks(
    name: str, changes: list[Change], analysis: Analysis | None, endpoint: EndpointChanges | None
) -> list[Block]:
    remarks = dict.fromkeys(filter(None, map(_remark, changes)))
    blocks: list[Block] = [Paragraph(_(remark), "warning") for remark in remarks]
    estimates = _headline_table(name, changes, analysis.margin if analysis else None)
    subjects = _subject_tables(name, changes, endpoint) if endpoint else []
    tables = [table for table in (estimates, *subjects) if table.rows]
    if analysis and len(tables) == 1 and not blocks:
        blocks.append(Paragraph(_("No subject's arm, time or status has changed.")))
    return [*blocks, *tables]


def _titles(study: Study) -> dict[str, str]:
    language = current().code
    hypotheses = study.testing.graph if study.testing else {}
    titles = {name: text_in(language, hypothesis.label, name) for name, hypothesis in hypotheses.items()}
    titles |= {name: text_in(language, source.label, name) for name, source in study.sources().items()}
    for parent in study.analyses:
        for name, variant in study.sensitivity_analyses(parent).items():
            titles[name] = f"{titles[parent]} – {text_in(language, variant.label, name)}"
    return titles | {"": study.study}


def _opening(found: Review) -> list[Section]:
    alerts: list[Block] = [Paragraph(line[0].upper() + line[1:], "warning") for line in worded(found.alerts)]
    sections = [Section("changes", _("Alerts"), alerts)] if alerts else []
    if found.edits:
        sections.append(Section("changes", _("Study file"), [Paragraph(settings_changed(found.edits))]))
    return sections


def changes_page(study: Study, language: str, changes: list[Change], found: Review) -> bytes:
    with writing_in(language, study.decimal):
        sections, titles = _opening(found), _titles(study)
        for number, name in enumerate(dict.fromkeys([*study.names(), *(change.analysis for change in changes)])):
            own = [change for change in changes if change.analysis == name]
            source = study.sources().get(name)
            endpoint = changes_of(source) if isinstance(source, Analysis) else None
            if blocks := _blocks(f"changes-{number}", own, study.analyses.get(name), endpoint):
                sections.append(Section("changes", titles.get(name, name), blocks))
        sections = sections or [Section("changes", study.study, [Paragraph(_("There is no analysis to compare."))])]
        title, facts = _("Changes since the last delivery"), [(_("Study"), study.study)]
        return render_html(Document(language, study.study, title, facts, numbered(sections), study.paper)).encode()
