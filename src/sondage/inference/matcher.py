"""experta, as the matcher and agenda. No other module touches it, and its faults are mended here.

- It needs `collections.Mapping`, which Python no longer has, and sets up logging for the whole program.
- Its own strategy orders tied rules by hash, and can fail to withdraw an activation: `_TurnOrder` replaces it.
- Its OR fires once for each true branch: a rule gets one turn, however many of its branches are on the agenda.
- It takes `True` for 1 and needs hashable values: values travel in a `_Box` and only our own tests open it.
"""

from __future__ import annotations

import collections
import collections.abc
import logging
from collections.abc import Iterable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from functools import cache, cached_property
from typing import Any

from sondage.inference.conditions import Atom, Condition, branches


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
    from experta import NOT, Fact, InitialFact, KnowledgeEngine, P, Rule
    from experta.abstract import Strategy
    from experta.matchers.rete import ReteMatcher
    from experta.matchers.rete.nodes import ConflictSetNode

Subject = tuple[bool, tuple[str, ...]]  # whether only given values count, and the facts that a test reads


class _Box:
    """Hashed and compared by identity, whatever it holds."""

    def __init__(self, facts: Mapping[str, Any]) -> None:
        self.facts = facts


@cache
def _fact_class(subject: Subject) -> Any:
    """experta tests the class of a fact first, so a class for each subject keeps the others' tests away from it."""
    return type(Fact)("_".join(subject[1]), (Fact,), {})


class _TurnOrder(Strategy):
    """The earliest turn goes first, and a withdrawn activation is removed wherever it stands."""

    def _update_agenda(self, agenda: Any, added: Iterable[Any], removed: Iterable[Any]) -> None:
        # Each branch is a rule of its own and matches at most once, so the rule identifies the activation.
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

    def __init__(self, engine: _Engine, subjects: Mapping[str, Sequence[Subject]]) -> None:
        self._engine, self._subjects = engine, subjects
        self._values: dict[bool, dict[str, Any]] = {False: {}, True: {}}

    def declare(self, facts: Mapping[str, Any], given: bool = False) -> None:
        """Add facts that were not known before."""
        new = []
        for view in (False, True) if given else (False,):
            values = self._values[view]
            values.update(facts)
            touched = dict.fromkeys(one for name in facts for one in self._subjects.get(name, ()) if one[0] == view)
            for subject in touched:
                if all(name in values for name in subject[1]):
                    new.append(_fact_class(subject)(value=_Box({name: values[name] for name in subject[1]})))
        if new:
            self._engine.declare(*new)

    def take_turn(self, position: int) -> bool:
        """Whether the rule at this position is activated. Its activations, and any earlier ones, leave the agenda."""
        agenda, activated = self._engine.agenda, False
        while agenda.activations and -agenda.activations[-1].rule.salience[0] <= position:
            activated |= -agenda.get_next().rule.salience[0] == position
        return activated


class Matcher:
    """Conditions compiled to a Rete network, which runs take turns to use."""

    def __init__(self, conditions: Sequence[Condition]) -> None:
        self._patterns: dict[str, Any] = {}
        self._subjects: dict[str, list[Subject]] = {}
        self._rules = []
        for position, condition in enumerate(conditions):
            for number, branch in enumerate(branches(condition)):
                passing = [self._pattern(atom) for atom, wanted in branch if wanted]
                failing = [NOT(self._pattern(atom)) for atom, wanted in branch if not wanted]
                self._rules.append(Rule(*(passing or [InitialFact()]), *failing, salience=(-position, -number)))
        self._idle: list[_Engine] = []

    @contextmanager
    def agenda(self) -> Iterator[Agenda]:
        """An empty working memory. A run inside a run, or in another thread, gets a network of its own."""
        try:
            engine = self._idle.pop()
        except IndexError:
            engine = _Engine(self._rules)
        engine.reset()
        try:
            yield Agenda(engine, self._subjects)
        finally:
            self._idle.append(engine)

    def _pattern(self, atom: Atom) -> Any:
        key = repr(atom)  # tells True from 1, which equality does not
        if key not in self._patterns:
            subject = (atom.given, tuple(dict.fromkeys(reference.fact for reference in atom.references)))
            for name in subject[1]:
                if subject not in self._subjects.setdefault(name, []):
                    self._subjects[name].append(subject)
            self._patterns[key] = _fact_class(subject)(value=P(lambda box: atom.passes(box.facts)))
        return self._patterns[key]
