"""Reads one rule from a rule file."""

from __future__ import annotations

import re
from collections.abc import Mapping
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any

from sondage.errors import InputError, did_you_mean
from sondage.files.yaml import Node
from sondage.hints import hinted
from sondage.inference.condition_reader import ConditionReader, check_units, locate
from sondage.inference.conditions import branches
from sondage.inference.expect import read_expect
from sondage.inference.knowledge import PLACEHOLDER, Knowledge
from sondage.inference.operands import Count, Reference
from sondage.inference.problems import Problems
from sondage.inference.procedure import Procedure
from sondage.inference.rule import Conclusion, Example, Rule
from sondage.inference.specs import BOOLEANS, NUMERIC_TYPES, Spec, read_boolean
from sondage.inference.values import ValueReader

ACTIONS = ("warn", "instruct", "suggest", "exclude", "run", "stop")
KEYS = (
    "id",
    "for",
    "if",
    "then",
    "assume",
    "because",
    "hint",
    "source",
    "section",
    "priority",
    "ask",
    "skip",
    "pipe",
    "examples",
    *ACTIONS,
)
#: The kind of item that is the subject of the whole case, so that a rule for it may conclude the case's facts.
_SUBJECT = "variable"
_FOR_ALL = (
    "Conclude a fact of the {kind} (`sondage rules show {kind}`), or set a by_stratum in a rule without 'for'. If any "
    "one {kind} is to decide for all, conclude a fact of your own, and let a second rule act on that."
)


