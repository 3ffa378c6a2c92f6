"""Starts the server: on loopback, behind the guard, and confined to one folder."""

from __future__ import annotations

import os
import secrets
import signal
import socket
import tempfile
from collections.abc import Callable, Iterator
from contextlib import chdir, contextmanager, suppress
from pathlib import Path

from sondage.errors import InputError
from sondage.files.inputs import confined
from sondage.resources import shipped

_ICON = (
    '<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 32 32"><rect width="32" height="32" rx="7" fill="#2a6f97"/>'
    '<g fill="#fff"><circle cx="10" cy="11" r="3"/><circle cx="23" cy="13" r="3"/><circle cx="14" cy="23" r="3"/></g>'
    "</svg>"
)


def run(folder: Path, port: int, announce: Callable[[str], None]) -> None:
    """Until it is interrupted. `announce` gets the address once that answers."""
    with (
        _listener(port) as listener,
        _scratch() as scratch,
        chdir(folder),
        confined([folder, scratch], also_reading=[shipped("rules"), shipped("knowledge"), shipped("cases")]),
        suppress(KeyboardInterrupt),
    ):
        signal.signal(signal.SIGTERM, signal.default_int_handler)  # so that the scratch folder goes then too
        for name in [name for name in os.environ if name.startswith("NICEGUI_")]:
            del os.environ[name]
        os.environ["NICEGUI_STORAGE_PATH"] = str(scratch / "nicegui")  # which it reads on import
        _serve(folder, listener, announce)


def _serve(folder: Path, listener: socket.socket, announce: Callable[[str], None]) -> None:
    import uvicorn
    from fastapi import FastAPI
    from nicegui import app, ui

    from sondage.web import page, transfer, work
    from sondage.web.guard import Guard

    key, port = secrets.token_hex(16), listener.getsockname()[1]
    ui.page("/")(page.page_for(folder))
    transfer.add_routes(app, folder)
    app.on_startup(lambda: announce(f"http://127.0.0.1:{port}/?key={key}"))
    app.on_startup(work.warm_up)
    outer = FastAPI(openapi_url=None)
    ui.run_with(
        outer,
        title="Sondage",
        favicon=_ICON,
        tailwind=False,  # it would compile its classes in the browser at every change
        language="en-US",
        reconnect_timeout=30,
        binding_refresh_interval=0.5,
        cache_control_directives="private, max-age=86400",
        gzip_middleware_factory=None,
        show_welcome_message=False,
    )
    config = uvicorn.Config(
        Guard(outer, key, port),
        log_level="warning",
        access_log=False,
        proxy_headers=False,
        server_header=False,
        ws="wsproto",
        workers=1,
        timeout_graceful_shutdown=2,
    )
    uvicorn.Server(config).run([listener])


def _listener(port: int) -> socket.socket:
    try:
        return socket.create_server(("127.0.0.1", port))
    except OSError as error:
        cause = f"port {port} cannot be used ({os.strerror(error.errno or 0)})"
        raise InputError(cause, "Name another, or leave --port out.") from None


@contextmanager
def _scratch() -> Iterator[Path]:
    """Maps are read from vetted copies. Those go in a private folder, so that all other temporary files stay closed."""
    before = tempfile.tempdir
    with tempfile.TemporaryDirectory(prefix="sondage-", ignore_cleanup_errors=True) as tempfile.tempdir:
        try:
            yield Path(tempfile.gettempdir())
        finally:
            tempfile.tempdir = before
