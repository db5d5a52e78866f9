"""The keys that reshape figures. None of them changes a number."""

import re
from collections.abc import Collection, Iterator
from typing import Annotated, Any, Literal, Self

from pydantic import BeforeValidator, Field, model_validator

from survlib.errors import nearest
from survlib.keys.fields import Distinct, KeyProblem, Label, Listed, Positive, Problems, Settings

MOST_PIXELS = 100_000_000
MOST_TICKS = 60
MM_IN_AN_INCH = 25.4
USUAL_WIDTH_MM, LEAST_HEIGHT_MM = 174, 60  # of a figure of curves; its true height is known only when it is drawn
ANY_FIGURE = ("width_mm",)
FOREST = (*ANY_FIGURE, "x")
COUNTS_OVER_TIME = (*ANY_FIGURE, "x", "bands", "rows")
CURVES = (*COUNTS_OVER_TIME, "y", "show", "inset")

Width = Annotated[float, Field(ge=70, le=1000)]
FileFormat = Literal["svg", "pdf", "png", "tiff"]
RiskRow = Literal["at_risk", "events", "competing", "censored"]


def _known_colour(given: Any) -> Any:
    if not given or not isinstance(given, str):
        raise ValueError('is no colour; write one such as "#0072B2", in quotes, since # starts a comment')
    if re.fullmatch(r"#[0-9a-fA-F]{3}|#[0-9a-fA-F]{6}", given):
        return given
    from PIL.ImageColor import colormap  # the names of CSS

    if given.lower() not in colormap:
        similar = nearest(given.lower(), colormap)
        raise ValueError(f'{given!r} is no colour; write a code such as "#0072B2", or a name such as {similar}')
    return given.lower()


class Figures(Settings):
    """How every figure is drawn and saved."""

    formats: Annotated[tuple[FileFormat, ...], Listed, Distinct, Field(min_length=1)] | None = Field(
        None, description="The kinds of file in figures/; by default, SVG."
    )
    dpi: Annotated[int, Field(ge=72, le=10_000)] | None = Field(
        None, description="Dots per inch; by default 300 in PNG and TIFF files, and 200 in Word and RTF."
    )
    width_mm: Width | None = Field(None, description="The width of a figure; by default, that of the page's text.")
    colours: dict[Label, Annotated[str, BeforeValidator(_known_colour)]] = Field(
        {}, max_length=100, description="By arm, as the data spell it, a colour's code or name."
    )

    @model_validator(mode="after")
    def _pictures_are_not_too_large(self) -> Self:
        if self.dpi and {"png", "tiff"} & set(self.formats or ()):
            square_inches = (self.width_mm or USUAL_WIDTH_MM) * LEAST_HEIGHT_MM / MM_IN_AN_INCH**2
            if square_inches * self.dpi**2 > MOST_PIXELS:
                size = f"a figure would have over {MOST_PIXELS // 10**6} megapixels"
                raise KeyProblem({"dpi": f"at {self.dpi:,}, {size}; lower `dpi` or `width_mm`"})
        return self

    def colour_of(self, arm: str) -> str | None:
        return next((colour for name, colour in self.colours.items() if name.split() == arm.split()), None)

    def unknown_arms(self, arms: Collection[str]) -> Iterator[str]:
        """A problem for each colour that is of none of the study's arms."""
        listed = f"the arms are {', '.join(map(repr, arms))}" if arms else "no analysis has `group`"
        for name in self.colours:
            if all(name.split() != arm.split() for arm in arms):
                yield f"figures.colours.{name}: is no arm of the study; {listed}. Correct it, or remove it."


class Axis(Settings):
    """The range and the ticks of an axis."""

    start: float | None = Field(None, alias="from", description="Where it begins.")
    to: float | None = Field(None, description="Where it ends.")
    step: Positive | None = Field(None, description="The distance between its ticks.")

    @model_validator(mode="after")
    def _is_not_empty(self) -> Self:
        if self.start is not None and self.to is not None and self.start >= self.to:
            raise KeyProblem({"to": f"{self.to:g} leaves an empty range; it must be above `from`, {self.start:g}"})
        return self


class FigureOptions(Settings):
    """The shape of one figure."""

    width_mm: Width | None = Field(None, description="This figure's width.")
    x: Axis | None = Field(None, description="The axis of time, in the unit shown; of a forest plot, of the effect.")
    y: Axis | None = Field(None, description="The vertical axis of the curves, in percent.")
    show: Literal["survival", "cumulative"] | None = Field(None, description="`cumulative` draws one minus the curve.")
    bands: bool | None = Field(None, description="Whether the confidence bands are drawn, as they are by default.")
    rows: Annotated[tuple[RiskRow, ...], Listed, Distinct] | None = Field(
        None, description="The rows of counts beneath the curves; by default, all."
    )
    inset: bool | None = Field(None, description="Repeat the curves on an enlarged axis, which `y` then sets.")

    @model_validator(mode="after")
    def _y_is_in_percent(self) -> Self:
        start, to = (self.y.start, self.y.to) if self.y else (None, None)
        if start is not None and not 0 <= start < 100:
            raise KeyProblem({("y", "from"): f"{start:g} leaves no range; give a percentage from 0 to below 100"})
        if to is not None and not 0 < to <= 100:
            raise KeyProblem({("y", "to"): f"{to:g} leaves no range; give a percentage above 0, up to 100"})
        return self

    def option_problems(self, output: str, takes: Collection[str]) -> Problems:
        """Options that this output, which `takes` only some, would ignore; and a range of times that is empty."""
        for option in FigureOptions.model_fields:
            if getattr(self, option) is not None and option not in takes:
                others = f"it takes {', '.join(f'`{each}`' for each in takes)}" if takes else "it is no figure"
                yield ("outputs", output, option), f"does not apply to this output, since {others}; remove it"
        if self.x and "rows" in takes:
            if self.x.start is not None and self.x.start < 0:
                yield ("outputs", output, "x", "from"), f"{self.x.start:g} is no time; give 0 or more"
            if self.x.to is not None and self.x.to <= 0:
                yield ("outputs", output, "x", "to"), f"{self.x.to:g} leaves an empty range; give a time above 0"

    def beyond_the_data(self, output: str, interval_censored: bool, competing: bool) -> Problems:
        """Options of a figure of curves that ask for what its kind of data does not have."""
        for option in ("bands", "rows") if interval_censored else ():
            if getattr(self, option):
                yield ("outputs", output, option), "interval-censored curves have none; remove it"
        if competing and self.show == "survival":
            yield ("outputs", output, "show"), "beside `competing` the curves are cumulative incidences; remove it"
        if not competing and "competing" in (self.rows or ()):
            yield ("outputs", output, "rows"), "lists `competing`, and there are no competing events; remove that"
