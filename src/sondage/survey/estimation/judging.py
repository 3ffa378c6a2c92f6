"""Runs the rules on a survey's results: from what the plan knew, to a verdict for the whole area and for each part."""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, replace
from functools import lru_cache
from typing import Any

import pandas as pd

from sondage.errors import Choice, InputError
from sondage.files.cells import split_unit
from sondage.inference.audit import audited
from sondage.inference.case import Case
from sondage.inference.conditions import Atom, holds, without
from sondage.inference.engine import infer
from sondage.inference.items import Items
from sondage.inference.lookup import Lookup
from sondage.inference.order import needed_for
from sondage.inference.outcome import Outcome
from sondage.inference.rule import Rule
from sondage.inference.rule_base import RuleBase
from sondage.survey.estimation.counting import Results, as_counted, as_read
from sondage.survey.estimation.procedures import AIM, PROCEDURES
from sondage.survey.estimation.stored import StoredPlan
from sondage.survey.readings.options import SETTINGS
from sondage.survey.readings.variables import UNNAMED, as_item

#: The facts that exist only once there are results.
_OF_RESULTS = ("work.results", "sample.", "estimate.", "verdict.", "results.")
#: What was decided before the field work, and is no longer open to any rule.
_PAST = (
    "seed",
    "frame.",
    "lake.",
    "prior.",
    "analysis.",
    "design.",
    "constraints.",
    "costs.",
    "laboratory.",
    "stratum.",
)
_STILL_OPEN = ("design.test_error",)
_RUNS = {"compare-samples", *(procedure.name for procedure in PROCEDURES)}
_FOR_READING = (
    "aim.unit",
    "aim.variable",
    *(f"results.{name}" for name in (*SETTINGS, "equal", "duplicates", "names")),
)
OUTCOME, CLASS, PART = "verdict.outcome", "estimate.class", "estimate.part"
#: The facts that exist only once every substance has been judged.
_OF_ALL = ("overall.", "variable.outcome", "variable.class", "variable.estimate", "variable.limit")


@dataclass(frozen=True, eq=False)
class Judge:
    """The rules that have a say in an estimate; and of those, the ones that run again for the verdict of each part."""

    whole: RuleBase
    part: RuleBase
    overall: RuleBase  #: those that judge the substances together

    @property
    def proofs(self) -> frozenset[str]:
        """The built-in rules whose verdict is that of the test alone."""
        return frozenset(rule.id for rule in self.whole.rules if not rule.user and rule.tested == ("estimate.shown",))

    def beforehand(self, plan: StoredPlan | None, planned: bool, column: str, changes: Case) -> dict[str, Any]:
        """The facts by which the table is read: the plan's, the user's, and what the user's rules make of those."""
        case = _before_results(self.whole, plan, planned, column, changes)
        goals = {fact for rule in self.whole.rules for fact in rule.states if fact in _FOR_READING}
        found = infer(self.whole, case, goals=sorted(goals)).facts if goals else {}
        return {**case.fallbacks, **case.recorded, **case.facts, **found}

    def has_limit(self, plan: StoredPlan | None, planned: bool, column: str, changes: Case) -> bool:
        """Before any result is read. A rule that gives or uses a limit counts unless it is seen not to apply."""
        case = _before_results(self.whole, plan, planned, column, changes)
        facts = infer(self.whole, case, goals=["aim.threshold", "aim.classes"]).facts
        if facts.keys() & {"aim.threshold", "aim.classes"}:
            return True
        own = (rule for rule in self.whole.rules if rule.user and "aim.threshold" in rule.writes)
        return any(_may_apply(rule, {**case.recorded, **facts}, self.whole) for rule in own)

    def run(self, results: Results, changes: Case) -> Outcome:
        """`changes` are the facts that the user gives now, which outrank the plan's."""
        case = _case(self.whole, results, changes)
        _check_variable(self.whole, case, results)
        if ends := self._ends(case, results):
            case = replace(case, recorded={**case.recorded, "work.results": replace(results, ends=ends)})
        return _audited(self.whole, infer(self.whole, case), results.plan is None)

    def _ends(self, case: Case, results: Results) -> tuple[Mapping[str, float], ...]:
        """What undetected results would count as, had they been measured at 0 and at the detection limit."""
        samples = results.work.samples
        if not (samples["low"] < samples["high"]).any() or not any(
            rule.user and "sample.value" in rule.writes for rule in self.whole.rules
        ):
            return ()
        ends = []
        for end in ("low", "high"):
            measured = replace(results.work, samples=samples.assign(low=samples[end], high=samples[end]))
            supposed = replace(case, recorded={**case.recorded, "work.results": replace(results, work=measured)})
            try:
                ends.append(infer(self.whole, supposed, goals=["sample.value"]).facts["sample.value"])
            except InputError:
                if end == "high":
                    raise
                ends.append({})  # a formula need have no value at 0
        return tuple(ends)

    def rerun(self, outcome: Outcome, samples: pd.DataFrame, figures: Mapping[str, Any]) -> Outcome:
        """For the part with these samples, whose `figures` take the place of the whole area's."""
        specs, rules = self.part.knowledge.facts, self.part.rules
        anew = {fact for rule in rules for fact in rule.writes if not specs[fact].each}
        read = {self.part.knowledge.root(name) for rule in rules for name in (*rule.reads, *rule.shown, *rule.writes)}
        own = {**outcome.facts, **as_read(samples), **as_counted(samples), **figures}
        recorded = {name: value for name, value in own.items() if name in read - anew and value is not None}
        for name, column in recorded.items():
            members = {"sample": samples["name"], "stratum": samples["part"].unique()}.get(specs[name].each)
            recorded[name] = column if members is None else {key: column[key] for key in members if key in column}
        given = {name: value for name, value in outcome.given.items() if not specs[name].each}
        ruled = infer(self.part, replace(outcome.case, facts=given, recorded=recorded, fallbacks={}))
        return _audited(self.part, ruled, False)


