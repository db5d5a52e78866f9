"""Whether one set of times is another in a different unit, allowing for the rounding of both."""

from dataclasses import dataclass

import numpy as np

from survlib.changes.listing import NOISE, Flags, Numbers

NEARLY_ALL = 0.8
FEWEST = 3  # times that can show a pattern
_LEAST_CHANGE = 0.02  # of scale
_SLACK = 0.02  # relative; a month has 30 days in one program, and 30.4375 in another
_STEPS = (1.0, 0.1, 0.01, 0.001)


def rounding_step(times: Numbers) -> float:
    """The coarsest of the usual steps of which all are multiples."""
    return next((step for step in _STEPS if np.allclose(times / step, np.round(times / step), rtol=0)), 0.0)


def same(old: Numbers, new: Numbers) -> Flags:
    return np.isclose(new, old, rtol=NOISE, atol=0)


@dataclass(frozen=True)
class Scale:
    """New times are `factor` times the old, give or take `margin`."""

    factor: float = 1.0
    margin: float = 0.0

    def least(self, old: Numbers) -> Numbers:
        """The shortest that these times can have become without a real loss."""
        return self.factor * old * (1 - (NOISE if self.factor == 1 else _SLACK)) - self.margin

    def most(self, old: Numbers) -> Numbers:
        """The longest that these times can have become without a real gain."""
        return self.factor * old * (1 + (NOISE if self.factor == 1 else _SLACK)) + self.margin

    def fits(self, old: Numbers, new: Numbers) -> Flags:
        return np.abs(new - self.factor * old) <= _SLACK * new + self.margin


def scale_between(old: Numbers, new: Numbers) -> Scale | None:
    """From pairs of times that should have stayed as they were."""
    positive = old > 0
    old, new = old[positive], new[positive]
    if np.unique(old).size < FEWEST or same(old, new).mean() > 1 - NEARLY_ALL:
        return None
    longer = old >= np.median(old)  # whose ratios rounding disturbs least
    rough = float(np.median(new[longer] / old[longer]))
    close = np.abs(new - rough * old) <= 0.25 * rough * old + rounding_step(new)
    factor = float(new[close].sum() / old[close].sum()) if close.any() else rough
    scale = Scale(factor, rounding_step(new) + (factor * rounding_step(old) if factor < 1 else 0))
    real = factor > 0 and abs(factor - 1) > _LEAST_CHANGE
    return scale if real and scale.fits(old, new).mean() >= NEARLY_ALL else None
