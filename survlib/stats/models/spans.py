"""Sums and maxima over ranges of slots, without the subtraction that loses small terms beside huge ones."""

import numpy as np

from survlib.stats.sample import Floats, Ints


class Spans:
    """Subject i covers the slots from first[i] up to, but not including, stop[i].

    Each span is cut into aligned blocks of 1, 2, 4, ... slots, at most two of each size: a segment tree.
    """

    def __init__(self, first: Ints, stop: Ints, slots: int) -> None:
        self.size, self.slots = len(first), slots
        self.levels: list[list[tuple[Ints, Ints]]] = []
        subjects = np.arange(self.size)
        while (uncut := first < stop).any():
            subjects, first, stop = subjects[uncut], first[uncut], stop[uncut]
            left, right = np.flatnonzero(first & 1), np.flatnonzero(stop & 1)
            self.levels.append([(subjects[left], first[left]), (subjects[right], stop[right] - 1)])
            first, stop = (first + 1) // 2, stop // 2

    def over_subjects(self, values: Floats, combine: np.ufunc = np.add) -> Floats:
        """For each slot, the `values` of the subjects who cover it, combined with one another and with 0."""
        blocks = np.zeros((self.slots >> len(self.levels)) + 1)
        for level in reversed(self.levels):
            blocks = blocks.repeat(2)
            for subjects, block in level:
                combine.at(blocks, block, values[subjects])
        return blocks[: self.slots]

    def over_slots(self, values: Floats) -> Floats:
        """For each subject, the sum of the `values` of the slots that they cover."""
        sums = np.zeros(self.size)
        for level in self.levels:
            for subjects, block in level:
                sums[subjects] += values[block]
            values = np.add.reduceat(values, np.arange(0, len(values), 2))
        return sums
