"""The keys of an analysis whose subjects are followed over time: its units and its landmarks."""

from typing import Annotated, ClassVar

from pydantic import Field

from survlib.keys.analysis import Analysis
from survlib.keys.cohort import DAYS_IN, Unit
from survlib.keys.fields import Increasing, Listed, Time

Times = Annotated[tuple[Time, ...], Listed, Increasing, Field(max_length=200)]


class TimedAnalysis(Analysis):
    """An endpoint whose subjects are followed over time."""

    unit: Unit | None = Field(None, description="The unit of the times in the data.")
    show_in: Unit | None = Field(None, description="The unit of landmarks, rmst, bins, centre and all output.")
    landmarks: Times | None = Field(None, description="The times at which a curve is reported.")

    METHOD_KEYS: ClassVar[tuple[str, ...]] = ("show_in", "landmarks")
    PARENT_ONLY = (*Analysis.PARENT_ONLY, "landmarks", "show_in")

    @property
    def data_unit(self) -> Unit | None:
        """The unit of the times as they are read: a difference of dates is in days."""
        first = next(iter(self.named.values()), None)
        if isinstance(first, TimedAnalysis):
            return first.data_unit
        return "days" if self.from_dates else self.unit

    @property
    def shown_unit(self) -> Unit | None:
        return self.show_in or self.data_unit

    @property
    def time_divisor(self) -> float:
        """What a time in the data is divided by to be shown."""
        return DAYS_IN[self.show_in] / DAYS_IN[self.data_unit] if self.show_in and self.data_unit else 1.0
