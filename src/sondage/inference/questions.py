"""The next question follows from the first rule that is waiting for an answer. There is no script."""

from __future__ import annotations

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import Any

from sondage.errors import SondageError
from sondage.inference.case import Case
from sondage.inference.conditions import AllOf, Atom, Condition, Not
from sondage.inference.engine import Run
from sondage.inference.outcome import Outcome
from sondage.inference.procedure import Cache
from sondage.inference.revision import revised
from sondage.inference.rule import Rule
from sondage.inference.rule_base import RuleBase

_CHAIN_LENGTH = 3


@dataclass(frozen=True)
class Reason:
    rule: str
    because: str
    source: str
    section: str = ""


@dataclass(frozen=True)
class Question:
    """`chain` starts with the rule that asks, and goes on with those that wait for it in turn.

    `default` is what the rules assume if the user does not know, where that is clear already, and `outcome`
    what they have found so far.
    """

    fact: str
    rule: str
    chain: tuple[Reason, ...]
    outcome: Outcome = field(repr=False, compare=False)
    default: Any = None


def next_question(rule_base: RuleBase, case: Case, cache: Cache | None = None) -> Question | None:
    """The first question whose answer could change the advice, or None.

    A procedure runs only if a question that is still possible depends on it. An error from one, or from a `stop`
    that comes before it, is raised as by `infer`.
    """
    kept = {} if cache is None else cache
    return revised(lambda pledges: _first_question(Run(rule_base, case, kept, pledges)))


def _first_question(run: Run) -> Question | None:
    rule_base, asker = run.rule_base, _Asker(run)
    run.asking = True
    run.rules, asking = asker.outlook(rule_base.rules)
    for position, rule in enumerate(run.turns()):
        if rule in asking and (fact := asker.question_of(rule)):
            chain = asker.chain(rule_base.rules[position:])
            return Question(fact, rule.id, chain, run.outcome(), run.facts.get(fact))
        if rule.skips and asker.state(rule.general_trigger, run.facts, asker.is_open) is True:
            asker.closed.update(rule.skips)
        if rule.procedure and rule in run.rules:
            run.rules, asking = asker.outlook(rule_base.rules[position:])
    return None


def questions_on_the_way(rule_base: RuleBase, case: Case, cache: Cache | None = None) -> list[str]:
    """The questions, in order, of a consultation that gets the answers of this case and "I don't know" otherwise."""
    called_for = {fact for rule in rule_base.rules for fact in rule.asks}
    answers = {name for name, spec in rule_base.knowledge.facts.items() if spec.askable or name in called_for}
    asked: list[str] = []
    while True:
        so_far = case.without(answers.difference(asked))
        so_far = replace(so_far, unknown=so_far.unknown | (set(asked) - so_far.facts.keys()))
        try:
            question = next_question(rule_base, so_far, cache)
        except SondageError:  # a question that needs the plan is not put where there is none
            question = next_question(rule_base.for_a_pipe(), so_far, cache)
        if not question:
            return asked
        asked.append(question.fact)