@dataclass(frozen=True)
class RuleReader:
    knowledge: Knowledge
    procedures: Mapping[str, Procedure]
    problems: Problems

    def read(self, node: Node, layer: int) -> Rule | None:
        """The rule, or None if it has faults; each of those is noted."""
        before = len(self.problems)
        entries = node.mapping("a rule")
        parts: dict[str, Any] = {"conclusions": (), "warn": (), "instruct": (), "suggest": (), "exclude": ()}
        parts["written"] = {}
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
        hint = parts.pop("hint", "")
        if parts["warn"]:
            parts["warn"] = (*parts["warn"][:-1], hinted(parts["warn"][-1], hint))
        else:
            parts["because"] = hinted(parts["because"], hint)
        parts["needs"] = tuple(need for need in parts.get("needs", ()) if need.fact not in own)
        rule = self._with_items(Rule(layer=layer, file=node.file, line=node.line, **parts))
        try:
            branches(rule.trigger)
        except InputError as error:
            raise error.at(node.file, node.line) from None
        return rule

    def _with_items(self, rule: Rule) -> Rule:
        """The rule with the facts that it sees of each item. One without `for` sees none."""
        knowledge, kind = self.knowledge, rule.each
        names = (*(one.fact for one in rule.references), *map(knowledge.root, rule.shown))
        seen = [name for name in names if name and knowledge.facts[name].each]
        links = knowledge.links(kind) if kind else {}
        for name in (*seen, *(one.fact for one in rule.conclusions), *rule.proposes):
            own = knowledge.facts[name].each
            if own and own != kind and (own not in links or name in rule.writes):
                raise rule.error(f"{name} is a fact of each {own}", f"Give the rule 'for: {own}'.")
            if own and name in rule.proposes:
                raise rule.error(f"{name} has no candidates", "Conclude it under 'then'.")
        for one in rule.conclusions:
            if isinstance(one.origin, Count) and (one.origin.kind != kind or knowledge.facts[one.fact].each):
                mend = f"Give the rule 'for: {one.origin.kind}', and conclude a fact of the whole case."
                raise rule.error(f"{one.fact} cannot count each {one.origin.kind} here", mend)
        if not kind:
            return rule
        if rule.procedure:
            raise rule.error(f"a procedure cannot run for each {kind}", "Run it in a rule without 'for'.")
        through = (links[own] for name in seen if (own := knowledge.facts[name].each) in links)
        rule = replace(rule, item_facts=tuple(dict.fromkeys((knowledge.kinds[kind], *seen, *through))))
        for one in rule.conclusions:
            if knowledge.facts[one.fact].each or kind == _SUBJECT:
                continue
            if one.fact.startswith(f"{kind}."):
                raise rule.error(f"{one.fact} is one value for the whole case", f"Add 'for: {kind}' to that fact.")
            if knowledge.facts[one.fact].givable and one.fact not in knowledge.own and rule.user:
                cause = f"{one.fact} is one value for the whole case, so it cannot follow from each {kind}"
                raise rule.error(cause, _FOR_ALL.format(kind=kind))
            if rule.is_of_item(one.origin):
                cause = f"{one.fact} is one value for the whole case, so it cannot follow from each {kind}"
                raise rule.error(cause, f"Conclude a fact of the {kind}; `sondage rules show {kind}` lists them.")
        return rule

    def _entry(self, key: str, node: Node, parts: dict[str, Any]) -> None:
        if key == "id":
            parts[key] = node.text(key)
            if not re.fullmatch(r"[\w.-]+", parts[key]):
                raise node.error(f"'{parts[key]}' cannot be an id", "Use words joined by hyphens.")
        elif key == "for":
            parts["each"] = node.text("'for'")
            if parts["each"] not in self.knowledge.kinds:
                raise node.error(
                    f"there is no kind '{parts['each']}'", did_you_mean(parts["each"], self.knowledge.kinds)
                )
        elif key in ("source", "section"):
            parts[key] = node.text(key)
        elif key in ("because", "hint"):
            parts[key] = self._sentence(node, key)
        elif key == "priority":
            parts[key] = ValueReader.beside(node).read(node, Spec("integer"), key)
        elif key == "pipe" or key == "ask" and str(node.value).lower() in BOOLEANS:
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
                    if key == "then" and name in ACTIONS and name not in self.knowledge.facts:
                        self._action(name, item, parts)
                    else:
                        parts["conclusions"] += (self._conclusion(name, item, key == "assume", parts["written"]),)
        else:
            raise node.error(f"unknown key '{key}' in a rule", did_you_mean(key, KEYS))

    def _action(self, action: str, node: Node, parts: dict[str, Any]) -> None:
        if action in ("warn", "instruct"):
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

    def _conclusion(self, name: str, node: Node, assumed: bool, written: dict[Path, str]) -> Conclusion:
        if not self.knowledge.root(name) and (mend := did_you_mean(name, ACTIONS)).startswith("Did you mean"):
            raise node.error(f"unknown action '{name}'", mend)
        spec = self._fact(name, node)
        if computed := ConditionReader(self.knowledge, self.problems).computed(node, spec, name):
            return Conclusion(name, origin=computed, assumed=assumed)
        if isinstance(node.value, dict) and list(node.value) == ["count"] and spec.type in ("integer", "number"):
            counted = node.value["count"].text("'count'")
            if counted not in self.knowledge.kinds:
                raise node.error(f"there is no kind '{counted}'", did_you_mean(counted, self.knowledge.kinds))
            return Conclusion(name, origin=Count(counted), assumed=assumed)
        if not (isinstance(node.value, dict) and list(node.value) in (["fact"], ["threshold"])):
            reader = replace(ValueReader.beside(node), written=written)
            return Conclusion(name, reader.read(node, spec, name), assumed=assumed)
        ((kind, item),) = node.value.items()
        origin = item.text(kind)
        if kind == "fact":
            place = locate(self.knowledge, origin, item)
            if not _compatible(spec, place.spec):
                cause = f"{name} is of type {spec.type}, but {origin} is of type {place.spec.type}"
                raise item.error(cause, "Copy from a fact of the same type.")
            check_units(spec, name, place.spec.unit, origin, item)
            return Conclusion(name, origin=Reference(place.fact, place.keys), assumed=assumed)
        if origin not in self.knowledge.thresholds:
            raise item.error(f"unknown threshold '{origin}'", did_you_mean(origin, self.knowledge.thresholds))
        threshold = self.knowledge.thresholds[origin]
        check_units(spec, name, threshold.unit, origin, item)
        number = Node(repr(threshold.value), item.file, item.line, canonical=True)
        return Conclusion(name, ValueReader.beside(node).read(number, spec, name), assumed=assumed, threshold=origin)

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
        entries = node.mapping("an example", ("given", "fires", "concludes"))
        given: dict[str, Any] = {}
        for name, item in entries.get("given", Node(None)).mapping("'given'").items():
            place = locate(self.knowledge, name, item)
            holder, (*above, last) = given, (place.fact, *place.keys)
            for key in above:
                holder = holder.setdefault(key, {})
            if not isinstance(holder, dict):
                raise item.error(f"'{name}' is given twice", "Keep one of them.")
            holder[last] = place.spec.type == "object" or ValueReader.beside(node).read(item, place.spec, name)
        fires = read_boolean(entries["fires"], "fires") if "fires" in entries else True
        concludes = read_expect(entries.get("concludes", Node(None)), self.knowledge)
        if concludes and not fires:
            raise node.error("a rule that does not fire concludes nothing", "Remove 'concludes' or 'fires'.")
        return Example(given, fires, node.line, concludes)


def _compatible(first: Spec, second: Spec) -> bool:
    families = dict.fromkeys(NUMERIC_TYPES, "number") | {"choice": "text", "table": "record"}
    one, other = ({families.get(variant.type, variant.type) for variant in spec.variants()} for spec in (first, second))
    return bool(one & other) or "any" in one | other
