"""The derivation for all subjects at once, against the rules read literally for one subject at a time."""

import itertools

import numpy as np
import pytest

from survlib.endpoints.response.reading.recist import NONE, Criteria, Timepoints, best_responses
from survlib.endpoints.response.subjects import CATEGORIES, Why


def derive(histories, criteria, therapy=np.inf, no_baseline=False):
    rows = [(who, day, CATEGORIES.index(code)) for who, visits in enumerate(histories) for day, code in visits]
    subject, day, code = np.array(rows, dtype=np.int64).reshape(-1, 3).T
    visits = Timepoints(subject, day.astype(np.int32), code.astype(np.int8))
    size = len(histories)
    return visits, best_responses(visits, np.full(size, therapy), np.full(size, no_baseline), criteria)


def is_confirmed(visits, index, criteria):
    (day, code), later = visits[index], visits[index + 1 :]
    if code not in ("CR", "PR") or not criteria.confirm_after:
        return code in ("CR", "PR")
    confirming, allowed = (("CR",), {"CR", "NE"}) if code == "CR" else (("CR", "PR"), {"CR", "PR", "SD", "NE"})
    for place, (then, result) in enumerate(later):
        if result in confirming and then - day >= criteria.confirm_after:
            codes = [each for _, each in later[: place + 1]]
            relapse = "CR" in codes and "PR" in codes[codes.index("CR") :]
            few = codes.count("NE") <= criteria.most_ne_between and codes.count("SD") <= criteria.most_sd_between
            return set(codes) <= allowed and few and not relapse
    return False


def literally(visits, criteria, therapy):
    """The category, and the day of the first confirmed response."""
    first_pd = min((day for day, code in visits if code == "PD" and day > 0), default=np.inf)
    visits = [(day, code) for day, code in visits if 0 < day <= min(first_pd, therapy)]
    confirmed = [visit for index, visit in enumerate(visits) if is_confirmed(visits, index, criteria)]
    late = {code for day, code in visits if day >= criteria.stable_after}
    holds = {
        "CR": any(code == "CR" for _, code in confirmed),
        "PR": bool(confirmed),
        "SD": late & {"CR", "PR", "SD"},
        "NON-CR/NON-PD": "NON-CR/NON-PD" in late,
        "PD": any(code == "PD" for _, code in visits),
        "NE": True,
    }
    return next(category for category in holds if holds[category]), confirmed[0][0] if confirmed else None


@pytest.mark.parametrize(
    ("criteria", "therapy"),
    [(Criteria(28, 42), np.inf), (Criteria(43, 60, 2, 1), np.inf), (Criteria(0, 42), 42), (Criteria(14, 0, 0, 0), 56)],
)
def test_every_history_of_up_to_five_assessments(criteria, therapy):
    days = (14, 28, 42, 56, 84)
    histories = [
        list(zip(days, codes, strict=False))
        for length in range(len(days) + 1)
        for codes in itertools.product(CATEGORIES, repeat=length)
    ]
    visits, best = derive(histories, criteria, therapy)
    onsets = [None if position == NONE else visits.day[position] for position in best.first_response]
    found = [(CATEGORIES[category], onset) for category, onset in zip(best.category, onsets, strict=True)]
    assert found == [literally(history, criteria, therapy) for history in histories]


@pytest.mark.parametrize(
    ("history", "why", "deciding", "confirming"),
    [
        ([(0, "PR"), (42, "PR"), (84, "CR"), (126, "CR")], Why.COMPLETE_RESPONSE, 2, 3),
        ([(42, "PR"), (60, "PR"), (84, "PR")], Why.PARTIAL_RESPONSE, 0, 2),
        ([(42, "SD"), (84, "PR")], Why.UNCONFIRMED_RESPONSE, 1, NONE),
        ([(30, "SD"), (84, "SD")], Why.STABLE_DISEASE, 1, NONE),
        ([(42, "NON-CR/NON-PD")], Why.NEITHER_CR_NOR_PD, 0, NONE),
        ([(30, "PR"), (84, "PD")], Why.PROGRESSION, 1, NONE),
        ([(41, "SD"), (84, "NE")], Why.TOO_EARLY, 0, NONE),
        ([(42, "NE")], Why.NONE_EVALUABLE, 0, NONE),
        ([(201, "CR")], Why.THERAPY_FIRST, NONE, NONE),
        ([(0, "SD")], Why.NO_ASSESSMENT, NONE, NONE),
        ([], Why.NO_ASSESSMENT, NONE, NONE),
    ],
)
def test_the_reason_and_the_assessments_behind_it(history, why, deciding, confirming):
    _, best = derive([history], Criteria(28, 42), therapy=200)
    assert (best.why[0], best.deciding[0], best.confirming[0]) == (why, deciding, confirming)


def test_without_a_required_baseline_nobody_responds():
    _, best = derive([[(42, "CR"), (84, "CR")]], Criteria(28, 42), no_baseline=True)
    assert (CATEGORIES[best.category[0]], best.why[0], best.first_response[0]) == ("NE", Why.NO_BASELINE, NONE)


def test_a_complete_response_followed_by_a_lesser_one_is_marked():
    histories = [
        [(42, first), (84, second)] for first, second in (("CR", "SD"), ("PR", "CR"), ("CR", "PD"), ("SD", "PR"))
    ]
    assert derive(histories, Criteria(28, 42))[1].worse_after_cr.tolist() == [True, False, False, False]
