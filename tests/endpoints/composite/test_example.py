"""The shipped heart-failure example."""

from tests.support import ROOT, here, read_rows

EXAMPLE = ROOT / "config" / "outcomes"


def test_its_fixed_order_stops_at_cardiovascular_death(tmp_path):
    here("run", EXAMPLE / "study.yaml", "--out", tmp_path, "--results-only", "--look", "final")
    rows = [row for row in read_rows(tmp_path / "results.csv") if row["method"] == "testing"]
    rejected = {row["analysis"]: float(row["value"]) for row in rows if row["statistic"] == "rejected"}
    assert rejected == {"composite": 1, "total": 1, "wins": 1, "cv_death": 0}
