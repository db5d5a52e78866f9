"""The keys of a testing strategy: the hypotheses, their shares of alpha, and where each passes it on."""

import math
import re
from collections.abc import Iterator
from typing import Annotated, Any, Literal, Self

from pydantic import BeforeValidator, Field, TypeAdapter, field_validator, model_validator

from survlib.errors import nearest
from survlib.keys.fields import Distinct, KeyProblem, Label, Listed, Settings, Text

MOST_HYPOTHESES = 30
ROUNDING = 1e-9  # by which shares may exceed 1
Place = tuple[str, ...]
Problems = Iterator[tuple[Place, str]]


def _quotient(value: Any) -> Any:
    """A third has no decimal form, so a share may be written as 1/3."""
    match = re.fullmatch(r"(\d{1,9}) ?/ ?([1-9]\d{0,8})", value) if isinstance(value, str) else None
    return int(match[1]) / int(match[2]) if match else value


Share = Annotated[float, Field(ge=0, le=1), BeforeValidator(_quotient, json_schema_input_type=float | str)]


PValue = Annotated[float, Field(ge=0, le=1)]


class Hypothesis(Settings):
    """The primary test of the analysis of the same name, or a p-value from elsewhere."""

    weight: Share = Field(0, description="Its share of alpha at the start.")
    passes: dict[Label, Share] = Field({}, description="The share of its alpha that each other gets when it falls.")
    p: PValue | Annotated[dict[Label, PValue | None], Field(min_length=1, max_length=1)] | None = Field(
        None,
        description="The p-value of a hypothesis that is tested elsewhere, following `sides`. Under `looks` it stands "
        "under its look's name, and is null until it is known.",
    )
    direction: Literal["benefit", "harm"] | None = Field(
        None, description="Which way the result behind a two-sided `p` points; by default, benefit."
    )
    label: Text | None = Field(None, description="Its name in the report; by default, that of its analysis.")
    rejected: bool = Field(False, description="It fell, for benefit, at an earlier look.")

    @model_validator(mode="before")
    @classmethod
    def _known_keys(cls, given: Any) -> Any:
        if given is None:
            return {}
        for key in ("alpha", "sides"):
            if isinstance(given, dict) and key in given:
                raise KeyProblem({key: f"is the whole strategy's; give `{key}` at the top, and a `weight` here"})
        return super()._known_keys(given)  # type: ignore[operator]

    @field_validator("p", mode="before")
    @classmethod
    def _one_form(cls, given: Any) -> Any:
        """Settle the form first, so that a mistake gets one message and not one for each form."""
        if isinstance(given, dict) and len(given) != 1:
            raise ValueError("belongs to one look only; give it as {LOOK: P}")
        return TypeAdapter(dict[Label, PValue | None] if isinstance(given, dict) else PValue | None).validate_python(
            given
        )

    @model_validator(mode="after")
    def _parts_fit_together(self) -> Self:
        total = math.fsum(self.passes.values())
        if total > 1 + ROUNDING:
            raise KeyProblem({"passes": f"the shares sum to {total:.10g}; make them sum to at most 1"})
        if self.direction and self.p is None:
            raise KeyProblem({"direction": "goes with an outside `p`; remove it"})
        if self.direction == "harm" and self.rejected:
            raise KeyProblem({"rejected": "passes alpha on, which a result for harm may not; remove it"})
        return self


class Testing(Settings):
    """How alpha is shared among several hypotheses."""

    __test__ = False  # its name would have pytest collect it

    hypotheses: dict[Label, Hypothesis] = Field({}, max_length=MOST_HYPOTHESES, description="The graph, by name.")
    order: Annotated[tuple[Label, ...], Listed, Distinct] = Field(
        (), max_length=MOST_HYPOTHESES, description="Or a fixed sequence of analyses, each tested if the last fell."
    )
    look_back: bool = Field(False, description="Test the earlier looks again when alpha is passed on.")

    @property
    def graph(self) -> dict[str, Hypothesis]:
        """The hypotheses in the order written, whichever form was used."""
        if not self.order:
            return self.hypotheses
        return {
            name: Hypothesis(weight=float(place == 0), passes=dict.fromkeys(self.order[place + 1 : place + 2], 1.0))
            for place, name in enumerate(self.order)
        }

    @model_validator(mode="after")
    def _graph_is_sound(self) -> Self:
        if self.order and self.hypotheses:
            raise KeyProblem({"order": "is the short form of `hypotheses`; keep one of them"})
        if not self.graph:
            raise KeyProblem({"hypotheses": "is missing; give `hypotheses`, or `order` for a fixed sequence"})
        problems = dict(self._misdirected()) or dict(self._misweighted()) or dict(self._out_of_reach())
        if problems:
            raise KeyProblem(problems)
        return self

    def _misdirected(self) -> Problems:
        for name, hypothesis in self.hypotheses.items():
            others = [other for other in self.hypotheses if other != name]
            for target in hypothesis.passes:
                place = ("hypotheses", name, "passes", target)
                if target == name:
                    yield place, "a hypothesis cannot pass alpha to itself; name another"
                elif target not in others:
                    remedy = f"did you mean `{nearest(target, others)}`?" if others else "add it, or remove this"
                    yield place, f"{target!r} is not one of the hypotheses; {remedy}"

    def _misweighted(self) -> Problems:
        total = math.fsum(hypothesis.weight for hypothesis in self.graph.values())
        if total > 1 + ROUNDING:
            yield (
                ("hypotheses",),
                f"the weights sum to {total:.10g}; make each `weight` a share of alpha, at most 1 in all",
            )
        if total == 0:
            yield ("hypotheses",), "no hypothesis has a `weight`, so none could be tested; give the first its share"

    def _out_of_reach(self) -> Problems:
        """One that fell earlier must have held alpha: its own, or that of others that fell."""
        fallen = {name: hypothesis for name, hypothesis in self.hypotheses.items() if hypothesis.rejected}
        reached = {name for name, hypothesis in fallen.items() if hypothesis.weight}
        for _ in fallen:
            reached |= {to for name in reached & fallen.keys() for to, share in fallen[name].passes.items() if share}
        for name in fallen:
            if name not in reached:
                yield (
                    ("hypotheses", name, "rejected"),
                    "no alpha could have reached it; mark the hypothesis that passed it alpha as `rejected` too",
                )
