import pytest

KEYS = {"time": "AVAL", "censor": "CNSR"}


def in_units(*units):
    return "PARAMCD,AVAL,CNSR,AVALU\n" + "".join(f"OS,5,0,{unit}\n" for unit in units) + "PFS,5,0,WEEKS\n"


def test_the_unit_must_agree_with_avalu_on_the_selected_rows(trial):
    keys = KEYS | {"where": {"PARAMCD": "OS"}}
    assert trial.times(in_units("DAYS", "day", ""), unit="days", **keys) == [5, 5, 5]
    assert "Write `unit: days`" in trial.refusal(unit="months", **keys)
    assert "several units ('DAYS', 'MONTHS'): line 3" in trial.refusal(in_units("DAYS", "MONTHS", "DAYS"), **keys)


@pytest.mark.parametrize("keys", [{}, {"id": "USUBJID", "on_invalid": "exclude"}, {"id": "SEQ"}])
def test_several_evaluators_stop_and_are_named(trial, keys):
    content = "SEQ,USUBJID,PARAMCD,PARQUAL,AVAL,CNSR\n1,a,PFS,INV,1,0\n2,a,PFS,IRC,2,0\n3,b,PFS,INV,3,0\n"
    message = trial.refusal(content, **KEYS, **keys)
    assert "differ in PARQUAL ('INV', 'IRC')" in message and "on_invalid" not in message
    assert trial.times(where={"PARQUAL": "INV"}, **KEYS, **keys) == [1, 3]


def test_endpoints_are_not_pooled_even_if_no_subject_has_both(trial):
    content = "USUBJID,PARAMCD,AVAL,CNSR\na,OS,1,0\nb,PFS,2,0\n"
    assert "several endpoints ('OS', 'PFS')" in trial.refusal(content, id="USUBJID", **KEYS)
    assert trial.times(where={"PARAMCD": ["OS", "PFS"]}, **KEYS) == [1, 2]
