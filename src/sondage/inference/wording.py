"""Conditions and actions in words, for explanations and the catalogue."""

from __future__ import annotations

from collections.abc import Iterable
from typing import Any

from sondage.inference.conditions import AllOf, Atom, Condition, Not
from sondage.inference.data import in_words
from sondage.inference.knowledge import Knowledge
from sondage.inference.operands import Reference
from sondage.inference.rule import Rule

_VERBS = {"is": "is", "is_not": "is known and not", "contains": "contains", "mentions": "mentions"}


def condition_in_words(condition: Condition, knowledge: Knowledge) -> str:
    if isinstance(condition, Atom):
        return _atom(condition, knowledge)
    if isinstance(condition, Not):
        part = _unwrapped(condition.part)
        if isinstance(part, Atom) and part.operator == "known":
            return f"{part.subject.name} is not {part.scope}"
        return f"not ({condition_in_words(part, knowledge)})"
    parts = [_unwrapped(part) for part in condition.parts]
    texts = [condition_in_words(part, knowledge) for part in parts]
    if len(parts) > 1:
        texts = [text if isinstance(part, Atom | Not) else f"({text})" for part, text in zip(parts, texts, strict=True)]
    return (" and " if isinstance(condition, AllOf) else " or ").join(texts) or "always"


def actions_in_words(rule: Rule, knowledge: Knowledge) -> list[str]:
    actions = []
    for one in rule.conclusions:
        value = _values([one.value], one.fact, knowledge)[0]
        if one.origin:
            value = f"{'the same as' if isinstance(one.origin, Reference) else 'given by'} {one.origin.name}"
        actions.append(f"{'assume that ' if one.assumed else ''}{one.fact} is {value}")
    for verb, proposals in (("suggest", rule.suggest), ("exclude", rule.exclude)):
        for fact in dict.fromkeys(fact for fact, _ in proposals):
            values = (value for name, value in proposals if name == fact)
            actions.append(f"{verb} {', '.join(_values(values, fact, knowledge))} for {fact}")
    actions += [f"ask for {', '.join(rule.asks)}"] if rule.asks else []
    actions += [f"do not ask for {', '.join(rule.skips)}"] if rule.skips else []
    actions += [f"run {rule.procedure.name}"] if rule.procedure else []
    actions += [f"warn: {text}" for text in rule.warn]
    actions += [f"tell the crew: {text}" for text in rule.instruct]
    return actions + ([f"stop: {rule.stop}"] if rule.stop else [])


def _atom(atom: Atom, knowledge: Knowledge) -> str:
    name = atom.subject.name
    if atom.operator == "known":
        return f"{name} is {atom.scope}"
    verb = (
        f"is {atom.scope} as"
        if atom.scope != "known"
        else _VERBS.get(atom.operator, f"is {atom.operator.replace('_', ' ')}")
    )
    operand = atom.other.name if atom.other else " or ".join(_values(atom.values, name, knowledge))
    return f"{name} {verb} {operand}{f' ({atom.threshold})' if atom.threshold else ''}"


def _values(values: Iterable[Any], name: str, knowledge: Knowledge) -> list[str]:
    return [in_words(value, knowledge.locate(name, per_item=True).spec) for value in values]


def _unwrapped(condition: Condition) -> Condition:
    while not isinstance(condition, Atom | Not) and len(condition.parts) == 1:
        condition = condition.parts[0]
    return condition
