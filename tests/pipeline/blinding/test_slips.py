"""Ordinary slips in a blinded study, or with subjects' identifiers. Each is refused or made harmless."""

import pytest

from survlib.pipeline.stages import analyse
from tests.pipeline.blinding import marked
from tests.pipeline.blinding.marked import DRUG, PLACEBO, PROGRESSION, RULES, SURVIVAL, TABLE, as_csv
from tests.support import here, read_rows

EVERYONE = marked.subjects()
CSV = as_csv(EVERYONE)
HEADER, FIRST, *OTHERS = CSV.splitlines(keepends=True)
ON_DRUG = [each for each in EVERYONE if each["TRT01P"] == DRUG]
OUTCOMES = as_csv([{key: each[key] for key in ("USUBJID", "AVAL", "CNSR")} for each in EVERYONE])


def survival(**keys):
    return {"analyses": {"os": SURVIVAL | keys}}


def progression(**rules):
    return {"analyses": {"pfs": PROGRESSION | {"visits": RULES | rules}}}


def table(**keys):
    return {"characteristics": {"baseline": TABLE | keys}}


def joined(**keys):
    return survival(**{"data": "adtte.csv", "id": "USUBJID", "join": "adsl.csv"} | keys)


ONE_ARM = {
    "the arm": survival(where={"TRT01P": DRUG}),
    "the actual arm": survival(where={"TRT01A": DRUG}),
    "its code": survival(where={"TRT01PN": 2}),
    "a stray space": survival(where={"TRT01P ": DRUG}),
    "another case": survival(where={"trt01p": DRUG.upper()}, letter_case="ignore"),
    "the dose": survival(where={"DOSE": 50}),
    "the dose, without group": survival(where={"DOSE": 50}, group=None, reference=None),
    "a list of its subjects": survival(where={"USUBJID": [each["USUBJID"] for each in ON_DRUG]}),
    "a file of one arm": survival(data="one.csv"),
    "a joined column": joined(where={"TRT01A": PLACEBO}),
    "the joined file's rows": joined(join={"data": "adsl.csv", "where": {"TRT01PN": 1}}, on_invalid="exclude"),
    "the visits' rows": progression(where={"TRT01P": DRUG}),
    "a sensitivity analysis": survival(sensitivity={"treated": {"where": {"DOSE": 50}}}),
    "a table": table(where={"TRT01A": DRUG}),
    "the rows that are valid": survival(data="half.csv", on_invalid="exclude"),
}
OTHER_FILES = {
    "adtte.csv": OUTCOMES,
    "one.csv": as_csv(ON_DRUG),
    "half.csv": as_csv([each if each in ON_DRUG else each | {"AVAL": -1} for each in EVERYONE]),
}


def blinded(folder, keys, files=None):
    study = marked.write(
        folder, keys if isinstance(keys, str) else {"blinded": True} | keys, OTHER_FILES | (files or {})
    )
    status, said = marked.check_and_run(study, "--results-only")
    assert marked.arms_named(folder / "out", said) == []
    return status, said


@pytest.mark.parametrize("slip", ONE_ARM)
def test_a_selection_of_one_arm_is_refused(tmp_path, slip):
    status, said = blinded(tmp_path, ONE_ARM[slip])
    assert status == 2 and "one arm" in said, said
    assert not (tmp_path / "out" / "results.csv").exists()


TELLING_COLUMNS = {
    "event": survival(censor=None, event="TRT01P"),
    "event by value": survival(censor=None, event={"column": "TRT01A", "values": [DRUG]}),
    "id": survival(id="TRT01P"),
    "time": survival(time="TRT01A"),
    "reasons": survival(reasons="TRT01A"),
    "reasons that mention one": survival(reasons="COMMENT"),
    "competing": survival(censor=None, event={"column": "TRT01A", "values": [DRUG]}, competing=[PLACEBO]),
    "columns": table(columns=["AGE", "TRT01A"]),
    "columns that give it away": table(columns=["DOSE"]),
    "a visit's result": progression(result={"column": "TRT01P", "event": [DRUG], "clear": [PLACEBO]}),
}


