"""The time and the status are decided on evidence, and otherwise asked."""

import pytest


def with_status(name, event, censored):
    """One event, at 3, and censorings at 5 and 8."""
    return f'time,"{name}" / 3,{event} / 5,{censored} / 8,{censored}'


@pytest.mark.parametrize(
    ("name", "event", "censored"),
    [
        ("status", 1, 0),
        ("DEATH_EVENT", 1, 0),
        ("fustat", 1, 0),
        ("is_alive", "no", "yes"),
        ("Survived", 0, 1),
        ("ALIVEFL", "N", "Y"),
        ("DTHFL", "Y", "N"),
        ("vivant", "non", "oui"),
        ("En vie", 0, 1),
        ("Žije", "ne", "ano"),
        ("naživu", 0, 1),
        ("Décédé", 1, 0),
        ("zemřel", "ano", "ne"),
        ("isCensored", "FALSE", "TRUE"),
        ("censuré", 0, 1),
        ("cenzorováno", 0, 1),
        ("event_free", 0, 1),
        ("censor", "Dead", "Alive"),
        ("x", "Deceased", "Living"),
        ("DFS_STATUS", "1:Recurred/Progressed", "0:DiseaseFree"),
        ("Status (1=alive, 0=dead)", 0, 1),
        ("Died (1=yes, 2=no)", 1, 2),
    ],
)
def test_a_name_or_a_value_that_says_what_it_means_settles_the_direction(draft, name, event, censored):
    assert draft(with_status(name, event, censored)).outcomes() == ([3], [5, 8])


@pytest.mark.parametrize(
    "name",
    ["censor", "cens", "censorship", "censure", "cenzura", "vital_status", "overall_survival", "dead_or_alive", "flag"],
)
def test_any_other_name_leaves_the_direction_open(draft, name):
    assert draft(with_status(name, 0, 1)).choose("status", "0 = event").outcomes() == ([3], [5, 8])


def test_events_that_all_end_with_the_study_are_doubted(draft):
    drafted = draft("time,status / 3,0 / 7,0" + " / 52,1" * 6)
    assert "share the longest time" in drafted.stop


@pytest.mark.parametrize(
    "other", ["performance_status", "Statut OMS", "výkonnostní stav", "adverse_event", "er_status"]
)
def test_another_kind_of_status_is_no_outcome(draft, other):
    assert draft(f"{other},time,died / 0,3,1 / 1,5,0").outcomes() == ([3], [5])
    assert "status" in draft(f"{other},time / 0,3 / 1,5").stop


def test_two_statuses_for_one_time_are_asked_about_unless_they_agree(draft):
    assert draft("time,relapse,death / 3,1,0 / 5,0,1").choose("status", "death:").outcomes() == ([5], [3])
    assert draft("time,event,censored / 3,1,0 / 5,0,1").outcomes() == ([3], [5])


@pytest.mark.parametrize(("words", "competing"), [("2 = competing", [False, False, True]), ("0, 2 = censored", None)])
def test_a_third_code_is_a_competing_event_or_a_censoring(draft, words, competing):
    drafted = draft("diabetes,time,cause / 1,3,1 / 0,5,0 / 1,8,2").choose("status", words)
    found = drafted.subjects().competing
    assert (drafted.outcomes(), None if found is None else found.tolist()) == (([3], [5, 8]), competing)


def test_two_kinds_of_death_are_a_third_code_too(draft):
    assert "competing" in draft("time,status / 3,Died of Disease / 5,Living / 8,Died of Other Causes").stop


@pytest.mark.parametrize("other", ["days_to_birth", "age", "year", "diagtime", "treatment_duration", "věk (roky)"])
def test_another_kind_of_time_is_passed_over(draft, other):
    assert draft(f"{other},days_to_exit,event / 60,3,1 / 70,5,0").outcomes() == ([3], [5])


@pytest.mark.parametrize("other", ["days_to_birth", "age", "year", "x"])
def test_it_is_not_taken_for_want_of_a_better(draft, other):
    assert "unsettled_time" in draft(f"{other},event / 60,1 / 70,0").stop


def test_two_times_are_asked_about_unless_they_are_one(draft):
    assert "time (3, 5)" in draft("time,duration,event / 3,9,1 / 5,4,0").stop
    assert draft("months,days,event / 1.0,30,1 / 12.0,365,0 / 3.3,100,0").outcomes() == ([30], [100, 365])


def test_the_dead_and_the_living_may_each_have_a_column(draft):
    text = "vital_status,days_to_death,days_to_last_follow_up / Dead,9,4 / Alive,,7 / Dead,3, / Alive,,2 / Dead,5,"
    assert draft(text).outcomes() == ([3, 5, 9], [2, 7])
    assert "missing beside an event" in draft(text + " / Dead,,6").stop
    assert "is 0 for all who had no event" in draft(text.replace(",,", ",0,")).stop


def test_follow_up_runs_from_randomisation_to_death_or_the_last_contact(draft):
    text = (
        "Naissance;Diagnostic;Randomisation;Date de décès;Dernières nouvelles;État\n"
        "1/1/1950;13/1/2011;17/2/2011;20/2/2011;18/2/2011;mort\n"
        "1/1/1950;13/1/2011;17/2/2011;;22/2/2011;vivant\n"
    )
    assert draft(text).outcomes() == ([3], [5])
    assert "days from Diagnostic" in draft(text.replace("Randomisation", "Chirurgie")).stop


