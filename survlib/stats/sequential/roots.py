"""The root of a rising function. SciPy's root finders take longer to import than a whole strategy takes to decide."""

import math
from collections.abc import Callable


def root_between(rising: Callable[[float], float], low: float, high: float) -> float:
    """Where a rising function is zero, by the Illinois method, or minus infinity if it is positive throughout."""
    at_high = rising(high)
    if at_high <= 1e-12:
        return high
    at_low = rising(low)
    if at_low > 0:
        return -math.inf
    last_moved = None
    while high - low > 1e-12:
        middle = low - at_low * (high - low) / (at_high - at_low)
        value = rising(middle)
        if abs(value) < 1e-11:
            return middle
        if value > 0:
            at_low /= 2 if last_moved == "high" else 1
            high, at_high, last_moved = middle, value, "high"
        else:
            at_high /= 2 if last_moved == "low" else 1
            low, at_low, last_moved = middle, value, "low"
    return low


def root_near(rising: Callable[[float], float], guess: float) -> float:
    """Where a rising function is zero, on a scale on which 1 is a modest distance from the guess."""
    for doublings in range(12):
        low, high = guess - 2**doublings, guess + 2**doublings
        if rising(low) <= 0 <= rising(high):
            return root_between(rising, low, high)
    raise ArithmeticError(f"the function has no root near {guess}")
