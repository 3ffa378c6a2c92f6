"""Whether conditions can hold at all, found by trying every value that could make a difference."""

from __future__ import annotations

import math
from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from itertools import pairwise
from typing import Any

from sondage.errors import InputError
from sondage.inference.conditions import AllOf, Atom, Branch, Condition, Not, branches
from sondage.inference.data import is_number
from sondage.inference.knowledge import Knowledge
from sondage.inference.operands import Operand, Reference
from sondage.inference.specs import NUMERIC_TYPES, Spec
from sondage.inference.values import COMPARISONS

Literal = tuple[Atom, bool]
_OTHER_TEXT = "\0"


class Logic:
    """`reachable` lists all the values of those facts that only rules set, and only to literal values.

    Different facts are taken to be independent, so the answer errs towards "it can hold".
    """

    def __init__(self, knowledge: Knowledge, reachable: Mapping[str, Sequence[Any]]) -> None:
        self.knowledge, self.reachable = knowledge, reachable

    def can_hold(self, *conditions: Condition) -> bool:
        try:
            return any(self.obstacle(branch) is None for branch in branches(AllOf(conditions)))
        except InputError:  # too many ways to try
            return True

    def implies(self, premise: Condition, consequence: Condition) -> bool:
        return not self.can_hold(premise, Not(consequence))

    def obstacle(self, branch: Branch) -> Reference | None:
        """A fact for which no value passes all the tests."""
        single: dict[Reference, list[Literal]] = defaultdict(list)
        paired: dict[tuple[Reference, Operand], list[Literal]] = defaultdict(list)
        for atom, wanted in branch:
            if atom.other and atom.operator in COMPARISONS:
                paired[atom.subject, atom.other].append((atom, wanted))
            elif not atom.other:
                single[atom.subject].append((atom, wanted))
            needed = atom.references if isinstance(atom.other, Reference) else (atom.subject,)
            for reference in needed if wanted else ():
                single[reference].append((Atom(reference, "known"), True))
                single[Reference(reference.fact)].append((Atom(Reference(reference.fact), "known"), True))
        for (subject, _), literals in paired.items():
            if any(wanted for _, wanted in literals) and not any(
                all(COMPARISONS[atom.operator](difference, 0) == wanted for atom, wanted in literals)
                for difference in (-1, 0, 1)
            ):
                return subject
        return next((subject for subject, literals in single.items() if not self._possible(subject, literals)), None)

    def _possible(self, subject: Reference, literals: Sequence[Literal]) -> bool:
        if subject.fact in self.reachable:
            values = list(self.reachable[subject.fact])
        else:
            spec = self.knowledge.locate(subject.name, per_item=True).spec
            values = [_wrapped(one, subject) for variant in spec.variants() for one in _telling(variant, literals)]
            if spec.type == "list" and spec.of and any(atom.operator in COMPARISONS for atom, _ in literals):
                values += _telling(spec.of, literals)
        for value in (None, *values):
            facts = {subject.fact: value}
            for given in ({}, facts) if self.knowledge.facts[subject.fact].givable else ({},):
                if all(atom.passes(facts if atom.scope == "known" else given) == wanted for atom, wanted in literals):
                    return True
        return False


def _wrapped(value: Any, subject: Reference) -> Any:
    for key in reversed(subject.keys):
        value = {key: value}
    return value


def _telling(spec: Spec, literals: Sequence[Literal]) -> Iterator[Any]:
    """One value from each stretch within which no test changes its answer."""
    named = [value for atom, _ in literals for value in atom.values]
    if spec.type == "choice":
        yield from spec.choices
        return
    if spec.type == "boolean":
        yield from (True, False)
        return
    if spec.type in (*NUMERIC_TYPES, "any"):
        marks = sorted({0.0, *filter(is_number, named), *spec.bounds.values()})
        numbers = [*marks, 2 * marks[0] - 1, 2 * marks[-1] + 1, *((low + high) / 2 for low, high in pairwise(marks))]
        if spec.type == "integer":
            numbers = [whole(number) for number in numbers for whole in (math.floor, math.ceil)]
        yield from (one for one in numbers if all(COMPARISONS[key](one, limit) for key, limit in spec.bounds.items()))
    if spec.type not in NUMERIC_TYPES:
        refused = [value for atom, wanted in literals if not wanted for value in atom.values]
        allowed = [value for value in named if value not in refused]
        yield from (*named, _OTHER_TEXT, allowed, f" {_OTHER_TEXT} ".join(map(str, ["", *allowed])))
