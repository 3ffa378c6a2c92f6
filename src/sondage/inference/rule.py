"""One rule, and how it is read from a rule file."""

from __future__ import annotations

import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from pathlib import Path
from typing import Any

from sondage.errors import InputError, did_you_mean
from sondage.files.yaml import Node
from sondage.inference.conditions import (
    AllOf,
    Atom,
    ConditionReader,
    Reference,
    atoms,
    branches,
    check_units,
    locate,
)
from sondage.inference.knowledge import PLACEHOLDER, Knowledge
from sondage.inference.problems import Problems
from sondage.inference.procedure import Procedure
from sondage.inference.specs import BOOLEANS, NUMERIC_TYPES, Spec, read_boolean
from sondage.inference.values import ValueReader

ACTIONS = ("warn", "suggest", "exclude", "run", "stop")
KEYS = ("id", "if", "then", "assume", "because", "source", "priority", "ask", "skip", "examples", *ACTIONS)


@dataclass(frozen=True)
class Conclusion:
    """A value for a fact: a literal or a threshold's `value`, or that of the fact `copy`."""

    fact: str
    value: Any = None
    copy: Reference | None = None
    assumed: bool = False

    def resolve(self, facts: Mapping[str, Any]) -> Any:
        return self.copy.value(facts) if self.copy else self.value


@dataclass(frozen=True)
class Example:
    """Facts on which the rule must, or must not, fire."""

    given: Mapping[str, Any]
    fires: bool
    line: int | None


@dataclass(frozen=True, eq=False)
class Rule:
    """`inputs`, `hears` and `gives` are the facts that its procedure declares, with the patterns written out.

    `asks` and `skips` are the questions that it calls for and calls off; they play no part in a plan.
    """

    id: str
    because: str
    source: str
    condition: AllOf = AllOf()
    conclusions: tuple[Conclusion, ...] = ()
    warn: tuple[str, ...] = ()
    suggest: tuple[tuple[str, Any], ...] = ()
    exclude: tuple[tuple[str, Any], ...] = ()
    stop: str = ""
    procedure: Procedure | None = field(default=None, repr=False)
    inputs: tuple[str, ...] = ()
    hears: tuple[str, ...] = ()
    gives: tuple[str, ...] = ()
    needs: tuple[Reference, ...] = ()
    priority: int = 0
    user: bool = False
    ask: bool | None = None
    asks: tuple[str, ...] = ()
    skips: tuple[str, ...] = ()
    examples: tuple[Example, ...] = ()
    file: str | Path | None = None
    line: int | None = None

    @property
    def rank(self) -> tuple[bool, int]:
        """Higher is better."""
        return self.user, self.priority

    @cached_property
    def trigger(self) -> AllOf:
        """All that must hold for it to fire: its `if`, and that the needs of its procedure are known."""
        return AllOf((*self.condition.parts, *(Atom(need, "known") for need in self.needs)))

    @cached_property
    def tested(self) -> tuple[str, ...]:
        """The facts in its `if`, except those of which only the user's answer counts."""
        return tuple(one.fact for atom in atoms(self.condition) if not atom.given for one in atom.references)

    @cached_property
    def reads(self) -> tuple[str, ...]:
        """The facts that must be settled before its turn."""
        copied = (conclusion.copy.fact for conclusion in self.conclusions if conclusion.copy)
        return tuple(dict.fromkeys((*self.tested, *copied, *self.inputs)))

    @cached_property
    def writes(self) -> dict[str, bool]:
        """The facts that it may settle, each with whether it is only as an assumption."""
        return {one.fact: one.assumed for one in self.conclusions} | dict.fromkeys(self.gives, False)

    @cached_property
    def proposes(self) -> frozenset[str]:
        """The facts for which it suggests or excludes candidates."""
        return frozenset(fact for fact, _ in (*self.suggest, *self.exclude))

    @property
    def weighs(self) -> Sequence[str]:
        """The facts whose candidates its procedure reads."""
        return self.procedure.candidates if self.procedure else ()

    def error(self, cause: str, mend: str = "") -> InputError:
        return InputError(cause, mend, self.file, self.line)


