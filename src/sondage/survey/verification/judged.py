"""A simulated survey's results, handed to the code of `sondage estimate` with the plan's rules."""

from __future__ import annotations

from collections import Counter
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import Any

import pandas as pd

from sondage.arrays import Floats
from sondage.designs.base import Draw
from sondage.errors import InputError
from sondage.estimators.quantities import Estimate
from sondage.frames.strata import Stratum
from sondage.inference.case import Case
from sondage.survey.estimation.estimate import Estimation, work_out
from sondage.survey.estimation.notes import Notes
from sondage.survey.estimation.receiving import receive
from sondage.survey.estimation.stored import StoredPlan
from sondage.survey.planning.draw import tabulate
from sondage.survey.planning.plan import Plan
from sondage.survey.verification.surveys import Protocol

#: What the case says of the laboratory's file does not hold for a simulated one.
_AS_SIMULATED = {
    **{f"results.{name}": {} for name in ("where", "columns", "kinds", "names")},
    **{f"results.{name}": "" for name in ("sample_file", "id", "layer", "unit")},
    "results.negative": "measured",
    "results.class_by": "as-entered",
}


def redrawn(plan: Plan, points: pd.DataFrame) -> StoredPlan:
    """The plan as if it had drawn these points, which are in working metres."""
    if (covariates := plan.get("work.covariates")) and plan.frame.projection:
        x, y = plan.frame.projection.to_map(points[["x", "y"]].to_numpy()).T
        points = points.assign(x=x, y=y)
    return StoredPlan(plan.facts, points, shapes=plan.sample.strata if plan.sample else (), kept=covariates)


def judge(plan: Plan, stored: StoredPlan, results: Floats, aim: Mapping[str, Any]) -> Estimation:
    """`stored` has the points of this draw, and `results` are in the order of its samples' names."""
    names = sorted(set(stored.points.loc[stored.points["role"] == "main", "sample"]))
    table = pd.DataFrame({"sample": names, "value": results})
    rule_base = plan.case.rule_base
    changes = replace(Case(rule_base.knowledge), facts={**aim, **_AS_SIMULATED})
    received, _ = receive(table, "value", stored, rule_base, changes, notes := Notes())
    return work_out(replace(received, brief=True), rule_base, changes, notes)


@dataclass
class Comparison:
    """Holds the simulation's own verdicts on its first surveys against those of the whole of `estimate`."""

    plan: Plan
    protocol: Protocol
    most: int
    surveys: int = 0
    overruled: Counter[str] = field(default_factory=Counter)

    def __call__(self, draws: Sequence[tuple[Stratum, Draw]], results: Floats, tested: Estimate, truth: float) -> None:
        if self.surveys >= self.most or (self.protocol.share is not None and not 0 < truth < 1):
            return
        # A limit just to either side of the survey's own bound tries the verdict far harder than the truth would.
        side, risk = self.protocol.direction, self.protocol.significance
        bound = tested.limits(risk)[side == "below"]
        limit = truth if bound is None else bound + (tested.se or 0.0) * (0.05 if self.surveys % 2 else -0.05)
        aim = {"aim.quantity": "mean", "aim.threshold": limit, "results.tested": True}
        if self.protocol.share is not None:
            aim |= {"aim.quantity": "fraction", "aim.threshold": 0.5, "aim.allowed_fraction": limit}
        points = tabulate(draws, self.plan.get("design.compositing") != "none").points
        self.surveys += 1
        try:
            verdict = judge(self.plan, redrawn(self.plan, points), results, aim).result["verdict"]
        except InputError as error:  # as where a user's rule needs a column that a simulation does not have
            self.overruled[f"a refusal ({error.cause})"] += 1
            return
        if verdict["passed"] != tested.shows(side, limit, risk):
            self.overruled[verdict["rule"]] += 1

    def summary(self) -> dict[str, Any]:
        return {
            "surveys": self.surveys,
            "same": self.surveys - self.overruled.total(),
            "overruled": dict(self.overruled),
        }
