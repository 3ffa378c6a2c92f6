"""One rule, and what follows from its parts: what it reads, writes and waits for."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from pathlib import Path
from typing import Any

from sondage.errors import InputError
from sondage.inference.conditions import AllOf, Atom, Condition, atoms, without
from sondage.inference.knowledge import PLACEHOLDER
from sondage.inference.operands import Operand, Reference
from sondage.inference.procedure import Procedure


@dataclass(frozen=True)
class Conclusion:
    """A value for a fact: a literal or a threshold's `value`, or what its `origin` gives.

    One that `states` its fact counts as if the case had given it.
    """

    fact: str
    value: Any = None
    origin: Operand | None = None
    assumed: bool = False
    threshold: str = ""
    states: bool = False


@dataclass(frozen=True)
class Example:
    """Facts on which the rule must, or must not, fire; and what it must then conclude, as in a case's `expect`."""

    given: Mapping[str, Any]
    fires: bool
    line: int | None
    concludes: Mapping[str, Any] = field(default_factory=dict)


@dataclass(frozen=True, eq=False)
class Rule:
    """`inputs`, `hears` and `gives` are the facts that its procedure declares, with the patterns written out.

    `asks` and `skips` are the questions that it calls for and calls off; they play no part in a plan. A rule for
    `each` item of a kind has among its `item_facts` all that it sees of one. `layer` is 0 for a built-in rule;
    one of the user's that has its id `replaces` it.
    """

    id: str
    because: str
    source: str
    condition: AllOf = AllOf()
    conclusions: tuple[Conclusion, ...] = ()
    warn: tuple[str, ...] = ()
    instruct: tuple[str, ...] = ()
    suggest: tuple[tuple[str, Any], ...] = ()
    exclude: tuple[tuple[str, Any], ...] = ()
    stop: str = ""
    procedure: Procedure | None = field(default=None, repr=False)
    inputs: tuple[str, ...] = ()
    hears: tuple[str, ...] = ()
    gives: tuple[str, ...] = ()
    needs: tuple[Reference, ...] = ()
    each: str = ""
    item_facts: tuple[str, ...] = ()
    priority: int = 0
    layer: int = 0
    replaces: bool = False
    ask: bool | None = None
    pipe: bool = True
    asks: tuple[str, ...] = ()
    skips: tuple[str, ...] = ()
    examples: tuple[Example, ...] = ()
    written: Mapping[Path, str] = field(default_factory=dict)
    file: str | Path | None = None
    line: int | None = None
    section: str = ""

    @cached_property
    def user(self) -> bool:
        return self.layer > 0

    @property
    def rank(self) -> tuple[int, int]:
        """Higher is better."""
        return self.layer, self.priority

    @cached_property
    def computes(self) -> bool:
        """Whether it goes through items, or has a formula or a table."""
        others = (*self.operands, *(atom.other for atom in atoms(self.condition)))
        return bool(self.each) or not all(isinstance(one, Reference | None) for one in others)

    @cached_property
    def trigger(self) -> AllOf:
        """All that must hold for it to fire: its `if`, and that the needs of its procedure are known."""
        return AllOf((*self.condition.parts, *(Atom(need, "known") for need in self.needs)))

    @cached_property
    def general_trigger(self) -> Condition:
        """What must hold whatever the item."""
        return without(self.trigger, lambda atom, _: self.is_of_item(atom)) if self.each else self.trigger

    def is_of_item(self, operand: Atom | Operand | None) -> bool:
        return operand is not None and any(one.fact in self.item_facts for one in operand.references)

    @cached_property
    def operands(self) -> tuple[Operand, ...]:
        """What its conclusions take their values from."""
        return tuple(one.origin for one in self.conclusions if one.origin)

    @cached_property
    def references(self) -> tuple[Reference, ...]:
        """All that it tests or takes values from."""
        parts: tuple[Atom | Operand, ...] = (*atoms(self.condition), *self.operands)
        return tuple(dict.fromkeys(one for part in parts for one in part.references))

    @cached_property
    def shown(self) -> tuple[str, ...]:
        """The names in its texts that are replaced by values."""
        return tuple(PLACEHOLDER.findall(" ".join((self.because, self.stop, *self.warn, *self.instruct))))

    @cached_property
    def thresholds(self) -> tuple[str, ...]:
        parts: tuple[Atom | Operand, ...] = (*atoms(self.condition), *self.operands)
        taken = (one.threshold for one in self.conclusions if one.threshold)
        return (*(name for part in parts for name in part.thresholds), *taken)

    @cached_property
    def tested(self) -> tuple[str, ...]:
        """The facts in its `if`, except those of which only the user's word counts."""
        return tuple(one.fact for atom in atoms(self.condition) if atom.scope == "known" for one in atom.references)

    @cached_property
    def reads(self) -> tuple[str, ...]:
        """The facts that must be settled before its turn."""
        taken = (one.fact for operand in self.operands for one in operand.references)
        listed = (name for name in self.item_facts if name not in self.writes)
        return tuple(dict.fromkeys((*self.tested, *taken, *self.inputs, *listed)))

    @cached_property
    def heeds(self) -> tuple[str, ...]:
        """The facts that it reads only if the case or one of the user's rules states them."""
        tested = (atom.subject.fact for atom in atoms(self.condition) if atom.scope == "stated")
        return tuple(dict.fromkeys((*tested, *self.hears)))

    @cached_property
    def writes(self) -> dict[str, bool]:
        """The facts that it may settle, each with whether it is only as an assumption."""
        return {one.fact: one.assumed for one in self.conclusions} | dict.fromkeys(self.gives, False)

    @cached_property
    def states(self) -> tuple[str, ...]:
        return tuple(one.fact for one in self.conclusions if one.states)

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
