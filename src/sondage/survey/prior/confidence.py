"""The confidence limits that the rules have chosen, with their figures from the knowledge."""

from __future__ import annotations

from dataclasses import fields

from sondage.estimators.limits import Allowance, MeanLimits
from sondage.inference.knowledge import Knowledge


def mean_limits(name: str, knowledge: Knowledge) -> MeanLimits:
    return MeanLimits(name, Allowance(*(knowledge.threshold(f"skew_{one.name}") for one in fields(Allowance))))
