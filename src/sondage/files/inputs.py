"""The files that a run depends on, known by what they are and not by how they are spelt."""

from __future__ import annotations

import os
from collections.abc import Hashable, Iterable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from pathlib import Path

from sondage.errors import InputError

_BRING_IT = "Copy it into that folder, or start `sondage serve` in a folder that holds both."
#: Where files may be written, and where they may also be read. For the whole process, so that no thread escapes.
_bounds: tuple[tuple[Path, ...], tuple[Path, ...]] | None = None
_read: ContextVar[set[Path] | None] = ContextVar("read", default=None)


@contextmanager
def noting_reads() -> Iterator[None]:
    """Within this, every file that was read is an input: also one that no fact names, such as a map's side file."""
    token = _read.set(set())
    try:
        yield
    finally:
        _read.reset(token)


@contextmanager
def confined(to: Iterable[Path], also_reading: Iterable[Path] = ()) -> Iterator[None]:
    """Within this, a file outside these folders is refused, wherever it is named and whatever link leads to it."""
    global _bounds
    before, _bounds = _bounds, (tuple(map(_real, to)), tuple(map(_real, also_reading)))
    try:
        yield
    finally:
        _bounds = before


def is_within_reach(path: str | os.PathLike[str], writing: bool = False) -> bool:
    if _bounds is None:
        return True
    try:
        return any(map(_real(path).is_relative_to, _bounds[0] if writing else _bounds[0] + _bounds[1]))
    except ValueError:
        return False


def check_reach(path: str | os.PathLike[str], writing: bool = False, mend: str = _BRING_IT) -> None:
    """The refusal is the same whether or not the file exists."""
    if not is_within_reach(path, writing):
        raise InputError("this lies outside the folder that is open in the browser", mend, path)


def _real(path: str | os.PathLike[str]) -> Path:
    return Path(os.path.realpath(path))


def note_read(file: Path) -> None:
    if (read := _read.get()) is not None:
        read.add(file.absolute())


class Inputs:
    """`path in inputs` holds for an input under any name, link or letter case, and for a folder on the way to one."""

    def __init__(self, paths: Iterable[Path] = ()) -> None:
        files = {path.absolute() for path in paths} | (_read.get() or set())
        routes = {route for file in files if os.path.exists(file) for route in (file, Path(os.path.realpath(file)))}
        self._identities = set(map(identity, routes.union(*(route.parents for route in routes)))) - {None}

    def __contains__(self, path: Path) -> bool:
        return identity(path) in self._identities


def stamp(path: Path) -> Hashable:
    """Differs once the file has been changed, made or removed."""
    try:
        status = path.stat()
    except OSError:
        return None
    return status.st_mtime_ns, status.st_size, status.st_ino


def side_files_of(path: Path) -> list[Path]:
    """Where a GIS may save an edit and leave the map's main file alone."""
    if path.suffix.lower() == ".shp":
        return [path.with_suffix(case(suffix)) for suffix in (".dbf", ".prj") for case in (str.lower, str.upper)]
    return [Path(f"{path}-wal")] if path.suffix.lower() == ".gpkg" else []


def identity(path: Path) -> Hashable:
    """The same for all names of one file; None if there is none."""
    try:
        status = path.stat()
    except OSError:
        return None
    # Some network drives number no files.
    return (status.st_dev, status.st_ino) if status.st_ino else os.path.realpath(path).casefold()
