"""Finds the faults in rule and knowledge files, all in one pass."""

from __future__ import annotations

import re
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass
from difflib import get_close_matches
from itertools import combinations
from typing import Any

from sondage.errors import InputError
from sondage.inference.conditions import AnyOf, Condition, branches, holds
from sondage.inference.data import in_words, same
from sondage.inference.knowledge import Folder, read_knowledge
from sondage.inference.logic import Logic
from sondage.inference.problems import Problems
from sondage.inference.procedure import Procedure
from sondage.inference.rule import Conclusion, Rule
from sondage.inference.rule_base import RuleBase, read_rules


@dataclass(frozen=True)
class CheckReport:
    """`findings` are in the order of file and line. `rule_base` holds the rules that could be read."""

    findings: tuple[InputError, ...]
    rule_base: RuleBase


def check_rules(
    builtin_folder: Folder,
    user_folders: Iterable[Folder],
    knowledge_folders: Iterable[Folder],
    procedures: Mapping[str, Procedure],
) -> CheckReport:
    """Read everything, reason about the rules, and run their examples. No procedure is run."""
    problems = Problems()
    knowledge = read_knowledge(knowledge_folders, problems)
    rule_base = read_rules(builtin_folder, user_folders, knowledge, procedures, problems)
    # While a rule is unreadable, what it would have concluded must not count as out of reach.
    logic = Logic(knowledge, {} if problems else _reachable(rule_base))
    live = []
    for rule in rule_base.rules:
        problems += [*_failed_examples(rule), *_misspelt_source(rule, rule_base)]
        if logic.can_hold(rule.trigger):
            live.append(rule)
        else:
            problems.append(_never_fires(rule, logic))
    problems += [*_contradictions(live, logic), *_overshadowed(live, logic)]
    unique = {str(problem): problem for problem in problems}.values()
    ordered = sorted(unique, key=lambda one: (str(one.file), one.place if isinstance(one.place, int) else 0))
    return CheckReport(tuple(ordered), rule_base)


def untested_rules(rule_base: RuleBase, fired: Iterable[str]) -> list[Rule]:
    """The rules whose id is not among those that cases fired, and that have no example on which they fire."""
    seen = set(fired)
    return [
        rule
        for rule in rule_base.by_id.values()
        if rule.id not in seen and not any(holds(rule.condition, one.given, one.given) for one in rule.examples)
    ]


def _reachable(rule_base: RuleBase) -> dict[str, list[Any]]:
    values: dict[str, list[Any]] = {name: [] for name, spec in rule_base.knowledge.facts.items() if not spec.givable}
    for rule in rule_base.rules:
        for fact in (*rule.gives, *(one.fact for one in rule.conclusions if one.copy)):
            values.pop(fact, None)
        for conclusion in rule.conclusions:
            values.get(conclusion.fact, []).append(conclusion.value)
    return values


def _failed_examples(rule: Rule) -> Iterator[InputError]:
    for example in rule.examples:
        if holds(rule.condition, example.given, example.given) != example.fires:
            verb = (
                "does not fire on this example, but should" if example.fires else "fires on this example, but must not"
            )
            yield InputError(
                f"the rule '{rule.id}' {verb}", "Correct its 'if', or the example.", rule.file, example.line
            )


def _misspelt_source(rule: Rule, rule_base: RuleBase) -> Iterator[InputError]:
    sources = rule_base.knowledge.sources
    if rule.source not in sources and re.fullmatch(r"[a-z0-9-]+", rule.source):
        for close in get_close_matches(rule.source, sources, n=1, cutoff=0.8):
            yield rule.error(f"unknown source '{rule.source}'", f"Did you mean '{close}'?")


def _never_fires(rule: Rule, logic: Logic) -> InputError:
    subject = logic.obstacle(branches(rule.trigger)[0])
    assert subject
    if subject.fact in logic.reachable:
        cause, mend = f"no rule gives {subject.name} a value that fits", "Add such a rule, or change the condition."
    else:
        cause, mend = f"no value of {subject.name} meets all its conditions", "Use 'any:' if one of them is enough."
    return rule.error(f"the rule '{rule.id}' can never fire: {cause}", mend)


def _contradictions(rules: list[Rule], logic: Logic) -> Iterator[InputError]:
    """Pairs of equal rank that can both apply, and so leave it to the order of the files which of them wins."""
    peers: dict[tuple[Any, ...], list[tuple[Rule, Conclusion]]] = {}
    for rule in rules:
        for one in rule.conclusions:
            peers.setdefault((one.fact, one.assumed, rule.rank, one.fact in rule.reads), []).append((rule, one))
    for (fact, *_), group in peers.items():
        for (first, one), (second, other) in combinations(group, 2):
            if not first.user and first.file == second.file:
                continue  # a built-in file is written as a list in which the first rule that applies decides
            if (one.copy != other.copy or not same(one.value, other.value)) and logic.can_hold(
                first.trigger, second.trigger
            ):
                spec = logic.knowledge.facts[fact]
                earlier, later = (side.copy.name if side.copy else in_words(side.value, spec) for side in (one, other))
                yield second.error(
                    f"the rule '{second.id}' contradicts '{first.id}' ({first.file}:{first.line}) at equal priority: "
                    f"both can apply, and they make {fact} {later} and {earlier}",
                    "Give one a higher 'priority', or narrow their conditions.",
                )


def _overshadowed(rules: list[Rule], logic: Logic) -> Iterator[InputError]:
    """Rules that are always too late. That a user's rule does this to a built-in one is what it is for."""
    earlier: dict[str, list[Rule]] = {}
    for rule in rules:
        if not (rule.procedure or rule.warn or rule.stop or rule.proposes or rule.asks or rule.skips):
            rivals = [[one for one in earlier.get(fact, []) if one.user == rule.user] for fact in rule.writes]
            if all(_covered(rule, group, logic) for group in rivals):
                names = ", ".join(f"'{one.id}'" for one in rivals[0] if logic.can_hold(rule.trigger, one.trigger))
                cause = (
                    f"the rule '{rule.id}' can never decide anything: {rule.conclusions[0].fact} is settled by {names}"
                )
                yield rule.error(cause, "Give it a higher 'priority', or remove it.")
        for conclusion in rule.conclusions:
            if not conclusion.copy:
                earlier.setdefault(conclusion.fact, []).append(rule)


def _covered(rule: Rule, rivals: list[Rule], logic: Logic) -> bool:
    triggers = tuple(rival.trigger for rival in rivals)
    # All together can be too many ways to try, so each is also tried alone.
    covers: tuple[Condition, ...] = (*triggers, AnyOf(triggers))
    return bool(rivals) and any(logic.implies(rule.trigger, cover) for cover in covers)
