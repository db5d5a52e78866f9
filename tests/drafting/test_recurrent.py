"""Start-stop rows are drafted as repeated events only when the user says that they are."""

ROWS = "id,arm,tstart,tstop,status / 1,Drug,0,5,1 / 1,Drug,5,9,1 / 1,Drug,9,12,0 / 2,Placebo,0,7,0 / 3,Placebo,0,4,1"


def test_the_question_stands_until_it_is_answered(draft):
    drafted = draft(ROWS)
    assert "id has 3 values in 5 rows" in drafted.stop and "more than once?" in drafted.stop
    subjects = drafted.choose("rows", "yes").subjects()
    assert dict(zip(subjects.ids, subjects.counts.tolist(), strict=True)) == {"1": 2, "2": 0, "3": 1}


def test_it_ends_with_the_events_by_arm(draft):
    told = draft(ROWS, lambda question: question.choices[0]).told
    assert ["Drug", "1", "2", "1"] in [line.split() for line in told.splitlines()]


def test_after_a_no_they_are_one_follow_up(draft):
    drafted = draft(ROWS, lambda question: question.choices[1] if "more than once" in question.text else None)
    assert "recurrent" not in drafted.path.read_text() and "An analysis takes one row for each" in drafted.stop


def test_a_third_code_may_be_a_terminal_event(draft):
    drafted = draft(ROWS.replace("12,0", "12,2")).choose("rows", "yes").choose("status", "2 = terminal")
    subjects = drafted.subjects()
    assert (subjects.counts.sum(), subjects.terminal.sum()) == (3, 1)


def test_rows_that_overlap_are_no_periods(draft):
    assert "more than once" not in draft(ROWS.replace(",5,9,", ",0,9,").replace(",9,12,", ",0,12,")).stop