class _Asker:
    def __init__(self, run: Run) -> None:
        self.run = run
        self.closed = {*run.case.facts, *run.case.unknown}
        self.statable = {fact for rule in run.rule_base.rules for fact in rule.states}

    def is_pending(self, fact: str) -> bool:
        """An assumption does not close a question; an answer, a conclusion or a `skip` does."""
        return fact not in self.closed and (fact not in self.run.facts or fact in self.run.assumed)

    def is_open(self, fact: str) -> bool:
        """Whether any rule that tests the fact may ask for it."""
        return self.run.knowledge.facts[fact].askable and self.is_pending(fact)

    def question_of(self, rule: Rule) -> str | None:
        """What the rule wants to know at its turn, when all that other rules can tell it has been told."""
        if not self.matters(rule):
            return None
        state = self.state(rule.general_trigger, self.run.facts, self.is_open)
        if state is True:
            return next(iter(self.extras(rule)), None)
        return state or None

    def state(
        self, condition: Condition, known: Mapping[str, Any], undecided: Callable[[str], bool], ahead: bool = False
    ) -> bool | str:
        """True, false, or the leftmost undecided fact on which that still depends. `ahead` is before its turn."""
        if isinstance(condition, Atom):
            if condition.scope != "known":
                fact = condition.subject.fact
                if ahead and condition.scope == "stated" and fact in self.statable and fact not in self.run.stated:
                    return fact
                return condition.passes(self.run.scopes[condition.scope])
            first = None
            for reference in condition.references:
                if undecided(reference.fact):
                    first = first or reference.fact
                elif reference.fact not in known:
                    return False
            return first or condition.passes(known)
        if isinstance(condition, Not):
            inner = self.state(condition.part, known, undecided, ahead)
            return inner if isinstance(inner, str) else not inner
        decisive = not isinstance(condition, AllOf)
        found: bool | str = not decisive
        for part in condition.parts:
            if (state := self.state(part, known, undecided, ahead)) is decisive:
                return decisive
            found = found if isinstance(found, str) else state
        return found

    def matters(self, rule: Rule) -> bool:
        """Whether its firing would still change anything that is worth a question."""
        if rule.ask is not None:
            return rule.ask
        facts = self.run.facts
        runs = rule.procedure and rule.procedure.name not in self.run.procedures_run
        return bool(
            rule.stop
            or (rule.instruct and rule.user and not rule.replaces)
            or any(map(self.is_pending, (*rule.asks, *rule.skips)))
            or any(one.fact not in facts or self.run.knowledge.facts[one.fact].each for one in rule.conclusions)
            or rule.proposes - facts.keys()
            or (runs and (not rule.gives or any(fact not in facts for fact in rule.gives)))
        )

    def extras(self, rule: Rule) -> list[str]:
        """The open questions that its actions could use, beyond what it needs to fire."""
        unsettled = (one for one in rule.conclusions if rule.each or one.fact not in self.run.facts)
        copied = [part.fact for one in unsettled if one.origin for part in one.origin.references]
        wanted = (*copied, *self.run.rule_base.wanted[rule])
        return [*filter(self.is_pending, rule.asks), *filter(self.is_open, wanted)]

    def may_fire(self, rule: Rule) -> bool:
        """Whether nothing so far rules out a rule whose turn is yet to come."""
        return bool(self.state(rule.general_trigger, self.run.facts, self._may_change, True))

    def _may_change(self, fact: str) -> bool:
        return fact not in self.run.facts or self.is_open(fact)

    def may_ask(self, rule: Rule) -> bool:
        """Whether it may put a question, or call one off."""
        tested = (*rule.tested, *(need.fact for need in rule.needs))
        if any(map(self.is_pending, rule.skips)):
            return self.may_fire(rule)
        return bool(self.extras(rule) or any(map(self.is_open, tested))) and self.matters(rule) and self.may_fire(rule)

    def outlook(self, remaining: Sequence[Rule]) -> tuple[set[Rule], set[Rule]]:
        """The rules that must fire to find out what is asked, and those that may ask.

        A `stop` is among the first if a procedure after it is, since the procedure may count on it.
        """
        facts: set[str] = set()
        candidates: set[str] = set()
        heeded: set[str] = set()
        late, questions = self.run.rule_base.late, self.run.rule_base.questions
        settled = self.closed | (self.run.facts.keys() - self.run.assumed)
        needed, asking, guarding = set(), set(), False
        for rule in reversed(remaining):
            wanted = not facts.isdisjoint(rule.writes) or candidates & rule.proposes or (guarding and rule.stop)
            heard = rule.user and (heeded.intersection(rule.states) or facts & rule.proposes or rule in late)
            if (wanted or heard) and self.may_fire(rule):
                needed.add(rule)
                facts.update(rule.reads)
                heeded.update(rule.heeds)
                candidates.update(rule.weighs)
                guarding |= rule.procedure is not None
            if not questions[rule] <= settled and self.may_ask(rule):
                asking.add(rule)
                facts.update(rule.reads, rule.writes, rule.proposes, rule.asks)
                heeded.update(rule.heeds)
        return needed, asking

    def chain(self, remaining: Sequence[Rule]) -> tuple[Reason, ...]:
        """The first rule, and those that could fire one after the other if it did."""
        links, supposed = [remaining[0]], dict(self.run.facts)
        for rule in remaining[1:]:
            last = links[-1]
            for conclusion in last.conclusions:
                if not (conclusion.origin or last.each):
                    supposed.setdefault(conclusion.fact, conclusion.value)
            concluded = {conclusion.fact for conclusion in last.conclusions}
            follows = concluded.intersection(rule.reads) or last.proposes.intersection(rule.weighs)
            relevant = len(links) < _CHAIN_LENGTH and follows and not rule.stop and self.matters(rule)
            if relevant and self.state(rule.general_trigger, supposed, lambda fact: fact not in supposed):
                links.append(rule)
        fill, specs = self.run.knowledge.fill, self.run.knowledge.facts
        general = {name: value for name, value in self.run.facts.items() if not specs[name].each}
        return tuple(Reason(rule.id, fill(rule.because, general, "..."), rule.source, rule.section) for rule in links)
