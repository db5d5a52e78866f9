"""Thirty subjects with every kind of tie. Status 1 is the event and 2 a competing event.

The tests quote the R commands, of cmprsk 2.2-11 and survival 3.5-3, that gave their expected values.
"""

import numpy as np

TIME = np.array([1, 6, 3, 2, 5, 1, 4, 2, 7, 3, 3, 5, 2, 6, 4, 1, 8, 2, 5, 3, 4, 6, 1, 7, 2, 4, 3, 5, 8, 2])
STATUS = np.array([1, 0, 2, 1, 1, 2, 0, 1, 2, 1, 0, 2, 0, 1, 1, 0, 0, 2, 1, 2, 1, 2, 1, 1, 2, 2, 1, 0, 1, 1])
EVENT, COMPETING = STATUS == 1, STATUS == 2
ARM, SITE = np.tile([0, 1, 2], 10), np.tile([0, 0, 1, 1, 1], 6)
AGE = np.array([
    61, 45, 70, 58, 52, 66, 49, 63, 55, 60, 47, 72, 51, 57, 64,
    43, 50, 69, 54, 68, 59, 62, 67, 48, 71, 65, 56, 46, 53, 44,
])  # fmt: skip


def random_trial(seed, size=60, arms=2):
    """Time, event, competing and arm, with many ties and times of 0."""
    random = np.random.default_rng(seed)
    status = random.integers(0, 3, size)
    return random.integers(0, 9, size).astype(float), status == 1, status == 2, np.arange(size) % arms
