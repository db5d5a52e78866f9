"""The look of every figure, and a sheet that is laid out from the top down without a layout engine.

Lengths are in points. Text is measured beforehand, so each figure is drawn only once.
"""

import io
import math
import re
import warnings
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import replace
from functools import cache, partial
from typing import Any

import matplotlib
import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.lines import Line2D
from matplotlib.ticker import FuncFormatter, MaxNLocator
from PIL import Image as Bitmap

from survlib.errors import InputError
from survlib.keys.figures import MOST_PIXELS
from survlib.plotting.options import styling
from survlib.tables import fonts
from survlib.tables.model import Image
from survlib.wording import numbers

WIDTH = fonts.TEXT_WIDTH  # of a figure that the study file does not reshape; a sheet has its own
TYPE, LINE = 9.0, 11.5
LEFT, RIGHT = 58.0, 14.0
BENEATH_A_PLOT = 42.0  # for its ticks and its label
PANELS_PER_SHEET = 4
DPI_IN_FILES, DPI_IN_WORD = 300, 200
GREY = "#555555"
# Okabe and Ito's colours, without the yellow. Seven colours and six dashes never pair up twice in 42 arms.
_COLOURS = ("#000000", "#D55E00", "#0072B2", "#009E73", "#CC79A7", "#E69F00", "#56B4E9")
_DASHES = ("-", (0, (4.5, 1.5)), (0, (1, 1.2)), (0, (5, 1.3, 1, 1.3)), (0, (9, 2)), (0, (4, 1.2, 1, 1.2, 1, 1.2)))
RULE_WIDTH = 0.6
LINE_STYLE: dict[str, Any] = {"linewidth": 1.2, "solid_capstyle": "butt"}
_STYLE = {
    "font.family": list(fonts.FAMILIES),
    "font.size": TYPE,
    "text.parse_math": False,
    "mathtext.fontset": "stix",
    "svg.fonttype": "none",
    "pdf.fonttype": 42,  # TrueType, since journals refuse Type 3
    "svg.hashsalt": "survlib",
    "axes.spines.top": False,
    "axes.spines.right": False,
    "axes.linewidth": RULE_WIDTH,
    "xtick.major.width": RULE_WIDTH,
    "ytick.major.width": RULE_WIDTH,
    **{f"lines.{key}": value for key, value in LINE_STYLE.items()},
    "path.simplify_threshold": 0.05,
}


@contextmanager
def house_style() -> Iterator[None]:
    """Matplotlib's own defaults under ours, whatever the user's matplotlibrc says."""
    defaults = {key: value for key, value in matplotlib.rcParamsDefault.items() if key != "backend"}
    with matplotlib.rc_context(defaults | _STYLE), warnings.catch_warnings():  # type: ignore[arg-type]
        warnings.filterwarnings("ignore", "Glyph .* missing")  # the run reports these once, from the whole text
        yield


def numbered_stroke(index: int, **more: Any) -> dict[str, Any]:
    """A colour and dashes for each of several lines that are no arms."""
    return {"color": _COLOURS[index % len(_COLOURS)], "linestyle": _DASHES[index % len(_DASHES)], **more}


def stroke(index: int, **more: Any) -> dict[str, Any]:
    """The colour and dashes that an arm keeps in every figure."""
    chosen = styling().colours.get(index)
    return numbered_stroke(index) | ({"color": chosen} if chosen else {}) | more


def colour(index: int) -> str:
    return stroke(index)["color"]


def round_ticks(most: int) -> MaxNLocator:
    return MaxNLocator(most, steps=[1, 2, 5, 10])


def _rounded(path: re.Match[bytes]) -> bytes:
    return re.sub(rb"(\.\d\d)\d+", rb"\1", path[0]).replace(b" \n", b" ")


def _svg(figure: Figure, **options: Any) -> bytes:
    svg = io.BytesIO()
    figure.savefig(svg, format="svg", metadata=dict.fromkeys(("Date", "Creator", "Format", "Type")), **options)
    # A browser that lacks our fonts falls back on a Times, which has the same widths.
    content = re.sub(
        rb"(<text style=\"[^\"]*?'STIXGeneral', )", rb"\1'Times New Roman', 'Liberation Serif', ", svg.getvalue()
    )
    # A hundredth of a point is finer than any printer, and shorter numbers are quicker to lay out.
    content = re.sub(rb' d="[^"<>]*"(?=[^<>]*/>)', _rounded, content)
    return re.sub(rb"<!DOCTYPE[^>]*>\n", b"", content, count=1)


