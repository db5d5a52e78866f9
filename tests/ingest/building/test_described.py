import numpy as np
import pytest
from pydantic import ValidationError

from survlib.characteristics.keys import Characteristics
from survlib.characteristics.reading import describe_table, read_described
from survlib.errors import InputError
from survlib.pipeline.work.packing import pack, unpack

ADSL = "id,arm,age,sex,ecog,itt,seen\nS1,b,61,F,1,Y,2020-01-01\nS2,a,,M,0,Y,\nS3,a,45,,0,Y,\nS4,b,70,M,1,N,\n"
KEYS = {"data": "data.csv", "id": "id", "group": "arm", "where": {"itt": "Y"}}


def read(trial, content, **keys):
    trial.write(content)
    return read_described(Characteristics.model_validate(KEYS | keys), trial.folder, "baseline")


def test_missing_values_are_kept_to_be_counted(trial):
    columns = ["age", "sex", {"column": "ecog", "type": "categorical"}]
    subjects, account = read(trial, ADSL, columns=columns, reference="b")
    assert (subjects.arm.levels, subjects.arm.codes.tolist()) == (("b", "a"), [0, 1, 1])
    np.testing.assert_array_equal(subjects.columns["age"], [61, 45, np.nan])
    assert (subjects.columns["sex"].codes.tolist(), subjects.columns["ecog"].levels) == ([0, -1, 1], ("0", "1"))
    assert (account.analysed, account.not_selected, account.excluded) == (3, 1, ())
    assert account.columns == ("id", "arm", "age", "sex", "ecog", "itt", "seen")
    assert repr(unpack("subjects", pack("subjects", subjects))) == repr(subjects)
    lines = describe_table("baseline", Characteristics.model_validate(KEYS | {"columns": columns}), subjects, account)
    assert "  Column age: numeric, 45 to 61, 1 missing" in lines


def test_a_table_takes_more_levels_than_a_model(trial):
    content = "id,arm,itt,site\n" + "".join(f"S{row},a,Y,site {row % 120}\n" for row in range(240))
    assert len(read(trial, content, columns="site")[0].columns["site"].levels) == 120


@pytest.mark.parametrize(
    ("column", "words"), [("id", "again by `columns`"), ("seen", "holds dates"), ("age", r"line 4 \('<50'\)")]
)
def test_what_cannot_be_described_stops_even_when_rows_may_be_excluded(trial, column, words):
    content = ADSL.replace("45", "<50")
    with pytest.raises(InputError, match=f"characteristics.baseline: .*{words}"):
        read(trial, content, columns=[{"column": column}], on_invalid="exclude")


def test_the_arms_are_no_characteristic():
    with pytest.raises(ValidationError, match="column of arms"):
        Characteristics.model_validate(KEYS | {"columns": ["ARM"]})
