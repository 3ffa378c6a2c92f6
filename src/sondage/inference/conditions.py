"""The `if` of a rule: tests of facts, joined by all, any and not."""

from __future__ import annotations

import re
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from itertools import islice, product
from typing import Any

from sondage.errors import InputError, did_you_mean
from sondage.files.yaml import Node
from sondage.inference.data import is_number, same
from sondage.inference.knowledge import Knowledge, Place
from sondage.inference.problems import Problems
from sondage.inference.specs import BOOLEANS, BOUNDS, NUMERIC_TYPES, Spec, read_boolean
from sondage.inference.values import COMPARISONS, ValueReader, is_unknown, read_number
from sondage.units import canonical_unit, written_unit

OPERATORS = (*BOUNDS, "known", "given", "not", "contains", "mentions")
MAX_BRANCHES = 256


@dataclass(frozen=True)
class Reference:
    """A fact, or a part of one."""

    fact: str
    keys: tuple[str, ...] = ()

    @property
    def name(self) -> str:
        return ".".join((self.fact, *self.keys))

    def value(self, facts: Mapping[str, Any]) -> Any:
        value = facts.get(self.fact)
        for key in self.keys:
            value = value.get(key) if isinstance(value, dict) else None
        return value


@dataclass(frozen=True)
class Atom:
    """One test of one fact. It is false while the fact is unknown.

    `operator` is `known`, `is`, `is_not`, `contains`, `mentions` or a comparison, with one of `values` or with
    the fact `other`. With `given` it looks only at what the user gave.
    """

    subject: Reference
    operator: str
    values: tuple[Any, ...] = ()
    other: Reference | None = None
    threshold: str = ""
    given: bool = False

    @property
    def references(self) -> tuple[Reference, ...]:
        return (self.subject, self.other) if self.other else (self.subject,)

    def passes(self, facts: Mapping[str, Any]) -> bool:
        value = self.subject.value(facts)
        if value is None or self.operator == "known":
            return value is not None
        if self.operator in COMPARISONS:
            limit = self.other.value(facts) if self.other else self.values[0]
            if not (is_number(value) and is_number(limit)):
                return False
            return COMPARISONS[self.operator](limit if same(value, limit) else value, limit)
        items = value if isinstance(value, list) else [value]
        if self.operator == "contains":
            items = list(value) if isinstance(value, dict) else items
            return any(same(item, wanted) for item in items for wanted in self.values)
        if self.operator == "mentions":
            words = "|".join(r"\s+".join(map(re.escape, word.split())) for word in self.values)
            return any(re.search(rf"(?<![^\W_])(?:{words})(?![^\W_])", str(item), re.IGNORECASE) for item in items)
        return any(same(value, wanted) for wanted in self.values) == (self.operator == "is")


@dataclass(frozen=True)
class AllOf:
    parts: tuple[Condition, ...] = ()


@dataclass(frozen=True)
class AnyOf:
    parts: tuple[Condition, ...]


@dataclass(frozen=True)
class Not:
    """True whenever its part is not, also for want of facts."""

    part: Condition


Condition = Atom | AllOf | AnyOf | Not
Branch = tuple[tuple[Atom, bool], ...]


def atoms(condition: Condition) -> Iterator[Atom]:
    """The tests, from left to right."""
    if isinstance(condition, Atom):
        yield condition
    else:
        for part in (condition.part,) if isinstance(condition, Not) else condition.parts:
            yield from atoms(part)


def holds(condition: Condition, facts: Mapping[str, Any], given: Mapping[str, Any]) -> bool:
    if isinstance(condition, Atom):
        return condition.passes(given if condition.given else facts)
    if isinstance(condition, Not):
        return not holds(condition.part, facts, given)
    join = all if isinstance(condition, AllOf) else any
    return join(holds(part, facts, given) for part in condition.parts)


def branches(condition: Condition, wanted: bool = True) -> list[Branch]:
    """The ways in which the condition can hold, each a list of tests that must pass or fail (disjunctive form)."""
    if isinstance(condition, Atom):
        return [((condition, wanted),)]
    if isinstance(condition, Not):
        return branches(condition.part, not wanted)
    parts = [branches(part, wanted) for part in condition.parts]
    if isinstance(condition, AllOf) == wanted:
        found = [sum(choice, ()) for choice in islice(product(*parts), MAX_BRANCHES + 1)]
    else:
        found = [branch for part in parts for branch in part]
    if len(found) > MAX_BRANCHES:
        raise InputError(f"the conditions can hold in more than {MAX_BRANCHES} ways", "Split the rule.")
    return found


def locate(knowledge: Knowledge, name: str, node: Node) -> Place:
    """Where a name in a file points."""
    try:
        return knowledge.locate(name)
    except InputError as error:
        raise error.at(node.file, node.line) from None


