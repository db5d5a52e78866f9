import pytest


def file_of(*cells, name="s"):
    return f"time,{name}\n" + "".join(f"{time},{cell}\n" for time, cell in enumerate(cells, 1))


def events(trial, *cells, **keys):
    return [left == right for _, left, right in trial.rows(file_of(*cells), **keys)]


@pytest.mark.parametrize(
    "pair", ["1 0", "1.0 0.0", "TRUE false", "Yes No", "Y N", "oui non", "ano ne", "VRAI FAUX", "PRAVDA NEPRAVDA"]
)
def test_yes_answers_the_key(trial, pair):
    assert events(trial, *pair.split(), event="s") == [True, False]
    assert events(trial, *pair.split(), censor="s") == [False, True]


@pytest.mark.parametrize("pair", ["dead alive", "Décédé vivant", "zemřel žije", "event censored"])
@pytest.mark.parametrize("key", ["event", "censor"])
def test_dead_is_an_event_under_either_key(trial, pair, key):
    assert events(trial, *pair.split(), **{key: "s"}) == [True, False]


def test_reasons_for_censoring(trial):
    assert events(trial, 0, 1, 2, 3, censor="s") == [True, False, False, False]
    account = trial.read(censor="s")[1]
    assert (account.event_values, account.censored_values) == (("0",), ("1", "2", "3"))


@pytest.mark.parametrize("key", ["event", "censor"])
def test_one_and_two_stop_even_when_rows_may_be_excluded(trial, key):
    assert "values: [...]" in trial.refusal(file_of(1, 2, 1), on_invalid="exclude", **{key: "s"})


def test_values_mean_what_their_key_says(trial):
    assert events(trial, 1, "2.0", event={"column": "s", "values": 2}) == [False, True]
    assert events(trial, 1, 2, censor={"column": "s", "values": 2}) == [True, False]


def test_a_common_third_code_is_never_excluded(trial):
    assert "not recognised" in trial.refusal(file_of(0, 1, 2, 2, 2), event="s", on_invalid="exclude")


def test_a_name_that_contradicts_its_key_stops(trial):
    assert "Write `censor: CNSR`" in trial.refusal(file_of(0, 1, name="CNSR"), event="CNSR")
    assert trial.read(event={"column": "CNSR", "values": 1})[1].event_values == ("1",)


DEAD = {"column": "s", "values": ["dead"]}


def test_values_match_in_any_case(trial):
    assert events(trial, "dead", "DEAD", "alive", "lost", event=DEAD) == [True, True, False, False]


@pytest.mark.parametrize("cell", ["daed", "dead.", "deadd", "dead (cancer)", "died", "unknown"])
def test_a_near_miss_is_not_censored_in_silence(trial, cell):
    message = trial.refusal(file_of("dead", "alive", cell), event=DEAD)
    assert f"line 4 ({cell!r})" in message and "`others`" in message
    assert events(trial, "dead", "alive", cell, event=DEAD | {"others": ["alive", cell]}) == [True, False, False]


def test_a_value_that_never_occurs(trial):
    assert "never holds 'dead'" in trial.refusal(file_of("relapse", "remission"), event=DEAD)
    assert events(trial, "alive", "alive", event=DEAD) == [False, False]


def test_grades_are_not_near_misses(trial):
    assert events(trial, "grade 2", "grade 3", event={"column": "s", "values": "grade 3"}) == [False, True]


def test_with_others_a_third_value_is_invalid(trial):
    assert "line 4 ('lost')" in trial.refusal(file_of("dead", "alive", "lost"), event=DEAD | {"others": "alive"})


def test_a_missing_status_is_not_censored(trial):
    assert "the status is missing: line 3 ('NA')" in trial.refusal(file_of("dead", "NA"), event=DEAD)


@pytest.mark.parametrize(
    "pair", [("1:DECEASED", "0:LIVING"), ("1:Recurred/Progressed", "0:DiseaseFree"), ("2 = dead", "1 = alive")]
)
def test_a_code_with_its_words(trial, pair):
    assert events(trial, *pair, event="s") == [True, False]


@pytest.mark.parametrize("value", ["1", "deceased", "1:DECEASED"])
def test_a_code_with_its_words_answers_to_either(trial, value):
    assert events(trial, "1:DECEASED", "0:LIVING", event={"column": "s", "values": value}) == [True, False]


def test_words_that_contradict_their_code_stop(trial):
    assert "the reverse" in trial.refusal(file_of("1:LIVING", "0:DECEASED"), event="s")
    assert "without 0" in trial.refusal(file_of("1:free", "2:relapsed"), event="s")
