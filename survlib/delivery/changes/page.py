"""changes-LANG.html: the alerts and the changes since the last report, for the study team."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from functools import partial

from survlib.changes.alerts import Alert
from survlib.changes.protocol import EndpointChanges
from survlib.delivery.alerts.review import Review
from survlib.delivery.alerts.settings import WITHHELD
from survlib.delivery.alerts.wording import worded
from survlib.delivery.changes.estimates import estimates_table, forecast_table
from survlib.delivery.changes.rows import Change
from survlib.delivery.manifest import CHANGES_FILE, Manifest
from survlib.delivery.records.listings import changes_of
from survlib.documents.fitting import MOST_ROWS
from survlib.documents.formats.html import render_html
from survlib.documents.layout.numbering import numbered
from survlib.endpoints.kinds import kind_of
from survlib.files import sha256
from survlib.keys.analysis import Analysis
from survlib.keys.fields import text_in
from survlib.results.results import Results
from survlib.study import Study
from survlib.tables.model import Block, Document, Paragraph, Section, Table
from survlib.wording import numbers
from survlib.wording.language import N_, _, current, writing_in
from survlib.wording.names import Names

_OF_ANY_SUBJECT = {
    "subject_removed": N_("Subject removed"),
    "arm_changed": N_("Arm changed"),
    "value_revised": N_("Value revised"),
}
_REMARKS = {
    "analysis_added": N_("This analysis is new."),
    "analysis_removed": N_("This analysis has been removed."),
    "subjects_not_matched": N_("The data have changed, but without `id` in the study file subjects cannot be matched."),
    "earlier_record_missing": N_("The record of the earlier report is missing, so subjects cannot be compared."),
    "threshold_crossed": N_("The primary test is now statistically significant."),
    "no_longer_significant": N_("The primary test is no longer significant."),
}


@dataclass(frozen=True)
class Comparison:
    """All that the page tells. `replaced` is None on a first run, and `results` are the new ones."""

    study: Study
    replaced: Manifest | None
    manifest: Manifest
    results: Mapping[str, Results]
    review: Review
    changes: list[Change]
    held: bool

    def names(self, name: str) -> Names:
        source = self.study.sources().get(name)
        return Names.of(self.study, current().code, source.group if source else None)


def _subject_tables(slot: str, changes: list[Change], endpoint: EndpointChanges, names: Names) -> list[Table]:
    arm = partial(names.level, names.group)
    labels = {**_OF_ANY_SUBJECT, **endpoint.CHANGES, "subject_added": N_("Subject added")}  # the least ordinary first
    by_change = {kind: [change for change in changes if change.change == kind] for kind in labels}
    counts = Table(f"{slot}-counts", _("Changes to subjects"), [(_("Change"),), (_("Subjects"),)])
    for kind, own in by_change.items():
        if own:
            counts.add(_(labels[kind]), numbers.whole(len({change.id for change in own})))
    headers = (_("Subject"), _("Change"), _("Arm"), _("Before"), _("After"))
    details = Table(f"{slot}-subjects", _("Each changed subject"), [(header,) for header in headers], align="left")
    listed = [change for own in by_change.values() for change in own][:MOST_ROWS]
    for change in listed:
        label = _(labels[change.change]) + (f" ({names.column(change.term)})" if change.term else "")
        column = names.group if change.change == "arm_changed" else change.term
        sides = (names.level(column, side) or "–" for side in change.sides)
        details.add(change.id, label, arm(change.group), *sides)
    details.notes += endpoint.notes([side for change in listed for side in change.sides])
    details.notes.append(_("{path} lists every change.", path=CHANGES_FILE))
    return [counts, details]


def _remark(change: Change) -> str | None:
    if change.change == "no_longer_significant" and change.after != "not significant":
        return N_("The primary test was significant, and now has no result.")
    return _REMARKS.get(change.change)


def _blocks(found: Comparison, name: str, slot: str) -> list[Block]:
    changes = [change for change in found.changes if change.analysis == name]
    source, names = found.study.sources().get(name), found.names(name)
    endpoint = view = None
    if isinstance(source, Analysis):
        endpoint = changes_of(source)
        if name in found.results:
            view = kind_of(source).view()(found.results[name], found.study.confidence, names)
    blocks: list[Block] = [Paragraph(_(remark), "warning") for remark in dict.fromkeys(map(_remark, changes)) if remark]
    estimates = estimates_table(slot, changes, view, endpoint, partial(names.level, names.group))
    subjects = _subject_tables(slot, changes, endpoint, names) if endpoint else []
    tables = [table for table in (estimates, forecast_table(slot, changes), *subjects) if table.rows]
    if name in found.study.analyses and endpoint and endpoint.COLUMNS and not (blocks or subjects[0].rows):
        blocks.append(Paragraph(_("No subject's arm or outcome has changed.")))
    return [*blocks, *tables]


def _titles(study: Study) -> dict[str, str]:
    language = current().code
    hypotheses = study.testing.graph if study.testing else {}
    titles = {name: text_in(language, hypothesis.label, name) for name, hypothesis in hypotheses.items()}
    titles |= {name: text_in(language, source.label, name) for name, source in study.sources().items()}
    for parent in study.analyses:
        for name, analysis in study.sensitivity_analyses(parent).items():
            titles[name] = f"{titles[parent]} – {text_in(language, analysis.label, name)}"
    return titles | {"": study.study}


def _with_labels(alert: Alert, names: Names) -> Alert:
    arms = {key: names.level(names.group, alert.details[key]) for key in ("arm", "reference") if key in alert.details}
    return replace(alert, details=alert.details | arms)


def _alerts(found: Comparison) -> list[Block]:
    lines = worded([_with_labels(alert, found.names(alert.analysis)) for alert in found.review.alerts])
    blocks: list[Block] = [Paragraph(line[0].upper() + line[1:], "warning") for line in lines]
    for change in (change for change in found.changes if change.change == "accepted"):
        text = _("Accepted, with this reason: {reason}", reason=change.after)
        blocks.append(Paragraph(text if change.after else _("Accepted, with no reason given.")))
    return blocks


def _settings(review: Review) -> list[Block]:
    headers = (_("Setting"), _("Before"), _("After"))
    table = Table("changes-settings", _("Changed settings"), [(header,) for header in headers], align="left", prose=2)
    for name, settings in review.edits.items():
        for setting in settings:
            sides = (side or _("Not set") for side in (setting.before, setting.after))
            table.add(".".join(filter(None, (name, *setting.path))), *sides)
    if any(WITHHELD in str(cell) for row in table.rows for cell in row.cells):
        table.notes.append(_("What could name a subject, or an arm in a blinded report, is withheld."))
    return [table] if table.rows else []


def _fingerprint(manifest: Manifest | None) -> str:
    """As that report's title block gives it."""
    hashes = sorted({each["sha256"] for each in manifest.inputs if "analysis" in each}) if manifest else []
    return (sha256("".join(hashes).encode()) if len(hashes) > 1 else "".join(hashes))[:16]


def _sections(found: Comparison) -> list[Section]:
    study, titles = found.study, _titles(found.study)
    parts = [(_("Alerts"), _alerts(found)), (_("Study file"), _settings(found.review))]
    for number, name in enumerate(dict.fromkeys([*study.names(), *(change.analysis for change in found.changes)])):
        parts.append((titles.get(name, name), _blocks(found, name, f"changes-{number}")))
    sections = [Section("changes", title, blocks) for title, blocks in parts if blocks]
    return sections or [Section("changes", study.study, [Paragraph(_("There is no analysis to compare."))])]


def changes_page(found: Comparison, language: str) -> bytes:
    study = found.study
    with writing_in(language, study.decimal):
        facts = {
            _("Study"): study.study,
            _("Data fingerprint"): _fingerprint(found.manifest),
        }
        if replaced := _fingerprint(found.replaced):
            report = _("The report with data fingerprint {fingerprint}", fingerprint=replaced)
            facts[_("Would replace") if found.held else _("Replaces")] = report
        stated = [(item, value) for item, value in facts.items() if value]
        title, sections = _("Changes since the last report"), numbered(_sections(found))
        return render_html(Document(language, study.study, title, stated, sections, study.paper)).encode()
