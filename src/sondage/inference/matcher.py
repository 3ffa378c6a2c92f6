"""experta, as the matcher and agenda. No other module touches it, and its faults are mended here.

- It needs `collections.Mapping`, which Python no longer has, and sets up logging for the whole program.
- Its own strategy orders tied rules by hash, and can fail to withdraw an activation: `_TurnOrder` replaces it.
- Its OR fires once for each true branch: a rule gets one turn, however many of its branches are on the agenda.
- It takes `True` for 1 and needs hashable values: values travel in a `_Box` and only our own tests open it.
- It shows each fact to the first test of every pattern, and joins without an index: `_Rete` hands a fact straight to
  the patterns of its class, and an item is one fact, so that thousands of them need no join among themselves.
"""

from __future__ import annotations

import collections
import collections.abc
import logging
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from functools import cache, cached_property, partial
from typing import Any

from sondage.inference.conditions import Atom, Branch, Scope, branches
from sondage.inference.data import Facts
from sondage.inference.rule import Rule


@contextmanager
def _as_experta_expects() -> Iterator[None]:
    missing = not hasattr(collections, "Mapping")
    handlers = list(logging.root.handlers)
    if missing:
        vars(collections)["Mapping"] = collections.abc.Mapping
    try:
        yield
    finally:
        if missing:
            del vars(collections)["Mapping"]
        logging.root.handlers[:] = handlers
        logging.getLogger("experta").setLevel(logging.WARNING)


with _as_experta_expects():
    from experta import NOT, Fact, InitialFact, KnowledgeEngine, P
    from experta import Rule as Production
    from experta.abstract import Strategy
    from experta.matchers.rete import ReteMatcher
    from experta.matchers.rete.nodes import ConflictSetNode
    from experta.matchers.rete.token import Token

Subject = tuple[str, tuple[str, ...]]  # a scope or a kind of item, and the facts that are tested
SCOPES: tuple[Scope, ...] = ("known", "given", "stated")
#: The two stages of a rule's turn.
_GENERAL, _OF_ITEMS = 0, 1
#: What one item sees, in each scope.
Views = Callable[[Scope], Facts]


class _Box:
    """Hashed and compared by identity, whatever it holds."""

    def __init__(self, content: Any, item: str = "") -> None:
        self.content, self.item = content, item


@cache
def _fact_class(subject: Subject) -> Any:
    """experta tests the class of a fact first, so a class for each subject keeps the others' tests away from it."""
    return type(Fact)("_".join(subject[1]), (Fact,), {})


class _TurnOrder(Strategy):
    """The earliest turn goes first, and a withdrawn activation is removed wherever it stands."""

    def _update_agenda(self, agenda: Any, added: Iterable[Any], removed: Iterable[Any]) -> None:
        # Each branch is a rule of its own, and what withdraws it does so for every item.
        withdrawn = {id(activation.rule) for activation in removed}
        if withdrawn or added:
            kept = [activation for activation in agenda.activations if id(activation.rule) not in withdrawn]
            agenda.activations = sorted([*kept, *added], key=lambda activation: activation.rule.salience)


class _Rete(ReteMatcher):
    @staticmethod
    def prepare_ruleset(engine: Any) -> set[Any]:
        """Our rules are in normal form already, which saves experta's slow rewriting."""
        return set(engine.get_rules())

    @cached_property
    def _nodes(self) -> list[Any]:
        found, waiting = {}, [self.root_node]
        while waiting:
            node = waiting.pop()
            if id(node) not in found:
                found[id(node)] = node
                waiting.extend(child.node for child in node.children)
        return list(found.values())

    @cached_property
    def _terminals(self) -> list[Any]:
        return [node for node in self._nodes if isinstance(node, ConflictSetNode)]

    @cached_property
    def _by_class(self) -> dict[type, Any]:
        return {child.node.matcher.fact_type: child for child in self.root_node.children}

    def changes(self, adding: Iterable[Any] | None = None, deleting: Iterable[Any] | None = None) -> Any:
        for fact in adding or ():
            if child := self._by_class.get(type(fact)):
                child.callback(Token.valid(fact))
        return super().changes(deleting=deleting)

    def _get_conflict_set_nodes(self) -> list[Any]:
        return [node for node in self._terminals if node.added or node.removed]

    def reset(self) -> None:
        """Wipe each node once; experta does so once for every path that leads to it."""
        for node in self._nodes:
            node._reset()


class _Engine(KnowledgeEngine):
    __matcher__ = _Rete
    __strategy__ = _TurnOrder

    def __init__(self, rules: list[Any]) -> None:
        self._rules = rules
        super().__init__()

    def get_rules(self) -> list[Any]:
        return self._rules


