"""How, why not and what if: the questions that a user puts about the advice."""

from __future__ import annotations

import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Any

from sondage.consultation.answers import interpret
from sondage.consultation.naming import fact_named
from sondage.errors import InputError
from sondage.inference import explain
from sondage.inference.data import in_words, is_number
from sondage.inference.explain import Explanation
from sondage.inference.outcome import Outcome
from sondage.inference.procedure import Cache
from sondage.inference.rule_base import RuleBase
from sondage.survey.planning.plan import Plan, make_plan
from sondage.survey.several import VARIABLES
from sondage.units import format_number

DECISIONS = ("design.approach", "design.type", "design.compositing")
_SIZES = ("design.points", "design.samples", "laboratory.determinations")
#: Predictions that serve other computations, and say nothing to a reader.
_WORKING_FIGURES = ("predicted.scale", "predicted.laboratory_variance", "predicted.laboratory_share")
_CHANGE = re.compile(r"(?:^|[\s,;]+(?:and\s+)?)([A-Za-z_][\w.-]*)\s*=\s*")


@dataclass(frozen=True)
class Comparison:
    """Two plans from the same seed. `changed` holds the facts that were set for the second."""

    changed: Sequence[str]
    old: Plan
    new: Plan

    @property
    def facts(self) -> list[str]:
        several = ["aim.variable"] * (len(self.old.outcomes) > 1 or len(self.new.outcomes) > 1)
        predictions = [
            name
            for name in self.old.case.rule_base.knowledge.matching("predicted.*")
            if name not in _WORKING_FIGURES and (is_number(self.old.get(name)) or is_number(self.new.get(name)))
        ]
        names = dict.fromkeys((*self.changed, *DECISIONS, *_SIZES, *several, *predictions))
        names.pop(VARIABLES, None)
        return [name for name in names if name in self.changed or self.old.get(name) or self.new.get(name)]

    @property
    def pair(self) -> tuple[Plan, Plan]:
        """Of several substances, the same one in both where that can be."""
        return self.old, self.new.each.get(self.old.get("aim.variable"), self.new)

    def to_dict(self) -> dict[str, Any]:
        return {"changed": list(self.changed), "old": self.old.facts, "new": self.new.facts}


def how(rule_base: RuleBase, outcome: Outcome, words: str, brief: bool = True) -> Explanation:
    """Without words, the main decisions and what else was considered."""
    if words:
        return explain.how(rule_base, outcome, fact_named(outcome.case, words), brief)
    decisions = list(explain.how_each(rule_base, outcome, DECISIONS, brief))
    others = [_alternative(outcome, row) for row in _alternatives(outcome) if row.get("status") != "chosen"]
    chosen = [_alternative(outcome, row) for row in _alternatives(outcome) if row.get("status") == "chosen"]
    if others:
        decisions.append(Explanation("The designs that were considered", "alternatives", grounds=(*chosen, *others)))
    return Explanation("The advice", grounds=tuple(decisions))


def worth_asking(plan: Plan) -> list[str]:
    """The decisions and figures of a plan that `how` can be asked about."""
    return [fact for fact in Comparison((), plan, plan).facts if fact != "aim.variable"]


def run_meant(plan: Plan, words: str) -> tuple[Outcome, str]:
    """For `variables.NAME.FACT` the run of that substance, and FACT; else the plan's own."""
    for name, outcome in plan.outcomes.items():
        if words.lower().startswith(start := f"{VARIABLES}.{name}.".lower()):
            return outcome, words[len(start) :]
    return plan.outcome, words


def why_not(rule_base: RuleBase, outcome: Outcome, words: str, brief: bool = True) -> Explanation:
    """What the rules had against a choice and, where it was worked out, how it compares with the advice."""
    if not words:
        raise InputError("why not what?", "Name a choice, as in: why not cluster")
    name, equals, value = words.partition("=")
    query = f"{fact_named(outcome.case, name)}={value}" if equals else words
    explanation = explain.why_not(rule_base, outcome, query, brief)
    key, wanted = explanation.fact.removeprefix("design."), "-".join((value or name).lower().split())
    rows = [row for row in _alternatives(outcome) if row.get("status") != "excluded"]
    rows = [row for row in rows if ({"estimator": "plain"} | dict(row)).get(key) == wanted]
    if not rows or outcome.facts.get(explanation.fact) == wanted:
        return explanation
    rows += [row for row in _alternatives(outcome) if row.get("status") == "chosen"]
    figures = tuple(replace(_alternative(outcome, row), because="") for row in rows)
    return replace(explanation, grounds=(*explanation.grounds, Explanation("Under the same limits", grounds=figures)))


def what_if(plan: Plan, words: str, cache: Cache) -> Comparison:
    """The plan beside one for `FACT=VALUE`, or several of those. The case itself stays as it is."""
    before, *parts = _CHANGE.split(words.strip())
    if before or not parts:
        raise InputError("what if what?", "Write it like: what if constraints.budget=50000")
    answers, changed = plan.case.answers, []
    for name, typed in zip(parts[::2], parts[1::2], strict=True):
        fact = fact_named(answers, name, givable=True)
        answers = answers.with_answer(fact, interpret(answers, fact, typed))
        changed.append(answers.knowledge.locate(fact).fact)
    return Comparison(changed, plan, make_plan(replace(plan.case, answers=answers), cache))


def figure(plan: Plan, fact: str) -> str:
    value = plan.get(fact)
    if value is None:
        return "-"
    if fact == "predicted.relative_sd":
        return f"{format_number(100 * value, 3)}%"
    return in_words(value, plan.case.rule_base.knowledge.facts[fact])


def _alternatives(outcome: Outcome) -> list[Mapping[str, Any]]:
    return list(outcome.facts.get("alternatives") or ())


def refinements(row: Mapping[str, Any]) -> list[str]:
    """What tells an alternative from others of its type."""
    mixing = row.get("compositing", "none")
    return [f"compositing {mixing}"] * (mixing != "none") + ["with regression"] * ("estimator" in row)


def _alternative(outcome: Outcome, row: Mapping[str, Any]) -> Explanation:
    name = ", ".join([row["type"], *refinements(row)])
    figures = [f"{format_number(row[key])} {key}" for key in ("points", "samples") if row.get(key)]
    if row.get("sd"):
        figures.append(f"SD {format_number(row['sd'], 3)} {outcome.facts.get('predicted.unit', '')}".strip())
    elif row.get("relative_sd"):
        figures.append(f"SD {format_number(100 * row['relative_sd'], 3)}%")
    if row.get("kriging_sd"):
        figures.append(f"largest kriging SD {format_number(row['kriging_sd'], 3)}")
    if row.get("cost"):
        figures.append(f"cost {format_number(row['cost'])}")
    text = f"{name} ({row['status']})" + f": {', '.join(figures)}" * bool(figures)
    return Explanation(text, because=row.get("because") or "")
