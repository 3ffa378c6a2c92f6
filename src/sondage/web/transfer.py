"""Files that come into the folder from the browser, and go from it to the browser."""

from __future__ import annotations

import filecmp
import os
import re
import shutil
import tempfile
from collections.abc import Callable, Sequence
from inspect import isawaitable
from itertools import count
from pathlib import Path
from typing import Any

from fastapi import FastAPI, Request
from fastapi.responses import FileResponse, PlainTextResponse, Response
from nicegui import Client, run, ui
from nicegui.events import GenericEventArguments
from starlette.requests import ClientDisconnect

from sondage.errors import InputError
from sondage.files.atomic import explained
from sondage.files.inputs import check_reach
from sondage.files.limits import ARCHIVE_MEMBERS, MAP_BYTES, RASTER_BYTES, TEXT_BYTES
from sondage.files.rasters import RASTER_SUFFIXES, is_raster

#: What is read whole as text or as a table.
_TEXTS = {
    ".csv", ".tsv", ".txt", ".xlsx", ".xlsm", ".xls", ".ods", ".yaml", ".yml", ".json", ".geojson", ".kml", ".gml",
    ".gpx", ".xml", ".prj", ".cpg",
}  # fmt: skip
_LIMITS = dict.fromkeys(_TEXTS, TEXT_BYTES) | dict.fromkeys(RASTER_SUFFIXES, RASTER_BYTES)
_DEVICES = re.compile(r"(?i)(con|prn|aux|nul|com\d|lpt\d)(\.|$)")
#: A page from the folder may be anybody's. It runs nothing and fetches nothing, so it cannot pass on the key.
_INERT = "sandbox allow-downloads allow-modals; default-src 'none'; img-src data:; style-src 'unsafe-inline'"


class Drop(ui.element, component="drop.js"):
    """A place to drop or choose files. Those of one drop arrive in the folder together, and replace nothing."""

    def __init__(self, folder: Path, label: str, on_files: Callable[[list[Path]], Any], multiple: bool = True) -> None:
        super().__init__()
        self.folder, self._on_files = folder, on_files
        self._waiting: dict[str, Path] = {}
        self._props.update(label=label, multiple=multiple, url=f"/upload/{self.client.id}/{self.id}")
        self._props["limits"] = {"": MAP_BYTES.most, **{suffix: limit.most for suffix, limit in _LIMITS.items()}}
        self.on("sent", self._arrived)
        self.on("abandoned", self._discard)

    async def receive(self, name: str, request: Request) -> None:
        name = plain_name(name)
        limit = _LIMITS.get(Path(name).suffix.lower(), MAP_BYTES)
        limit.check(int(request.headers.get("x-file-size") or request.headers.get("content-length") or 0), name)
        ARCHIVE_MEMBERS.check(len(self._waiting) + 1, name)
        earlier = sum(file.stat().st_size for file in self._waiting.values())
        together = RASTER_BYTES if any(map(is_raster, [name, *self._waiting])) else MAP_BYTES
        handle, temporary = tempfile.mkstemp()
        try:
            with explained(name), open(handle, "wb") as stream:
                async for chunk in request.stream():
                    limit.check(stream.tell() + len(chunk), name)
                    together.check(earlier + stream.tell() + len(chunk), name)
                    stream.write(chunk)
        except BaseException:
            os.unlink(temporary)
            raise
        if replaced := self._waiting.get(name):
            replaced.unlink()
        self._waiting[name] = Path(temporary)

    async def _arrived(self, _: GenericEventArguments) -> None:
        waiting, self._waiting = self._waiting, {}
        try:
            files = await run.io_bound(_settle, waiting, self.folder)
        except InputError as error:
            self.run_method("refuse", str(error))
            return
        if files and isawaitable(outcome := self._on_files(files)):
            await outcome

    def _discard(self) -> None:
        while self._waiting:
            self._waiting.popitem()[1].unlink(missing_ok=True)


def plain_name(name: str) -> str:
    """A name that is safe on every system, and names nothing outside the folder.

    >>> plain_name("../../.ssh/a:b.csv"), plain_name("..\\\\.profile"), plain_name("..")
    ('a_b.csv', 'profile', 'file')
    """
    name = re.sub(r'[\x00-\x1f\x7f<>:"|?*\u202a-\u202e\u2066-\u2069]', "_", re.split(r"[/\\]", name)[-1])
    stem, suffix = os.path.splitext(name.strip(". ~"))
    name = stem.encode("utf-8", "replace")[:150].decode("utf-8", "ignore") + suffix[:16]
    return f"_{name}" if _DEVICES.match(name) else name or "file"


def _settle(waiting: dict[str, Path], folder: Path) -> list[Path]:
    """Where a name is taken by another file, all get the same number, so that a shapefile's parts stay together."""
    try:
        targets = next(
            targets
            for number in count(1)
            if _are_free(targets := [folder / _numbered(name, number) for name in waiting], list(waiting.values()))
        )
        for source, target in zip(waiting.values(), targets, strict=True):
            check_reach(target, writing=True)
            if not target.exists():
                with explained(target.name):
                    _copy(source, target)
        return targets
    finally:
        for file in waiting.values():
            file.unlink(missing_ok=True)


def _numbered(name: str, number: int) -> str:
    stem, suffix = os.path.splitext(name)
    return name if number == 1 else f"{stem}-{number}{suffix}"


def _are_free(targets: Sequence[Path], sources: Sequence[Path]) -> bool:
    return all(
        not os.path.lexists(target)
        or (target.is_file() and not target.is_symlink() and filecmp.cmp(source, target, shallow=False))
        for source, target in zip(sources, targets, strict=True)
    )


def _copy(source: Path, target: Path) -> None:
    with source.open("rb") as old, target.open("xb") as new:
        try:
            shutil.copyfileobj(old, new)
            new.flush()
        except OSError:
            target.unlink()
            raise


def add_routes(app: FastAPI, folder: Path) -> None:
    @app.put("/upload/{client}/{element}")
    async def upload(client: str, element: int, name: str, request: Request) -> Response:
        drop = Client.instances[client].elements.get(element) if client in Client.instances else None
        if not isinstance(drop, Drop):
            return PlainTextResponse("The page has moved on. Drop the file again.", 404)
        try:
            await drop.receive(name, request)
        except InputError as error:
            return PlainTextResponse(str(error), 413)
        except (ClientDisconnect, ValueError):
            return PlainTextResponse("The file did not arrive whole.", 400)
        return Response(status_code=204)

    @app.get("/files/{name:path}")
    def download(name: str, save: bool = False) -> Response:
        try:
            file = Path(os.path.realpath(folder / name))
            is_offered = file.is_relative_to(folder) and file.is_file()
        except (OSError, ValueError):
            is_offered = False
        if not is_offered or any(part.startswith(".") for part in file.relative_to(folder).parts):
            return PlainTextResponse("There is no such file in the folder.", 404)
        headers = {"Content-Security-Policy": _INERT, "Cache-Control": "no-store"}
        return FileResponse(file, headers=headers, filename=file.name if save or file.suffix != ".html" else None)
