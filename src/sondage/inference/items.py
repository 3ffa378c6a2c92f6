"""Strata, variables and samples. A fact of items is a column: a value under the name of each item that has one."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any

from sondage.inference.data import Facts, named
from sondage.inference.knowledge import PLACEHOLDER, Knowledge

#: Of more items, a text with several of their facts is told for the first only.
_MOST_TOLD = 5


@dataclass(frozen=True)
class Items:
    """The items of one kind, in a run whose facts are `facts`."""

    knowledge: Knowledge
    kind: str
    facts: Mapping[str, Any]

    @property
    def names(self) -> list[str]:
        return list(self.facts.get(self.knowledge.kinds[self.kind], ()))

    @cached_property
    def links(self) -> dict[str, str]:
        return self.knowledge.links(self.kind)

    def view(self, name: str, facts: Mapping[str, Any] | None = None) -> Facts:
        """What one item sees: its own facts, those of the item that it lies in, and the general ones."""
        return _View(self, name, self.facts if facts is None else facts)

    def tell(self, text: str, names: Sequence[str]) -> list[str]:
        """The text for these items: one sentence that lists them if it shows one fact of theirs, or else one each."""
        shown = self._shown(text)
        if len(shown) < 2 or len(names) == 1:
            return [self.together(text, names)]
        told = [self.knowledge.fill(text, self.view(name)) for name in names[:_MOST_TOLD]]
        return told + [f"Likewise for {named(names[_MOST_TOLD:])}."] * (len(names) > _MOST_TOLD)

    def together(self, text: str, names: Sequence[str]) -> str:
        """The text once, with the items' different values in the place of their fact. With several facts, the first."""
        shown = self._shown(text)
        if len(shown) > 1 and len(names) > 1:
            return f"{self.knowledge.fill(text, self.view(names[0]))} Likewise for {named(names[1:])}."

        def value(mark: str) -> str:
            if mark[1:-1] not in shown:
                return self.knowledge.fill(mark, self.facts)
            return named(dict.fromkeys(self.knowledge.fill(mark, self.view(name)) for name in names))

        return PLACEHOLDER.sub(lambda match: value(match[0]), text)

    def _shown(self, text: str) -> set[str]:
        knowledge = self.knowledge
        return {
            name for name in PLACEHOLDER.findall(text) if (fact := knowledge.root(name)) and knowledge.facts[fact].each
        }


@dataclass(slots=True)
class _View:
    items: Items
    name: str
    facts: Mapping[str, Any]

    def get(self, fact: str, /) -> Any:
        value, items = self.facts.get(fact), self.items
        if value is None or not (kind := items.knowledge.facts[fact].each):
            return value
        return value.get(self.name if kind == items.kind else items.facts.get(items.links[kind], {}).get(self.name))
