"""`sondage plan`."""

from __future__ import annotations

from pathlib import Path

from sondage.shell import output
from sondage.shell.options import AsJson, CaseFile, Changes, Force, Knowledge, Out, Rules, open_case


def plan(
    case: CaseFile,
    out: Out = None,
    as_json: AsJson = False,
    changes: Changes = None,
    force: Force = False,
    rules: Rules = None,
    knowledge: Knowledge = None,
) -> None:
    """Make a sampling plan from a case file, with its report and points."""
    from sondage.report.folder import write_plan
    from sondage.shell.summary import show_plan
    from sondage.survey.planning import make_plan

    made = make_plan(open_case(case, changes, rules, knowledge))
    folder = out or Path(case.stem)
    files = write_plan(made, folder, force)
    if as_json:
        output.say_json(made.facts)
    else:
        show_plan(made)
        output.labelled("Written", [f"{folder}: {', '.join(files)}"])
