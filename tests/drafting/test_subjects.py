"""What a draft could overlook: counts, entry times, repeated subjects, flags; and which column holds the arms."""

import pytest


@pytest.mark.parametrize("name", ["freq", "n_patients", "ncases", "Effectif", "počet pacientů"])
def test_a_frequency_is_used(draft, name):
    assert draft(f"time,event,{name} / 3,1,2 / 5,0,3").outcomes() == ([3, 3], [5, 5, 5])


@pytest.mark.parametrize("name", ["n", "count", "weight", "multiplier", "tally"])
def test_what_may_be_a_frequency_is_asked_about(draft, name):
    drafted = draft(f"time,event,{name} / 3,1,2 / 5,0,3")
    assert "5 subjects and 2 events" in drafted.stop
    assert drafted.choose("count", "yes").outcomes() == ([3, 3], [5, 5, 5])


@pytest.mark.parametrize("name", ["X", "rownames", "Unnamed: 0"])
def test_the_numbers_of_rows_are_neither_counts_nor_entries(draft, name):
    rows = "".join(f" / {row},{row + 1 + row // 2},1" for row in range(1, 13))
    assert draft(f"{name},time,event" + rows).subjects().left.size == 12


def test_a_figure_beside_untied_times_is_no_count(draft):
    rows = "".join(f" / {row % 9 + 1},{50 + 7 * row},1" for row in range(20))
    assert draft("wbc,time,event" + rows).subjects().left.size == 20


@pytest.mark.parametrize(("name", "code", "asked"), [("chart", "S1", True), ("rec", "1", True), ("pair", "1", False)])
def test_subjects_that_recur_under_an_unknown_name_are_asked_about(draft, name, code, asked):
    rows = "".join(f" / {code}{row // 2:02},{row * 7 % 31 + 1},{row % 3 % 2}" for row in range(20))
    drafted = draft(f"{name},time,event" + rows)
    assert f"{name} has 10 values in 20 rows" in drafted.stop if asked else drafted.subjects().left.size == 20


def test_a_subjects_own_count_or_weight_is_a_covariate(draft):
    assert draft("id,time,event,lesion_count,weight / 1,3,1,2,70 / 2,5,0,3,81").outcomes() == ([3], [5])


@pytest.mark.parametrize(
    "name", ["entry", "truncation_time", "enter", "ltrunc", "at_risk_from", "time_in", "Entrée", "čas vstupu"]
)
def test_an_entry_time_is_used(draft, name):
    assert draft(f"{name},time,event / 1,3,1 / 2,5,0").subjects().entry.tolist() == [1, 2]


@pytest.mark.parametrize("text", ["start,stop,event / 1,3,1 / 2,5,0", "entry,time,event / 9,3,1 / 2,5,0"])
def test_what_may_be_an_entry_time_is_asked_about(draft, text):
    assert "delayed entry" in draft(text).stop


ONE_AFTER_THE_OTHER = "".join(f" / {2 * day},{3 * day + day % 4},1" for day in range(1, 21))


@pytest.mark.parametrize("name", ["lag_time", "x"])
def test_a_figure_that_always_comes_first_is_asked_about_whatever_its_name(draft, name):
    assert f"from {name}" in draft(f"{name},time,event" + ONE_AFTER_THE_OTHER).stop


def test_one_that_is_merely_small_is_not(draft):
    rows = "".join(f" / {day},{day * 7 % 10},{8 + 3 * day},1" for day in range(30))
    assert draft("id,x,time,event" + rows).subjects().entry is None


def test_a_time_that_another_always_follows_may_be_the_entry(draft):
    answers = iter([1, 0])  # time2 is the exit, and time the entry
    subjects = draft("time,time2,event" + ONE_AFTER_THE_OTHER, lambda asked: asked.choices[next(answers)]).subjects()
    assert (subjects.entry[:2].tolist(), subjects.left[:2].tolist()) == ([2, 4], [4, 8])