@pytest.mark.parametrize(
    ("names", "second"),
    [
        ("os_time,pfs_event,pfs_time,os_status", "pfs"),
        ("OS.time,PFI,PFI.time,OS", "pfi"),
        ("t_death,relapse,t_relapse,death", "relapse"),
        ("dtime,recur,rtime,death", "relapse"),
        ("futime,relapse,time_to_relapse,death", "relapse"),
        ("Celkové přežití,Progrese,Doba do progrese,Úmrtí", "progression"),
        ("Survie globale (mois),Rechute,Délai de rechute (mois),Décès", "relapse"),
    ],
)
def test_each_time_is_paired_with_its_own_status(draft, names, second):
    drafted = draft(f"{names} / 30,1,20,1 / 50,1,40,0 / 80,0,80,0")
    assert list(drafted.analyses) == ["os", second]
    assert (drafted.outcomes("os"), drafted.outcomes(second)) == (([30], [50, 80]), ([20, 40], [80]))


@pytest.mark.parametrize("names", ["months_to_stroke,stroke", "Doba do infekce,Infekce"])
def test_what_a_time_is_named_as_leading_to_is_the_event(draft, names):
    assert draft(f"{names} / 3,1 / 5,0").outcomes() == ([3], [5])


def test_a_number_named_only_for_the_event_may_be_its_date(draft):
    assert "unsettled_time" in draft("diag,death,status / 10905,11081,1 / 11029,11096,0").stop


def test_a_time_is_not_paired_with_another_endpoints_status(draft):
    assert "pfs_event" in draft("os_time,pfs_event / 3,1 / 5,0").stop


def test_progression_alone_is_not_the_event_of_progression_free_survival(draft):
    text = "os_days,death,pfs_days,progression / 30,1,30,0 / 50,0,40,1"
    assert "analyses.pfs is not settled" in draft(text).stop
    assert list(draft(text, lambda question: question.choices[-1]).analyses) == ["os"]


def test_a_status_without_a_time_is_mentioned(draft):
    assert "Not analysed, for want of a time" in draft("os_time,os_status,relapse / 3,1,0 / 5,0,1").told


def test_a_code_among_the_times_is_asked_about(draft):
    assert "What is 9999" in draft("time,event / 3,1 / 5,0 / 9999,0").stop


def test_a_column_of_units_is_used_or_stops(draft):
    assert draft("time,time_unit,event / 3,weeks,1 / 5,weeks,0").analyses["main"].unit == "weeks"
    assert "several units" in draft("time,unit,event / 3,days,1 / 5,weeks,0").stop


@pytest.mark.parametrize(
    "names",
    ["left,right", "gauche,droite", "L,R", "interval_start,interval_end", "last_negative_test,first_positive_test"],
)
def test_interval_ends_are_known_by_name(draft, names):
    assert draft(f"{names} / 1,2 / 3,").outcomes() == ([2], [3])


def test_ends_that_are_dates_count_from_an_origin(draft):
    assert draft("randomised,left,right / 2020-01-01,2020-01-03,2020-01-08").outcomes() == ([7], [])


def test_a_status_beside_the_ends_is_used_or_asked_about(draft):
    assert draft("left,right,relapse / 1,2,1 / 3,3,0").outcomes() == ([2], [3])
    assert draft("left,right,hiv_seen / 1,2,1 / 3,3,0").stop
    assert draft("left,right,x / 1,2,1 / 3,3,0").choose("status", "1 = event").outcomes() == ([2], [3])
    assert "censored at left" in draft("left,right,event / 1,2,1 / 3,6,0").stop
    assert "nobody is censored" in draft("left,right / 1,2 / 3,3").stop


def test_the_codes_1_and_2_may_be_an_event_and_a_competing_one(draft):
    drafted = draft("time,status / 3,1 / 5,2 / 8,2").choose("status", "1 = event; 2 = competing event")
    assert (drafted.outcomes(), drafted.subjects().competing.tolist()) == (([3], [5, 8]), [False, True, True])
    assert "competing" not in draft("time,censor / 3,1 / 5,0").stop


@pytest.mark.parametrize(
    ("unit", "times"),
    [("months", (12.02, 2.0, 24.02)), ("weeks", (52, 8, 104)), ("years", (1.002, 0.167, 2.001)), (None, (9, 70, 3))],
)
def test_the_dates_give_the_unit(draft, unit, times):
    ends = ("2021-01-01", "2020-03-02", "2022-01-01")
    rows = [f"{place},2020-01-01,{end},{time},0" for place, (end, time) in enumerate(zip(ends, times, strict=True))]
    assert draft(" / ".join(["USUBJID,STARTDT,ADT,AVAL,CNSR", *rows])).analyses["main"].unit == unit


@pytest.mark.parametrize(
    "names", ["randomised,death_date,last_seen", "RANDDT,DTHDT,LSTALVDT", "Inclusion,Date de décès,Dernières nouvelles"]
)
def test_a_date_of_death_and_a_date_last_seen_need_no_status(draft, names):
    rows = "2020-01-01,2020-01-04,2020-01-02 / 2020-01-01,,2020-01-06 / 2020-01-01,,2020-01-09"
    assert draft(f"{names} / {rows}", pytest.fail).outcomes("os") == ([3], [5, 8])


def test_of_two_dates_last_seen_the_user_chooses(draft):
    rows = "2020-01-01,2020-01-04,,2020-01-03 / 2020-01-01,,2020-01-06,2020-01-09"
    drafted = draft(f"randomised,death_date,last_visit,last_contact / {rows}")
    assert drafted.choose("time", "last_contact").outcomes() == ([3], [8])
