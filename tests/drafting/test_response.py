"""A response from an ADRS file: one that it holds for each subject, or one derived from its assessments."""

import pytest

ADSL = "USUBJID,TRT01P,ITTFL,RANDDT,DTHDT\n" + "".join(
    f"{subject},{arm},{itt},2020-01-01,\n" for subject, arm, itt in ("1AY", "2AY", "3BY", "4BN")
)
BEST = "USUBJID,PARAMCD,AVALC / 1,BOR,CR / 2,BOR,SD / 3,BOR,PR / 4,BOR,PR"
VISITS = "USUBJID,ADT,AVALC / 1,2020-03-01,PR / 1,2020-05-01,PR / 2,2020-03-01,PR / 2,2020-05-01,PD / 3,2020-03-01,SD"


def responders(drafted, name):
    subjects = drafted.subjects(name)
    return dict(zip(subjects.ids, subjects.responded.tolist(), strict=True))


def test_each_derived_response_gets_an_analysis_in_the_population_of_adsl(trial, draft):
    trial.write(ADSL, "adsl.csv")
    text = BEST + " / 1,CRSP,Y / 2,CRSP,N / 3,CRSP,N / 1,DEATH,N / 1,OVR,CR / 1,OVR,PD"
    drafted = draft(text, pytest.fail, "adrs.csv")
    assert list(drafted.analyses) == ["bor", "crsp"] and "Not analysed: DEATH, OVR." in drafted.told
    assert responders(drafted, "bor") == {"1": True, "2": False, "3": True}
    assert responders(drafted, "crsp") == {"1": True, "2": False, "3": False}


def test_what_changes_the_denominator_is_asked(trial, draft):
    trial.write(ADSL, "adsl.csv")
    assert "1 subject with no row for bor" in draft(BEST.replace(" / 2,BOR,SD", ""), name="adrs.csv").stop
    drafted = draft(BEST.replace("SD", ""), name="adrs.csv").choose("response", "left out")
    assert responders(drafted, "bor") == {"1": True, "3": True}


def test_a_yes_of_unknown_meaning_may_be_bad(draft):
    assert "good or bad" in draft("USUBJID,PARAMCD,AVALC / 1,STROKE,Y / 2,STROKE,N").stop


@pytest.mark.parametrize(("answer", "second_responds"), [("yes", False), ("no", True)])
def test_assessments_give_progression_response_and_duration(trial, draft, answer, second_responds):
    trial.write(ADSL, "adsl.csv")
    drafted = draft(VISITS, name="adrs.csv").choose("confirmation", f". {answer}")
    assert list(drafted.analyses) == ["pfs", "response", "duration"]
    assert drafted.outcomes("pfs") == ([122], [61, 122])
    assert responders(drafted, "response") == {"1": True, "2": second_responds, "3": False}


def test_a_key_for_the_assessments_goes_to_their_file(trial, draft):
    trial.write(ADSL, "adsl.csv")
    drafted = draft(VISITS.replace("2020-05-01", "2020-05"), lambda question: question.choices[0], "adrs.csv")
    pfs = drafted.analyses["pfs"]
    assert (pfs.partial_dates, pfs.visits.partial_dates, drafted.outcomes("pfs")[0]) == (None, "first", [122])


def test_assessments_need_adsl(draft):
    assert "put beside it an ADSL" in draft(VISITS, name="adrs.csv").stop
