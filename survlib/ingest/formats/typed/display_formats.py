"""What a number of SAS, SPSS or Stata counts. They store dates as plain numbers, and only the format tells."""

import re
from dataclasses import dataclass
from typing import Literal

import polars as pl

from survlib.ingest.formats.grid import Cells
from survlib.ingest.formats.stored import DAY, duration_cells, moment_cells

_SAS_ZERO = -3_653 * DAY  # 1 January 1960, in seconds from 1970; Stata's too
_SPSS_ZERO = -141_428 * DAY  # 14 October 1582
# Stata's %tC counts the leap seconds, each of which came just before one of these months.
_LEAPS = (
    "1972-07 1973-01 1974-01 1975-01 1976-01 1977-01 1978-01 1979-01 1980-01 1981-07 1982-07 1983-07 1985-07 1988-01 "
    "1990-01 1991-01 1992-07 1993-07 1994-07 1996-01 1997-07 1999-01 2006-01 2009-01 2012-07 2015-07 2017-01"
)


@dataclass(frozen=True)
class _Count:
    kind: Literal["date", "moment", "duration", "period"]
    seconds: float = 1  # in one step
    zero: int = _SAS_ZERO
    leaps: bool = False


_LANGUAGE = "(?:EUR|AFR|CAT|CRO|CSY|DAN|DES|DEU|ENG|ESP|FIN|FRA|FRS|HUN|ITA|MAC|NLD|NOR|POL|PTG|RUS|SLO|SVE)DF"
# The first pattern that matches a format's name, without its width, decides.
_SAS = {
    rf"DATETIME|DATEAMPM|MDYAMPM|DT(?:DATE|MONYY|WKDATX|YEAR|YYQC|WEEKV)|(?:[BE]|IS|ND)8601(?:D[NTXZ]|LX)"
    rf"|NLDATM(?!TM|TZ)[A-Z]*|{_LANGUAGE}DT": _Count("moment"),
    r"TIME|TIMEAMPM|TOD|HHMM|HOUR|MMSS|(?:[BE]|IS|ND)8601(?:T[MXZ]|LZ)|NLTIME|NLTIMAP": _Count("duration"),
    r"DATE|(?:DDMMYY|MMDDYY|YYMMDD|MMYY|YYMM|YYQR?)[BCDNPS]?|WEEKDAT[EX]|WORDDAT[EX]|MONYY|YYMON|JULIAN|PDJUL[GI]"
    rf"|(?:YY)?WEEK[UVW]|(?:[BE]|IS|ND)8601DA|NLDATE[A-Z]*|MINGUO|NENGO|HDATE|HEBDATE"
    rf"|{_LANGUAGE}(?:DD|DE|MY|WDX|WKX)": _Count("date", DAY),
}
_SPSS = {
    "DATETIME|YMDHMS": _Count("moment", zero=_SPSS_ZERO),
    "[AEJS]?DATE|QYR|MOYR|WKYR": _Count("date", zero=_SPSS_ZERO),
    "[DM]?TIME": _Count("duration"),
}
_STATA = {
    r"%-?t[cC](?:HH|Hh|hH|hh|MM|mm|SS|ss|[:._ ]|s+|[aApP]\.?[mM]\.?)+": _Count("duration", 1e-3),
    "%-?tc.*": _Count("moment", 1e-3),
    "%-?tC.*": _Count("moment", 1e-3, leaps=True),
    "%-?t?d.*": _Count("date", DAY),
    "%-?tb.*": _Count("period"),
}


def temporal_cells(values: pl.Series, package: str, display: str | None) -> Cells | None:
    """The column as dates or durations, if its format makes it one."""
    if not display or not values.dtype.is_numeric():
        return None
    formats = {"Stata": _STATA, "SPSS": _SPSS}.get(package, _SAS)
    name = display if package == "Stata" else display.upper().rstrip("0123456789. ")
    count = next((count for pattern, count in formats.items() if re.fullmatch(pattern, name)), None)
    if count is None:
        return None
    if count.kind == "period":
        problem = f"counts the days of a business calendar (format {display}). Convert them to dates, with `dofb`."
        return Cells(values.name, values.cast(pl.Float64), problem=problem)
    seconds = values.cast(pl.Float64) * count.seconds
    if count.kind == "duration":
        return duration_cells(seconds.round(6))
    seconds += count.zero
    return moment_cells(_without_leaps(seconds) if count.leaps else seconds, whole_days=count.kind == "date")


def _without_leaps(seconds: pl.Series) -> pl.Series:
    for leap in pl.Series(_LEAPS.split()).str.to_date("%Y-%m").dt.epoch("s"):
        seconds = seconds - (seconds > leap).cast(pl.Float64)
    return seconds
