import pytest


def file_of(*cells, name="x"):
    return f"time;event;{name}\n" + "".join(f"{time};1;{cell}\n" for time, cell in enumerate(cells, 1))


def test_the_reference_comes_first_and_the_rest_in_natural_order(trial):
    content = file_of("dose 10", "Placebo", "dose 2", "Écho", "10", "9", "9")
    assert trial.read(content, group="x")[0].arm.levels == ("9", "10", "dose 2", "dose 10", "Écho", "Placebo")
    assert trial.read(group="x", reference="Placebo")[0].arm.levels[:3] == ("Placebo", "9", "10")


def test_spellings_of_one_label(trial):
    content = file_of("1.0", "1", " e\u0301  b", "é\u00a0b\u200b", "'=a", "0,5", "None")
    assert trial.read(content, group="x", reference=1.0)[0].arm.levels == ("1", "0.5", "=a", "é b", "None")


def test_one_arm_is_valid(trial):
    assert trial.read(file_of("a", "a"), group="x")[0].arm.levels == ("a",)


def test_an_unknown_reference_names_the_arms(trial):
    message = trial.refusal(file_of("placebo", "drug"), group="x", reference="plcebo")
    assert "Did you mean 'placebo'" in message and "'drug'" in message


def test_letter_case(trial):
    message = trial.refusal(file_of("Drug", "drug", "drug"), group="x")
    assert "line 2 ('Drug')" in message and "`letter_case: ignore`" in message
    assert trial.read(group="x", letter_case="ignore")[0].arm.levels == ("drug",)
    assert trial.read(group="x", letter_case="ignore", reference="Drug")[0].arm.levels == ("Drug",)
    assert trial.read(group="x", letter_case="distinguish")[0].arm.levels == ("Drug", "drug")


@pytest.mark.parametrize("slip", ["Temoin A", "TémoinA", "Témoin A."])
def test_a_slip_of_typing_is_not_another_arm(trial, slip):
    assert "`letter_case: ignore`" in trial.refusal(file_of("Témoin A", "Témoin A", slip), group="x")
    assert trial.read(group="x", letter_case="ignore")[0].arm.levels == ("Témoin A",)


def test_signs_tell_labels_apart(trial):
    assert len(trial.read(file_of("A+", "A-", "<65", ">65", "1.5", "15", "15"), group="x")[0].arm.levels) == 6


def test_missing_adds_to_the_usual_words(trial):
    assert trial.read(file_of("F", "NA", "?"), subgroups="x", missing="?")[0].subgroups["x"].levels == ("F",)


def test_subject_numbers_are_not_arms(trial):
    assert "1,000 different values" in trial.refusal(file_of(*range(1000)), group="x")
    assert "one for each row" in trial.refusal(file_of(*range(8)), group="x")
    assert "named by `id` and again by `subgroups`" in trial.refusal(file_of(1, 2), id="x", subgroups="x")


def test_na_is_missing_unless_it_is_named_or_may_be_a_region(trial):
    assert trial.read(file_of("F", "NA"), subgroups="x")[0].subgroups["x"].codes.tolist() == [0, -1]
    assert trial.read(group="x", reference="NA")[0].arm.levels == ("NA", "F")
    assert "`missing: []`" in trial.refusal(file_of("EU", "NA"), strata="x")
    assert trial.read(strata="x", missing=[])[0].strata.levels == ("EU", "NA")
    assert trial.read(strata="x", missing="NA")[0].strata.levels == ("EU",)


def test_strata_are_the_combinations_that_occur(trial):
    strata = trial.read("time,event,a,b\n1,1,M,10\n2,1,F,2\n3,1,M,2\n4,1,,2\n", strata=["a", "b"])[0].strata
    assert (strata.levels, strata.codes.tolist()) == (("F / 2", "M / 2", "M / 10"), [2, 0, 1, -1])


def test_the_kind_of_a_covariate(trial):
    assert str(trial.read(file_of("1,5", "", "-2"), covariates="x")[0].covariates["x"].tolist()) == "[1.5, nan, -2.0]"
    factor = trial.read(file_of("M", ".", "F"), covariates="x")[0].covariates["x"]
    assert (factor.levels, factor.codes.tolist()) == (("F", "M"), [1, -1, 0])
    factor = trial.read(file_of(1, 2), covariates=[{"column": "x", "reference": 2}])[0].covariates["x"]
    assert (factor.levels, factor.codes.tolist()) == (("2", "1"), [1, 0])


@pytest.mark.parametrize("cells", [("<5", 6, 7), ("<5", "<5", "<5", 6, 7)])
def test_numbers_with_some_text_do_not_become_a_factor(trial, cells):
    message = trial.refusal(file_of(*cells), covariates="x", on_invalid="exclude")
    assert "line 2 ('<5')" in message and "type: numeric" in message
    subjects, _ = trial.read(covariates=[{"column": "x", "type": "numeric"}], on_invalid="exclude")
    assert subjects.covariates["x"].tolist() == [6, 7]
    assert trial.read(covariates=[{"column": "x", "type": "categorical"}])[0].covariates["x"].levels == ("6", "7", "<5")


def test_levels_are_those_of_the_rows_analysed(trial):
    content = "time,event,x\n1,1,a\n-1,1,b\n"
    assert trial.read(content, group="x", on_invalid="exclude")[0].arm.levels == ("a",)
    assert "every row of the `reference`" in trial.refusal(group="x", reference="b", on_invalid="exclude")
