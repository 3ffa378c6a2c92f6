"""Files are written whole or not at all."""

from __future__ import annotations

import os
import shutil
import tempfile
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from pathlib import Path

from sondage.errors import InputError
from sondage.files.text import FilePath


def write_text(path: FilePath, text: str) -> None:
    """Write UTF-8, with the line ends as they are."""
    write_bytes(path, text.encode("utf-8", "replace"))


def write_bytes(path: FilePath, content: bytes) -> None:
    """Write the file, or leave the old one as it was."""
    with replacing(path) as temporary:
        temporary.write_bytes(content)


@contextmanager
def replacing(path: FilePath) -> Iterator[Path]:
    """A path of the same name that does not exist yet. What is written there replaces `path` if the block succeeds."""
    with _explained(path):
        target = Path(os.path.realpath(path))
        if target.exists() and not target.is_file():
            raise InputError("this is a folder or a device, where a file was to be written", "Name a file.", path)
        with _scratch(target.parent) as scratch:
            temporary = scratch / target.name
            yield temporary
            _flush(temporary)
            if target.exists():
                shutil.copymode(target, temporary)
            os.replace(temporary, target)


@contextmanager
def staged_folder(folder: FilePath, obsolete: Iterable[str] = ()) -> Iterator[Path]:
    """An empty folder whose files move into `folder` if the block succeeds: all of them, or none.

    Files in `folder` with other names stay, except those named in `obsolete`: the output of an earlier run that
    would mislead if it stayed beside the new.
    """
    with _explained(folder):
        target = Path(os.path.realpath(folder))
        if target.exists() and not target.is_dir():
            raise InputError("this is a file, where a folder was to be written", "Choose another name.", folder)
        with _scratch(target if target.exists() else target.parent) as scratch:
            stage = scratch / "new"
            stage.mkdir()
            yield stage
            names = sorted(file.relative_to(stage) for file in stage.rglob("*") if file.is_file())
            for name in names:
                _flush(stage / name)
            if target.exists():
                _exchange(stage, target, names, [Path(name) for name in obsolete])
            else:
                os.replace(stage, target)


def _exchange(stage: Path, target: Path, names: list[Path], obsolete: list[Path]) -> None:
    """Set the old files aside and move the new ones in; on any failure, undo each move."""
    for name in names:
        if (target / name).is_dir():
            raise InputError("a folder is in the way of this file", "Move or rename it.", target / name)
    old = [name for name in sorted({*names, *obsolete}) if (target / name).is_file() or (target / name).is_symlink()]
    # Not in the scratch folder: should undoing fail as well, the old files must survive the clearing up.
    aside = Path(tempfile.mkdtemp(prefix="replaced-", dir=target))
    moves = [(target / name, aside / name) for name in old] + [(stage / name, target / name) for name in names]
    done = []
    try:
        for source, destination in moves:
            destination.parent.mkdir(parents=True, exist_ok=True)
            os.replace(source, destination)
            done.append((source, destination))
    except BaseException:
        for source, destination in reversed(done):
            os.replace(destination, source)
        shutil.rmtree(aside, ignore_errors=True)
        raise
    shutil.rmtree(aside, ignore_errors=True)


@contextmanager
def _scratch(parent: Path) -> Iterator[Path]:
    """A hidden folder on the target's own file system, since only there is a rename atomic."""
    parent.mkdir(parents=True, exist_ok=True)
    with tempfile.TemporaryDirectory(prefix=".sondage-", dir=parent, ignore_cleanup_errors=True) as name:
        yield Path(name)


@contextmanager
def _explained(path: FilePath) -> Iterator[None]:
    try:
        yield
    except OSError as error:
        mend = "Check that there is room, that you may write there, and that no other program has it open."
        raise InputError(f"this cannot be written ({error.strerror or error})", mend, path) from error


def _flush(file: Path) -> None:
    with file.open("rb+") as stream:
        os.fsync(stream.fileno())
