"""Rules that can fire, and still would not do what they say."""

from __future__ import annotations

from collections.abc import Collection, Iterator, Mapping
from typing import Any

from sondage.errors import InputError, did_you_mean
from sondage.inference.condition_reader import ConditionReader
from sondage.inference.conditions import Atom, Not, atoms
from sondage.inference.data import same
from sondage.inference.engine import cannot_conclude
from sondage.inference.knowledge import Knowledge
from sondage.inference.logic import Logic
from sondage.inference.operands import Reference
from sondage.inference.problems import Problems
from sondage.inference.rule import Rule
from sondage.inference.rule_base import RuleBase
from sondage.inference.specs import BOUNDS, Spec


def refuse_idle(rule_base: RuleBase) -> None:
    """Also without `rules check`. Plain rules are let through, as stored ones must go on working."""
    logic = Logic(rule_base.knowledge, {})
    for rule in rule_base.rules:
        for fault in without_effect(rule, rule_base, logic) if rule.user and rule.computes else ():
            raise fault


def without_effect(rule: Rule, rule_base: RuleBase, logic: Logic) -> Iterator[InputError]:
    yield from idle_tests(rule, rule_base)
    yield from _idle_proposals(rule, rule_base)
    for conclusion in rule.conclusions:
        fact = conclusion.fact
        tested = not logic.can_hold(rule.trigger, Not(Atom(Reference(fact), "known")))
        if rule.user and fact in rule_base.worked_out:
            yield cannot_conclude(rule, fact, rule_base)
        elif tested or (conclusion.origin and any(one.fact == fact for one in conclusion.origin.references)):
            cause = f"the rule '{rule.id}' needs {fact} to be settled already, so it cannot change it"
            mend = "Work it out from other facts; a formula can bound a value with min and max."
            yield rule.error(cause, f"{mend} {rule_base.knowledge.facts[fact].help}".strip())
    if rule.procedure and rule.user and rule.procedure.name in _always_run(rule, rule_base, logic):
        cause = f"'{rule.procedure.name}' has always run before the rule '{rule.id}' has its turn"
        yield rule.error(cause, "Remove 'run'.")
    for fact in rule.asks:
        if not rule_base.knowledge.facts[fact].givable or rule_base.knowledge.facts[fact].each:
            yield rule.error(f"there is no question for {fact}", "Give it in the case, for each by name.")


def idle_tests(rule: Rule, rule_base: RuleBase) -> Iterator[InputError]:
    """A name that reaches into a table is read as it stands, so a slip in it makes a test that is always false."""
    knowledge = rule_base.knowledge
    for reference in rule.references:
        spec = knowledge.locate(reference.fact, per_item=True).spec
        if any("*" in key for key in reference.keys):
            mend = "For a rule on every subarea, write 'for: stratum' and test a fact such as stratum.influence."
            yield rule.error(f"'*' in {reference.name} stands for no name, so the test never holds", mend)
        elif spec.holds or spec.among:
            entry = reference.keys[1:2] if spec.type == "table" and spec.holds else reference.keys[:1]
            entries = dict.fromkeys((*spec.holds, *knowledge.libraries.get(spec.among, ())))
            if entry and not set(entries).intersection(reference.keys):
                yield rule.error(f"{reference.fact} has no entry '{entry[0]}'", did_you_mean(entry[0], entries))
    for atom in atoms(rule.condition):
        spec = knowledge.locate(atom.subject.name, per_item=True).spec
        keys: Collection[str] = knowledge.libraries.get(spec.among, ())
        whole = knowledge.locate(atom.subject.fact, per_item=True).spec
        if whole.among and whole.type == "table" and atom.subject.keys:
            keys = _values_of(knowledge.libraries[whole.among].get(atom.subject.keys[0], {}), knowledge)
        for value in atom.values if keys and spec.type == "text" and atom.operator in ("is", "is_not") else ():
            if not any(same(value, key) for key in keys):
                yield rule.error(f"{atom.subject.name} is never '{value}'", did_you_mean(value, keys))
        if atom.operator in BOUNDS and not spec.values_in and any("file" in one.fields for one in spec.variants()):
            cause = f"{atom.subject.name} may name a map, and then '{atom.operator}' never holds"
            yield rule.error(cause, "Write 'for: stratum', and test the class in stratum.classes.")
        if atom.scope != "known" and atom.operator == "known" and not knowledge.facts[atom.subject.fact].givable:
            yield rule.error(f"{atom.subject.fact} is a result, so it is never {atom.scope}", "Test it with 'known'.")


def _values_of(entry: Mapping[str, Any], knowledge: Knowledge) -> list[str]:
    """The classes that the table of a library's entry can give. Empty if it has none."""
    if entry.get("table") not in knowledge.tables:
        return []
    rows = ConditionReader(knowledge, Problems()).table(entry["table"], Spec("text"), "a class").rows
    return list(dict.fromkeys(row.value for row in rows))


def _idle_proposals(rule: Rule, rule_base: RuleBase) -> Iterator[InputError]:
    weighed = {fact for other in rule_base.rules for fact in other.weighs}
    for fact in dict.fromkeys(fact for fact, _ in rule.suggest if fact not in weighed):
        mend = f"Conclude it under 'then' or 'assume'. Candidates are compared for {', '.join(sorted(weighed))}."
        yield rule.error(f"nothing chooses among suggestions for {fact}", mend)
    concluded = [one for other in rule_base.rules if not other.user for one in other.conclusions]
    for fact, value in rule.exclude:
        if fact not in weighed and not any(
            one.fact == fact and (one.origin or same(one.value, value)) for one in concluded
        ):
            mend = "To refuse a case that gives it, test for it and 'stop'."
            yield rule.error(f"no built-in rule makes {fact} {value}, so there is nothing to exclude", mend)


def _always_run(rule: Rule, rule_base: RuleBase, logic: Logic) -> set[str]:
    earlier = rule_base.rules[: rule_base.rules.index(rule)]
    return {other.procedure.name for other in earlier if other.procedure and logic.implies(rule.trigger, other.trigger)}
