"""Forest plots: of the subgroups, of the sensitivity analyses, and of the models' terms."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from numpy.typing import ArrayLike

from survlib.keys.figures import Axis
from survlib.plotting import marks
from survlib.plotting.canvas import GREY, LINE, TYPE, Sheet, colour
from survlib.plotting.legends import equation
from survlib.plotting.options import multiples, range_of, refusal, styling
from survlib.results.effect import Effect, Measure
from survlib.results.rows import level_term
from survlib.stats.sample import Floats
from survlib.tables import cells, fonts, sensitivity
from survlib.tables.subgroups import all_subjects, interaction
from survlib.tables.view import View
from survlib.wording import numbers
from survlib.wording.language import _

FOREST_HEIGHT = 440  # a longer plot continues in a further figure
PLOT_WIDTH, LEAST_PLOT_WIDTH = 140.0, 60.0
LEAST_LABEL_WIDTH, MOST_LABEL_WIDTH = 95.0, 190.0
FARTHEST = 1e3  # a ratio beyond this, or its inverse, is drawn there
NARROWEST_LABELS = 62.0
GAP, INDENT, ROW_GAP = 9.0, 8.0, 4.0


@dataclass(frozen=True)
class Line:
    """A heading has no effect. `counts` and `p` are the texts of the columns beside the plot."""

    label: str
    effect: Effect | None = None
    counts: tuple[str, ...] = ()
    p: str = ""
    main: bool = False  # drawn as a diamond, and not indented


@dataclass(frozen=True)
class Forest:
    """`sides` say what an effect below none and one above it mean."""

    view: View
    lines: list[Line]
    sides: tuple[str, str]
    count_headers: tuple[str, ...] = ()
    p_header: str = ""
    colour: str = "black"
    margin: float | None = None
    effect_name: str = ""

    def effect_text(self, line: Line) -> str:
        margins = [] if self.margin is None else [self.margin]
        return "" if line.effect is None else cells.effect(line.effect, *margins).text


@dataclass(frozen=True)
class _Column:
    header: list[str]
    texts: list[str]
    width: float

    @classmethod
    def of(cls, header: str, texts: list[str], last_line: str = "") -> "_Column":
        ems = max(fonts.longest_word(header, True), fonts.width(last_line, True), *map(fonts.width, texts))
        return cls([*fonts.wrapped(header, ems, True), *filter(None, [last_line])], texts, TYPE * ems + GAP)


def _columns(forest: Forest) -> tuple[list[_Column], list[_Column]]:
    """Those before the plot, and those after it.

    A narrow figure gives up the counts, and then the column of p-values; a heading's then stands among the effects.
    """
    lines = forest.lines
    before = [
        _Column.of(header, [line.counts[place] if line.counts else "" for line in lines], forest.view.counts_name())
        for place, header in enumerate(forest.count_headers)
    ]
    after = [_Column.of(forest.view.with_ci(forest.effect_name), list(map(forest.effect_text, lines)))]
    after += [_Column.of(forest.p_header, [line.p for line in lines])] if forest.p_header else []
    if styling().width_mm is None:
        return before, after
    room = styling().width - 2 - NARROWEST_LABELS - LEAST_PLOT_WIDTH
    for choice in ((before, after), (before[:0], after)):
        if sum(column.width for side in choice for column in side) <= room:
            return choice
    texts = [equation("p", line.p) if line.effect is None and line.p else forest.effect_text(line) for line in lines]
    return [], [_Column.of(forest.view.with_ci(forest.effect_name), texts)]


def _widths(forest: Forest, columns: Sequence[_Column]) -> tuple[float, float]:
    """Of the labels and of the plot. Labels take what they need; long ones wrap before the plot gives way."""
    room = styling().width - 2 - sum(column.width for column in columns)
    needed = INDENT + 5 + TYPE * max(fonts.width(line.label, line.effect is None or line.main) for line in forest.lines)
    labels = min(needed, MOST_LABEL_WIDTH, max(LEAST_LABEL_WIDTH, room - PLOT_WIDTH))
    plot = max(room - labels, LEAST_PLOT_WIDTH)
    return room - plot, plot


def _label(line: Line, width: float) -> list[str]:
    return fonts.wrapped(line.label, (width - INDENT - 4) / TYPE, line.effect is None or line.main)


def placed(values: ArrayLike, measure: Measure) -> Floats:
    """Ratios stand on a scale of logarithms, so that no effect is at 0 for every measure."""
    if measure.is_ratio:
        return np.log(np.clip(values, 1 / FARTHEST, FARTHEST))
    return np.multiply(values, 100.0 if measure.in_percent else 1.0)


def _usual_axis(axes: Axes, shown: list[float], measure: Measure, most_ticks: int) -> None:
    if measure.is_ratio:
        marks.log_ticks(axes, np.exp(placed([0.5, 2.0, *shown], measure)).tolist(), most_ticks)
    else:
        places = placed([0.0, *shown], measure)
        reach = 1.1 * float(np.abs(places).max()) or 1.0
        axes.set_xlim(min(1.1 * places.min(), -reach / 4), max(1.1 * places.max(), reach / 4))


def effect_axis(axes: Axes, shown: list[float], measure: Measure, axis: Axis | None, most_ticks: int = 5) -> None:
    """Wide enough for the values `shown`, unless the option says otherwise. That is in the effect's printed unit."""
    _usual_axis(axes, shown, measure, most_ticks)
    if axis is None:
        return
    to_place, usual = (np.log, np.exp(axes.get_xlim())) if measure.is_ratio else (np.asarray, axes.get_xlim())
    start, end = range_of(axis, "x", *usual)
    if measure.is_ratio and start <= 0:
        raise refusal("x.from", f"{start:g} is no ratio, and the axis is one of logarithms; give a value above 0.")
    if not start <= measure.no_effect <= end:
        raise refusal("x", f"from {start:g} to {end:g} leaves out {measure.no_effect:g}, which is no effect; widen it.")
    if axis.step:
        ticks = multiples(axis.step, "x", start, end)
        axes.set_xticks(to_place(ticks), [numbers.plain(tick) for tick in ticks])
    elif measure.is_ratio:
        marks.log_ticks(axes, [start, end], most_ticks)
    axes.set_xlim(*to_place([start, end]))