def _may_apply(rule: Rule, facts: Mapping[str, Any], rule_base: RuleBase) -> bool:
    """Whether its `if` holds, but for what only the user or the results can tell."""
    specs = rule_base.knowledge.facts

    def is_open(atom: Atom, _: bool) -> bool:
        unknown = (one.fact for one in atom.references if one.fact not in facts)
        return any(specs[fact].givable or fact.startswith(_OF_RESULTS) for fact in unknown)

    (name,) = facts["variable.name"]
    view = Items(rule_base.knowledge, "variable", facts).view(name) if rule.each == "variable" else facts
    passed_over = any(isinstance(one, Lookup) and one.passes_over(view) for one in rule.operands)
    return not passed_over and holds(without(rule.condition, is_open), view)


def _audited(rule_base: RuleBase, outcome: Outcome, unplanned: bool) -> Outcome:
    """No pass while a rule that bears on it could not do its work. Where a plan has warned of that, it stands."""
    passed = outcome.facts.get(OUTCOME) == "pass"
    return audited(rule_base, outcome, None, [rule for rule in rule_base.rules if passed and _bears(rule, unplanned)])


def _bears(rule: Rule, unplanned: bool) -> bool:
    return bool(rule.writes or rule.stop) and (unplanned or _is_on_results(rule))


def _is_on_results(rule: Rule) -> bool:
    return any(fact.startswith(_OF_RESULTS) for fact in (*rule.reads, *rule.writes))


def _check_variable(rule_base: RuleBase, case: Case, results: Results) -> None:
    """Rules that tell variables apart must not go by a guess of what the column holds."""
    telling = (rule for rule in rule_base.rules if rule.user and not rule.replaces)
    rule = next(
        (
            rule
            for rule in telling
            if {"variable.name", "variable.substance", "aim.variable"} & {one.fact for one in rule.references}
        ),
        None,
    )
    (name,) = case.recorded["variable.name"]
    if rule and (name == UNNAMED or (results.guessed and "aim.variable" not in case.nodes)):
        cause = (
            f"the rule '{rule.id}' goes by the variable, and it is not clear which the column {results.column} holds"
        )
        choice = Choice("aim.variable")
        raise InputError(cause, "Say which, with --set aim.variable=NAME.", results.table.path).offering(choice)


@lru_cache(maxsize=8)
def judge_of(rule_base: RuleBase) -> Judge:
    """The plan holds what the rules of planning found, so of the built-in ones only those on results run."""
    overall = {
        rule for rule in rule_base.rules if any(fact.startswith(_OF_ALL) for fact in (*rule.reads, *rule.writes))
    }
    overall |= _following(rule_base.rules, (fact for rule in overall for fact in rule.writes))
    able = [rule for rule in rule_base.rules if not rule.procedure or rule.procedure.name in _RUNS]
    able = [rule for rule in able if rule not in overall]
    chosen = set(filter(_is_on_results, able))
    own = [rule for rule in able if rule.user and not all(map(_is_past, rule.writes))]
    chosen |= _following(
        [rule for rule in able if rule.user], (fact for rule in chosen for fact in _found(rule, rule_base))
    )
    chosen |= needed_for(own, (fact for rule in chosen | overall for fact in (*rule.reads, *rule.heeds, *rule.shown)))
    chosen |= needed_for(own, ["aim.classes"])
    # What a pack works out for the results, it may also refuse.
    worked = {fact for rule in chosen for fact in rule.writes if fact in rule_base.knowledge.own}
    guards = {rule for rule in able if rule.user and rule.stop and not rule.writes and worked.intersection(rule.tested)}
    chosen |= guards | needed_for(own, (fact for rule in guards for fact in rule.reads))
    general = [rule for rule in able if rule in chosen and not rule.procedure]
    general = [rule for rule in general if any(not rule_base.knowledge.facts[fact].each for fact in rule.writes)]
    by_results = _following(general, (fact for rule in able if rule.procedure for fact in rule.writes))
    again = needed_for(
        [rule for rule in general if rule in by_results or {OUTCOME, CLASS} & {*rule.writes}], [OUTCOME, CLASS]
    )
    on_parts = {rule for rule in chosen if PART in rule.tested and (rule.warn or rule.stop)}
    read = (fact for rule in on_parts for fact in rule.reads)
    again |= on_parts | needed_for([rule for rule in general if rule in by_results], read)
    return Judge(rule_base.only(chosen), rule_base.only(again), rule_base.only(overall))


