"""The plan layout: what the analysis plan names, and nothing else."""

from survlib.report.layouts.chapters import Chapter
from survlib.report.model import Block, Paragraph, Section
from survlib.report.tables import competing


def section(chapter: Chapter) -> Section:
    """An output that `outputs` names is printed whatever `sections` says."""
    settings, named = chapter.settings, chapter.settings.outputs.keys()
    # The section that each belongs to, if it is printed unasked; the outputs that it makes; and their maker.
    order = (
        ("estimates", {"time_to_event"}, chapter.time_to_event),
        ("estimates", {"kaplan_meier"}, chapter.main_figure),
        ("estimates", {"interval_estimates"}, chapter.interval_estimates),
        ("comparisons", {"interval_tests"}, chapter.interval_tests),
        ("comparisons", {"monitoring", "boundaries"}, chapter.looks),
        ("comparisons", {"supportive"}, chapter.supportive),
        ("comparisons", {"sensitivity", "sensitivity_forest"}, chapter.sensitivity),
        ("models" if settings.covariates else None, {"cox"}, chapter.model),
        ("models", {"periods", "periods_figure"}, chapter.periods),
        (None, {"event_rate"}, chapter.event_rate),
        ("data", {"censoring_rules", "visit_timing"}, chapter.visits),
        ("subgroups", {"subgroups", "subgroup_forest"}, chapter.subgroups),
    )
    blocks: list[Block] = [Paragraph(competing.left_out())] if chapter.view.facts.competing else []
    for part, outputs, make in order:
        if outputs & named or (part and chapter.has(part)):
            blocks += make()
    return Section("analysis", chapter.label, blocks)
