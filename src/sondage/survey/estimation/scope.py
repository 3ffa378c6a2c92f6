"""What an estimate is of: which file, and how much of its plan."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import Any

from sondage.inference.data import named
from sondage.survey.estimation.result import Result
from sondage.survey.estimation.subjects import Request, Subject
from sondage.survey.readings.layers import layer_of
from sondage.survey.readings.vocabulary import vocabulary_of


def left_out(request: Request, subjects: Sequence[Subject], facts: Mapping[str, Any], planned: bool) -> list[str]:
    """The plan's substances and layers that were not asked for. `planned` says that one of its own was judged."""
    if not (plan := request.plan):
        return []
    identity = vocabulary_of(request.given.knowledge).identity
    asked = {identity(one.name) for one in subjects}
    names = [name for name in plan.variables if identity(name) not in asked]
    if not (plan.variables or planned) and plan.get("aim.threshold") is not None:
        names = [plan.get("aim.variable", "its own variable")]
    chosen = facts.get("results.layer")
    layers = [layer_of(text) for text in facts.get("aim.layers", ())] if chosen else []
    return [*names, *(f"the layer {one.name}" for one in layers if not one.is_same(layer_of(chosen or "")))]


def note_scope(result: Result, file: Path | None, rest: list[str]) -> None:
    """A pass of a part of the plan says itself that it is none of the site."""
    if file:
        result["file"] = file.name
    if rest:
        result["rest_of_plan"] = rest
        if result.get("verdict", {}).get("passed"):
            result["verdict"]["text"] += f" This is no pass of the site, as the plan is also for: {named(rest, 30)}."
