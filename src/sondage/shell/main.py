"""The `sondage` command. Each command imports what it needs when it runs, so that the help comes at once."""

from __future__ import annotations

import atexit
import errno
import gc
import logging
import os
import sys
from typing import Annotated

import typer

from sondage import progress
from sondage.errors import InfeasibleError, InputError, SondageError
from sondage.files.inputs import noting_reads
from sondage.shell import analyse, consult, estimate, example, explain, output, plan, replay, rules, serve, verify

#: How the loader, the threads and the libraries in C++ say that memory has run out.
_NO_MEMORY = ("failed to map segment", "cannot allocate memory", "can't start new thread", "bad_alloc", "out of memory")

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
    serve.serve,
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


class _Notices(logging.Handler):
    """What the lower layers have to tell, such as where they have kept a file. Also with --json, on standard error."""

    def emit(self, record: logging.LogRecord) -> None:
        output.say(record.getMessage(), error=True)


def main() -> None:
    gc.set_threshold(50_000)  # imports and rules make many lasting objects, which the default sweeps again and again
    atexit.register(gc.freeze)  # and again on the way out, when the process's end frees them all
    # OpenBLAS's threads would spin for a tenth of a second after each call, and most of ours are far shorter.
    os.environ.setdefault("OPENBLAS_THREAD_TIMEOUT", "16")
    for stream in (sys.stdout, sys.stderr):
        if hasattr(stream, "reconfigure"):  # a console's code page may lack a letter of a name
            stream.reconfigure(errors="replace")
    logging.getLogger("sondage").handlers = [_Notices()]
    try:
        with progress.shown_by(output.show_progress), noting_reads():
            app(prog_name="sondage")
        return
    except Exception as error:
        if (failure := _in_words(error)) is None:
            raise
    _fail(failure)  # out here, where the traceback has let go of the memory


def _in_words(error: Exception) -> SondageError | None:
    """None for a fault of Sondage's own."""
    if _lacks_memory(error):
        mend = "Close other programs, or make the job smaller: a part of the map, fewer points, or fewer --workers."
        return InputError("the computer ran out of memory", mend)
    if isinstance(error, OSError):
        mend = "Check that it exists, may be written, and is not open in another program."
        return InputError(error.strerror or str(error), mend, error.filename)
    return error if isinstance(error, SondageError) else None


def _lacks_memory(error: BaseException | None) -> bool:
    """Also where a reader took it for a damaged file, or clearing up failed in its turn."""
    if error is None:
        return False
    if isinstance(error, MemoryError) or getattr(error, "errno", None) == errno.ENOMEM:
        return True
    said = not isinstance(error, SondageError) and any(words in str(error).lower() for words in _NO_MEMORY)
    return said or _lacks_memory(error.__context__)


def _fail(error: SondageError) -> None:
    output.say(str(error), error=True)
    if "--json" in sys.argv[1:]:
        details = {"would_do": error.would_do} if isinstance(error, InfeasibleError) else {}
        output.say_json({"error": {"status": error.exit_status, "message": str(error), **details}})
    sys.exit(error.exit_status)
