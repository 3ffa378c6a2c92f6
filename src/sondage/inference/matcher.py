"""experta, as the matcher and agenda. No other module touches it, and its faults are mended here.

- It needs `collections.Mapping`, which Python no longer has, and sets up logging for the whole program.
- Its own strategy orders tied rules by hash, and can fail to withdraw an activation: `_TurnOrder` replaces it.
- Its OR fires once for each true branch: a rule gets one turn, however many of its branches are on the agenda.
- It takes `True` for 1 and needs hashable values: values travel in a `_Box` and only our own tests open it.
- It shows each fact to the first test of every pattern, and joins without an index: `_Rete` hands a fact straight to
  the tests of its subject, and an item is one fact, so that thousands of them need no join among themselves.
- Its compiler takes time in the square of the number of patterns: `_Rete` links experta's nodes itself, which is simple
  since our rules are in normal form and bind no variables.
"""

from __future__ import annotations

import collections
import collections.abc
import logging
from bisect import insort
from collections.abc import Callable, Hashable, Iterable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from dataclasses import dataclass
from functools import partial
from operator import attrgetter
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
    from experta import Fact, InitialFact, KnowledgeEngine
    from experta import Rule as Production
    from experta.abstract import Matcher as AbstractMatcher
    from experta.abstract import Strategy
    from experta.matchers.rete.nodes import ConflictSetNode, NotNode, OrdinaryMatchNode
    from experta.matchers.rete.token import Token

Subject = tuple[str, tuple[str, ...]]  # a scope or a kind of item, and the facts that are tested
SCOPES: tuple[Scope, ...] = ("known", "given", "stated")
#: The two stages of a rule's turn.
_GENERAL, _OF_ITEMS = 0, 1
#: What one item sees, in each scope.
Views = Callable[[Scope], Facts]


class _Box:
    """Hashed and compared by identity, whatever it holds."""

    def __init__(self, subject: Subject, content: Any, item: str | None = None) -> None:
        self.subject, self.content, self.item = subject, content, item


@dataclass(frozen=True, eq=False)
class _Pattern:
    """A test of the facts of one subject. All rules that make the same test share it."""

    subject: Subject
    passes: Callable[[Any], bool]


#: The patterns that must and must not match, the first of which must; and the production that they activate.
_Way = tuple[tuple[tuple[_Pattern, bool], ...], Any]
_START = _Pattern(("start", ()), lambda _: True)


class _TurnOrder(Strategy):
    """The earliest turn goes first, and a withdrawn activation is removed wherever it stands."""

    def _update_agenda(self, agenda: Any, added: Iterable[Any], removed: Iterable[Any]) -> None:
        # Each branch is a rule of its own, and what withdraws it does so for every item.
        withdrawn = {id(activation.rule) for activation in removed}
        if withdrawn:
            agenda.activations = [one for one in agenda.activations if id(one.rule) not in withdrawn]
        for activation in added:
            insort(agenda.activations, activation, key=attrgetter("rule.salience"))


