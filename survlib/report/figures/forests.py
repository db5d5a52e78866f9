"""Forest plots: of the subgroups, of the sensitivity analyses, and of the models' terms."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np
from matplotlib.axes import Axes

from survlib.analysis.names import level_term
from survlib.analysis.results import Rows
from survlib.report import cells, fonts, headlines
from survlib.report.figures import marks
from survlib.report.figures.canvas import GREY, LINE, TYPE, WIDTH, Sheet, colour
from survlib.report.tables import sensitivity
from survlib.report.view import View
from survlib.report.wording.language import _
from survlib.report.wording.vocabulary import REGRESSIONS

FOREST_HEIGHT = 440  # a longer plot continues in a further figure
PLOT_WIDTH, LEAST_PLOT_WIDTH = 140.0, 60.0
LEAST_LABEL_WIDTH, MOST_LABEL_WIDTH = 95.0, 190.0
GAP, INDENT, ROW_GAP = 9.0, 8.0, 4.0


@dataclass(frozen=True)
class Line:
    """A heading has no ratio. `counts` and `p` are the texts of the columns beside the plot."""

    label: str
    ratio: Rows | None = None
    counts: tuple[str, ...] = ()
    p: str = ""
    main: bool = False  # drawn as a diamond, and not indented


@dataclass(frozen=True)
class Forest:
    """`sides` say what a ratio below 1 and one above 1 mean."""

    view: View
    lines: list[Line]
    sides: tuple[str, str]
    count_headers: tuple[str, ...] = ()
    p_header: str = ""
    colour: str = "black"
    margin: float | None = None
    ratio_name: str = ""

    def ratio_text(self, line: Line) -> str:
        margins = [] if self.margin is None else [self.margin]
        return "" if line.ratio is None else cells.hazard_ratio(line.ratio, *margins).text


@dataclass(frozen=True)
class _Column:
    header: list[str]
    texts: list[str]
    width: float

    @classmethod
    def of(cls, header: str, texts: list[str], last_line: str = "") -> "_Column":
        ems = max(fonts.longest_word(header, True), fonts.width(last_line), *map(fonts.width, texts))
        return cls([*fonts.wrapped(header, ems, True), *filter(None, [last_line])], texts, TYPE * ems + GAP)


def _columns(forest: Forest) -> tuple[list[_Column], list[_Column]]:
    """Those before the plot, and those after it."""
    lines = forest.lines
    before = [
        _Column.of(header, [line.counts[place] if line.counts else "" for line in lines], _("Events/N"))
        for place, header in enumerate(forest.count_headers)
    ]
    after = [
        _Column.of(forest.view.with_ci(forest.ratio_name or _("Hazard ratio")), list(map(forest.ratio_text, lines)))
    ]
    return before, after + ([_Column.of(forest.p_header, [line.p for line in lines])] if forest.p_header else [])


def _widths(forest: Forest, columns: Sequence[_Column]) -> tuple[float, float]:
    """Of the labels and of the plot. Labels take what they need; long ones wrap before the plot gives way."""
    room = WIDTH - 2 - sum(column.width for column in columns)
    needed = INDENT + 5 + TYPE * max(fonts.width(line.label, line.ratio is None or line.main) for line in forest.lines)
    labels = min(needed, MOST_LABEL_WIDTH, max(LEAST_LABEL_WIDTH, room - PLOT_WIDTH))
    plot = max(room - labels, LEAST_PLOT_WIDTH)
    return room - plot, plot


def _label(line: Line, width: float) -> list[str]:
    return fonts.wrapped(line.label, (width - INDENT - 4) / TYPE, line.ratio is None or line.main)


def _draw_ratios(axes: Axes, forest: Forest, middles: list[float]) -> None:
    shown = [0.5, 2.0, forest.margin or 1.0]
    for line, middle in zip(forest.lines, middles, strict=True):
        values = [line.ratio[name].number for name in ("lower", "hr", "upper")] if line.ratio else [None]
        if all(values):
            ends = np.clip(np.array(values, float), 1e-3, 1e3)
            marker, size = ("D", 5) if line.main else ("s", 4)
            axes.plot(np.log(ends), [middle] * 3, color=forest.colour, lw=1, markevery=[1], marker=marker, ms=size)
            shown += ends.tolist()
    axes.axvline(0, color=GREY, linewidth=0.5)
    if forest.margin:
        axes.axvline(np.log(forest.margin), color=GREY, linewidth=0.7, linestyle=(0, (3, 2)))
    marks.log_ticks(axes, shown, most=5)


def _draw_sides(sheet: Sheet, forest: Forest, one: float) -> None:
    """On either side of the line at 1, which stands at `one`."""
    below = fonts.wrapped(f"← {forest.sides[0]}", min(one - 8, 190) / TYPE)
    above = fonts.wrapped(f"{forest.sides[1]} →", min(WIDTH - one - 8, 190) / TYPE)
    for texts, x, align in ((below, one - 6, "right"), (above, one + 6, "left")):
        for number, text in enumerate(texts):
            sheet.text(x, sheet.top + number * LINE, text, align)
    sheet.top += LINE * max(len(below), len(above)) + 4


def _sheet(forest: Forest) -> Sheet:
    sheet, (before, after) = Sheet(), _columns(forest)
    label_width, plot_width = _widths(forest, [*before, *after])
    plot_start = label_width + sum(column.width for column in before)
    starts = [*(label_width + np.cumsum([0, *(c.width for c in before)]))[:-1]]
    starts += [*(plot_start + plot_width + np.cumsum([0, *(c.width for c in after)]))[:-1]]
    centred = [(start + column.width / 2, column) for start, column in zip(starts, [*before, *after], strict=True)]

    header_height = LINE * max(len(column.header) for _x, column in centred)
    for x, column in centred:
        for number, text in enumerate(reversed(column.header), 1):
            sheet.text(x, sheet.top + header_height - number * LINE, text, "center", weight="bold")
    top = sheet.top = sheet.top + header_height + 3
    sheet.rule(top)
    y, middles = top + 4, []
    for position, line in enumerate(forest.lines):
        bold, label = line.ratio is None or line.main, _label(line, label_width)
        for number, text in enumerate(label):
            sheet.text(2 + INDENT * (not bold), y + number * LINE, text, weight="bold" if bold else "normal")
        for x, column in centred:
            if column.texts[position]:
                sheet.text(x, y, column.texts[position], "center")
        middles.append(y + 6)
        y += LINE * len(label) + ROW_GAP

    axes = sheet.plot(y - top - 2, "", "", plot_start + 4, plot_width - 8)
    _draw_ratios(axes, forest, middles)
    axes.set(yticks=[], ylim=(y + 2, top + 4))
    axes.spines["left"].set_visible(False)
    sheet.top = y + 20
    _draw_sides(sheet, forest, float(np.interp(0, axes.get_xlim(), (plot_start + 4, plot_start + plot_width - 4))))
    return sheet


def _sheets(forest: Forest) -> list[Sheet]:
    """A heading whose lines run on is repeated."""
    if not any(line.ratio and line.ratio["hr"].number for line in forest.lines):
        return []
    before, after = _columns(forest)
    label_width = _widths(forest, [*before, *after])[0]
    pages: list[list[Line]] = [[]]
    height, heading = 0.0, list[Line]()
    for line in forest.lines:
        heading = [line] if line.ratio is None else heading
        needed = LINE * len(_label(line, label_width)) + ROW_GAP
        if height + needed + (4 * LINE if line.ratio is None else 0) > FOREST_HEIGHT and pages[-1]:
            pages.append([] if line.ratio is None else list(heading))
            height = 0
        pages[-1].append(line)
        height += needed
    return [_sheet(replace(forest, lines=page)) for page in pages]


def _favours(view: View, arm: str) -> tuple[str, str]:
    lower, higher = (_("Favours {arm}", arm=view.arm(each)) for each in (arm, view.reference))
    return (lower, higher) if view.facts.benefit_sign > 0 else (higher, lower)


def _of_an_arm(view: View, arm: str, lines: list[Line], p_header: str) -> list[Sheet]:
    headers = tuple(view.arm(each) for each in _pair(view, arm))
    shade = colour(view.arms.index(arm))
    return _sheets(
        Forest(view, lines, _favours(view, arm), headers, p_header, shade, view.facts.margin, view.ratio_name())
    )


def _pair(view: View, arm: str) -> list[str]:
    return [each for each in view.arms if each in (arm, view.reference)]


def subgroups(view: View) -> list[Sheet]:
    method, sheets = view.facts.subgroup_model, []
    for arm in view.compared if view.facts.subgroups else ():
        pair = _pair(view, arm)
        counts = tuple(headlines.events_of(view.rows("subjects", each)) for each in pair)
        lines = [Line(headlines.all_subjects(view), view.rows(view.facts.effect_family, arm), counts, main=True)]
        for name, levels in view.facts.subgroups.items():
            lines.append(Line(view.names.column(name), p=view.p(view.rows(method, term=name)["p"]).text))
            for level in view.names.ordered(name, levels):
                term = level_term(name, level)
                counts = tuple(headlines.events_of(view.rows(method, each, term)) for each in pair)
                lines.append(Line(view.names.level(name, level), view.rows(method, arm, term), counts))
        sheets += _of_an_arm(view, arm, lines, _("Interaction p"))
    return sheets


def _variant_line(label: str, view: View, parent: View, arm: str) -> Line | None:
    """A variant of another contrast or direction has no place under this plot's headings; the table has it."""
    same = (view.reference, view.facts.benefit) == (parent.reference, parent.facts.benefit)
    if not same or arm not in view.compared:
        return None
    adjusted = None if view is parent else sensitivity.adjusted_model(view)
    counts = tuple(headlines.events_of(view.rows("subjects", each)) for each in _pair(parent, arm))
    p = (
        ""
        if headlines.by_restricted_means(view) and not adjusted
        else sensitivity.comparison(view, arm, adjusted)[1].text
    )
    return Line(label, view.rows(adjusted or view.facts.effect_model, arm), counts, p, main=view is parent)