@pytest.mark.parametrize("slip", TELLING_COLUMNS)
def test_a_column_that_tells_the_arms_is_refused(tmp_path, slip):
    status, said = blinded(tmp_path, TELLING_COLUMNS[slip])
    assert status == 2 and "tells the arms" in said, said


YAML = "study: s\nblinded: true\nanalyses:\n  os: {data: adsl.csv, time: AVAL, censor: CNSR, group: TRT01P, %s}\n"
ERRORS = {
    "a wrong value in where": (survival(where={"TRT01A": "Zorblaxine"}), {}),
    "a wrong value among right ones": (survival(where={"TRT01P": [DRUG, PLACEBO, "Other"]}), {}),
    "an arm sought in another column": (survival(where={"SEX": DRUG}), {}),
    "a wrong value of free text": (survival(where={"COMMENT": "Stopped"}), {}),
    "a row quoted whole": (survival(), {"adsl.csv": HEADER + f'"{FIRST.strip()}"\n' + "".join(OTHERS)}),
    "a row too long": (survival(), {"adsl.csv": CSV + FIRST.replace("\n", ",more,cells\n")}),
    "a row shifted": (survival(), {"adsl.csv": CSV + "," * 8 + ",".join(FIRST.split(",")[:9]) + "\n"}),
    "no header": (survival(), {"adsl.csv": FIRST + "".join(OTHERS)}),
    "no header, and a title": (survival() | {"title": f"{DRUG} v {PLACEBO}"}, {"adsl.csv": FIRST + "".join(OTHERS)}),
    "no header, and no reference": (survival(reference=None), {"adsl.csv": FIRST + "".join(OTHERS)}),
    "a subject twice": (survival(id="USUBJID"), {"adsl.csv": CSV + FIRST}),
    "a file for each arm": (survival(data=f"{DRUG}.csv"), {f"{DRUG}.csv": as_csv(ON_DRUG)}),
    "missing values": (survival(missing=[f"no {DRUG}"]), {}),
    "an output's number": (survival(outputs={"kaplan_meier": f"1-{DRUG}"}), {}),
    "a missing file beside one for an arm": (survival(data="zorbla.csv"), {f"{DRUG}.csv": as_csv(ON_DRUG)}),
    "an analysis named after an arm": ({"analyses": {f"{DRUG} v {PLACEBO}": SURVIVAL}}, {}),
    "a hypothesis named after an arm": (survival() | {"testing": {"order": [DRUG, "os"]}}, {}),
    "a misspelt key": (YAML % f"refrence: {PLACEBO}", {}),
    "a wrong kind of value": (YAML % f"reference: [{PLACEBO}, {DRUG}]", {}),
    "broken YAML": (YAML % f"reference: {PLACEBO}: [", {}),
    "blinded misspelt": (YAML.replace("blinded", "blind") % f"where: {{SEX: {DRUG}}}", {}),
}


@pytest.mark.parametrize("slip", ERRORS)
def test_an_error_names_no_arm(tmp_path, slip):
    assert blinded(tmp_path, *ERRORS[slip])[0] == 2


@pytest.mark.parametrize("slip", ["a wrong value in where", "a row quoted whole", "no header", "a subject twice"])
def test_nor_does_it_under_the_flag(tmp_path, slip):
    keys, files = ERRORS[slip]
    status, said = marked.run(marked.write(tmp_path, keys, files), "--results-only", "--blinded")
    assert status == 2 and marked.arms_named(tmp_path / "out", said) == []


def test_the_flag_keeps_the_arms_out_of_a_study_that_has_defaults(tmp_path):
    keys = {"defaults": SURVIVAL, "analyses": {"os": {"label": f"{DRUG} survival"}}}
    status, said = marked.run(
        marked.write(tmp_path, keys), "--results-only", "--blinded", "--accept", f"{DRUG} is safe"
    )
    assert status == 0 and marked.arms_named(tmp_path / "out", said) == []


