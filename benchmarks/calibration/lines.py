"""The lines of each table: what is measured, under the name that `errors` gives it."""

from typing import Literal, NamedTuple

from benchmarks.calibration.scenarios import Kind


class Line(NamedTuple):
    label: str
    name: str
    kind: Literal["test", "non-inferiority", "interval"]
    resampled: bool = False


def _tests(*names: str) -> list[Line]:
    return [Line(f"`{name}`", name, "test") for name in names]


def _model(label: str, name: str) -> list[Line]:
    return [
        Line(f"Non-inferiority, {label}", name, "non-inferiority"),
        Line(f"Hazard ratio, {label}", name, "interval"),
    ]


LINES: dict[Kind, list[Line]] = {
    "right-censored": [
        *_tests("logrank", "gehan_breslow", "tarone_ware", "peto_peto"),
        *_tests("fleming_harrington:1,0", "fleming_harrington:0,1", "fleming_harrington:1,1", "maxcombo"),
        *_tests("logrank_approximate", "brookmeyer_crowley", "gehan", "rmst_difference"),
        *_model("Breslow", "cox"),
        *_model("Efron", "cox_efron"),
        Line("Difference in restricted means", "rmst_interval", "interval"),
        Line("Median, log-log", "median", "interval"),
        Line("Median, log", "median_log", "interval"),
        Line("Landmark, log-log", "landmark", "interval"),
        Line("Landmark, log", "landmark_log", "interval"),
    ],
    "interval-censored": [
        Line("`huang_lee_yu`", "logrank_turnbull:huang_lee_yu", "test"),
        Line("`zhao_sun`", "logrank_turnbull:zhao_sun", "test"),
        *_tests("logrank_permutation", "wilcoxon_permutation", "gehan"),
        Line("`integrated_difference`", "integrated_difference", "test", resampled=True),
        *_model("intervals", "interval_cox"),
        Line("Median, reference arm", "median_range_reference", "interval", resampled=True),
        Line("Median, compared arm", "median_range", "interval", resampled=True),
        Line("Landmark, reference arm", "landmark_range_reference", "interval", resampled=True),
        Line("Landmark, compared arm", "landmark_range", "interval", resampled=True),
    ],
    "competing": [*_tests("gray"), *_model("Fine-Gray", "fine_gray"), Line("Incidence", "incidence", "interval")],
}