def draw_interval(axes: Axes, places: Floats, height: float, shade: Any, main: bool) -> None:
    """A lower limit, an estimate and an upper limit. An end that runs off the axis is an arrow."""
    start, end = axes.get_xlim()
    lower, estimate, upper = places
    axes.plot(np.clip([lower, upper], start, end), [height, height], color=shade, linewidth=1)
    if start <= estimate <= end:
        axes.plot([estimate], [height], color=shade, marker="D" if main else "s", ms=5 if main else 4, clip_on=False)
    for beyond, edge, arrow in ((lower < start, start, "<"), (upper > end, end, ">")):
        if beyond:
            axes.plot([edge], [height], color=shade, marker=arrow, ms=4, clip_on=False)


def _draw_effects(axes: Axes, forest: Forest, middles: list[float], most_ticks: int) -> None:
    measure = next(line.effect.measure for line in forest.lines if line.effect)
    intervals = []
    for line, middle in zip(forest.lines, middles, strict=True):
        ends = (line.effect.lower, line.effect.estimate, line.effect.upper) if line.effect else ()
        if ends and all(each.number is not None for each in ends):
            intervals.append(([each.or_nan for each in ends], middle, line.main))
    margins = [forest.margin] if forest.margin else []
    shown = [value for values, _middle, _main in intervals for value in values]
    effect_axis(axes, shown + margins, measure, styling().options.x, most_ticks)
    for values, middle, main in intervals:
        draw_interval(axes, placed(values, measure), middle, forest.colour, main)
    axes.axvline(0, color=GREY, linewidth=0.5)
    for place in placed(margins, measure):
        axes.axvline(place, color=GREY, linewidth=0.7, linestyle=(0, (3, 2)))