class _Rete(AbstractMatcher):
    """Ways that begin alike share their joins. Tokens carry no bindings, so the nodes get them without copies."""

    def __init__(self, engine: _Engine) -> None:
        super().__init__(engine)
        self._by_subject: dict[Subject, dict[_Pattern, list[Callable[[Any], None]]]] = {}
        self._joins: dict[tuple[Any, _Pattern, bool], Any] = {}
        self._terminals: list[Any] = []
        self._matched: set[_Pattern] = set()
        self._changed: list[Any] = []
        for ((node, _), *tests), production in engine.ways:
            for pattern, wanted in tests:
                node = self._join(node, pattern, wanted)
            self._terminals.append(terminal := ConflictSetNode(production))
            self._link(node, terminal, partial(self._reach, terminal))

    def changes(self, adding: Iterable[Any] | None = None, deleting: Iterable[Any] | None = None) -> Any:
        for fact in adding or ():
            box = _Box(_START.subject, None) if isinstance(fact, InitialFact) else fact["value"]
            token = Token.valid(fact)
            for pattern, callbacks in self._by_subject.get(box.subject, {}).items():
                if pattern not in self._matched and pattern.passes(box.content):
                    if box.item is None:  # a second match would add nothing
                        self._matched.add(pattern)
                    for callback in callbacks:
                        callback(token)
        found = [terminal.get_activations() for terminal in self._changed]
        self._changed.clear()
        return [one for added, _ in found for one in added], [one for _, removed in found for one in removed]

    def reset(self) -> None:
        self.changes()  # those that an error left behind
        self._matched.clear()
        for node in (*self._joins.values(), *self._terminals):
            node._reset()

    def _join(self, left: Any, pattern: _Pattern, wanted: bool) -> Any:
        if (left, pattern, wanted) not in self._joins:
            join = self._joins[left, pattern, wanted] = (OrdinaryMatchNode if wanted else NotNode)(_no_bindings)
            self._link(left, join, join._activate_left)
            self._link(pattern, join, join._activate_right)
        return self._joins[left, pattern, wanted]

    def _link(self, parent: Any, child: Any, callback: Callable[[Any], None]) -> None:
        if isinstance(parent, _Pattern):
            self._by_subject.setdefault(parent.subject, {}).setdefault(parent, []).append(callback)
        else:
            parent.add_child(child, callback)

    def _reach(self, terminal: Any, token: Any) -> None:
        self._changed.append(terminal)
        terminal._activate(token)


def _no_bindings(left: Any, right: Any) -> bool:
    return True


class _Engine(KnowledgeEngine):
    __matcher__ = _Rete
    __strategy__ = _TurnOrder

    def __init__(self, ways: Sequence[_Way]) -> None:
        self.ways = ways
        super().__init__()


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
            Fact(value=_Box(subject, values))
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
            self._engine.declare(*(Fact(value=_Box(subject, views, name)) for name, views in items().items()))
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
        self._patterns: dict[Hashable, _Pattern] = {}
        self._ways: list[_Way] = []
        for position, rule in enumerate(rules):
            for branch in branches(rule.general_trigger):
                self._ways.append((self._general(branch), Production(salience=(-position, -_GENERAL))))
            if rule.each:
                self._add_for_items(position, rule)
        self._idle: list[_Engine] = []

    @contextmanager
    def agenda(self) -> Iterator[Agenda]:
        """An empty working memory. A run inside a run, or in another thread, gets a network of its own."""
        try:
            engine = self._idle.pop()
        except IndexError:
            engine = _Engine(self._ways)
            engine.reset()
        try:
            yield Agenda(engine, self)
        except (Exception, GeneratorExit):  # an interruption may leave the network half changed
            self._put_back(engine)
            raise
        self._put_back(engine)

    def _put_back(self, engine: _Engine) -> None:
        engine.reset()  # now, or it would keep all that the run has worked out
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
            item = _Pattern(subject, partial(_item_passes, own))
            self._ways.append(((*general, (item, True)), Production(salience=(-position, -_OF_ITEMS))))

    def _general(self, branch: Branch) -> tuple[tuple[_Pattern, bool], ...]:
        passing = [(self._pattern(atom), True) for atom, wanted in branch if wanted] or [(_START, True)]
        return (*passing, *((self._pattern(atom), False) for atom, wanted in branch if not wanted))

    def _pattern(self, atom: Atom) -> _Pattern:
        # `repr` tells True from 1, which equality does not.
        key = atom.subject.fact, atom.subject.keys, atom.operator, repr(atom.values), id(atom.other), atom.scope
        if key not in self._patterns:
            names = tuple(dict.fromkeys(one.fact for one in atom.references))
            subject = (atom.scope, names)
            for name in names:
                if subject not in self.subjects.setdefault(name, []):
                    self.subjects[name].append(subject)
            self._patterns[key] = _Pattern(subject, atom.passes)
        return self._patterns[key]


def _item_passes(tests: Branch, views: Views) -> bool:
    return all(atom.passes(views(atom.scope)) == wanted for atom, wanted in tests)
