from math import inf

from survlib.ingest.subjects import Exclusion, Fault

ADTTE = "USUBJID,PARAMCD,time,event\n1,OS,10,1\n2,OS,20,0\n3,OS,30,1\n1,PFS,5,1\n2,PFS,6,1\n"
JOINED = {"join": "adsl.csv", "id": "USUBJID", "group": "ARM", "where": {"PARAMCD": "OS"}}


def test_where_selects_an_endpoint(trial):
    subjects, account = trial.read(ADTTE, id="USUBJID", where={"PARAMCD": "PFS"})
    assert (list(subjects.ids), subjects.left.tolist(), account.not_selected) == (["1", "2"], [5, 6], 3)


def test_endpoints_are_never_pooled(trial):
    assert "more than once: line 2 ('1'), line 3 ('2'), line 5 ('1')" in trial.refusal(ADTTE, id="USUBJID")
    assert "Select one endpoint with `where`" in trial.refusal()


def test_a_selection_that_finds_nothing(trial):
    assert "'DFS', which no row holds. Choose among 'OS', 'PFS'" in trial.refusal(ADTTE, where={"PARAMCD": "DFS"})
    assert "no row meets all" in trial.refusal(where={"PARAMCD": "PFS", "USUBJID": 3})


def test_where_does_not_drop_another_case_in_silence(trial):
    assert "line 3 ('y')" in trial.refusal("time,event,f\n1,1,Y\n2,1,y\n3,1,\n", where={"f": "Y"})
    assert trial.times(where={"f": "Y"}, letter_case="ignore") == [1, 2]
    assert trial.times(where={"f": "Y"}, letter_case="distinguish") == [1]


def test_a_join_brings_arms_and_flags(trial):
    trial.write("usubjid;ARM;ITT\n3.0;a;Y\n2;b;Y\n1;a;N\n4;b;Y\n", "adsl.csv")
    keys = JOINED | {"where": {"PARAMCD": "OS", "ITT": "Y"}}
    assert trial.rows(ADTTE, **keys) == [("a", 30, 30), ("b", 20, inf)]
    account = trial.read(**keys)[1]
    assert (account.not_selected, account.joined.rows, account.joined.delimiter) == (3, 4, "semicolon")


def test_a_join_neither_loses_nor_multiplies_subjects(trial):
    trial.write("USUBJID,ARM,ITT\n1,a,Y\n2,b,Y\n2,a,Y\n", "adsl.csv")
    keys = JOINED | {"where": {"PARAMCD": "OS", "ITT": "Y"}}
    message = trial.refusal(ADTTE, **keys)
    assert "line 3 ('2'), line 4 ('3')" in message and "adsl.csv" in message and "arm is missing" not in message
    assert trial.read(on_invalid="exclude", **keys)[1].excluded == (Exclusion(Fault.NOT_JOINED, (3, 4)),)


def test_a_fault_in_the_joined_file_names_its_own_line(trial):
    trial.write("USUBJID,ARM\n3,\n2,b\n1,a\n", "adsl.csv")
    assert "adsl.csv, column 'ARM': the arm is missing: line 2" in trial.refusal(ADTTE, **JOINED)


def test_every_missing_column_is_told_with_the_nearest(trial):
    message = trial.refusal("tme,event,arms\n1,1,a\n", group="arm")
    assert "did you mean 'tme'" in message and "did you mean 'arms'" in message
