"""On random awkward trials, what the summary says is what results.csv holds."""

import csv
import io
import re

import numpy as np
import pytest

from survlib.delivery.results_file import results_csv
from survlib.tables.model import Paragraph
from tests.documents.building import Built
from tests.documents.summary.trials import KINDS, random_study

NUMBER = r"-?[\d,]+(?:\.\d+)?(?:E[-+]\d+)?"


class Page:
    """The summary as a reader has it, beside the rows of the file."""

    def __init__(self, path):
        self.built = built = Built(path)
        self.settings, self.metadata = built.study.analyses["main"], built.results["main"].metadata
        rows = csv.DictReader(io.StringIO(results_csv(built.results).decode("utf-8-sig")))
        self.rows = [row for row in rows if row["analysis"] == "main"]
        paragraphs = [block for block in built.document().sections[0].blocks if isinstance(block, Paragraph)]
        self.sentences, self.warnings = (
            " ".join(each.text for each in paragraphs if each.style == style).replace("\u00a0", " ")
            for style in ("plain", "warning")
        )

    def value(self, method, group, statistic, term=None):
        wanted = (
            row for row in self.rows if (row["method"], row["group"], row["statistic"]) == (method, group, statistic)
        )
        found = next((row["value"] for row in wanted if term in (None, row["term"])), "")
        return float(found) if found else None

    def effect(self, arm):
        """The estimate and its limits as they are printed; no effect; and 1 if a higher value is better, or else -1."""
        good_event = self.settings.benefit == "more_events"
        if self.settings.primary == "rmst_difference":
            method, scale, null, higher_is_better = "rmst_difference", 1, 0, not good_event
        elif (method := self.metadata.effect_model).startswith("risk_difference"):
            scale, null, higher_is_better = 100, 0, good_event
        else:
            scale, null, higher_is_better = 1, 1, good_event or method.startswith("win_ratio")
        statistic = "estimate" if null == 0 or method.startswith("win_ratio") else "hr"
        values = [self.value(method, arm, name, "") for name in (statistic, "lower", "upper")]
        return [value and scale * value for value in values], null, 1 if higher_is_better else -1


def rounds_to(value, text):
    if "E" in text:
        return value == pytest.approx(float(text), rel=0.051)
    return abs(value - float(text.replace(",", ""))) <= 0.5001 * 10 ** -len(text.partition(".")[2])


def check_the_effect(page, arm):
    values, _null, _better = page.effect(arm)
    estimate = r"was (\S+)(?: percentage points)?(?: \(95% CI (\S+) to (\S+)\))?"
    sentence = re.search(rf"For {arm} against Ctl, the .*?(?:is not estimable|{estimate})\.( |$)", page.sentences)
    for value, text in zip(values, sentence.groups(), strict=False):
        assert (value is None) == (text in (None, "NE")) or values[0] is None
        assert value is None or text is None or rounds_to(value, text)


def check_the_decision(page, arm):
    significant, z = (page.value("primary", arm, statistic) for statistic in ("significant", "z"))
    (estimate, _lower, _upper), null, better = page.effect(arm)
    for_benefit = z > 0 if z is not None else estimate is not None and better * (estimate - null) > 0
    claims = {
        "benefit": rf"significant in favour of {arm}|of {arm} to Ctl (beyond the margin \S+ )?is shown",
        "harm": f"in favour of Ctl, which is evidence of harm from {arm}",
    }
    claimed = {claim: found for claim, pattern in claims.items() if (found := re.search(pattern, page.sentences))}
    assert claimed.keys() == ({"benefit" if for_benefit else "harm"} if significant else set())
    for found in claimed.values():
        p, level = re.search(rf"p [=<] ({NUMBER}).*?level ({NUMBER})", page.sentences[found.end() :]).groups()
        assert float(p) <= float(level) and rounds_to(page.value("primary", "", "threshold"), level)
        own = page.value("primary", arm, "p_holm" if len(page.metadata.arms) > 2 else "p")
        assert own < float(p) or rounds_to(own, p)
    if significant and estimate is not None and page.settings.tested_margin is None:
        agrees = (better * (estimate - null) > 0) == for_benefit
        assert agrees or f"{arm} against Ctl:" in page.warnings


def check_that_harm_is_told(page, arm):
    (_estimate, lower, upper), null, better = page.effect(arm)
    by_the_interval = None not in (lower, upper) and all(better * (limit - null) < 0 for limit in (lower, upper))
    own, others = (page.value("subjects", each, "events") for each in (arm, "Ctl"))
    worse, spared = (others, own) if page.settings.benefit == "more_events" else (own, others)
    in_one_arm = page.metadata.effect_model.startswith(("cox", "fine_gray")) and not spared and worse >= 20
    if by_the_interval or in_one_arm:
        told = rf"harm from {arm}|harm: {arm} does worse|{arm} against Ctl: .*opposite ways"
        assert re.search(told, page.sentences + page.warnings)


def check_the_arm_ahead(page, arm):
    """Where the curves are said to cross, each arm does lead on its side of that time."""
    found = re.search(rf"cross at about ({NUMBER}): (\w+) is ahead before that, and (\w+) after", page.warnings)
    curves = [page.built.results["main"].series("kaplan_meier", each) for each in (arm, "Ctl")]
    if not found or {*found.groups()[1:]} != {arm, "Ctl"} or not all(curves):
        return
    times, crossing = np.union1d(*(curve["time"] for curve in curves)), float(found[1])
    own, reference = (np.append(1, c["survival"])[np.searchsorted(c["time"], times, side="right")] for c in curves)
    lead = (own - reference) * (1 if (found[2] == arm) == (page.settings.benefit == "fewer_events") else -1)
    assert lead[times < crossing].mean() > 0 > lead[times > crossing].mean()


def check(page):
    for arm in page.metadata.arms[1:]:
        for agrees in (check_the_effect, check_the_decision, check_that_harm_is_told, check_the_arm_ahead):
            agrees(page, arm)


@pytest.mark.parametrize("seed", range(4))
@pytest.mark.parametrize("kind", KINDS)
def test_every_sentence_agrees_with_the_results(tmp_path, kind, seed):
    check(Page(random_study(tmp_path, kind, seed)))
