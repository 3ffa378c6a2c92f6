"""A case together with the rules and knowledge that it is to be judged by."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass, replace
from typing import Any

from sondage.inference import case as answers
from sondage.inference.rule_base import RuleBase


@dataclass(frozen=True)
class Case:
    """What `load_case` gives and `plan` takes."""

    answers: answers.Case
    rule_base: RuleBase

    def with_facts(self, facts: Mapping[str, Any]) -> Case:
        return replace(self, answers=self.answers.with_facts(facts))
