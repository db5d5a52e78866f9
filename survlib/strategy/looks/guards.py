"""Whether a run may be made, given the looks on record. Nothing here reads a file or computes a statistic."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from typing import Any

from survlib.errors import InputError, nearest
from survlib.results.looks import Amendment, LookRecord, Trial
from survlib.strategy.looks.plan import differences, what_decides
from survlib.study import Study, StudyFile


def _refuse(file: StudyFile, problem: str, *details: str) -> InputError:
    return InputError(f"{file.path}: {problem}", *details)


def _with_the_reported(file: StudyFile, kept: Mapping[str, LookRecord]) -> list[LookRecord]:
    """The looks that have been made, in order, whether survlib kept them or the study file reports them."""
    made: list[LookRecord] = []
    names = list(file.study.looks)
    for place, (name, look) in enumerate(file.study.looks.items()):
        if look.reported and name in kept:
            raise _refuse(file, f"looks.{name}.reported: this look is on record already. Remove `reported`.")
        if not (look.reported or name in kept):
            continue
        if len(made) < place:
            raise _refuse(
                file,
                f"looks: {name} has been made, but {names[len(made)]}, which comes before it, is not on record. "
                "Restore its folder under looks/, or give it as `delivery` or `reported`.",
            )
        counts = {analysis: each.events for analysis, each in look.reported.items()}
        made.append(
            kept.get(name) or LookRecord(name, look.date.isoformat() if look.date else None, counts, typed=True)
        )
    return made


def _check_the_order(file: StudyFile, look: str, made: Sequence[LookRecord]) -> None:
    looks, names = file.study.looks, list(file.study.looks)
    if look not in looks:
        raise _refuse(file, f"--look {look}: there is no such look; did you mean `{nearest(look, names)}`?")
    if looks[look].reported or looks[look].delivery:
        key = "reported" if looks[look].reported else "delivery"
        raise _refuse(
            file, f"--look {look}: the study file gives this look as `{key}`. Run an update, or the next look."
        )
    if names.index(look) > len(made):
        raise _refuse(
            file,
            f"--look {look}: out of order, since {names[len(made)]} is not on record in this output folder. Make that "
            "look first; if it was made elsewhere, give it as `delivery` or `reported`.",
        )
    if names.index(look) < len(made) - 1:
        raise _refuse(
            file,
            f"--look {look}: out of order, since the later look {made[-1].name} is on record. To rebuild it, run "
            f"`survlib verify` with --rerun on its folder, looks/{look}.",
        )


def _typed_p(study: Study, name: str) -> float | None:
    p = study.testing.graph[name].p if study.testing else None
    return next(iter(p.values())) if isinstance(p, dict) else None


def _other_data(study: Study, record: LookRecord, earlier: Sequence[LookRecord], data: Mapping[str, Any]) -> list[str]:
    """The analyses that no longer read what they did at this look, and those whose results were typed anew."""
    changed = [name for name in record.data if name in data and data[name] != record.data[name]]
    last_made_here = max((place for place, each in enumerate(earlier, 1) if not each.typed), default=0)
    decided_afresh = range(last_made_here + 1, len(earlier) + 2)  # the places of this look and those typed before it
    for name, course in record.courses.items():
        for seen in (seen for seen in course.observations if seen.place in decided_afresh):
            typed = list(study.looks.values())[seen.place - 1].reported.get(name)
            if typed and (typed.events, typed.z) != (seen.events, seen.z):
                changed.append(name)
    for name in (name for name in study.hypotheses if name not in study.analyses and name in record.courses):
        for seen in record.courses[name].observations:
            if seen.place in decided_afresh and seen.p not in (None, _typed_p(study, name)):
                changed.append(name)
    return list(dict.fromkeys(changed))


def _agreed_plan(made: Sequence[LookRecord], amendments: Sequence[Amendment]) -> dict[str, str] | None:
    """That of the last look that survlib made, or of a later amendment. Before any such look the plan is free."""
    last = next((record for record in reversed(made) if not record.typed), None)
    if last is None:
        return None
    return amendments[-1].plan if len(amendments) > len(last.amendments) else last.plan


def _moves_boundaries(key: str, name: str) -> bool:
    """A look's spending time is on record, so a change of the planned events leaves its boundary as it was."""
    own = (
        f"analyses.{name}.{each}" for each in ("alpha", "sides", "margin", "monitoring.alpha", "monitoring.spending")
    )
    return key in ("alpha", "sides") or f"{key}.".startswith(("testing.hypotheses.", *(f"{each}." for each in own)))


def _boundaries_to_keep(
    changes: Sequence[tuple[str, str, str]], earlier: Sequence[LookRecord]
) -> dict[str, tuple[float | None, ...]]:
    """Of each hypothesis that the changes touch. A final look that did not reject may still receive alpha."""
    last = next((record for record in reversed(earlier) if not record.typed), None)
    return {
        name: course.boundaries[:-1] if course.had_its_final_look and not course.rejection else course.boundaries
        for name, course in (last.courses.items() if last else ())
        if any(_moves_boundaries(key, name) for key, _old, _new in changes)
    }


def _unamended(file: StudyFile, changes: Sequence[tuple[str, str, str]], corrected: Sequence[str]) -> InputError:
    if corrected:
        return _refuse(
            file,
            f"--look {file.flags.look}: this look is on record, made on other data for {', '.join(corrected)}. Leave "
            'out --look for an update; or, if the data were corrected, replace the look with --amend "REASON".',
        )
    return _refuse(
        file,
        'the plan has changed since a look was made. Restore it, or put the change on record with --amend "REASON".',
        *(f"  {key}: was {old}, and is now {new}" for key, old, new in changes),
    )


def trial_so_far(
    file: StudyFile,
    kept: Mapping[str, LookRecord],
    amendments: Sequence[Amendment],
    data: dict[str, Any],
    amend: str | None,
) -> Trial:
    """What a run of a study with `looks` builds on; or an InputError that says why it may not be made.

    `kept` are the looks that survlib made, `amendments` those that the last run knew, and `data` what is read now.
    """
    study, look, made = file.study, file.flags.look, _with_the_reported(file, kept)
    amendments = max([tuple(amendments), *(record.amendments for record in made)], key=len)
    if look is not None:
        _check_the_order(file, look, made)
    again = made[-1] if made and made[-1].name == look else None
    earlier = made[:-1] if again else made

    plan, agreed = what_decides(study), _agreed_plan(made, amendments)
    if study.blinded and agreed:  # a look's folder from the closed report holds the whole plan
        agreed = {key: value for key, value in agreed.items() if key.startswith(("looks.", "order"))}
    changes = differences(agreed, plan) if agreed else ()
    if again and not changes and differences(again.plan, plan):  # it was amended in an update since
        changes = differences(again.plan, plan)
    corrected = _other_data(study, again, earlier, data) if again else []

    trial = Trial(tuple(earlier), look, again, plan, data, amendments)
    if not (changes or corrected):
        if amend and not (amendments and amendments[-1].reason == amend):
            raise _refuse(file, "--amend: neither the plan nor a look's data have changed since a look. Leave it out.")
        return trial
    if not amend:
        raise _unamended(file, changes, corrected)
    boundaries = _boundaries_to_keep(changes, earlier)
    amendment = Amendment(amend, len(earlier), changes, plan, look if again else None, boundaries)
    return replace(trial, repeated=None, amendments=(*amendments, amendment))
