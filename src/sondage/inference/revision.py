"""What a user's rule concludes counts as if the case had given it, also for the rules whose turn came earlier.

Such a rule goes before all that heed its fact, unless it rests on one of them. It is then judged on a run without
its conclusion, which becomes a pledge; and the run starts again with that conclusion in place.
"""

from __future__ import annotations

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field, replace
from typing import TypeVar

from sondage.inference.concluding import Setting
from sondage.inference.conditions import Atom, Condition, holds, without
from sondage.inference.data import same
from sondage.inference.outcome import Firing
from sondage.inference.rule import Rule
from sondage.inference.wording import condition_in_words

Result = TypeVar("Result")


@dataclass(frozen=True)
class Pledges:
    """`firings` count from the start. A rule is `retried` once if its grounds go; a `plain` one then states nothing."""

    firings: Mapping[Rule, Firing] = field(default_factory=dict)
    retried: frozenset[Rule] = frozenset()
    plain: frozenset[Rule] = frozenset()
    made: tuple[Rule, ...] = ()

    def adding(self, rule: Rule, firing: Firing) -> Pledges:
        """It takes the place of a lesser rule's pledge of the same fact."""
        if self.made.count(rule) > 2:
            cause = f"the rule '{rule.id}' and others keep undoing each other's conditions"
            raise rule.error(cause, "Let one of them test an answer of the case instead.")
        kept = {other: own for other, own in self.firings.items() if not set(own.stated) & set(firing.stated)}
        return replace(self, firings={**kept, rule: firing}, made=(*self.made, rule))

    def less(self, rule: Rule) -> Pledges:
        return replace(self, firings={other: own for other, own in self.firings.items() if other is not rule})

    def review(self, setting: Setting) -> bool:
        """Whether a pledged rule would fire as it did. `setting` lacks its own conclusions.

        One that fills a gap (`prior.source: none`) may close that gap. One that undoes a decision on which it rests
        is refused; but a default then only stands in from its turn on.
        """
        rule, firing = setting.rule, self.firings[setting.rule]
        if _holds(rule.trigger, setting) and all(
            same(setting.general(one, firing.items)[0], firing.concluded[one.fact])
            for one in rule.conclusions
            if one.fact in firing.stated
        ):
            return True
        if rule not in self.retried:
            raise Revision(replace(self.less(rule), retried=self.retried | {rule}))
        default = bool(firing.stated) and all(rule.writes[fact] for fact in firing.stated)

        def may_go(atom: Atom, wanted: bool) -> bool:
            is_result = not setting.knowledge.facts[atom.subject.fact].givable
            return (atom.operator == "known" and not wanted) or (is_result and not default)

        if _holds(without(rule.trigger, may_go), setting):
            return False
        if default:
            raise Revision(replace(self.less(rule), plain=self.plain | {rule}))
        condition = condition_in_words(rule.condition, setting.knowledge)
        cause = f"the rule '{rule.id}' undoes itself: once it has fired, it no longer holds that {condition}"
        raise rule.error(cause, "Test the answers that lead to this, and not the decision that the rule changes.")


def _holds(condition: Condition, setting: Setting) -> bool:
    return any(holds(condition, scopes["known"], scopes) for scopes in setting.views().values())


class Revision(Exception):
    """The run must start again."""

    def __init__(self, pledges: Pledges) -> None:
        self.pledges = pledges


def revised(attempt: Callable[[Pledges], Result]) -> Result:
    """What the attempt gives once it no longer needs to start again."""
    pledges = Pledges()
    while True:
        try:
            return attempt(pledges)
        except Revision as revision:
            pledges = revision.pledges
