"""`sondage serve`."""

from __future__ import annotations

from pathlib import Path
from typing import Annotated

import typer

from sondage.errors import InputError
from sondage.shell import output


def serve(
    folder: Annotated[
        Path, typer.Argument(metavar="[FOLDER]", help="The folder with your cases and maps.", show_default=False)
    ] = Path(),
    port: Annotated[int, typer.Option(min=0, max=65535, metavar="N", help="By default a free one.")] = 0,
    no_open: Annotated[bool, typer.Option("--no-open", help="Only print the address; open no browser.")] = False,
) -> None:
    """The consultation in your browser, with a map. It keeps to this computer and to one folder."""
    if not folder.is_dir():
        raise InputError("there is no such folder", "Make it, or name another.", folder)
    import threading
    import webbrowser

    from sondage.web.server import run

    def announce(address: str) -> None:
        output.say(address)
        output.say(f"Open that address to work in {Path.cwd()}. Keep it to yourself. Ctrl+C stops.", error=True)
        if not no_open:  # a browser in the terminal would not return
            threading.Thread(target=webbrowser.open, args=(address,), daemon=True).start()

    run(folder.resolve(), port, announce)