def _found(rule: Rule, rule_base: RuleBase) -> list[str]:
    """What a rule makes of the results, as against the aim, which it only fills in."""
    return [fact for fact in rule.writes if rule.user or not rule_base.knowledge.facts[fact].givable]


def _following(rules: Iterable[Rule], facts: Iterable[str]) -> set[Rule]:
    """Those that read these facts, or what another of them makes of these."""
    reached, found = set(facts), set()
    for rule in rules:
        if reached.intersection(rule.reads):
            found.add(rule)
            reached.update(rule.writes)
    return found


def _is_past(fact: str) -> bool:
    return fact.startswith(_PAST) and fact not in _STILL_OPEN


def _before_results(rule_base: RuleBase, plan: StoredPlan | None, planned: bool, column: str, changes: Case) -> Case:
    """The plan's answers stand, and so does what was drawn. What its rules made of the aim, a rule may now replace."""
    specs = rule_base.knowledge.facts
    stored = {name: plan.get(name) for name in specs if _is_kept(name, rule_base)} if plan else {}
    others = set() if planned else {*AIM, *_of_the_variable(rule_base)}
    stored = {name: value for name, value in stored.items() if value is not None and name not in others}
    steps = plan.get("reasoning", []) if plan else []
    concluded = {fact: step["rule"] for step in reversed(steps) for fact in step.get("concluded", ())}
    revisable = {fact for step in steps for fact in step.get("stated", ())} | set(_STILL_OPEN).intersection(concluded)
    revisable |= {row["fact"] for row in plan.get("assumptions", [])} if plan else set()
    revisable |= {fact for rule in rule_base.rules for fact in rule.writes if rule.user and not specs[fact].givable}
    given, recorded, fallbacks = dict[str, Any](), dict[str, Any](), dict[str, Any]()
    for name, value in stored.items():
        if name in revisable and not _is_past(name) and name not in rule_base.worked_out:
            # With other answers the same rule may no longer apply, and its old conclusion must not stand in.
            outdated = changes.nodes and concluded.get(name) in rule_base.by_id
            fallbacks |= {} if outdated else {name: value}
        else:
            (given if specs[name].givable and name not in concluded else recorded)[name] = value
    if column != "value" and "aim.variable" not in {**given, **recorded, **fallbacks}:
        given["aim.variable"] = split_unit(column)[0]
    given |= changes.facts
    variable = {**fallbacks, **recorded, **given}.get("aim.variable", UNNAMED)
    return replace(
        changes, facts=given, recorded={**recorded, **as_item(variable, rule_base.knowledge)}, fallbacks=fallbacks
    )


def _of_the_variable(rule_base: RuleBase) -> set[str]:
    """What the user's rules work out for one variable, and so says nothing of another."""
    own = [rule for rule in rule_base.rules if rule.user]
    rules = _following(own, ("variable.name", "aim.variable"))
    written = {fact for rule in rules for fact in rule.writes}
    of_the_test = {"results.judged_by", "results.undetected_in_test"}
    return {fact for fact in written if not rule_base.knowledge.facts[fact].givable or fact in of_the_test}


def _case(rule_base: RuleBase, results: Results, changes: Case) -> Case:
    case = _before_results(rule_base, results.plan, results.planned, results.column, changes)
    areas = results.work.samples.groupby("part", sort=False)["weight"].sum()
    listed = {
        "stratum.name": {name: name for name in areas.index},
        "stratum.area": areas.to_dict(),
        "stratum.share": (areas / areas.sum()).to_dict(),
    }
    return replace(
        case,
        path=results.table.path,
        recorded={**listed, **case.recorded, "work.results": results},
        fallbacks={**({"aim.unit": unit} if (unit := results.measured.unit) else {}), **case.fallbacks},
    )


def _is_kept(fact: str, rule_base: RuleBase) -> bool:
    """Of the facts about results, a plan can hold only those that a case gives."""
    spec = rule_base.knowledge.facts[fact]
    return spec.type != "object" and fact != "variables" and (spec.givable or not fact.startswith(_OF_RESULTS))
