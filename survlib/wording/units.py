"""Units of time, alone and after a number."""

from survlib.wording import numbers
from survlib.wording.language import N_, _, ngettext

UNITS = {"hours": N_("hours"), "days": N_("days"), "weeks": N_("weeks"), "months": N_("months"), "years": N_("years")}


def duration(time: float, unit: str | None) -> str:
    """A time with its unit, as in a sentence. Czech has a form of its own for a fraction."""
    if unit is None:
        return numbers.plain(time)
    if time != int(time):
        fractions = {
            "hours": N_("{time} hours"),
            "days": N_("{time} days"),
            "weeks": N_("{time} weeks"),
            "months": N_("{time} months"),
            "years": N_("{time} years"),
        }
        return _(fractions[unit], time=numbers.plain(time))
    return {
        "hours": ngettext("{n} hour", "{n} hours", time),
        "days": ngettext("{n} day", "{n} days", time),
        "weeks": ngettext("{n} week", "{n} weeks", time),
        "months": ngettext("{n} month", "{n} months", time),
        "years": ngettext("{n} year", "{n} years", time),
    }[unit]
