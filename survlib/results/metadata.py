"""What an analysis settled from its data and its settings, beyond the numbers."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass, field

from survlib.results.effect import HARM, Measure
from survlib.results.rows import Rows, Value


@dataclass
class Metadata:
    """A kind of endpoint may add its own. The first arm is the reference."""

    arms: list[str] = field(default_factory=list)
    unit: str | None = None
    landmarks: list[float] = field(default_factory=list)
    ticks: list[float] = field(default_factory=list)
    covariates: dict[str, list[str] | None] = field(default_factory=dict)  # a factor's levels; None if numeric
    subgroups: dict[str, list[str]] = field(default_factory=dict)
    variable_labels: dict[str, str] = field(default_factory=dict)  # as the data file gives them
    level_orders: dict[str, list[str]] = field(default_factory=dict)  # by the data file's codes, such as AGEGR1N

    # The primary test, if there is one.
    primary: str | None = None
    planned_primary: str | None = None
    benefit: str = "fewer_events"
    one_sided: bool = False  # of its p-value
    tests_all_arms: bool = False  # its p-value is from one test of three arms or more, not the least of several
    margin: float | None = None  # the value of the effect that it tests against, on the effect's own scale

    # The effect, if the arms are compared, and the methods whose rows hold it.
    measure: Measure | None = None
    effect_model: str = ""  # on the same subjects and strata as the primary test
    subgroup_model: str = ""  # with each level as term
    overall_model: str = ""  # the subgroups' model, on all subjects
    adjusted_model: str = ""  # with the covariates
    adjusted_measure: Measure | None = None  # where that model has another, as a logistic one does
    test_measure: Measure | None = None  # where the primary test estimates another effect, in its own rows

    @property
    def benefit_sign(self) -> int:
        """What turns a statistic that is positive for fewer events into one that is positive for benefit."""
        return 1 if self.benefit == "fewer_events" else -1

    @property
    def non_inferiority(self) -> bool:
        """Whether the margin lies on the side of harm. One on the side of benefit is a margin of superiority."""
        return self.margin is not None and self.measure is not None and self.measure.side_of(self.margin) == HARM

    def main_estimates(self, rows: Callable[..., Rows], arm: str) -> Iterator[tuple[str, str, Value]]:
        """Those of one arm that the changes page follows, each after its name and its term. `rows` finds them."""
        yield from ()

    def time_of(self, test: str) -> float | None:
        """The `at` of a test's rows."""
        return None
