"""What a primary test has concluded. The strategy settles it, and the documents only word it."""

from enum import Enum, auto


class Decision(Enum):
    """The history's records store these names."""

    BENEFIT = auto()
    HARM = auto()
    EARLIER = auto()
    NOT_YET = auto()  # tested at an interim look
    NOT_DUE = auto()  # its first look is still to come
    NOT_SHOWN = auto()
    NOT_TESTED = auto()
    NOT_ESTIMABLE = auto()
    NOMINAL = auto()  # outside the testing strategy
    DESCRIPTIVE = auto()  # there is no primary test