def test_a_time_that_is_the_difference_of_two_ages_leaves_the_scale_open(draft):
    assert "age (63, 75)" in draft("ageentry,age,time,event / 60,63,3,1 / 70,75,5,0").stop


def test_an_age_at_entry_is_a_covariate_unless_age_is_the_time(draft):
    assert draft("age_at_entry,time,event / 60,300,1 / 70,500,0").subjects().entry is None
    on_age = draft("age_at_entry,age_at_exit,event / 60,63,1 / 70,75,0", lambda question: question.choices[0])
    assert (on_age.subjects().entry.tolist(), on_age.outcomes()) == ([60, 70], ([63], [75]))


def test_repeated_subjects_stop_even_beside_a_distinct_row_number(draft):
    rows = " / 1,a,1,3,1 / 2,a,2,4,0 / 3,b,1,5,0 / 4,b,2,6,1 / 5,c,1,7,1 / 6,c,2,8,1"
    drafted = draft("id,patient,etype,time,event" + rows)
    assert "patient has 3 values in 6 rows" in drafted.stop
    drafted = draft("id,patient,etype,time,event" + rows, lambda question: question.choices[1])
    assert drafted.outcomes() == ([6, 8], [4])


@pytest.mark.parametrize(
    ("name", "kept", "other"), [("endpoint", "os", "pfs"), ("itt", 1, 0), ("excluded", "no", "yes")]
)
def test_a_column_that_tells_rows_apart_is_asked_about(draft, name, kept, other):
    text = f"{name},time,event / {kept},3,1 / {other},4,1 / {kept},5,0"
    assert f"{name} = {kept} (2 rows, 1 event)" in draft(text).stop


@pytest.mark.parametrize(
    ("names", "arms"),
    [("age_group,treatment", "treatment"), ("prior_therapy,Bras", "Bras"), ("actual_arm,planned_arm", "planned_arm")],
)
def test_the_arms_are_known_by_name(draft, names, arms):
    assert draft(f"{names},time,event / a,x,3,1 / b,x,4,1 / b,y,5,0").analyses["main"].group == arms


def test_a_cohort_is_the_arms_only_if_nothing_else_could_be(draft):
    rows = " / a,x,3,1 / b,x,4,1 / b,y,5,0"
    assert draft("cohort,sex,time,event" + rows).analyses["main"].group == "cohort"
    assert "Which column holds the arms?" in draft("cohort,hormon,time,event" + rows).stop


def test_screening_failures_are_no_arm(draft):
    assert "holds Screen Failure" in draft("arm,time,event / a,3,1 / a,4,1 / Screen Failure,5,0").stop


def test_of_codes_and_labels_for_the_same_arms_the_labels_are_taken(draft):
    main = draft("trt,arm,time,event / 1,Drug,3,1 / 1,Drug,4,1 / 2,Placebo,5,0").analyses["main"]
    assert (main.group, main.reference) == ("arm", "Placebo")


def test_other_groupings_are_asked_about_and_background_is_not(draft):
    rows = " / a,x,3,1 / b,x,4,1 / b,y,5,0"
    assert "group: a (1 event in 1 row), b (1 event in 2 rows)" in draft("group,treatment,time,event" + rows).stop
    assert draft("sex,hormon,time,event" + rows).choose("arms", "hormon").analyses["main"].group == "hormon"
    assert draft("sex,stage,time,event" + rows).analyses["main"].group is None


def test_of_two_controls_the_user_chooses_the_reference(draft):
    drafted = draft("time,event,arm / 3,1,Active / 5,0,Control / 8,1,Untreated / 9,1,Active")
    assert "Control and Untreated each look like a control" in drafted.stop
    assert drafted.choose("reference", "Untreated").subjects().arm.levels == ("Untreated", "Active", "Control")


def test_an_arm_that_adds_to_the_control_is_no_control(draft):
    drafted = draft("time,event,arm / 3,1,Drug + standard / 5,0,Standard / 8,1,Standard")
    assert drafted.subjects().arm.levels[0] == "Standard"
