"""Runs the rules on a case. Each rule has one turn, and a fact once settled stays so."""

from __future__ import annotations

from collections.abc import Collection, Iterable, Iterator, Mapping, Sequence
from copy import copy
from dataclasses import replace
from functools import partial
from typing import TYPE_CHECKING, Any

from sondage.errors import InfeasibleError, InputError, SondageError, did_you_mean
from sondage.inference.case import Case
from sondage.inference.concluding import Setting
from sondage.inference.conditions import Scope
from sondage.inference.data import in_words, same
from sondage.inference.order import needed_for
from sondage.inference.outcome import Firing, Outcome
from sondage.inference.procedure import Cache, Candidates, Findings, call
from sondage.inference.revision import Pledges, Revision, revised
from sondage.inference.rule import Conclusion, Rule
from sondage.inference.rule_base import RuleBase
from sondage.inference.trace import Trace

if TYPE_CHECKING:
    from sondage.inference.matcher import Agenda


def infer(
    rule_base: RuleBase,
    case: Case,
    *,
    cache: Cache | None = None,
    goals: Iterable[str] | None = None,
    rules: Collection[Rule] | None = None,
) -> Outcome:
    """All that follows from the case; or only what the `goals` depend on, or what these `rules` make of it.

    `cache` is a dictionary in which procedures' findings are kept from one run to the next. An error from a
    procedure or a `stop` carries what was found until then, as its attribute `outcome`.
    """
    cache = {} if cache is None else cache
    if goals is not None:
        rules = needed_for(rule_base.rules, (fact for goal in goals for fact in rule_base.knowledge.matching(goal)))

    def attempt(pledges: Pledges) -> Outcome:
        run = Run(rule_base, case, cache, pledges)
        run.rules = run.rules if rules is None else set(rules)
        for _ in run.turns():
            pass
        return run.outcome()

    return revised(attempt)