def variants(parent: View, views: Sequence[tuple[str, View]]) -> list[Sheet]:
    sheets = []
    for arm in parent.compared if views else ():
        lines = (_variant_line(*each, parent, arm) for each in [(_("Primary analysis"), parent), *views])
        sheets += _of_an_arm(parent, arm, [line for line in lines if line], "p")
    return sheets


def models(view: View) -> list[Sheet]:
    lines = []
    for method in filter(view.results.has, REGRESSIONS):
        lines.append(Line(view.model_name(method)))
        lines += [Line(view.contrast(arm), view.rows(method, arm)) for arm in view.compared]
        for name, levels in view.facts.covariates.items() if method.endswith("_adjusted") else ():
            if levels is None:
                lines.append(Line(view.names.column(name), view.rows(method, term=name)))
            for level in view.names.ordered(name, levels[1:] if levels else []):
                label = _("{subject}: {text}", subject=view.names.column(name), text=view.names.level(name, level))
                lines.append(Line(label, view.rows(method, term=level_term(name, level))))
    if len(view.compared) == 1 and not view.facts.covariates:
        return _sheets(Forest(view, lines, _favours(view, view.compared[0]), margin=view.facts.margin))
    sides = (_("Better outcome"), _("Worse outcome"))
    return _sheets(Forest(view, lines, sides if view.facts.benefit_sign > 0 else (sides[1], sides[0])))
