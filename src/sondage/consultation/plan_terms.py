"""What a verdict rests on, to tell stored plans from each other and from the case as it is now."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from contextlib import suppress
from pathlib import Path
from typing import Any

import shapely

from sondage.consultation.dossier import Dossier
from sondage.errors import InputError, SondageError
from sondage.frames.crs import Projection
from sondage.frames.strata import Frame
from sondage.inference.data import in_words
from sondage.inference.engine import infer
from sondage.inference.knowledge import Knowledge
from sondage.report.output_folder import stored_json
from sondage.survey.case import Case
from sondage.survey.estimation.stored import StoredPlan, strata_of
from sondage.survey.several import VARIABLES, cases_of, of_one, with_substances
from sondage.units import format_number, format_quantity

_OF_THE_TEST = ("aim.quantity", "aim.percentile", "aim.allowed_fraction", "aim.direction", "aim.significance")
_READ = ("aim.variable", "aim.threshold", "aim.unit", "aim.layers", "site.area", *_OF_THE_TEST)
_OF_THE_DRAW = ("design.type", "constraints.budget")
#: The share of the ground by which two outlines may differ through rounding and reprojection.
_SAME_GROUND = 0.001
_MOST_TOLD = 5
Facts = Mapping[str, Any]


def changes_since(plan: StoredPlan, dossier: Dossier) -> list[str]:
    """How the case now differs from the plan in what a verdict rests on."""
    knowledge = dossier.knowledge
    try:
        case = with_substances(Case(dossier.answers, dossier.rule_base))
        each = list(cases_of(case.answers).values()) or [case.in_ruled_unit().answers]
        now = [infer(dossier.rule_base, one, cache=dossier.cache, goals=[*_READ, "work.frame"]).facts for one in each]
    except SondageError:
        return ["The case has a fault now, so it is not known whether its limits and area are still the plan's."]
    old, new = _terms(_each(plan.facts), knowledge), _terms(now, knowledge)
    labels = [label for label in old if old[label] != new.get(label, old[label])]
    told = [f"{label}: {old[label]} in the plan; {new[label]} now." for label in labels]
    if "area" not in labels and _lies_elsewhere(plan, now[0].get("work.frame")):
        told.insert(0, "area: it has another outline or position now.")
    more = [f"and {len(told) - _MOST_TOLD} more differences."] * (len(told) > _MOST_TOLD + 1)
    return [*told[:_MOST_TOLD], *more] if more else told


def told_apart(folders: Sequence[Path], knowledge: Knowledge) -> dict[Path, str]:
    """For each plan, the terms in which they are not all alike."""
    terms = dict[Path, dict[str, str]]()
    for folder in folders:
        with suppress(KeyError, TypeError, AttributeError):  # what is wrong with it is told when it is chosen
            facts = stored_json(folder / "plan.json")
            draw = _worded(_picked(facts, _OF_THE_DRAW), knowledge) | {"seed": str(facts.get("seed"))}
            terms[folder] = _terms(_each(facts), knowledge) | draw
    labels = dict.fromkeys(label for own in terms.values() for label in own)
    unlike = [label for label in labels if len({own[label] for own in terms.values() if label in own}) > 1]
    return {
        folder: "; ".join([f"{label}: {own[label]}" for label in unlike if label in own][:_MOST_TOLD])
        for folder, own in terms.items()
    }


def ground_of(plan: StoredPlan, projection: Projection) -> Any:
    """All its strata as one, without the cracks that reprojection leaves between them."""
    ground = shapely.union_all(shapely.make_valid(list(strata_of(plan, projection).values())))
    return ground.buffer(0.01, join_style="mitre").buffer(-0.01, join_style="mitre") if ground.area else ground


def _lies_elsewhere(plan: StoredPlan, frame: Frame | None) -> bool:
    if not (frame and frame.projection and frame.whole.mapped and plan.get("site.projection")):
        return False
    own = Projection.from_dict(plan.get("site.projection"))
    if own.has_earth != frame.projection.has_earth:
        return True
    with suppress(InputError):
        then = ground_of(plan, own)
        now = own.geometry_from_crs(frame.projection.geometry_to_map(frame.whole.geometry), frame.projection.map_crs)
        if then.area and now.area:
            return bool(then.symmetric_difference(shapely.make_valid(now)).area > _SAME_GROUND * then.area)
        return bool(then.centroid.distance(now.centroid) > _SAME_GROUND * then.length)
    return False


def _each(facts: Facts) -> list[Facts]:
    return [_picked(of_one(facts, name), _READ) for name in facts.get(VARIABLES, ())] or [_picked(facts, _READ)]


def _picked(facts: Facts, names: Sequence[str]) -> Facts:
    found = {f"{group}.{key}": facts.get(group, {}).get(key) for group, key in (name.split(".") for name in names)}
    return {name: value for name, value in found.items() if value is not None}


def _worded(facts: Facts, knowledge: Knowledge) -> dict[str, str]:
    return {knowledge.label(name): in_words(value, knowledge.facts[name]) for name, value in facts.items()}


def _terms(each: Sequence[Facts], knowledge: Knowledge) -> dict[str, str]:
    names = [one.get("aim.variable", "the variable") for one in each]
    found = {"substances": ", ".join(sorted(names)), "layers": ", ".join(each[0].get("aim.layers", ())) or "not given"}
    found["area"] = format_quantity(area, "m2", 4) if (area := each[0].get("site.area")) else "not given"
    for name, one in zip(names, each, strict=True):
        limit = one.get("aim.threshold")
        text = "none" if limit is None else f"{format_number(limit, 8)} {one.get('aim.unit', '')}".strip()
        found[f"limit for {name}"] = text
    for name, one in zip(names, each, strict=True):
        test = _worded({fact: one[fact] for fact in _OF_THE_TEST if fact in one}, knowledge)
        found |= {label + f" ({name})" * (len(each) > 1): text for label, text in test.items()}
    return found
