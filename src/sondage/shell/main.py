"""The `sondage` command. Each command imports what it needs when it runs, so that the help comes at once."""

from __future__ import annotations

import gc
import sys
from typing import Annotated

import typer

from sondage import progress
from sondage.errors import InfeasibleError, InputError, SondageError
from sondage.shell import analyse, consult, estimate, example, explain, output, plan, replay, rules, verify

app = typer.Typer(
    help="Design a sampling survey of soil or bed sediment, and learn why. Start with `sondage consult`.",
    no_args_is_help=True,
    add_completion=False,
    rich_markup_mode=None,
    pretty_exceptions_enable=False,
    context_settings={"help_option_names": ["-h", "--help"], "max_content_width": 110},
)
for command in (
    consult.consult,
    plan.plan,
    explain.explain,
    analyse.analyse,
    estimate.estimate,
    verify.verify,
    replay.replay,
    example.example,
):
    app.command()(command)
app.add_typer(rules.app, name="rules")


def _show_version(asked: bool) -> None:
    if asked:
        from importlib.metadata import version

        output.say(f"sondage {version('sondage')}")
        raise typer.Exit


@app.callback()
def _options(
    version: Annotated[
        bool, typer.Option("--version", callback=_show_version, is_eager=True, help="Show the version.")
    ] = False,
) -> None:
    pass


def main() -> None:
    gc.set_threshold(50_000)  # imports and rules make many lasting objects, which the default sweeps again and again
    for stream in (sys.stdout, sys.stderr):
        if hasattr(stream, "reconfigure"):  # a console's code page may lack a letter of a name
            stream.reconfigure(errors="replace")
    try:
        with progress.shown_by(output.show_progress):
            app(prog_name="sondage")
    except SondageError as error:
        _fail(error)
    except OSError as error:
        _fail(
            InputError(
                error.strerror or str(error),
                "Check that it exists, may be written, and is not open in another program.",
                error.filename,
            )
        )


def _fail(error: SondageError) -> None:
    output.say(str(error), error=True)
    if "--json" in sys.argv[1:]:
        details = {"would_do": error.would_do} if isinstance(error, InfeasibleError) else {}
        output.say_json({"error": {"status": error.exit_status, "message": str(error), **details}})
    sys.exit(error.exit_status)