def _png(figure: Figure, dpi: int, **options: Any) -> bytes:
    across, down = figure.get_size_inches() * dpi
    if across * down > MOST_PIXELS:
        raise InputError(
            f"figures.dpi: at {dpi:,}, a figure would have {across:,.0f} by {down:,.0f} pixels, which is over "
            f"{MOST_PIXELS // 10**6} megapixels. Lower `dpi` or `width_mm`."
        )
    content = io.BytesIO()
    figure.savefig(content, format="png", dpi=dpi, metadata={"Software": None}, **options)
    return content.getvalue()


def _tiff(png: bytes, dpi: int) -> bytes:
    """Without transparency and with lossless compression, as journals ask."""
    content = io.BytesIO()
    with Bitmap.open(io.BytesIO(png)) as bitmap:
        bitmap.convert("RGB").save(content, format="tiff", compression="tiff_lzw", dpi=(dpi, dpi))
    return content.getvalue()


def _pdf(figure: Figure) -> bytes:
    content = io.BytesIO()
    figure.savefig(content, format="pdf", metadata=dict.fromkeys(("Creator", "Producer", "CreationDate")))
    return content.getvalue()


def export(figure: Figure, with_png: bool, **options: Any) -> Image:
    """For the documents, and in each format that the study file asks for."""
    svg, chosen_dpi = _svg(figure, **options), styling().figures.dpi
    png_at, dpi = cache(partial(_png, figure, **options)), chosen_dpi or DPI_IN_FILES
    writers: dict[str, Callable[[], bytes]] = {
        "svg": lambda: svg,
        "pdf": lambda: _pdf(figure),
        "png": lambda: png_at(dpi),
        "tiff": lambda: _tiff(png_at(dpi), dpi),
    }
    files = {ending: writers[ending]() for ending in styling().formats}
    image = Image(svg, png_at(chosen_dpi or DPI_IN_WORD) if with_png else None, 72 * figure.get_figwidth())
    return replace(image, files=files) if files else image