def _draw_sides(sheet: Sheet, forest: Forest, one: float) -> None:
    """On either side of the line of no effect, which stands at `one`."""
    below = fonts.wrapped(f"← {forest.sides[0]}", min(one - 8, 190) / TYPE)
    above = fonts.wrapped(f"{forest.sides[1]} →", min(sheet.width - one - 8, 190) / TYPE)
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
        bold, label = line.effect is None or line.main, _label(line, label_width)
        for number, text in enumerate(label):
            sheet.text(2 + INDENT * (not bold), y + number * LINE, text, weight="bold" if bold else "normal")
        for x, column in centred:
            if column.texts[position]:
                sheet.text(x, y, column.texts[position], "center")
        middles.append(y + 6)
        y += LINE * len(label) + ROW_GAP

    axes = sheet.plot(y - top - 2, "", "", plot_start + 4, plot_width - 8)
    _draw_effects(axes, forest, middles, most_ticks=3 if styling().width_mm and plot_width < 100 else 5)
    axes.set(yticks=[], ylim=(y + 2, top + 4))
    axes.spines["left"].set_visible(False)
    sheet.top = y + 20
    _draw_sides(sheet, forest, float(np.interp(0, axes.get_xlim(), (plot_start + 4, plot_start + plot_width - 4))))
    if len(after) == 1 and any(line.p for line in forest.lines if line.effect is None):
        sheet.note(_("The p-values are those of the tests of interaction."))
    return sheet


def sheets(forest: Forest) -> list[Sheet]:
    """A heading whose lines run on is repeated."""
    if not any(line.effect and line.effect.estimate.number is not None for line in forest.lines):
        return []
    before, after = _columns(forest)
    label_width = _widths(forest, [*before, *after])[0]
    pages: list[list[Line]] = [[]]
    height, heading = 0.0, list[Line]()
    for line in forest.lines:
        heading = [line] if line.effect is None else heading
        needed = LINE * len(_label(line, label_width)) + ROW_GAP
        if height + needed + (4 * LINE if line.effect is None else 0) > FOREST_HEIGHT and pages[-1]:
            pages.append([] if line.effect is None else list(heading))
            height = 0
        pages[-1].append(line)
        height += needed
    return [_sheet(replace(forest, lines=page)) for page in pages]


def favours(view: View, arm: str) -> tuple[str, str]:
    """What the two sides of no effect mean, the lower first."""
    own, reference = (_("Favours {arm}", arm=view.arm(each)) for each in (arm, view.reference))
    return (reference, own) if view.results.modelled(arm).measure.benefit_sign > 0 else (own, reference)


def _pair(view: View, arm: str) -> list[str]:
    return [each for each in view.arms if each in (arm, view.reference)]


def of_an_arm(view: View, arm: str, lines: list[Line], p_header: str) -> list[Sheet]:
    headers = tuple(view.arm(each) for each in _pair(view, arm))
    shade, margin = colour(view.arms.index(arm)), view.metadata.margin
    return sheets(Forest(view, lines, favours(view, arm), headers, p_header, shade, margin, view.measure_name()))


def counts_of(view: View, arms: list[str], method: str = "subjects", term: str = "") -> tuple[str, ...]:
    return tuple(view.counts(view.rows(method, arm, term)).text for arm in arms)


def subgroups(view: View) -> list[Sheet]:
    method, drawn = view.metadata.subgroup_model, []
    for arm in view.with_effect if view.metadata.subgroups else ():
        pair, overall = _pair(view, arm), view.results.modelled(arm, view.metadata.overall_model)
        lines = [Line(all_subjects(view), overall, counts_of(view, pair), main=True)]
        for name, levels in view.metadata.subgroups.items():
            lines.append(Line(view.names.column(name), p=view.p(interaction(view, arm, name)).text))
            for level in view.names.ordered(name, levels):
                term = level_term(name, level)
                effect = view.results.modelled(arm, method, term)
                lines.append(Line(view.names.level(name, level), effect, counts_of(view, pair, method, term)))
        drawn += of_an_arm(view, arm, lines, _("Interaction p"))
    return drawn


def _sensitivity_line(label: str, view: View, parent: View, arm: str) -> Line | None:
    if not sensitivity.can_be_drawn(view, parent, arm):
        return None
    adjusted = None if view is parent else sensitivity.adjusted_model(view)
    effect = view.results.modelled(arm, adjusted)
    p = "" if view.metadata.test_measure and not adjusted else sensitivity.comparison(view, arm, adjusted)[1].text
    return Line(label, effect, counts_of(view, _pair(parent, arm)), p, main=view is parent)


def sensitivity_analyses(parent: View, views: Sequence[tuple[str, View]]) -> list[Sheet]:
    drawn = []
    for arm in parent.with_effect:
        further = [Line(label, effect) for label, effect, _note in parent.further_sensitivity(arm)]
        lines = (_sensitivity_line(*each, parent, arm) for each in [(_("Primary analysis"), parent), *views])
        drawn += of_an_arm(parent, arm, [*filter(None, lines), *further], "p") if views or further else []
    return drawn
