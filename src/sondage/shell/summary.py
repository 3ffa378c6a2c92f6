"""A plan on one screen."""

from __future__ import annotations

import shutil

from sondage.report.plan import summary, terms, wording
from sondage.shell import output
from sondage.survey.planning.plan import Plan

#: The most (reasons, warnings) to show: each is tried in turn, until the summary fits.
_ROOM = ((9, 9), (3, 4), (2, 3), (2, 2), (1, 2), (1, 1))
#: Lines kept for the command, the title, the files written and the next prompt.
_MARGIN = 5
_MOST_SUBSTANCES = 6


def show_plan(plan: Plan) -> None:
    height = shutil.get_terminal_size((110, 30)).lines - _MARGIN
    head = summary.head(plan)
    head["Substances"][1:] = _first(head["Substances"][1:], _MOST_SUBSTANCES)
    head["Covariates"] = _first(head["Covariates"], _MOST_SUBSTANCES)
    reasons = wording.main_reasons(plan)
    warnings = [warning["text"] for warning in plan.facts["warnings"]]
    for most_reasons, most_warnings in _ROOM:
        blocks = {
            **head,
            "Why": reasons[-most_reasons:],
            "Assumed": [wording.assumed(plan)],
            "Warnings": _first(warnings, most_warnings),
        }
        if sum(len(output.wrapped(texts)) for texts in blocks.values()) <= height:
            break
    output.say(terms.title(plan), bold=True)
    for label, texts in blocks.items():
        output.labelled(label, texts, colour={"Advice": "green", "Warnings": "yellow"}.get(label))


def _first(texts: list[str], most: int) -> list[str]:
    return texts if len(texts) <= most else [*texts[:most], f"and {len(texts) - most} more in the report"]
