"""The `if` of a rule: tests of facts, joined by all, any and not."""

from __future__ import annotations

import re
from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass
from functools import cached_property
from itertools import islice, product
from typing import Any, Literal

from sondage.errors import InputError
from sondage.inference.data import Facts, is_number, same
from sondage.inference.operands import Operand, Reference
from sondage.inference.values import COMPARISONS

MAX_BRANCHES = 256

Scope = Literal["known", "given", "stated"]


@dataclass(frozen=True)
class Atom:
    """One test of one fact. It is false while the fact is unknown.

    `operator` is `known`, `is`, `is_not`, `contains`, `mentions` or a comparison, with one of `values` or with what
    `other` gives. With the `scope` `given` it looks only at the case, and with `stated` also at the user's own rules.
    """

    subject: Reference
    operator: str
    values: tuple[Any, ...] = ()
    other: Operand | None = None
    threshold: str = ""
    scope: Scope = "known"

    @cached_property
    def references(self) -> tuple[Reference, ...]:
        return (self.subject, *(self.other.references if self.other else ()))

    @property
    def thresholds(self) -> tuple[str, ...]:
        return (self.threshold,) if self.threshold else self.other.thresholds if self.other else ()

    def passes(self, facts: Facts) -> bool:
        value = self.subject.value(facts)
        if value is None or self.operator == "known":
            return value is not None
        try:
            values = (self.other.value(facts),) if self.other else self.values
        except InputError:  # the engine reports it, if the rest of the rule holds
            return False
        if values[0] is None:
            return False
        if self.operator in COMPARISONS:
            compare, limit = COMPARISONS[self.operator], values[0]
            numbers = filter(is_number, _parts(value)) if is_number(limit) else ()
            return any(compare(limit if same(number, limit) else number, limit) for number in numbers)
        items = value if isinstance(value, list) else [value]
        if self.operator == "contains":
            items = list(value) if isinstance(value, dict) else items
            return any(same(item, wanted) for item in items for wanted in values)
        if self.operator == "mentions":
            words = "|".join(r"\s+".join(map(re.escape, word.split())) for word in values)
            pattern = rf"(?<![^\W_])(?:{words})(?![^\W_])"
            return any(re.search(pattern, str(item), re.IGNORECASE) for item in _parts(value))
        whole = self.other or isinstance(values[0], dict | list)
        found = any(same(part, wanted) for part in ([value] if whole else _parts(value)) for wanted in values)
        return found == (self.operator == "is")


def _parts(value: Any) -> list[Any]:
    """A fact that is given by part passes a test if any part does. The entries that name a map are no parts."""
    if isinstance(value, dict):
        return [] if "file" in value else list(value.get("values", value).values())
    return value if isinstance(value, list) else [value]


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


def holds(condition: Condition, facts: Facts, scopes: Mapping[Scope, Facts] | None = None) -> bool:
    """`scopes` has what was `given` and what was `stated`. Without it, all facts count as both."""
    if isinstance(condition, Atom):
        return condition.passes(scopes.get(condition.scope, facts) if scopes else facts)
    if isinstance(condition, Not):
        return not holds(condition.part, facts, scopes)
    join = all if isinstance(condition, AllOf) else any
    return join(holds(part, facts, scopes) for part in condition.parts)


def without(condition: Condition, dropped: Callable[[Atom, bool], bool]) -> Condition:
    """The condition less some tests, which are taken to come out as it wants them. The flag is which way that is."""

    def rest(part: Condition, wanted: bool) -> Condition:
        if isinstance(part, Atom):
            return part if not dropped(part, wanted) else AllOf() if wanted else AnyOf(())
        if isinstance(part, Not):
            return Not(rest(part.part, not wanted))
        return type(part)(tuple(rest(inner, wanted) for inner in part.parts))

    return rest(condition, True)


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
