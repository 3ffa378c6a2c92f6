"""Runs the rules on a case. Each rule has one turn, and a fact once settled stays so."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Mapping
from dataclasses import replace
from typing import Any

from sondage.errors import SondageError
from sondage.inference.case import Case
from sondage.inference.conditions import atoms
from sondage.inference.data import same
from sondage.inference.order import needed_for
from sondage.inference.outcome import Assumption, Caution, Firing, Outcome
from sondage.inference.procedure import Cache, Candidates, Findings, call
from sondage.inference.rule import Rule
from sondage.inference.rule_base import RuleBase


def infer(
    rule_base: RuleBase, case: Case, *, cache: Cache | None = None, goals: Iterable[str] | None = None
) -> Outcome:
    """All that follows from the case, or only what the `goals` depend on.

    `cache` is a dictionary in which procedures' findings are kept from one run to the next. An error from a
    procedure or a `stop` carries what was found until then, as its attribute `outcome`.
    """
    run = Run(rule_base, case, cache, goals)
    for _ in run.turns():
        pass
    return run.outcome()


class Run:
    """The state of one run, for those who want to look on between the turns. Only those in `rules` may fire."""

    def __init__(
        self, rule_base: RuleBase, case: Case, cache: Cache | None = None, goals: Iterable[str] | None = None
    ) -> None:
        self.rule_base, self.case, self.knowledge = rule_base, case, rule_base.knowledge
        self.facts: dict[str, Any] = dict(case.facts)
        self.assumed: set[str] = set()
        self.procedures_run: set[str] = set()
        self.rules = set(rule_base.rules)
        if goals is not None:
            self.rules = needed_for(rule_base.rules, (fact for goal in goals for fact in self.knowledge.matching(goal)))
        self._cache = {} if cache is None else cache
        self._firings: dict[Rule, Firing] = {}
        self._settled_by: dict[str, Rule] = {}
        self._findings: dict[Rule, Findings] = {}

    def turns(self) -> Iterator[Rule]:
        """Each rule just before its turn, whether or not it is going to fire."""
        with self.rule_base.matcher.agenda() as agenda:
            agenda.declare(self._for_matching(self.facts), given=True)
            for position, rule in enumerate(self.rule_base.rules):
                yield rule
                if rule in self.rules and agenda.take_turn(position):
                    known = len(self.facts)
                    try:
                        self._fire(rule)
                    except SondageError as error:
                        vars(error)["outcome"] = self.outcome()
                        raise
                    agenda.declare(self._for_matching(list(self.facts)[known:]))

    def outcome(self) -> Outcome:
        """What is known so far. Texts are filled in only now, so that they can show facts settled after their rule."""
        firings = {rule: replace(firing, because=self._fill(rule.because)) for rule, firing in self._firings.items()}
        assumptions, warnings = [], []
        for rule, firing in firings.items():
            findings = self._findings.get(rule, Findings({}))
            for fact in firing.concluded:
                if self._settled_by.get(fact) is rule and rule.writes[fact]:
                    assumptions.append(Assumption(fact, self.facts[fact], firing.because, rule.id))
            assumptions += [Assumption(*assumption, rule.id) for assumption in findings.assumptions]
            texts = dict.fromkeys((*map(self._fill, rule.warn), *findings.warnings))
            warnings += [Caution(rule.id, text, firing.because, rule.source) for text in texts]
        proposed = sorted({fact for rule in firings for fact in rule.proposes})
        verdicts = {fact: self._verdicts(fact) for fact in proposed}
        suggested, excluded = (
            {fact: {value: firings[rule] for value, rule in both[side].items()} for fact, both in verdicts.items()}
            for side in (0, 1)
        )
        return Outcome(
            self.case,
            dict(self.facts),
            tuple(firings.values()),
            tuple(assumptions),
            tuple(warnings),
            suggested,
            excluded,
            {fact: firings[rule] for fact, rule in self._settled_by.items()},
        )

    def _fire(self, rule: Rule) -> None:
        used = self._used(rule)
        concluded: dict[str, Any] = {}
        overruled: dict[str, Any] = {}
        runs = rule.procedure if rule.procedure and rule.procedure.name not in self.procedures_run else None
        self._firings[rule] = Firing(
            rule.id,
            rule.because,
            rule.source,
            used,
            concluded,
            overruled,
            _by_fact(rule.suggest),
            _by_fact(rule.exclude),
            runs.name if runs else "",
        )
        for conclusion in rule.conclusions:
            fact, value = conclusion.fact, conclusion.resolve(self.facts)
            if value is None or (conclusion.assumed and fact in self.facts):
                continue
            agrees = self._settle(fact, value, rule) or same(self.facts[fact], value)
            (concluded if agrees else overruled)[fact] = value
            if conclusion.assumed:
                self.assumed.add(fact)
        if runs:
            inputs = {name: self.facts[name] for name in rule.inputs if name in self.facts}
            inputs |= {name: self.case.facts[name] for name in rule.hears if name in self.case.facts}
            used.update(inputs)
            for fact, value in self._call(rule, inputs).facts.items():
                if fact not in rule.gives:
                    raise RuntimeError(f"the procedure '{runs.name}' returned '{fact}', which it does not declare")
                if self._settle(fact, value, rule):
                    concluded[fact] = value
        if rule.stop:
            given = [name for name in used if self.knowledge.root(name) in self.case.facts]
            raise self.case.error(given[-1] if given else "", self._fill(rule.stop))
        if not (concluded or overruled or runs or rule.warn or rule.suggest or rule.exclude):
            del self._firings[rule]  # a default that nobody needed is no part of the reasoning

    def _used(self, rule: Rule) -> dict[str, Any]:
        """The known facts that its conditions test and its conclusions copy."""
        read = [
            (reference, self.case.facts if atom.given else self.facts)
            for atom in atoms(rule.condition)
            for reference in atom.references
        ]
        read += [(conclusion.copy, self.facts) for conclusion in rule.conclusions if conclusion.copy]
        return {reference.name: value for reference, facts in read if (value := reference.value(facts)) is not None}

    def _settle(self, fact: str, value: Any, rule: Rule) -> bool:
        if fact in self.facts:
            return False
        self.facts[fact], self._settled_by[fact] = value, rule
        return True

    def _call(self, rule: Rule, inputs: Mapping[str, Any]) -> Findings:
        assert rule.procedure
        candidates = {}
        for fact in rule.procedure.candidates:
            admitted, excluded = self._verdicts(fact)
            reasons = tuple((value, self._fill(against.because)) for value, against in excluded.items())
            candidates[fact] = Candidates(tuple(admitted), reasons)
        self.procedures_run.add(rule.procedure.name)
        findings = self._findings[rule] = call(rule.procedure, inputs, self.case, candidates, self._cache)
        self.assumed.update(fact for fact, _, _ in findings.assumptions if fact not in self.facts)
        return findings

    def _verdicts(self, fact: str) -> tuple[dict[Any, Rule], dict[Any, Rule]]:
        """The admitted and the excluded values of a fact, each with the best-ranked rule that says so."""
        fired = [rule for rule in self.rule_base.by_id.values() if rule in self._firings]
        suggested: dict[Any, Rule] = {}
        excluded: dict[Any, Rule] = {}
        for rule in sorted(fired, key=lambda rule: rule.rank, reverse=True):
            for verdicts, proposals in ((suggested, rule.suggest), (excluded, rule.exclude)):
                for name, value in proposals:
                    if name == fact:
                        verdicts.setdefault(value, rule)
        excluded = {
            value: rule
            for value, rule in excluded.items()
            if rule.user or value not in suggested or not suggested[value].user
        }
        return {value: rule for value, rule in suggested.items() if value not in excluded}, excluded

    def _for_matching(self, names: Iterable[str]) -> dict[str, Any]:
        """Of an object, the matcher learns only that it is there."""
        return {name: self.knowledge.facts[name].type == "object" or self.facts[name] for name in names}

    def _fill(self, text: str) -> str:
        return self.knowledge.fill(text, self.facts)


def _by_fact(proposals: Iterable[tuple[str, Any]]) -> dict[str, list[Any]]:
    grouped: dict[str, list[Any]] = {}
    for fact, value in proposals:
        grouped.setdefault(fact, []).append(value)
    return grouped
