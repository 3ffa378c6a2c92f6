"""`sondage verify`."""

from __future__ import annotations

from pathlib import Path
from typing import Annotated

import typer

from sondage.shell import output
from sondage.shell.options import AsJson, CaseFile, Changes, Knowledge, Packs, Rules, open_case


def verify(
    case: CaseFile,
    surveys: Annotated[
        int | None,
        typer.Option(min=1, metavar="N", help="How many to simulate. By default as many as take some ten seconds."),
    ] = None,
    ground: Annotated[
        Path | None, typer.Option(metavar="FILE", help="A grid of true values (x, y, value) to survey instead.")
    ] = None,
    value: Annotated[str, typer.Option(metavar="COLUMN", help="The column of --ground with the values.")] = "value",
    as_json: AsJson = False,
    changes: Changes = None,
    rules: Rules = None,
    knowledge: Knowledge = None,
    packs: Packs = None,
) -> None:
    """Simulate the planned survey many times, and set the outcome against the prediction."""
    from sondage.report.plan import terms, verify_wording, wording
    from sondage.survey.planning.plan import make_plan
    from sondage.survey.verification.given_ground import read_ground, verify_on
    from sondage.survey.verification.verify import verify as simulate

    plan = make_plan(open_case(case, changes, rules, knowledge, packs))
    result = verify_on(plan, read_ground(plan, ground, value), surveys) if ground else simulate(plan, surveys)
    if as_json:
        output.say_json(result)
    else:
        output.say(terms.title(plan), bold=True)
        output.labelled("Plan", [wording.advice(plan)])
        output.labelled("Outcome", [verify_wording.conclusion(result)], colour="green" if result.agrees else "red")
        if result.surveys == 1:
            output.labelled("Notes", result.notes)
            return
        output.table(*verify_wording.table(result))
        legend = "Monte Carlo standard errors are in brackets. A wrong pass is one with the limit at the true value."
        own = "" if ground else wording.own_verdict(plan)
        output.labelled("Notes", filter(None, [legend, *result.notes, verify_wording.through_estimate(result), own]))
        output.labelled("Warnings", verify_wording.warnings(result), colour="yellow")