class Agenda:
    """The working memory and agenda of one run. Facts are only ever added."""

    def __init__(self, engine: _Engine, matcher: Matcher) -> None:
        self._engine, self._matcher = engine, matcher
        self._values: dict[str, dict[str, Any]] = {scope: {} for scope in SCOPES}
        self._listed: set[Subject] = set()

    def declare(self, facts: Mapping[str, Any], scope: Scope = "known") -> None:
        """Add facts that were not known before in this scope."""
        values = self._values[scope]
        values.update(facts)
        subjects = self._matcher.subjects
        new = [
            _fact_class(subject)(value=_Box(values))
            for subject in dict.fromkeys(one for name in facts for one in subjects.get(name, ()) if one[0] == scope)
            if subject[1][0] in values  # it is declared again for each further fact that its tests may need
        ]
        if new:
            self._engine.declare(*new)

    def take_turn(self, position: int) -> bool:
        """Whether the rule at this position is activated; one for items, whether all holds that is not about them."""
        return bool(self._take(position, _GENERAL))

    def take_items(self, position: int, items: Callable[[], Mapping[str, Views]]) -> set[str]:
        """The items for which the rule is activated. They are declared once all that it tests is settled."""
        if (subject := self._matcher.item_subjects[position]) not in self._listed:
            self._listed.add(subject)
            kind = _fact_class(subject)
            self._engine.declare(*(kind(value=_Box(views, name)) for name, views in items().items()))
        boxes = (fact.get("value") for activation in self._take(position, _OF_ITEMS) for fact in activation.facts)
        return {box.item for box in boxes if box and box.item}

    def _take(self, position: int, stage: int) -> list[Any]:
        """The activations of this turn. They, and any earlier ones, leave the agenda."""
        agenda, salience, taken = self._engine.agenda, (-position, -stage), []
        while agenda.activations and agenda.activations[-1].rule.salience >= salience:
            if (activation := agenda.get_next()).rule.salience == salience:
                taken.append(activation)
        return taken


class Matcher:
    """Rules compiled to a Rete network, which runs take turns to use."""

    def __init__(self, rules: Sequence[Rule]) -> None:
        self.subjects: dict[str, list[Subject]] = {}
        self.item_subjects: dict[int, Subject] = {}
        self._patterns: dict[tuple[str, int], Any] = {}
        self._productions = []
        for position, rule in enumerate(rules):
            for branch in branches(rule.general_trigger):
                self._productions.append(Production(*self._general(branch), salience=(-position, -_GENERAL)))
            if rule.each:
                self._add_for_items(position, rule)
        self._idle: list[_Engine] = []

    @contextmanager
    def agenda(self) -> Iterator[Agenda]:
        """An empty working memory. A run inside a run, or in another thread, gets a network of its own."""
        try:
            engine = self._idle.pop()
        except IndexError:
            engine = _Engine(self._productions)
        engine.reset()
        try:
            yield Agenda(engine, self)
        finally:
            self._idle.append(engine)

    def _add_for_items(self, position: int, rule: Rule) -> None:
        """Rules that test the same facts share the items. One that sets what it tests must see them anew."""
        ways = branches(rule.trigger)
        tests = [atom for branch in ways for atom, _ in branch if rule.is_of_item(atom)]
        tested = {one.fact for atom in tests for one in atom.references}
        apart = tested & rule.writes.keys() or any(atom.scope != "known" for atom in tests)
        subject = self.item_subjects[position] = rule.each, (*sorted(tested), *([rule.id] if apart else []))
        for branch in ways:
            own = tuple(test for test in branch if rule.is_of_item(test[0]))
            general = self._general(tuple(test for test in branch if test not in own))
            item = _fact_class(subject)(value=P(partial(_item_passes, own)))
            self._productions.append(Production(*general, item, salience=(-position, -_OF_ITEMS)))

    def _general(self, branch: Branch) -> list[Any]:
        passing = [self._pattern(atom) for atom, wanted in branch if wanted]
        return [*(passing or [InitialFact()]), *(NOT(self._pattern(atom)) for atom, wanted in branch if not wanted)]

    def _pattern(self, atom: Atom) -> Any:
        key = repr(atom), id(atom.other)  # tells True from 1, which equality does not
        if key not in self._patterns:
            names = tuple(dict.fromkeys(one.fact for one in atom.references))
            subject = (atom.scope, names)
            for name in names:
                if subject not in self.subjects.setdefault(name, []):
                    self.subjects[name].append(subject)
            self._patterns[key] = _fact_class(subject)(value=P(lambda box: atom.passes(box.content)))
        return self._patterns[key]


def _item_passes(tests: Branch, box: _Box) -> bool:
    return all(atom.passes(box.content(atom.scope)) == wanted for atom, wanted in tests)
