"""The one order in which rules take their turns, derived from what each reads and writes.

A fact is settled before any rule reads it. That makes `not:` and `known: false` safe, and the outcome independent
of the order in which the facts came in.
"""

from __future__ import annotations

import heapq
from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from graphlib import CycleError, TopologicalSorter

from sondage.inference.knowledge import PLACEHOLDER, Knowledge
from sondage.inference.problems import Problems
from sondage.inference.rule import Rule

_STEPS_TOLD = 3
Edges = list[dict[int, str]]  # for each rule: the rules that must come before it, and why


def firing_order(rules: Sequence[Rule], knowledge: Knowledge, problems: Problems) -> list[Rule]:
    """The rules, given in file order, in the order of their turns. Each loop is noted as a problem."""
    edges, preferences = _constraints(rules, knowledge)
    heeding = list(_heeding(rules))
    ancestors = [0] * len(rules)  # bit sets
    for index in _acyclic_order(edges, rules, problems):
        for earlier in edges[index]:
            ancestors[index] |= ancestors[earlier] | 1 << earlier
    for earlier, later in (*preferences, *heeding):
        if not (ancestors[later] >> earlier & 1 or ancestors[earlier] >> later & 1):
            edges[later][earlier] = "is written later"
            gained = ancestors[earlier] | 1 << earlier
            mark = 1 << later
            ancestors = [bits | gained if bits & mark else bits for bits in ancestors]
            ancestors[later] |= gained
    sorter = TopologicalSorter(dict(enumerate(edges)))
    sorter.prepare()
    # A user's rule moves up to those that heed it, so that the built-in rules keep their order among themselves.
    places = list(range(len(rules)))
    for stating, heeder in heeding:
        places[stating] = min(places[stating], heeder)
    for stating in dict(heeding):
        for index, rule in enumerate(rules):
            if rule.user and ancestors[stating] >> index & 1:
                places[index] = min(places[index], places[stating])
    ready: list[tuple[int, int]] = []
    order = []
    while sorter.is_active():
        for index in sorter.get_ready():
            heapq.heappush(ready, (places[index], index))
        _, index = heapq.heappop(ready)
        order.append(rules[index])
        sorter.done(index)
    return order


def needed_for(rules: Sequence[Rule], goals: Iterable[str]) -> set[Rule]:
    """The rules that the goal facts depend on. `rules` are in the order of their turns."""
    facts, candidates = set(goals), set(goals)
    heeded: set[str] = set()
    needed: set[Rule] = set()
    while True:  # a user's rule may come after one that heeds it
        count = len(needed)
        for rule in reversed(rules):
            if rule in needed:
                continue
            weighed = (facts | candidates if rule.user else candidates) & rule.proposes
            if weighed or not facts.isdisjoint(rule.writes) or not heeded.isdisjoint(rule.states):
                needed.add(rule)
                facts.update(rule.reads)
                heeded.update(rule.heeds)
                candidates.update(rule.weighs)
        if len(needed) == count:
            return needed


def _constraints(rules: Sequence[Rule], knowledge: Knowledge) -> tuple[Edges, list[tuple[int, int]]]:
    """What must come first, and the pairs that should keep their order if they can."""
    reads, writes = [rule.reads for rule in rules], [rule.writes for rule in rules]
    writers, proposers = _by_fact(writes), _by_fact(rule.proposes for rule in rules)

    edges: Edges = [{} for _ in rules]
    preferences = []
    for index, rule in enumerate(rules):
        for fact in reads[index]:
            if fact not in writes[index]:
                edges[index] |= dict.fromkeys(writers.get(fact, ()), f"reads {fact} from")
        for fact in rule.weighs:
            edges[index] |= dict.fromkeys(proposers[fact], f"reads the candidates for {fact} from")
        edges[index].pop(index, None)
    for fact, indices in writers.items():
        standing = {index: _standing(rules[index], fact, knowledge) for index in indices}
        for first, second in _pairs(indices):
            if standing[first] == standing[second]:
                preferences.append((first, second))
            else:
                better, worse = (first, second) if standing[first] > standing[second] else (second, first)
                edges[worse].setdefault(better, f"may set {fact} only after")
    for index, rule in enumerate(rules):  # a stop ends the run, so what its message shows should be there by then
        shown = PLACEHOLDER.findall(rule.stop)
        preferences += [(other, index) for fact in shown for other in writers.get(fact, ()) if other != index]
    return edges, [*preferences, *_question_order(rules)]


