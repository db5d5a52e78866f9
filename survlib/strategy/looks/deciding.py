"""Decide a look: test each hypothesis that can be tested there, and pass on the alpha of those that fall."""

import math
from collections.abc import Mapping
from dataclasses import dataclass, replace

from survlib.errors import InputError
from survlib.keys.testing import Hypothesis
from survlib.results.looks import Amendment, Course, Observation, Rejection
from survlib.stats.multiplicity import GraphTest, graph_test
from survlib.stats.sequential.boundaries import EfficacyBoundaries, Overspent
from survlib.stats.sequential.repeated import statistic_of
from survlib.strategy.boundaries import Looks
from survlib.strategy.looks.observing import typed_in
from survlib.study import Study

Courses = dict[str, Course]


@dataclass(frozen=True)
class Family:
    """Hypotheses that share one alpha. Without `testing`, each analysis is a family of its own."""

    graph: dict[str, Hypothesis]
    alpha: float


@dataclass(frozen=True)
class Evidence:
    """The smallest alpha at which a hypothesis falls, or NaN if it cannot now; and the own look that gives it."""

    repeated_p: float = math.nan
    own_look: int = 0
    harmful: bool = False


class Plan:
    """A study's hypotheses under its plan as amended."""

    def __init__(self, study: Study, amendments: tuple[Amendment, ...]) -> None:
        self.study = study
        self.kept = {name: kept for amendment in amendments for name, kept in amendment.boundaries.items()}
        self.look_back = bool(study.testing and study.testing.look_back)
        self.families = [Family(study.testing.graph, study.alpha or 0)] if study.testing else []
        for name in () if study.testing else study.hypotheses:
            settings = study.analyses[name]
            self.families.append(Family({name: Hypothesis(weight=1)}, settings.level * settings.level_divisor))

    def initial_alpha(self, name: str) -> float:
        return next(family.alpha * family.graph[name].weight for family in self.families if name in family.graph)

    def has_typed_levels(self, name: str) -> bool:
        """Whether any that shares its alpha has. Such levels fit one alpha only, so no p-value can be adjusted."""
        sharing = next(family.graph for family in self.families if name in family.graph)
        plans = (self.study.analyses[other].monitoring for other in sharing if other in self.study.analyses)
        return any(plan and plan.nominal_levels for plan in plans)

    def looks(self, name: str, course: Course) -> Looks:
        return Looks.recorded(self.study.analyses[name], course.observations, self.kept.get(name, ()))

    def _boundaries(self, name: str, looks: Looks, alpha: float) -> EfficacyBoundaries:
        try:
            return looks.boundaries(alpha / self.study.analyses[name].level_divisor)
        except Overspent:
            raise InputError(
                f"analyses.{name}.monitoring.spending.nominal: these levels spend all of an alpha of {alpha:g}, and "
                "leave nothing for the final look. Lower them, or give the final look's level too."
            ) from None

    def _at_own_look(self, name: str, course: Course, own_look: int, alpha: float) -> Evidence:
        seen, settings = course.observations[own_look - 1], self.study.analyses.get(name)
        if seen.p is None:
            return Evidence()
        if settings is None:
            assert self.study.testing is not None
            return Evidence(seen.p, own_look, self.study.testing.graph[name].direction == "harm")
        looks = self.looks(name, course).up_to(own_look)
        harmful = seen.leaning < 0 and not settings.one_sided
        if looks.typed:  # it holds all of alpha or none, so it falls at that alpha or at none
            level = float(self._boundaries(name, looks, alpha).nominal_p[-1])
            return Evidence(alpha if level > 0 and seen.p <= level else 1.0, own_look, harmful)
        repeated = (
            seen.p
            if own_look == 1 and seen.final
            else looks.repeated_p(statistic_of(seen.p, seen.leaning, looks.sides))
        )
        return Evidence(min(1.0, settings.level_divisor * repeated), own_look, harmful)

    def _evidence(self, name: str, course: Course, place: int, alpha: float) -> Evidence:
        """From this look; or from its final one, if that is past. On looking back, from the best of all so far."""
        own_looks = range(len(course.observations), 0, -1)
        if not self.look_back:
            tested = course.had_its_final_look or any(seen.place == place for seen in course.observations)
            own_looks = own_looks[: int(tested)]
        found = (self._at_own_look(name, course, own_look, alpha) for own_look in own_looks)
        estimable = (each for each in found if not math.isnan(each.repeated_p))
        return min(estimable, key=lambda each: each.repeated_p, default=Evidence())

    def _graph_test(self, family: Family, courses: Courses, evidence: Mapping[str, Evidence]) -> GraphTest:
        """Only a rejection for benefit passes alpha on."""
        fallen = {name: rejection for name in family.graph if (rejection := courses[name].rejection)}
        harmful = {name for name, each in evidence.items() if each.harmful}
        harmful |= {name for name, rejection in fallen.items() if not rejection.for_benefit}
        return graph_test(
            {name: evidence.get(name, Evidence()).repeated_p for name in family.graph if name not in fallen},
            {name: hypothesis.weight for name, hypothesis in family.graph.items()},
            {name: hypothesis.passes for name, hypothesis in family.graph.items() if name not in harmful},
            alpha=family.alpha,
            rejected=fallen,
        )

    def _on_present_sides(self, name: str, course: Course) -> Course:
        if name not in self.study.analyses or (course.rejection and not course.rejection.for_benefit):
            return course
        one_sided = self.study.analyses[name].one_sided
        return replace(course, observations=tuple(seen.on_sides(one_sided) for seen in course.observations))

    def carried_on(self, recorded: Mapping[str, Course]) -> Courses:
        """The courses before a run, with the alpha that each hypothesis holds under the plan as it now is."""
        courses = {name: self._on_present_sides(name, recorded.get(name, Course())) for name in self.study.hypotheses}
        for name in (name for name, course in recorded.items() if name not in courses and course.spent):
            raise InputError(
                f"looks: {name} has been tested, and the alpha that it spent stays spent. Keep it in the plan."
            )
        for family in self.families:
            held = self._graph_test(family, courses, {}).alpha
            for name in (name for name in family.graph if not courses[name].rejection):
                if held[name] < min(courses[name].spent, courses[name].alpha) * (1 - 1e-6):
                    raise InputError(
                        f"--amend: {name} has spent an alpha of {courses[name].spent:.4g}, which stays spent, and the "
                        f"amended plan leaves it {held[name]:.4g}. Give it at least what it has spent."
                    )
                courses[name] = replace(courses[name], alpha=held[name])
        return courses

    def _with_boundaries(self, name: str, course: Course, place: int) -> Course:
        """At the alpha now held. The look that is being made also keeps its nominal level."""
        if not (course.observations and course.alpha):
            return replace(course, boundaries=(None,) * len(course.observations))
        *before, last = course.observations
        boundaries: tuple[float | None, ...] = ()
        level = spent = course.alpha
        if name in self.study.analyses:
            bounds = self._boundaries(name, self.looks(name, course), course.alpha)
            boundaries = tuple(float(z) if math.isfinite(z) else None for z in bounds.z)
            level, spent = (
                float(bounds.nominal_p[-1]),
                float(bounds.spent[-1]) * self.study.analyses[name].level_divisor,
            )
        last = replace(last, level=level) if last.place == place else last
        return replace(course, observations=(*before, last), boundaries=boundaries, spent=spent)

    def _with_typed_p_values(self, courses: Courses, place: int) -> Courses:
        """One that was not yet known at its look is taken up by the next look that is made."""
        typed = {}
        for name in (name for name in courses if name not in self.study.analyses):
            seen, known = typed_in(self.study, name), any(each.p is not None for each in courses[name].observations)
            if seen.place <= place and not known:
                typed[name] = replace(courses[name], observations=(seen,))
        return courses | typed

    def decide(self, before: Courses, place: int, observed: Mapping[str, Observation]) -> Courses:
        """The courses after the look at this place."""
        courses = self._with_typed_p_values(before, place)
        for name, seen in observed.items():
            courses[name] = replace(courses[name], observations=(*courses[name].observations, seen))
        for family in self.families:
            standing = [name for name in family.graph if not courses[name].rejection]
            evidence = {name: self._evidence(name, courses[name], place, family.alpha) for name in standing}
            outcome = self._graph_test(family, courses, evidence)
            for name in standing:
                course = replace(courses[name], alpha=outcome.alpha[name])
                if not math.isnan(evidence[name].repeated_p):
                    course = replace(course, repeated_p=evidence[name].repeated_p, adjusted_p=outcome.adjusted_p[name])
                courses[name] = self._with_boundaries(name, course, place)
            for step in (step for step in outcome.steps if step.name in standing):
                found, number = evidence[step.name], 1 + sum(bool(each.rejection) for each in courses.values())
                rejection = Rejection(place, found.own_look, not found.harmful, number, dict(step.passed))
                courses[step.name] = replace(courses[step.name], rejection=rejection)
        return courses
