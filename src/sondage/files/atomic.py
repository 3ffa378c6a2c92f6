"""A file is written whole or not at all."""

from __future__ import annotations

import io
import os
import secrets
import shutil
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path

from sondage.errors import InputError
from sondage.files.inputs import check_reach

_Path = str | os.PathLike[str]
#: What a file is to hold; or a file to copy that from, if it may be too large for the memory.
Content = bytes | Path


def write_text(path: _Path, text: str) -> None:
    """Write UTF-8, with the line ends as they are."""
    write_bytes(path, text.encode("utf-8", "replace"))


def write_bytes(path: _Path, content: Content) -> None:
    """Write the file, or leave the old one as it was. Output goes through `report/output_folder.py` instead."""
    check_reach(path, writing=True)
    with explained(path):
        target = Path(os.path.realpath(path))
        if target.exists() and not target.is_file():
            raise InputError("this is a folder or a device, where a file was to be written", "Name a file.", path)
        # Beside the target, since only there is a rename atomic and does a new file get the folder's rights.
        temporary = target.with_name(f".sondage-{secrets.token_hex(6)}")
        try:
            create(temporary, content)
            if target.exists():
                shutil.copymode(target, temporary)
            os.replace(temporary, target)
        finally:
            with suppress(OSError):
                temporary.unlink()


def create(file: Path, content: Content) -> None:
    """Put a file that does not exist yet on the disk."""
    check_reach(file, writing=True)
    file.parent.mkdir(parents=True, exist_ok=True)
    with file.open("xb") as stream:
        with content.open("rb") if isinstance(content, Path) else io.BytesIO(content) as source:
            shutil.copyfileobj(source, stream)
        stream.flush()
        os.fsync(stream.fileno())


@contextmanager
def explained(path: _Path) -> Iterator[None]:
    """Turns the system's refusal to write this file or folder into a message."""
    try:
        yield
    except OSError as error:
        mend = "Check that there is room, that you may write there, and that no other program has it open."
        if isinstance(error, PermissionError):
            mend = "Check that no other program has it open, such as Excel or a GIS, and that you may write there."
        raise InputError(f"this cannot be written ({error.strerror or error})", mend, path) from error
