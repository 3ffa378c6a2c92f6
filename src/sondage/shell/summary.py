"""A plan on one screen."""

from __future__ import annotations

from sondage.report import wording
from sondage.shell import output
from sondage.survey.planning import Plan

_MOST_WARNINGS = 4


def show_plan(plan: Plan) -> None:
    output.say(wording.title(plan), bold=True)
    output.labelled("Advice", [wording.advice(plan)], colour="green")
    for label, text in (
        ("Precision", wording.precision(plan)),
        ("Test", wording.verdict_rule(plan)),
        ("Cost", wording.cost(plan)),
    ):
        output.labelled(label, [text])
    output.labelled("Why", wording.main_reasons(plan))
    output.labelled("Assumed", ["; ".join(f"{label}: {value}" for label, value, _ in wording.assumptions(plan))])
    warnings = [warning["text"] for warning in plan.facts["warnings"]]
    if len(warnings) > _MOST_WARNINGS + 1:
        warnings[_MOST_WARNINGS:] = [f"{len(warnings) - _MOST_WARNINGS} more warnings stand in the report."]
    output.labelled("Warnings", warnings, colour="yellow")