class Sheet:
    """Each call adds a band beneath the last."""

    def __init__(self) -> None:
        self.figure = Figure(dpi=72)
        self.width, self.top = styling().width, 4.0
        self._axes: list[tuple[Axes, tuple[float, float, float, float]]] = []
        self._texts: list[tuple[float, float, str, dict[str, Any]]] = []
        self._swatches: list[tuple[float, float, dict[str, Any]]] = []
        self._rules: list[tuple[float, float, float]] = []

    def text(self, x: float, top: float, text: str, align: str = "left", **style: Any) -> None:
        self._texts.append((x, top + TYPE, text, {"ha": align, **style}))

    def rule(self, top: float, left: float = 2.0, right: float | None = None) -> None:
        self._rules.append((top, left, right or self.width - 2))

    def note(self, *sentences: str) -> None:
        """What must stay with the figure wherever it is pasted."""
        for line in fonts.wrapped(" ".join(sentences), (self.width - 6) / TYPE) if sentences else ():
            self.text(2, self.top, line, color=GREY)
            self.top += LINE
        self.top += 2 * bool(sentences)

    def keyed(self, x: float, top: float, lines: Sequence[str], style: dict[str, Any]) -> None:
        """A label after a sample of its line."""
        self._swatches.append((x, top + TYPE - 3, style))
        for number, line in enumerate(lines):
            self.text(x + 30, top + number * LINE, line)

    def legend(self, entries: Sequence[tuple[str, dict[str, Any]]]) -> None:
        left = 2.0 if styling().narrow else LEFT
        x, height = left, 0.0
        for label, style in entries:
            lines = fonts.wrapped(label, (self.width - left - 36) / TYPE)
            span = 30 + TYPE * max(map(fonts.width, lines))
            if x > left and x + span > self.width - 4:
                x, self.top, height = left, self.top + height, 0
            self.keyed(x, self.top, lines, style)
            x, height = x + span + 16, max(height, LINE * len(lines))
        self.top += height + 4

    def plot(self, height: float, x_label: str, y_label: str, left: float = LEFT, width: float | None = None) -> Axes:
        """Axes at the current height. Without `width` they fill the band, and the sheet moves on."""
        axes = self.figure.add_axes((0, 0, 1, 1))
        axes.set_title("", y=1)  # with their places fixed, matplotlib does not measure the ticks to place them
        span = width or self.plot_width(left)
        self._axes.append((axes, (left, self.top + 4, span, height)))
        for axis, length in ((axes.xaxis, span), (axes.yaxis, height)):
            axis.set_label_coords(0, 0)
            axis.set_major_locator(round_ticks(max(3, min(7, int(length / 30)))))
            axis.set_major_formatter(FuncFormatter(lambda tick, _: numbers.plain(float(f"{tick:.12f}"))))
        half_label = TYPE * fonts.width(x_label) / 2
        self.text(min(left + span / 2, self.width - half_label - 1), self.top + height + 23, x_label, "center")
        middle = self.top + height / 2 - 5
        self.text(max(left - 42, TYPE), middle, y_label, "center", rotation=90, rotation_mode="anchor")
        if width is None:
            self.top += height + BENEATH_A_PLOT
        return axes

    def plot_width(self, left: float = LEFT) -> float:
        """Of axes that fill a band."""
        return self.width - left - RIGHT

    def size_of(self, axes: Axes) -> tuple[float, float]:
        return next((width, height) for each, (_left, _top, width, height) in self._axes if each is axes)

    def left_of(self, axes: Axes) -> float:
        return next(place[0] for each, place in self._axes if each is axes)

    def panels(self, titles: Sequence[str], height: float, x_label: str, y_labels: Sequence[str]) -> list[Axes]:
        """Two to a band, or one across it if there is only one or the sheet is narrow."""
        per_band = 1 if styling().narrow else min(2, len(titles))
        pitch, axes = self.width / per_band, []
        for start in range(0, len(titles), per_band):
            headings = [
                fonts.wrapped(title, (pitch - LEFT - 4) / TYPE, True) for title in titles[start : start + per_band]
            ]
            for column, lines in enumerate(headings):
                for number, line in enumerate(lines):
                    self.text(column * pitch + LEFT, self.top + number * LINE, line, weight="bold")
            self.top += LINE * max(map(len, headings)) * any(titles)
            for column in range(len(headings)):
                label = y_labels[(start + column) % len(y_labels)]
                axes.append(self.plot(height, x_label, label, column * pitch + LEFT, pitch - LEFT - RIGHT))
            self.top += height + BENEATH_A_PLOT
        return axes

    def finish(self, with_png: bool) -> Image:
        height = math.ceil(self.top)
        self.figure.set_size_inches(self.width / 72, height / 72)
        for axes, (left, top, width, tall) in self._axes:
            axes.set_position((left / self.width, 1 - (top + tall) / height, width / self.width, tall / height))
        for x, baseline, text, style in self._texts:
            self.figure.text(x / self.width, 1 - baseline / height, text, **style)
        for x, middle, style in self._swatches:
            ends = np.array([x, x + 12, x + 25]) / self.width
            self.figure.add_artist(Line2D(ends, [1 - middle / height] * 3, markevery=[1], **style))
        for top, left, right in self._rules:
            across = [left / self.width, right / self.width]
            self.figure.add_artist(Line2D(across, [1 - top / height] * 2, color="black", linewidth=0.5))
        return export(self.figure, with_png)


def panelled(
    titles: Sequence[str], height: float, x_label: str, y_label: str, legend: Sequence[tuple[str, dict[str, Any]]] = ()
) -> tuple[list[Sheet], list[Axes]]:
    """A panel per title, a few to a sheet: a figure as tall as the page would leave the one before it near empty."""
    sheets, axes = [], []
    per_sheet = PANELS_PER_SHEET // 2 if styling().narrow else PANELS_PER_SHEET
    for start in range(0, len(titles), per_sheet):
        sheets.append(Sheet())
        sheets[-1].legend(legend)
        axes += sheets[-1].panels(titles[start : start + per_sheet], height, x_label, [y_label])
    return sheets, axes


Drawn = Sheet | list[Sheet] | None  # None or an empty list where there is nothing to draw
Drawings = dict[str, Callable[[], Drawn]]


def drawn(drawings: Drawings, with_png: bool) -> dict[str, Image]:
    """Each in the house style. A figure that continues is followed by `name_2`, and so on."""
    images = {}
    with house_style():
        for name, draw in drawings.items():
            found = draw()
            for number, sheet in enumerate([found] if isinstance(found, Sheet) else found or [], 1):
                images[name if number == 1 else f"{name}_{number}"] = sheet.finish(with_png)
    return images
