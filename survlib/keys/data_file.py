"""The keys that say how to read one file."""

from typing import Annotated, ClassVar, Literal

from pydantic import Field

from survlib.keys.fields import Date, Label, Listed, Settings


class DataFile(Settings):
    """A data file, and the answers to whatever the file itself leaves ambiguous."""

    MAY_HAVE_NO_ROWS: ClassVar[bool] = False

    data: Label = Field(description="The data file, relative to the study file.")
    sheet: Label | None = Field(None, description="The sheet of a workbook.")
    encoding: Label | None = Field(None, description="The code page of a text file, such as windows-1250.")
    delimiter: Literal["comma", "semicolon", "tab", "bar", "space"] | None = Field(
        None, description="What separates cells; `space` is any run of spaces."
    )
    decimal_mark: Literal["point", "comma"] | None = Field(None, description="The decimal mark in the data.")
    date_order: Literal["day_first", "month_first"] | None = Field(None, description="How to read 1/2/2011.")
    years_from: int | None = Field(
        None, ge=1900, le=2100, description="Two-digit years fall in the hundred years from this one."
    )
    partial_dates: Literal["first", "middle", "last"] | None = Field(
        None, description="The day that completes a date known only to its month or year."
    )
    serial_dates: Literal["excel", "sas"] | None = Field(
        None, description="Plain numbers in a column of dates count days, as this program does."
    )
    confirmed_dates: Annotated[tuple[Date, ...], Listed] = Field(
        (), description="Dates that are true, though they lie far from all the others."
    )
    missing: Annotated[tuple[Label, ...], Listed] | None = Field(
        None, description="Further values that stand for a missing one, in any column; with [], NA is a label."
    )
