"""From a case to a plan."""

from __future__ import annotations

import secrets
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import TYPE_CHECKING, Any

from sondage.errors import InputError
from sondage.inference.audit import audited
from sondage.inference.engine import infer
from sondage.inference.expect import lookup
from sondage.inference.outcome import Outcome
from sondage.progress import task
from sondage.survey.case import Case
from sondage.survey.kept_rules import record

if TYPE_CHECKING:
    import pandas as pd

    from sondage.frames.strata import Frame
    from sondage.survey.planning.draw import Sample

#: The version of `plan.json`.
FORMAT = 1


@dataclass(frozen=True)
class Plan:
    """The facts after the rules have run, with the trace and the points. `plan["predicted.sd"]` gives one fact."""

    case: Case
    outcome: Outcome

    @cached_property
    def facts(self) -> dict[str, Any]:
        """What `plan.json` holds."""
        return {"format": FORMAT, "alternatives": [], **record(self.case.rule_base.packs), **self.outcome.to_dict()}

    def __getitem__(self, name: str) -> Any:
        return lookup(self.facts, name)

    def get(self, name: str, default: Any = None) -> Any:
        """A fact by its full name, or `default` where it is unknown."""
        return self.outcome.facts.get(name, default)

    @property
    def frame(self) -> Frame:
        return self.outcome.facts["work.frame"]

    @property
    def sample(self) -> Sample | None:
        return self.get("work.sample")

    @cached_property
    def points(self) -> pd.DataFrame | None:
        """What `points.csv` holds; None without a map."""
        return self.sample.located(self.frame.projection) if self.sample and self.frame.projection else None


def plan(case: Case) -> Plan:
    """Let the rules choose, size and draw a design. Without a seed in the case, one is made and recorded."""
    return make_plan(case)


def make_plan(case: Case, cache: Any = None, goals: Sequence[str] | None = None) -> Plan:
    """As `plan`, reusing the procedures' results in `cache`, and working out no more than `goals` need."""
    case = case.with_defaults({"seed": secrets.randbelow(10**9)})
    with task("Planning"):
        outcome = infer(case.rule_base, case.answers, cache=cache, goals=goals)
    if "design.points" not in outcome.facts or "design.strata" not in outcome.facts:
        raise InputError(
            "the rules reach no design for this case",
            "Run `sondage explain` on it to see which facts they wait for.",
            case.answers.path,
        )
    return Plan(case, outcome if goals else audited(case.rule_base, outcome))
