"""`sondage consult`."""

from __future__ import annotations

from pathlib import Path
from typing import Annotated

import typer

from sondage.errors import InputError, SondageError
from sondage.shell import output
from sondage.shell.options import Changes, Knowledge, Out, Packs, Rules

_INTERRUPTED = 130


def consult(
    case: Annotated[
        Path | None,
        typer.Argument(metavar="[CASE]", help="The case file to resume or start. By default a new survey.yaml."),
    ] = None,
    out: Out = None,
    ask_all: Annotated[
        bool, typer.Option("--ask-all", help="Put every question to piped answers too, also the newer ones.")
    ] = False,
    changes: Changes = None,
    rules: Rules = None,
    knowledge: Knowledge = None,
    packs: Packs = None,
) -> None:
    """Answer a few questions and get a sampling plan. Answers are saved as you go."""
    from sondage.consultation.dossier import Dossier
    from sondage.consultation.shelf import unused
    from sondage.shell.dialogue.conversation import Conversation
    from sondage.shell.dialogue.terminal import is_typed, listener
    from sondage.survey.loading import named_packs, packs_for, rule_base_of

    path, named = case or unused(Path(), "survey"), named_packs(rules or (), knowledge or (), packs or ())
    dossier = Dossier(path, rule_base_of(packs_for(path, named)), ask_all or is_typed(), not is_typed())
    opening = f"Resuming {dossier.path}." if dossier.path.exists() else f"Your answers are saved in {dossier.path}."
    dossier.save_packs()
    for change in changes or ():
        fact, equals, typed = change.partition("=")
        if not equals:
            raise InputError(f"'{change}' is not FACT=VALUE", "Write it like constraints.budget=5000.", "--set")
        dossier.answer(fact.strip(), typed)
    output.say(f"{opening}\nAt any prompt: why, help, back, change FACT, facts, save, quit.")
    conversation = Conversation(dossier, listener(), out)
    try:
        conversation.run()
        status = conversation.state.exit_status if isinstance(conversation.state, SondageError) else 0
    except KeyboardInterrupt:
        status = _INTERRUPTED
    if dossier.path.exists():
        output.say(f"Saved. Go on with `sondage consult {dossier.path}`, or plan with `sondage plan {dossier.path}`.")
    raise typer.Exit(status)
