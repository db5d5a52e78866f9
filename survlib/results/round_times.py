"""Round times: the ticks of the time axis, and the landmarks, bins and horizon of a study that names none."""

import math
from itertools import count

# Steps that readers of each unit think in, before the decimal ones take over.
_CUSTOMARY = {
    "months": (1, 2, 3, 6, 12, 24, 36, 48, 60, 120),
    "weeks": (1, 2, 4, 6, 8, 12, 26, 52),
    "hours": (1, 2, 3, 6, 12, 24, 48),
    "days": (1, 2, 5, 7, 14, 30, 60, 90, 180, 365, 730),
}


def _clean(time: float) -> float:
    return float(f"{time:.12g}")


def _step(span: float, most: int, unit: str | None) -> float:
    least = span / most
    if least > 0.5:
        for step in _CUSTOMARY.get(unit or "", ()):
            if step >= least:
                return step
    power = 10.0 ** math.floor(math.log10(least))
    factors = (1, 2, 2.5, 5, 10, 20) if power >= 10 else (1, 2, 5, 10, 20)
    return next(factor * power for factor in factors if factor * power >= least)


def covering_times(start: float, end: float, most: int, unit: str | None) -> list[float]:
    """Evenly spaced round times, from at or before `start` to at or after `end`."""
    end = end if end > start * (1 + 1e-6) else 2 * start or 1
    step = _step(end - start, most, unit)
    times = []
    for multiple in count(math.floor(start / step)):
        times.append(_clean(multiple * step))
        if times[-1] >= end:
            break
    return times


def landmarks(start: float, end: float, unit: str | None) -> list[float]:
    """Up to six round times within follow-up."""
    return [time for time in covering_times(start, end, 6, unit) if start < time <= end] or [_clean(end)]


def bins(start: float, end: float, unit: str | None) -> list[float]:
    """Edges such that the last bin, open on the right, holds `end`."""
    return covering_times(start, end * (1 + 1e-7), 6, unit)


def horizon(end: float) -> float:
    """The end of the shortest follow-up, rounded down to three digits."""
    if end == 0:
        return 1.0
    power = 10.0 ** (math.floor(math.log10(end)) - 2)
    return _clean(math.floor(end / power + 1e-9) * power)
