"""Drafts of ADaM files."""

from math import inf

import pytest


def adtte(names, *rows):
    """Subject n has its event at time n, unless the row says otherwise."""
    return f"USUBJID,PARAMCD,AVAL,CNSR,{names}" + "".join(f"\n{n},OS,{n},0,{row}" for n, row in enumerate(rows, 1))


def test_each_parameter_gets_an_analysis_and_its_arms_and_population_from_adsl(trial, draft):
    trial.write("USUBJID,TRT01P,ITTFL\n1,Drug,Y\n2,Placebo,Y\n3,Drug,N\n", "adsl.csv")
    rows = "".join(f"{n},{code},{code} time,{n},{n % 2},MONTHS\n" for code in ("PFS", "OS") for n in (1, 2, 3))
    drafted = draft("USUBJID,PARAMCD,PARAM,AVAL,CNSR,AVALU\n" + rows)
    assert list(drafted.analyses) == ["os", "pfs"]
    pfs, subjects = drafted.analyses["pfs"], drafted.subjects("pfs")
    assert (pfs.data, pfs.join.data, pfs.label, pfs.unit) == (
        "../data.csv",
        "../adsl.csv",
        {"en": "PFS time"},
        "months",
    )
    assert (subjects.arm.levels, subjects.right.tolist()) == (("Placebo", "Drug"), [2, inf])
    assert pfs.population["en"] == "Intention-to-treat set"


def test_adsl_is_joined_for_its_flag_alone_and_not_for_nothing(trial, draft):
    trial.write("USUBJID,FASFL\n1,N\n2,Y\n", "ADSL.csv")
    assert draft(adtte("TRTP,SAFFL", "A,Y", "A,Y")).outcomes() == ([2], [])
    assert draft(adtte("TRTP,ITTFL", "A,Y", "A,Y")).analyses["os"].join is None


def test_an_adsl_that_cannot_be_read_is_not_passed_over(trial, draft):
    trial.write("", "adsl.csv")
    assert "adsl.csv: the file is empty" in draft(adtte("TRTP", "A")).stop


@pytest.mark.parametrize("flag", ["ITTFL", "FASFL", "SAFFL", "ITTRFL", "ANL01FL", "ANL02FL"])
def test_a_flag_is_honoured(draft, flag):
    assert draft(adtte(flag, "Y", "", "N", "Y")).outcomes() == ([1, 4], [])


@pytest.mark.parametrize("flags", ["SAFFL,PPROTFL", "ANL01FL,ANL02FL"])
def test_flags_that_disagree_are_asked_about(draft, flags):
    drafted = draft(adtte(flags, "Y,Y", "Y,", ",Y"))
    assert drafted.choose("rows", flags.split(",")[1]).outcomes() == ([1, 3], [])


def test_each_evaluator_gets_an_analysis_unless_a_flag_has_chosen(draft):
    text = "USUBJID,PARAMCD,AVAL,CNSR,PARQUAL,ANL01FL / 1,PFS,3,0,CENTRAL,Y / 1,PFS,5,0,INVESTIGATOR,"
    assert draft(text).outcomes() == ([3], [])
    both = draft(text + "Y")
    assert (both.outcomes("pfs_central"), both.outcomes("pfs_investigator")) == (([3], []), ([5], []))


def test_other_repeated_records_are_asked_about(draft):
    drafted = draft("USUBJID,PARAMCD,AVAL,CNSR,APERIOD / 1,OS,3,0,1 / 1,OS,5,0,2 / 2,OS,7,1,1")
    assert drafted.choose("rows", "APERIOD = 1").outcomes() == ([3], [7])


def test_mixed_units_stop_and_two_spellings_of_one_do_not(draft):
    assert "AVALU gives AVAL in several units (DAYS, MONTHS)" in draft(adtte("AVALU", "DAYS", "MONTHS")).stop
    assert draft(adtte("AVALU", "DAYS", "day")).analyses["os"].unit == "days"


def test_a_further_code_of_cnsr_is_a_censoring_unless_it_may_be_a_death(draft):
    text = "USUBJID,AVAL,CNSR,EVNTDESC / 1,3,0,Relapse / 2,5,1,Completed / 3,8,2,"
    assert draft(text + "Lost to follow-up").outcomes() == ([3], [5, 8])
    competing = draft(text + "Death").choose("status", "2 = competing").subjects().competing
    assert competing.tolist() == [False, False, True]


def test_a_flag_of_the_older_standard_is_honoured(draft):
    assert draft("USUBJID,AVAL,CNSR,ITT / a,3,0,Y / b,4,0,N / c,5,1,Y").outcomes() == ([3], [5])


def test_records_that_no_value_selects_are_still_named(draft):
    assert "They differ in DTYPE" in draft("USUBJID,AVAL,CNSR,DTYPE / a,3,0, / a,4,0,WORST").stop


def test_an_adsl_that_cannot_be_matched_is_not_passed_over(draft, trial):
    trial.write("SUBJID,ITTFL\n1,Y\n2,N\n", "adsl.csv")
    assert "adsl.csv may hold the population" in draft("USUBJID,AVAL,CNSR / S-1,3,0 / S-2,4,1").stop
