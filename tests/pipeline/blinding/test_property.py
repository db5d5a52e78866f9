"""Whatever a study file asks for, no byte written or said names an arm under blinding, and no delivery a subject."""

import random
from collections import Counter

from tests.pipeline.blinding import marked
from tests.pipeline.blinding.marked import DRUG, PLACEBO, PROGRESSION, RULES, SURVIVAL, TABLE

EVERYONE = marked.subjects()
FEATURES = ("characteristics", "reasons", "labels", "sensitivity", "visits", "competing", "testing", "monitoring")
STUDIES = 24
SLIPS = 0.07  # of all choices


class Drawn:
    """A random study. Each choice is an ordinary one, or now and then any column or value that the data have."""

    def __init__(self, seed, slips=SLIPS):
        self.draw, self.slips = random.Random(seed), slips

    def slip(self):
        return self.draw.random() < self.slips

    def some(self, **keys):
        return {key: make() for key, make in keys.items() if self.draw.random() < 0.5}

    def column(self, *ordinary):
        name = self.draw.choice(list(EVERYONE[0]) if self.slip() else ordinary)
        return f"{name.lower()} " if self.slip() else name

    def values(self, column):
        return sorted({str(each[column]) for each in self.draw.sample(EVERYONE, self.draw.choice([1, 2, 38]))})

    def text(self):
        if self.slip():
            return f"Without {self.draw.choice(EVERYONE)['USUBJID']}"
        return self.draw.choice(
            ["Everyone", f"{DRUG} against {PLACEBO}", {"en": "Plain", "fr": f"Sous {DRUG.lower()}"}]
        )

    def where(self):
        if self.slip():
            return {self.column("TRT01A", "TRT01PN"): self.values(self.draw.choice(["TRT01P", "TRT01PN", "KIT"]))}
        column = self.draw.choice(["USUBJID", "SUBJID", "KIT", "TRT01P", "REGION"])
        return {column: sorted({str(each[column]) for each in EVERYONE[self.draw.randrange(1, 4) :]})}

    def wording(self):
        return self.some(label=self.text, population=self.text)

    def variants(self):
        return {"other": {"where": {self.column("SEX"): "F"} | self.where()} | self.some(label=self.text)}

    def analysis(self, keys):
        return (
            keys
            | self.wording()
            | self.some(
                where=self.where,
                strata=lambda: [self.column("SEX", "REGION")],
                covariates=lambda: [self.column("AGE")],
                subgroups=lambda: [self.column("SEX")],
                sensitivity=self.variants,
                outputs=lambda: {"time_to_event": {"title": self.text(), "notes": [self.text()]}},
            )
        )

    def survival(self):
        keys = SURVIVAL | self.some(id=lambda: self.column("USUBJID", "KIT"))
        if self.draw.random() < 0.3:
            status = {"column": self.column("CAUSE"), "values": ["relapse"]}
            return self.analysis(keys | {"censor": None, "event": status, "competing": ["death"]})
        looks = {"planned_events": 60, "earlier_events": [3]}
        return self.analysis(keys | self.some(reasons=lambda: self.column("EVNTDESC"), monitoring=lambda: looks))

    def progression(self):
        rules = RULES | self.some(where=lambda: {"TRT01P": self.values("TRT01P") if self.slip() else [DRUG, PLACEBO]})
        return self.analysis(PROGRESSION | {"visits": rules})

    def tables(self):
        columns = [self.column("AGE"), self.column("SEX", "REGION")]
        return {"baseline": TABLE | {"columns": columns} | self.wording() | self.some(where=self.where)}

    def labels(self):
        column = self.draw.choice(list(EVERYONE[0])) if self.slip() else "SEX"
        levels = {value: f"Level {value}" for value in self.values(column)}
        return {"TRT01P": {"levels": {DRUG: f"{DRUG} 50 mg"}}, column: {"label": self.text(), "levels": levels}}

    def testing(self):
        outside = {"weight": 0.5, "p": 0.001, "label": self.text(), "passes": {"os": 1}}
        return {"hypotheses": {"os": {"weight": 0.5}, f"{DRUG} response": outside}}

    def study(self):
        keys = self.some(title=self.text, characteristics=self.tables, labels=self.labels, testing=self.testing)
        analyses = {"os": self.survival()} | self.some(pfs=self.progression)
        return keys | {"analyses": analyses, "on_alert": self.draw.choice(["stop", "stop", "stop", "publish"])}

    def exports(self):
        """A sound one, a damaged one, and a garbled one."""
        one_arm = [each for each in EVERYONE if each["TRT01P"] == DRUG]
        shortened = [each | {"AVAL": each["AVAL"] - 9} for each in EVERYONE]
        sound, damaged = map(marked.as_csv, (EVERYONE, self.draw.choice([one_arm, shortened, shortened])))
        header, first, others = sound.split("\n", 2)
        misplaced = marked.as_csv([EVERYONE[0] | {self.draw.choice(["AVAL", "SEX"]): DRUG}, *EVERYONE[1:]])
        headless, quoted = f"{first}\n{others}", f'{header}\n"{first}"\n{others}'
        return sound, damaged, self.draw.choice([misplaced, headless, quoted])


def test_random_studies_and_their_damaged_updates_leak_nothing(tmp_path):
    endings, published = Counter(), Counter()
    for seed in range(STUDIES):
        drawn, blinded, folder = Drawn(seed), seed % 4 > 0, tmp_path / str(seed)
        keys = drawn.study() | {"blinded": blinded}
        for update, export in enumerate(drawn.exports()):
            status, said = marked.run(marked.write(folder, keys, {"adsl.csv": export}), "--results-only")
            assert marked.subjects_named(folder / "out") == [], seed
            assert not blinded or marked.arms_named(folder / "out", said) == [], seed
            endings[blinded, status] += 1
            if status and not update:
                break
            published.update(key for key in FEATURES if blinded and f"'{key}':" in str(keys))
    assert min(endings[True, 0], endings[True, 2], endings[True, 3], endings[False, 0]) > 2, endings
    assert published.keys() == set(FEATURES), published


def test_nor_do_the_documents_and_the_search_would_find_it(tmp_path):
    drawn = Drawn(0, slips=0)
    drawn.some = lambda **keys: {key: make() for key, make in keys.items()}
    keys = drawn.study() | {"formats": ["html", "docx", "rtf"], "languages": ["fr"], "layout": "plan"}
    status, said = marked.run(marked.write(tmp_path, keys | {"blinded": True}))
    assert status == 0, said
    assert marked.arms_named(tmp_path / "out", said) == [] == marked.subjects_named(tmp_path / "out")

    assert marked.run(marked.write(tmp_path, keys), "--results-only", "--accept")[0] == 0
    found = marked.arms_named(tmp_path / "out")
    assert "results.csv" in found and any(".zip/" in name for name in found)