def check_units(spec: Spec, name: str, unit: str, other: str, node: Node) -> None:
    """Refuse to set a fact against a threshold or fact that measures another kind of thing."""
    own = next((variant.unit for variant in spec.variants() if variant.unit), "")
    kinds = {canonical_unit(own), canonical_unit(unit)}
    if own and unit and len(kinds) == 2 and kinds != {"fraction", None}:
        raise node.error(f"{name} is in {own}, but {other} is in {unit}", "Use one that measures the same thing.")


@dataclass(frozen=True)
class ConditionReader:
    knowledge: Knowledge
    problems: Problems

    def read(self, node: Node) -> AllOf:
        """A mapping, or a list of mappings, all of whose entries must hold."""
        parts = []
        for item in node.sequence():
            for key, value in item.mapping("a condition").items():
                with self.problems.noted():
                    parts.append(self._entry(key, value))
        return AllOf(tuple(parts))

    def _entry(self, key: str, node: Node) -> Condition:
        if key in ("all", "any", "not") and not node.value:
            raise node.error(f"'{key}' has no conditions", "Indent them below it, or remove it.")
        if key == "all":
            return self.read(node)
        if key == "not":
            return Not(AnyOf(tuple(map(self.read, node.sequence()))))
        if key == "any":
            return AnyOf(tuple(map(self.read, node.value)) if isinstance(node.value, list) else self.read(node).parts)
        place = locate(self.knowledge, key, node)
        subject = Reference(place.fact, place.keys)
        if not node.value:
            raise node.error(f"the condition on {key} is empty", "Give a value, or write {known: true}.")
        if is_unknown(node) and "unknown" not in place.spec.choices:
            return Not(Atom(subject, "known"))
        if not isinstance(node.value, dict):
            return Atom(subject, "is", self._values(node, place.spec, key))
        tests = node.mapping(f"the condition on {key}", OPERATORS)
        parts = tuple(self._test(subject, place.spec, operator, item) for operator, item in tests.items())
        return parts[0] if len(parts) == 1 else AllOf(parts)

    def _test(self, subject: Reference, spec: Spec, operator: str, node: Node) -> Condition:
        name = subject.name
        if operator == "known" or (operator == "given" and str(node.value).lower() in BOOLEANS):
            known = Atom(subject, "known", given=operator == "given")
            return known if read_boolean(node, operator) else Not(known)
        if operator == "given":
            return Atom(subject, "is", self._values(node, spec, name), given=True)
        if operator == "not":
            return Atom(subject, "is_not", self._values(node, spec, name))
        if operator == "contains":
            holder = _variant(spec, ("list", "table"), name, operator, node)
            item = holder.of if holder.type == "list" and holder.of else Spec("any" if holder.type == "any" else "text")
            return Atom(subject, operator, self._values(node, item, name))
        if operator == "mentions":
            _variant(spec, ("text", "list", "choice"), name, operator, node)
            return Atom(subject, operator, self._values(node, Spec("text"), name))
        return self._comparison(subject, _variant(spec, NUMERIC_TYPES, name, operator, node), operator, node)

    def _comparison(self, subject: Reference, spec: Spec, operator: str, node: Node) -> Atom:
        if isinstance(node.value, dict) and len(node.mapping(operator, ("fact", "threshold"))) == 1:
            (node,) = node.value.values()
        text, knowledge = node.text(operator), self.knowledge
        if threshold := knowledge.thresholds.get(text):
            check_units(spec, subject.name, threshold.unit, text, node)
            return Atom(subject, operator, (threshold.value,), threshold=text)
        if knowledge.root(text):
            other = locate(knowledge, text, node)
            check_units(spec, subject.name, _variant(other.spec, NUMERIC_TYPES, text, operator, node).unit, text, node)
            return Atom(subject, operator, other=Reference(other.fact, other.keys))
        if written_unit(text) is None:
            mend = did_you_mean(text, [*knowledge.thresholds, *knowledge.facts])
            raise node.error(f"'{text}' is not a number, a fact or a threshold", mend)
        return Atom(subject, operator, (0.0 if text == "0" else read_number(node, spec, subject.name),))

    def _values(self, node: Node, spec: Spec, name: str) -> tuple[Any, ...]:
        if not node.value:
            raise node.error(f"the condition on {name} has no value", "Fill it in.")
        if spec.type == "list":
            raise node.error(f"{name} is a list", "Test it with {contains: value}.")
        return tuple(ValueReader.beside(node).read(item, spec, name) for item in node.sequence())


def _variant(spec: Spec, types: Sequence[str], name: str, operator: str, node: Node) -> Spec:
    for variant in spec.variants():
        if variant.type in (*types, "any"):
            return variant
    raise node.error(f"'{operator}' does not apply to {name}, which is of type {spec.type}", "Use another test.")
