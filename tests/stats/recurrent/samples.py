"""Start-stop rows of ten subjects, with ties, a gap (subject 4) and a late entry (subject 9); and random trials."""

import numpy as np

SUBJECT = np.array([1, 1, 1, 1, 2, 3, 3, 4, 4, 4, 5, 5, 5, 5, 5, 6, 7, 7, 8, 9, 9, 9, 10, 10])
START = np.array([0, 2, 5, 7, 0, 0, 5, 0, 4, 7, 0, 1, 2, 6, 9, 0, 0, 7, 0, 3, 5, 6, 0, 9])
STOP = np.array([2, 5, 7, 12, 10, 5, 8, 2, 7, 11, 1, 2, 6, 9, 12, 12, 7, 9, 6, 5, 6, 12, 9, 10])
EVENT = np.array([1, 1, 1, 0, 0, 1, 0, 1, 1, 0, 1, 1, 1, 1, 1, 0, 1, 0, 0, 1, 1, 0, 1, 0])
ARM = (SUBJECT > 5).astype(int)
AGE = np.array([61, 48, 55, 70, 66, 52, 59, 73, 64, 50])[SUBJECT - 1]
SITE = SUBJECT % 2


def random_rows(seed, subjects=40):
    """Columns of subject, start, stop, event and terminal, with ties and gaps."""
    random, rows = np.random.default_rng(seed), []
    for subject in range(subjects):
        start, count = 0, random.integers(1, 5)
        for row in range(count):
            stop = start + random.integers(1, 6)
            terminal = row == count - 1 and random.random() < 0.4
            rows.append((subject, start, stop, random.random() < 0.7, terminal))
            start = stop + (random.random() < 0.2)
    return np.array(rows)[random.permutation(len(rows))].T
