"""The keys of a win ratio."""

from collections.abc import Mapping
from typing import Annotated, ClassVar

from pydantic import Field

from survlib.endpoints.composite.keys import Components, listed_under, shared_subjects, why_not_one_time
from survlib.endpoints.recurrent.keys import Recurrent
from survlib.endpoints.response.keys import Response
from survlib.endpoints.time_to_event.keys.methods import TimeToEvent
from survlib.keys.analysis import Analysis, Information
from survlib.keys.fields import Keys, Problems
from survlib.keys.settings import StudySettings

UNSTRATIFIED, STRATIFIED = "win_ratio", "win_ratio_stratified"


def _why_no_component(analysis: Analysis) -> str | None:
    if isinstance(analysis, Recurrent | Response):
        return None
    return why_not_one_time(analysis) if isinstance(analysis, TimeToEvent) else "cannot tell who of a pair does better"


class WinRatio(Analysis):
    """Each subject against each of the reference arm, on several analyses in order of importance."""

    win_ratio: Annotated[Components, Field(min_length=1)] = Field(
        description="The analyses on which subjects are compared, the most important first."
    )

    REFUSED: ClassVar[dict[str, str]] = {
        "benefit": "belongs to the analyses under `win_ratio`, each of which follows its own",
        "covariates": "have no method in a win ratio, which can take `strata`",
        "margin": "has no method for a win ratio",
        "count": "cannot stand beside `win_ratio`, which matches subjects on `id`",
    }

    @classmethod
    def names_in(cls, written: Keys) -> list[str]:
        return listed_under("win_ratio", written)

    @property
    def methods(self) -> tuple[str, ...]:
        """Those that its strata allow. The last is the default test."""
        return (UNSTRATIFIED, STRATIFIED) if self.strata else (UNSTRATIFIED,)

    @property
    def primary_test(self) -> str:
        test = self.chosen_test or self.methods[-1]
        if test == STRATIFIED and not self.strata:
            raise ValueError(f"{test} needs `strata`")
        if test not in self.methods:
            raise ValueError(f"{test!r} is no test of a win ratio; choose {UNSTRATIFIED} or {STRATIFIED}")
        return test

    @property
    def stratified(self) -> bool:
        return self.primary_test == STRATIFIED

    @property
    def information(self) -> Information:
        return "subjects"

    @property
    def why_one_look(self) -> str | None:
        return "a win ratio is tested at one look only, since longer follow-up changes who wins each pair"

    def output_needs(self) -> dict[str, tuple[object, str]]:
        return super().output_needs() | {"win_ratio": (True, "")}

    def problems_in(self, study: StudySettings, name: str, named: Mapping[str, Analysis]) -> Problems:
        for other, component in named.items():
            if why := _why_no_component(component):
                remedy = "name right-censored times to an event, repeated events or responses"
                yield "win_ratio", f"names {other!r}, which {why}; {remedy}"
                return
        if not (self.group or study.blinded):
            yield "win_ratio", "needs `group` in its components: with one arm there are no pairs to compare"
        yield from shared_subjects("win_ratio", self, named)

    @classmethod
    def takes_default(cls, key: str, own: Keys) -> bool:
        of_another_kind = key == "primary" and own.get("primary") not in (None, "none", UNSTRATIFIED, STRATIFIED)
        return key != "monitoring" and not of_another_kind and super().takes_default(key, own)

    @classmethod
    def sensitivity_keys(cls, parent: Keys, own: Keys) -> Keys:
        """The stratified test gives way where the strata are removed."""
        keys = super().sensitivity_keys(parent, own)
        if "primary" not in own and keys.get("primary") == STRATIFIED and not keys.get("strata"):
            keys["primary"] = UNSTRATIFIED
        return keys