def _standing(rule: Rule, fact: str, knowledge: Knowledge) -> tuple[int, bool, tuple[int, int]]:
    """Higher goes first. A procedure's choice of what a case may give comes last; what it finds of items, first."""
    spec = knowledge.facts[fact]
    if fact in rule.gives and (spec.givable or spec.each):
        return 2 if spec.each else -1, True, rule.rank
    return fact not in rule.reads, not rule.writes[fact], rule.rank


def _heeding(rules: Sequence[Rule]) -> Iterator[tuple[int, int]]:
    """Each of the user's rules, with those that heed what it states, or that might conclude what it excludes."""
    heeding = _by_fact(rule.heeds for rule in rules)
    concluding = _by_fact([one.fact for one in rule.conclusions if not rule.user] for rule in rules)
    for index, rule in enumerate(rules):
        if rule.user:
            others = {other for fact in rule.states for other in heeding[fact]}
            others.update(other for fact, _ in rule.exclude for other in concluding[fact])
            yield from ((index, other) for other in sorted(others - {index}))


def _question_order(rules: Sequence[Rule]) -> Iterator[tuple[int, int]]:
    """A question is called off before it can be put, and put after its default is known but before it is needed."""
    concluding = _by_fact([one.fact for one in rule.conclusions] for rule in rules)
    asking, reading = _by_fact(rule.asks for rule in rules), _by_fact(rule.reads for rule in rules)
    for index, rule in enumerate(rules):
        before = {other for fact in rule.asks for other in concluding[fact]}
        after = {other for fact in rule.skips for other in asking[fact]}
        after.update(other for fact in (*rule.skips, *rule.asks) for other in reading[fact])
        for other in sorted((before | after) - {index}):
            yield (other, index) if other in before else (index, other)


def _by_fact(facts_of_each: Iterable[Iterable[str]]) -> dict[str, list[int]]:
    """For each fact, the numbers of the rules that have it."""
    found = defaultdict(list)
    for index, facts in enumerate(facts_of_each):
        for fact in facts:
            found[fact].append(index)
    return found


def _pairs(indices: Sequence[int]) -> Iterator[tuple[int, int]]:
    """Every pair, neighbours first, since those imply most of the others."""
    for gap in range(1, len(indices)):
        yield from zip(indices, indices[gap:], strict=False)


def _acyclic_order(edges: Edges, rules: Sequence[Rule], problems: Problems) -> list[int]:
    """Any order that keeps to the edges, after each loop has been reported and cut."""
    while True:
        try:
            return list(TopologicalSorter(dict(enumerate(edges))).static_order())
        except CycleError as error:
            loop = error.args[1][::-1]
            steps = list(zip(loop, loop[1:], strict=False))
            told = [f"'{rules[one].id}' {edges[one][other]} '{rules[other].id}'" for one, other in steps]
            culprit = max(loop, key=lambda index: (rules[index].user, index))
            story = "; ".join(told)
            if len(told) > _STEPS_TOLD and sum(rules[one].user for one, _ in steps) == 1:
                at = loop.index(culprit)
                story = f"{told[at]}, and that rests on what it concludes itself, since {told[at - 1]}"
            mend = "Drop one of these conditions, or test with {given: ...}, which looks only at the user's answer."
            problems.append(rules[culprit].error(f"these rules wait for each other in a loop: {story}", mend))
            edges[culprit].clear()
