"""`sondage replay`."""

from __future__ import annotations

from pathlib import Path
from typing import Annotated

import typer

from sondage.shell import output
from sondage.shell.options import AsJson, Changes, Knowledge, Packs, Rules


def replay(
    paths: Annotated[list[Path], typer.Argument(metavar="PATH...", help="Case files, folders of them, or packs.")],
    as_json: AsJson = False,
    unfired: Annotated[bool, typer.Option("--unfired", help="List every rule that no case fired.")] = False,
    changes: Changes = None,
    rules: Rules = None,
    knowledge: Knowledge = None,
    packs: Packs = None,
) -> None:
    """Run cases against the results that they expect."""
    from sondage.survey.replay import replay_cases

    result = replay_cases(paths, changes or (), rules or (), knowledge or (), packs or ())
    if as_json:
        output.say_json(result.to_dict())
        raise typer.Exit(result.exit_status)
    for case in result.cases:
        checked = f"{len(case.checks)} expectation{'s' * (len(case.checks) != 1)}"
        output.say(
            f"{'ok  ' if case.passed else 'FAIL'}  {case.path}  ({checked})", colour=None if case.passed else "red"
        )
        if case.error:
            output.say(f"      {case.error}")
        for check in case.checks:
            if not check.passed:
                actual = "nothing" if check.actual is None else check.actual
                output.say(f"      {check.name}: expected {check.expected}, got {actual}")
        for name, (old, new) in case.differences.items():
            output.say(f"      with your rules or knowledge, {name}: {old} -> {new}")
    listed = result.unfired if unfired else [rule for rule in result.unfired if rule in result.own_rules]
    if result.unfired:
        hint = ":" if unfired else " (--unfired lists them all)" + ", among them yours:" * bool(listed)
        output.say(f"No case fired {len(result.unfired)} rules{hint}")
        output.labelled("", [", ".join(listed)], indent=2)
    passed = sum(case.passed for case in result.cases)
    output.say(f"{passed} passed, {len(result.cases) - passed} failed", bold=True)
    raise typer.Exit(result.exit_status)