class Run:
    """The state of one run, for those who want to look on between the turns. Only those in `rules` may fire.

    While it is `asking`, the user's defaults do not yet count as stated, so that they call off no question.
    """

    def __init__(self, rule_base: RuleBase, case: Case, cache: Cache, pledges: Pledges) -> None:
        self.rule_base, self.case, self.knowledge = rule_base, case, rule_base.knowledge
        self.facts: dict[str, Any] = {**case.recorded, **case.facts}
        self.stated: dict[str, Any] = dict(case.facts)
        self.scopes: dict[Scope, Mapping[str, Any]] = {"known": self.facts, "given": case.facts, "stated": self.stated}
        self.assumed: set[str] = set()
        self.procedures_run: set[str] = set()
        self.rules = set(rule_base.rules)
        self.asking = False
        self._changed = True  # whether the matcher may have facts to hear of
        self._cache, self._pledges = cache, pledges
        self._trace = Trace(rule_base, self.facts)
        #: The facts that stand from the start for a rule whose turn is yet to come.
        self._pledged: set[str] = set()
        for rule, firing in pledges.firings.items():
            self._trace.firings[rule] = replace(firing, **{key: copy(getattr(firing, key)) for key in _CHANGING})
            for fact in firing.stated:
                self._state(fact, firing.concluded[fact], rule)
            self._pledged.update(firing.stated)

    def turns(self) -> Iterator[Rule]:
        """Each rule just before its turn, whether or not it is going to fire."""
        fallbacks = self._fallbacks()
        with self.rule_base.matcher.agenda() as agenda:
            declared: dict[Scope, set[str]] = {scope: set() for scope in self.scopes}
            for position, rule in enumerate(self.rule_base.rules):
                for fact in fallbacks.get(position, ()):
                    self.facts.setdefault(fact, self.case.fallbacks[fact])
                    self._changed = True
                for scope, facts in self.scopes.items() if self._changed else ():
                    if facts.keys() != declared[scope]:
                        agenda.declare({name: facts[name] for name in facts if name not in declared[scope]}, scope)
                        declared[scope] = set(facts)
                self._changed = False
                yield rule
                try:
                    if rule in self.rules:
                        self._take_turn(rule, position, agenda)
                except SondageError as error:
                    vars(error)["outcome"] = self.outcome()
                    raise
        for fact in fallbacks.get(len(self.rule_base.rules), ()):
            self.facts.setdefault(fact, self.case.fallbacks[fact])

    def outcome(self) -> Outcome:
        """What is known so far."""
        return self._trace.outcome(self.case)

    def candidates(self, fact: str) -> Candidates:
        admitted, excluded = self._trace.verdicts(fact)
        return Candidates(
            tuple(admitted), tuple((value, self._trace.because(rule)) for value, rule in excluded.items())
        )

    def reasons(self, fact: str) -> dict[str, str]:
        return self._trace.reasons(fact)

    def parts_read(self, fact: str) -> tuple[str, ...]:
        return self.rule_base.parts_read.get(fact, ())

    def if_refused(self, facts: tuple[str, str]) -> list[Any]:
        consent, proposal = facts
        refusing = (case.with_facts({consent: False}) for case in self.case.peers or (self.case,))
        outcomes = (infer(self.rule_base, case, cache=self._cache, goals=[proposal]) for case in refusing)
        return [outcome.facts[proposal] for outcome in outcomes if proposal in outcome.facts]

    def error(self, fact: str, cause: str, mend: str = "") -> InputError:
        """An error at the place where a fact comes from: the case, or a rule of the user's."""
        root = self.knowledge.root(fact) or ""
        own = {name: rule for name, rule in self._trace.settled_by.items() if rule.user}
        told = (f"The rule '{rule.id}' sets {name}." for name, rule in own.items() if name == root or name in cause)
        mend = " ".join((mend, *told)).strip()
        return own[root].error(cause, mend) if root in own else self.case.error(fact, cause, mend)

    def _fallbacks(self) -> dict[int, list[str]]:
        """Each of the case's fallbacks is due once no rule of the user's can conclude its fact."""
        due = dict.fromkeys(self.case.fallbacks, 0)
        for position, rule in enumerate(self.rule_base.rules, 1):
            if rule.user:
                due |= {fact: position for fact in rule.writes if fact in due}
        return {position: [fact for fact in due if due[fact] == position] for position in set(due.values())}

    def _take_turn(self, rule: Rule, position: int, agenda: Agenda) -> None:
        if rule in self._pledges.firings:
            self._changed = True
            return self._honour(rule)
        activated = agenda.take_turn(position)
        if not (activated or rule.user):
            return None
        setting = Setting(rule, self.knowledge, self.scopes)
        if rule.user:
            setting.check_tests()
        if not activated:
            return None
        self._changed = True
        names: list[str] = []
        if rule.each:
            items = setting.items

            def view(name: str, scope: Scope) -> Any:
                return items.view(name, self.scopes[scope])

            matched = agenda.take_items(position, lambda: {name: partial(view, name) for name in items.names})
            if not (names := [name for name in items.names if name in matched]):
                return None
        return self._fire(setting, names)

    def _fire(self, setting: Setting, names: Sequence[str]) -> None:
        rule, trace = setting.rule, self._trace
        firing = trace.start(rule, setting.used(names), names, setting.gaps)
        contested = bool(rule.user and self._pledged.intersection(rule.states))
        for conclusion in rule.conclusions:
            if rule.user and conclusion.fact in self.rule_base.worked_out:
                raise cannot_conclude(rule, conclusion.fact, self.rule_base)
            if self.knowledge.facts[conclusion.fact].each:
                self._conclude_for_items(conclusion, setting, firing)
            else:
                self._conclude(conclusion, setting, firing)
        firing = trace.narrowed(rule)
        missed = self.rule_base.late.get(rule, set()).intersection(firing.stated)
        if missed or (contested and firing.stated) or (rule.user and self._excludes_too_late(rule)):
            raise Revision(self._pledges.adding(rule, firing))
        self._act(rule, firing)

    def _honour(self, rule: Rule) -> None:
        firing = self._trace.firings[rule]
        self._pledged.difference_update(firing.stated)
        scopes = {
            scope: {name: value for name, value in facts.items() if name not in firing.stated}
            for scope, facts in self.scopes.items()
        }
        if not self._pledges.review(Setting(rule, self.knowledge, scopes)):
            firing = self._trace.firings[rule] = replace(firing, outdated=True)
        for fact, value in firing.concluded.items():
            self._settle(fact, value, rule)
        self._act(rule, firing)

    def _conclude(self, conclusion: Conclusion, setting: Setting, firing: Firing) -> None:
        rule, fact = setting.rule, conclusion.fact
        states = conclusion.states and rule not in self._pledges.plain and not (self.asking and conclusion.assumed)
        is_open = fact not in self.facts or (states and fact in self._pledged)
        rivalled = conclusion.states and any(rival in self.case.facts for rival in self.knowledge.rivals(fact))
        if conclusion.assumed and (rivalled or not is_open):
            return
        try:
            value, working = (setting if is_open else replace(setting, gaps=[])).general(conclusion, firing.items)
        except InputError:
            if is_open:
                raise
            return  # it would have been overruled anyway
        if value is None:
            return
        if working:
            firing.worked[fact] = working
        if is_open and (rule.user or not self._trace.barred(fact, value)):
            if states:
                self._state(fact, value, rule)
                firing.stated.append(fact)
            self._settle(fact, value, rule)
        (firing.concluded if same(self.facts.get(fact), value) else firing.overruled)[fact] = value

    def _conclude_for_items(self, conclusion: Conclusion, setting: Setting, firing: Firing) -> None:
        fact, settled = conclusion.fact, self.facts.get(conclusion.fact, {})
        if column := setting.column(conclusion, [name for name in firing.items if name not in settled]):
            self._settle(fact, column, setting.rule)
            firing.concluded[fact] = column
        if conclusion.assumed or (conclusion.origin and not setting.rule.user):
            return
        own = setting.second_opinions(conclusion, [name for name in firing.items if name in settled])
        overruled = {name: value for name, value in own.items() if not same(settled[name], value)}
        if strictest := {"highest": max, "lowest": min}.get(self.knowledge.facts[fact].strictest):
            for name in [name for name, value in overruled.items() if strictest(value, settled[name]) == value]:
                if self._trace.hand_over(fact, name, setting.rule, overruled[name]):
                    self.facts[fact] = {**self.facts[fact], name: overruled.pop(name)}
        if overruled:
            firing.overruled[fact] = overruled

    def _excludes_too_late(self, rule: Rule) -> bool:
        """Whether a built-in rule has concluded already what this one excludes."""
        return any(
            (other := self._trace.settled_by.get(fact)) and not (other.user or other.procedure)
            for fact, value in rule.exclude
            if same(self.facts.get(fact), value)
        )

    def _act(self, rule: Rule, firing: Firing) -> None:
        runs = rule.procedure is not None and rule.procedure.name not in self.procedures_run
        if runs:
            self._run(rule, firing)
        if rule.stop:
            own = {*self.stated, *(fact for fact, by in self._trace.settled_by.items() if by.user and by.each)}
            stated = [name for name in firing.used if self.knowledge.root(name) in own]
            raise self.error(stated[-1] if stated else "", " ".join(self._trace.tell(rule, rule.stop)))
        says = rule.warn or rule.instruct or rule.proposes or self._trace.gaps[rule]
        if not (firing.concluded or firing.overruled or runs or says):
            del self._trace.firings[rule]  # a default that nobody needed is no part of the reasoning

    def _run(self, rule: Rule, firing: Firing) -> None:
        procedure = rule.procedure
        assert procedure
        inputs = {name: self.facts[name] for name in rule.inputs if name in self.facts}
        inputs |= {name: self.stated[name] for name in rule.hears if name in self.stated}
        firing.used.update(inputs)
        self._trace.firings[rule] = replace(firing, procedure=procedure.name)
        self.procedures_run.add(procedure.name)
        findings = self._trace.findings[rule] = self._call(rule, inputs)
        self.assumed.update(fact for fact, _, _ in findings.assumptions if fact not in self.facts)
        for fact in procedure.amends:
            if fact in self.facts and not same(self.facts[fact], findings.facts.get(fact)):
                self._withdraw(fact, rule, findings)
        for fact, value in findings.facts.items():
            if fact not in rule.gives:
                raise RuntimeError(f"the procedure '{procedure.name}' returned '{fact}', which it does not declare")
            if self._settle(fact, value, rule):
                firing.concluded[fact] = self.facts[fact] if self.knowledge.facts[fact].each else value
            elif self.knowledge.facts[fact].givable and not (
                fact in procedure.advises or same(self.facts[fact], value)
            ):
                raise self._not_followed(fact, value)

    def _call(self, rule: Rule, inputs: Mapping[str, Any]) -> Findings:
        assert rule.procedure
        try:
            return call(rule.procedure, inputs, self, self._cache)
        except InputError as error:
            if error.file or self.case.path is None:
                raise
            raise error.at(self.case.path) from error
        except InfeasibleError as error:
            setters = ((fact, self._trace.settled_by.get(fact)) for fact in error.would_do)
            if told := [f"The rule '{by.id}' sets {fact}." for fact, by in setters if by and by.user]:
                raise InfeasibleError(" ".join((error.message, *told)), error.would_do) from error
            raise

    def _withdraw(self, fact: str, rule: Rule, findings: Findings) -> None:
        """A wish that was heard and could not be met gives way to what was done, so that the two cannot disagree."""
        if fact not in findings.facts and fact not in findings.void:
            return
        if fact not in self.stated and fact not in rule.inputs:
            raise self._not_followed(fact, findings.facts.get(fact))
        del self.facts[fact]
        if earlier := self._trace.settled_by.pop(fact, None):
            firing = self._trace.firings[earlier]
            firing.overruled[fact] = firing.concluded.pop(fact)

    def _not_followed(self, fact: str, actual: Any) -> InputError:
        spec = self.knowledge.facts[fact]
        cause = f"{fact} is {in_words(self.facts[fact], spec)}, but the plan comes to {in_words(actual, spec)}"
        return self.error(fact, cause, "Leave it out, or conclude it from facts that do not depend on it.")

    def _state(self, fact: str, value: Any, rule: Rule) -> None:
        self.facts.pop(fact, None)
        self.stated[fact] = value
        self._settle(fact, value, rule)

    def _settle(self, fact: str, value: Any, rule: Rule) -> bool:
        spec = self.knowledge.facts[fact]
        if spec.each:
            known = {name: own for name, own in value.items() if own is not None}
            if fact == self.knowledge.kinds[spec.each]:
                self._check_names(spec.each, known)
            if known:
                self.facts[fact] = known | self.facts.get(fact, {})
                self._trace.settled_by.setdefault(fact, rule)
            return bool(known)
        if fact in self.facts:
            return False
        self.facts[fact], self._trace.settled_by[fact] = value, rule
        if rule.writes[fact]:
            self.assumed.add(fact)
        return True

    def _check_names(self, kind: str, names: Collection[str]) -> None:
        """A misspelt name in the case would silently lose its value."""
        for fact, column in self.case.facts.items():
            for name in column if self.knowledge.facts[fact].each == kind else ():
                if name not in names:
                    raise self.case.error(f"{fact}.{name}", f"there is no {kind} '{name}'", did_you_mean(name, names))


#: The parts of a firing that a run adds to.
_CHANGING = ("used", "concluded", "overruled")


def cannot_conclude(rule: Rule, fact: str, rule_base: RuleBase) -> InputError:
    """For a rule that would make a result say what the plan or the measurements do not."""
    maker = rule_base.worked_out[fact]
    cause = f"the rule '{rule.id}' cannot conclude {fact}: that is worked out by '{maker.id}', and only describes"
    mend = rule_base.knowledge.facts[fact].help or "Conclude a fact that a case can give, on which it rests."
    return rule.error(f"{cause} what was found", mend)
