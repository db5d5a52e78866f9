"""The subjects of a yes-or-no endpoint, and the categories of the best overall response."""

from dataclasses import dataclass, field, fields
from enum import IntEnum
from typing import Any, ClassVar, get_args

import numpy as np
from numpy.typing import NDArray

from survlib.endpoints.response.keys import Category
from survlib.ingest.subjects import TRACING, Factor, Subjects

CATEGORIES: tuple[str, ...] = get_args(Category)  # from the best to the worst
CR, PR, SD, NON_CR_NON_PD, PD, NE = range(len(CATEGORIES))


class Why(IntEnum):
    """The reason for a subject's category, from the best to the worst."""

    COMPLETE_RESPONSE = 0
    PARTIAL_RESPONSE = 1
    UNCONFIRMED_RESPONSE = 2
    STABLE_DISEASE = 3
    NEITHER_CR_NOR_PD = 4
    PROGRESSION = 5
    TOO_EARLY = 6
    NONE_EVALUABLE = 7
    THERAPY_FIRST = 8
    NO_ASSESSMENT = 9
    NO_BASELINE = 10


CATEGORY_OF = np.array([CR, PR, SD, SD, NON_CR_NON_PD, PD, NE, NE, NE, NE, NE], dtype=np.int8)  # by Why


@dataclass(frozen=True)
class Courses:
    """How each subject's disease ran. Times are in days from the origin, plus one under `count_first_day`."""

    why: NDArray[np.int64]  # of Why
    worse_after_cr: NDArray[np.bool_]
    onset: NDArray[np.float64]  # of the response; NaN unless the subject responds with a CR or PR
    complete: NDArray[np.float64]  # of the complete response; NaN without one
    end: NDArray[np.float64]  # the event or the censoring of the endpoint that the assessments belong to
    ending: Factor  # what that was, as one of VISIT_REASONS
    count_first_day: bool
    origin: NDArray[np.float64] | None = field(default=None, repr=False, metadata=TRACING)  # in days from 1970

    @property
    def category(self) -> NDArray[np.int8]:
        return CATEGORY_OF[self.why]


@dataclass(frozen=True, kw_only=True)
class Responses(Subjects):
    responded: NDArray[np.bool_]
    missing: NDArray[np.bool_] | None = None  # under `if_missing: non_responder`, those who have no value
    courses: Courses | None = None  # of a best overall response

    DERIVED_AS: ClassVar[str] = "adrs"


def common_fields(subjects: Subjects) -> dict[str, Any]:
    """What an endpoint takes over from the one that it is derived from: all but the outcome and its reasons."""
    return {each.name: getattr(subjects, each.name) for each in fields(Subjects) if each.name != "reasons"}