@dataclass(frozen=True)
class RuleReader:
    knowledge: Knowledge
    procedures: Mapping[str, Procedure]
    problems: Problems

    def read(self, node: Node, user: bool) -> Rule | None:
        """The rule, or None if it has faults; each of those is noted."""
        before = len(self.problems)
        entries = node.mapping("a rule")
        parts: dict[str, Any] = {"conclusions": (), "warn": (), "suggest": (), "exclude": ()}
        for key, item in entries.items():
            with self.problems.noted():
                self._entry(key, item, parts)
        for key, mend in (("id", "a short name"), ("because", "a reason for the client"), ("source", "its origin")):
            if key not in entries:
                self.problems.append(node.error(f"the rule has no '{key}'", f"Add '{key}:' with {mend}."))
        if len(self.problems) > before:
            return None
        if not any(parts.get(key) for key in ("conclusions", "procedure", "asks", "skips", *ACTIONS)):
            raise node.error(f"the rule '{parts['id']}' does nothing", "Add 'then:' or 'assume:'.")
        own = [conclusion.fact for conclusion in parts["conclusions"]]
        if len(set(own)) < len(own):
            raise node.error(f"the rule '{parts['id']}' both concludes and assumes a fact", "Keep one of them.")
        parts["needs"] = tuple(need for need in parts.get("needs", ()) if need.fact not in own)
        rule = Rule(user=user, file=node.file, line=node.line, **parts)
        try:
            branches(rule.trigger)
        except InputError as error:
            raise error.at(node.file, node.line) from None
        return rule

    def _entry(self, key: str, node: Node, parts: dict[str, Any]) -> None:
        if key == "id":
            parts[key] = node.text(key)
            if not re.fullmatch(r"[\w.-]+", parts[key]):
                raise node.error(f"'{parts[key]}' cannot be an id", "Use words joined by hyphens.")
        elif key == "source":
            parts[key] = node.text(key)
        elif key == "because":
            parts[key] = self._sentence(node, key)
        elif key == "priority":
            parts[key] = ValueReader.beside(node).read(node, Spec("integer"), key)
        elif key == "ask" and str(node.value).lower() in BOOLEANS:
            parts[key] = read_boolean(node, key)
        elif key in ("ask", "skip"):
            parts[f"{key}s"] = tuple(self._question(item, key) for item in node.sequence())
        elif key == "if":
            parts["condition"] = ConditionReader(self.knowledge, self.problems).read(node)
        elif key == "examples":
            parts[key] = tuple(map(self._example, node.sequence()))
        elif key in ACTIONS:
            self._action(key, node, parts)
        elif key in ("then", "assume"):
            for name, item in node.mapping(f"'{key}'").items():
                with self.problems.noted():
                    if key == "then" and name in ACTIONS:
                        self._action(name, item, parts)
                    else:
                        parts["conclusions"] += (self._conclusion(name, item, assumed=key == "assume"),)
        else:
            raise node.error(f"unknown key '{key}' in a rule", did_you_mean(key, KEYS))

    def _action(self, action: str, node: Node, parts: dict[str, Any]) -> None:
        if action == "warn":
            parts[action] += tuple(self._sentence(item, action) for item in node.sequence())
        elif action in ("suggest", "exclude"):
            parts[action] += self._candidates(node, action)
        elif action in parts or (action == "run" and "procedure" in parts):
            raise node.error(f"'{action}' is given twice", "Keep one of them.")
        elif action == "stop":
            parts[action] = self._sentence(node, action)
        else:
            parts |= self._procedure(node)

    def _sentence(self, node: Node, what: str) -> str:
        text = " ".join(node.text(f"'{what}'").split())
        for name in PLACEHOLDER.findall(text):
            if name not in self.knowledge.thresholds:
                locate(self.knowledge, name, node)
        return text

    def _fact(self, name: str, node: Node) -> Spec:
        place = locate(self.knowledge, name, node)
        if place.keys:
            raise node.error(f"a rule cannot set a part of {place.fact}", f"Set {place.fact} as a whole.")
        return place.spec

    def _question(self, node: Node, key: str) -> str:
        name = node.text(f"'{key}'")
        spec = self._fact(name, node)
        if not spec.givable:
            raise node.error(f"{name} is a result, so there is no question for it", "Name a fact that a case can give.")
        return name

    def _conclusion(self, name: str, node: Node, assumed: bool) -> Conclusion:
        if not self.knowledge.root(name) and (mend := did_you_mean(name, ACTIONS)).startswith("Did you mean"):
            raise node.error(f"unknown action '{name}'", mend)
        spec = self._fact(name, node)
        if not (isinstance(node.value, dict) and list(node.value) in (["fact"], ["threshold"])):
            return Conclusion(name, ValueReader.beside(node).read(node, spec, name), assumed=assumed)
        ((kind, item),) = node.value.items()
        origin = item.text(kind)
        if kind == "fact":
            place = locate(self.knowledge, origin, item)
            if not _compatible(spec, place.spec):
                cause = f"{name} is of type {spec.type}, but {origin} is of type {place.spec.type}"
                raise item.error(cause, "Copy from a fact of the same type.")
            check_units(spec, name, place.spec.unit, origin, item)
            return Conclusion(name, copy=Reference(place.fact, place.keys), assumed=assumed)
        if origin not in self.knowledge.thresholds:
            raise item.error(f"unknown threshold '{origin}'", did_you_mean(origin, self.knowledge.thresholds))
        threshold = self.knowledge.thresholds[origin]
        check_units(spec, name, threshold.unit, origin, item)
        number = Node(repr(threshold.value), item.file, item.line, canonical=True)
        return Conclusion(name, ValueReader.beside(node).read(number, spec, name), assumed=assumed)

    def _candidates(self, node: Node, action: str) -> tuple[tuple[str, Any], ...]:
        default = self.knowledge.default_candidate
        named = {default: node} if default and not isinstance(node.value, dict) else node.mapping(f"'{action}'")
        found = []
        for name, values in named.items():
            spec = self._fact(name, values)
            for item in values.sequence():
                item.text(f"'{action}'")
                found.append((name, ValueReader.beside(node).read(item, spec, name)))
        return tuple(found)

    def _procedure(self, node: Node) -> dict[str, Any]:
        name = node.text("'run'")
        if name not in self.procedures:
            raise node.error(f"unknown procedure '{name}'", did_you_mean(name, self.procedures))
        procedure = self.procedures[name]

        def facts(*patterns: str) -> tuple[str, ...]:
            return tuple(dict.fromkeys(fact for pattern in patterns for fact in self.knowledge.matching(pattern)))

        try:
            facts(*procedure.candidates)
            return {
                "procedure": procedure,
                "inputs": facts(*procedure.needs, *procedure.asks, *procedure.uses),
                "hears": facts(*procedure.hears),
                "gives": facts(*procedure.gives),
                "needs": tuple(Reference(one.fact, one.keys) for one in map(self.knowledge.locate, procedure.needs)),
            }
        except InputError as error:
            raise node.error(f"in what the procedure '{name}' declares: {error.cause}", error.mend) from None

    def _example(self, node: Node) -> Example:
        entries = node.mapping("an example", ("given", "fires"))
        given = {}
        for name, item in entries.get("given", Node(None)).mapping("'given'").items():
            spec = self._fact(name, item)
            given[name] = True if spec.type == "object" else ValueReader.beside(node).read(item, spec, name)
        return Example(given, read_boolean(entries["fires"], "fires") if "fires" in entries else True, node.line)


def _compatible(first: Spec, second: Spec) -> bool:
    families = dict.fromkeys(NUMERIC_TYPES, "number") | {"choice": "text", "table": "record"}
    one, other = ({families.get(variant.type, variant.type) for variant in spec.variants()} for spec in (first, second))
    return bool(one & other) or "any" in one | other
