"""Cells as dates, whole or partial, and the checks that they were read as they were meant."""

from survlib.ingest.cells.dates.reading import Dates, looks_like_date, looks_like_partial_date, read_dates

__all__ = ["Dates", "looks_like_date", "looks_like_partial_date", "read_dates"]