SIMULATED = {DRUG: {"exponential": 1}, PLACEBO: {"exponential": 2}}
HARMLESS = {
    "every arm selected": survival(where={"TRT01P": [DRUG, PLACEBO]}),
    "a wrong reference": survival(reference=PLACEBO.upper()),
    "titles": survival(label=f"{DRUG} survival", population=f"Given {PLACEBO}") | {"title": f"{DRUG} v {PLACEBO}"},
    "the study's name": survival() | {"study": f"{DRUG}-301"},
    "labelled arms": survival() | {"labels": {"TRT01P": {"levels": {DRUG: f"{DRUG} 50 mg", PLACEBO: "Placebo"}}}},
    "footnotes": survival(outputs={"kaplan_meier": {"number": "14.2", "notes": [f"{DRUG} is given weekly."]}}),
    "columns that are left out": survival(strata=["TRT01A"], subgroups=["TRT01PN"], covariates=["DOSE"]),
    "a simulation": survival() | {"simulations": {"power": {"arms": SIMULATED, "sizes": [8], "tests": "gehan"}}},
    "an outside hypothesis": survival()
    | {"testing": {"hypotheses": {"os": {"weight": 0.5}, f"{DRUG} response": {"weight": 0.5, "p": 0.0123}}}},
}


@pytest.mark.parametrize("slip", HARMLESS)
def test_an_arm_in_the_study_files_own_words_is_withheld(tmp_path, slip):
    status, said = blinded(tmp_path, HARMLESS[slip])
    assert status == 0, said
    rows = read_rows(tmp_path / "out" / "results.csv")
    assert {row["group"] for row in rows} == {""} and not {"logrank", "cox", "primary"} & {
        row["method"] for row in rows
    }


@pytest.mark.parametrize(
    "where", [{"SEX": "F"}, {"REGION": ["East", "West"]}, {"CAUSE": ["relapse", "alive"]}], ids=str
)
def test_an_ordinary_selection_is_let_through(tmp_path, where):
    assert blinded(tmp_path, survival(where=where, strata=["REGION"], covariates=["AGE"], reasons="EVNTDESC"))[0] == 0


def test_an_error_that_withholds_nothing_keeps_its_value_and_its_remedy(tmp_path):
    _status, said = blinded(tmp_path, survival(time="AVL"))
    assert "'AVL'" in said and "'AVAL'" in said
    _status, said = blinded(tmp_path, survival(data="half.csv"))
    assert "line 2" in said and "-1" in said


def test_an_arm_that_shares_its_name_with_a_setting_is_no_mention(tmp_path):
    data = CSV.replace(DRUG, "Complete").replace(PLACEBO, "Control")
    assert blinded(tmp_path, survival(reference="Control") | {"layout": "complete"}, {"adsl.csv": data})[0] == 0


def test_two_analyses_that_differ_by_one_arm_are_refused(tmp_path):
    three = [each | {"TRT01P": "Third", "TRT01A": "Third"} if n > 25 else each for n, each in enumerate(EVERYONE)]
    keys = survival(sensitivity={"two": {"where": {"TRT01P": [DRUG, PLACEBO]}}})
    status, said = blinded(tmp_path, keys, {"adsl.csv": as_csv(three)})
    assert status == 2 and "subtraction" in said


def test_a_bug_names_no_arm(tmp_path, monkeypatch):
    monkeypatch.setattr(analyse, "build", lambda task: {}[DRUG])
    study = marked.write(tmp_path, {"blinded": True} | survival())
    with pytest.raises(RuntimeError, match=r"KeyError: \(withheld\)") as raised:
        here("run", study, "--out", tmp_path / "out", "--results-only")
    assert raised.value.__suppress_context__


def test_a_blinded_report_is_refused_where_unblinded_results_are(tmp_path):
    assert marked.check_and_run(marked.write(tmp_path, survival()), "--results-only")[0] == 0
    before = (tmp_path / "out" / "manifest.json").read_bytes()
    study = marked.write(tmp_path, {"blinded": True} | survival())
    assert "folder of its own" in here("run", study, "--out", tmp_path / "out", status=2).err
    assert (tmp_path / "out" / "manifest.json").read_bytes() == before


def all_but_two(column):
    return {column: [each[column] for each in EVERYONE[2:]]}


