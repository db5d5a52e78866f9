import polars as pl
import pytest
from pytest import approx

from survlib.stats.reasons import Reason
from survlib.stats.subgroups import subgroups
from tests.support import ROOT

VETERAN = pl.read_csv(ROOT / "survlib" / "qualification" / "cases" / "veteran" / "data.csv")


def by_cell_type(**options):
    return subgroups(VETERAN["time"], VETERAN["event"], VETERAN["treatment"], {"cell": VETERAN["arm"]}, **options)


# R survival 3.5-3: coxph(Surv(time, status) ~ trt, ties = "breslow") in each cell type, and anova of trt * celltype
def test_the_veterans_agree_with_r():
    found = by_cell_type()
    squamous, large = found.levels["cell"]["squamous"], found.levels["cell"]["large"]
    assert (squamous.subjects, squamous.events) == ((15, 20), (13, 18))
    for ratio, r in (
        (squamous.hazard_ratio, (0.5433237, 0.2503791, 1.1790147)),
        (large.hazard_ratio, (1.5356238, 0.6917069, 3.4091611)),
    ):
        assert (ratio.estimate, ratio.lower, ratio.upper) == approx(r, rel=1e-6)
    test = found.interaction["cell"]
    assert (test.chi2, test.df, test.p) == approx((8.13584, 3, 0.043286), abs=1e-5)


def test_the_other_reference_turns_the_ratio_over():
    found = by_cell_type(reference=2)
    assert found.arms == (2, 1)
    assert found.levels["cell"]["squamous"].hazard_ratio.estimate == approx(1.8405235)


def test_what_cannot_be_estimated_says_why():
    factors = pl.DataFrame({"site": ["a", "a", "b", "b", "c", "c"], "country": ["x"] * 6})
    found = subgroups([1, 2, 3, 4, 5, 6], [1, 1, 0, 0, 1, 0], ["A", "A", "A", "B", "A", "B"], factors)
    reasons = [subgroup.hazard_ratio.reason for subgroup in found.levels["site"].values()]
    assert reasons == [Reason.NO_SUBJECTS, Reason.NO_EVENTS, Reason.INFINITE]
    assert found.interaction["country"] is None


@pytest.mark.parametrize(
    ("factors", "message"), [(["F", "M"], "columns by name"), ({"sex": ["F", None]}, r"'sex'\]\[1\]")]
)
def test_wrong_factors_are_named(factors, message):
    with pytest.raises(ValueError, match=message):
        subgroups([1, 2], [1, 1], ["A", "B"], factors)