NAMING = {
    "subgroups": survival(subgroups=["USUBJID"]),
    "subgroups, another identifier": survival(id="USUBJID", subgroups=["KIT"]),
    "subgroups, another spelling": survival(id="USUBJID", subgroups=["usubjid "]),
    "covariates": survival(covariates=["KIT"]),
    "covariates, a number": survival(covariates=[{"column": "SUBJID", "type": "categorical"}]),
    "a covariate's reference": survival(covariates=[{"column": "KIT", "reference": "SCRN01X"}]),
    "strata": survival(strata=["KIT"]),
    "group": survival(group="KIT", reference=None),
    "reasons": survival(reasons="KIT"),
    "reasons that quote one": survival(id="USUBJID", reasons="NOTE"),
    "columns": table(columns=["KIT"]),
    "columns, a number": table(columns=["SUBJID"]),
    "columns that quote one": table(id="USUBJID", columns=["NOTE"]),
    "columns that quote one, without id": table(columns=["NOTE"]),
    "labels": survival() | {"labels": {"KIT": {"levels": {"SCRN01X": "The first"}}}},
    "where": survival(where=all_but_two("USUBJID")),
    "where, another identifier": survival(id="USUBJID", where=all_but_two("KIT")),
    "where, a number": survival(id="USUBJID", where=all_but_two("SUBJID")),
    "where, another spelling": survival(id="USUBJID", where={"usubjid ": all_but_two("USUBJID")["USUBJID"]}),
    "one subject selected": survival(where={"KIT": "SCRN01X"}, group=None, reference=None),
    "where, in a variant": survival(sensitivity={"without": {"where": all_but_two("KIT")}}),
    "where, in a table": table(where=all_but_two("KIT")),
    "where, in the joined file": joined(join={"data": "adsl.csv", "where": all_but_two("KIT")}, on_invalid="exclude"),
    "where, in the visits": progression(where=all_but_two("USUBJID")),
    "a footnote": survival(id="USUBJID", outputs={"kaplan_meier": {"notes": ["MRK-007 withdrew consent."]}}),
    "a footnote, in lower case": survival(outputs={"kaplan_meier": {"notes": ["Without mrk_007 and MRK 012."]}}),
    "a variant's name": survival(id="USUBJID", sensitivity={"without MRK-001": {"where": all_but_two("USUBJID")}}),
}


@pytest.mark.parametrize("slip", NAMING)
def test_a_delivery_names_no_subject(tmp_path, slip):
    study = marked.write(tmp_path, NAMING[slip], OTHER_FILES)
    status, said = marked.check_and_run(study, "--results-only")
    assert marked.subjects_named(tmp_path / "out") == []
    if slip.startswith(("where", "a footnote")):
        assert status == 0, said
    else:
        assert status == 2 and ("names no subject" in said or "not of identifiers" in said), said


PRINTING = {
    "subgroups": survival(subgroups=["KIT"]),
    "covariates": survival(covariates=["KIT"]),
    "reasons": survival(reasons="KIT"),
    "columns": table(columns=["KIT"]),
}


@pytest.mark.parametrize("filler", ["", "none"])
@pytest.mark.parametrize("key", PRINTING)
def test_identifiers_that_few_subjects_have_are_refused(tmp_path, key, filler):
    """Too few values to be refused for their number."""
    everyone = [each if n < 8 else each | {"KIT": filler} for n, each in enumerate(EVERYONE)]
    status, said = marked.check_and_run(marked.write(tmp_path, PRINTING[key], everyone=everyone), "--results-only")
    assert status == 2 and f"`{key}` names the column 'KIT', whose values identify subjects" in said, said


@pytest.mark.parametrize(
    "values",
    [
        [f"SITE{n % 8:02}" for n in range(32)] + [f"SITE{n}" for n in range(10, 18)],
        ["Moved", "Lost", "Withdrew", "Toxicity", "Pregnancy", "Surgery", "Other"] + [""] * 33,
    ],
    ids=["sites, some of one subject", "rare reasons"],
)
def test_categories_that_few_subjects_have_are_printed(tmp_path, values):
    everyone = [each | {"KIT": value} for each, value in zip(EVERYONE, values, strict=True)]
    here("check", marked.write(tmp_path, PRINTING["reasons"], everyone=everyone))


def test_a_code_or_a_date_that_is_no_identifier_may_be_printed(tmp_path):
    notes = ["PD-L1 and P53 by RECIST 1.1, up to 2022-01-05, per 100000, as in protocol MRK-999."]
    study = marked.write(tmp_path, survival(id="USUBJID", outputs={"kaplan_meier": {"notes": notes}}))
    here("check", study)
