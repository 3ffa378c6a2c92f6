"""Zip archives (zipped maps, KMZ, xlsx), opened only when what they hold is within the limits."""

from __future__ import annotations

import lzma
import shutil
import zipfile
import zlib
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from sondage.errors import InputError
from sondage.files.limits import ARCHIVE_MEMBERS, UNPACKED_BYTES
from sondage.files.text import safe_name


def is_archive(file: Path) -> bool:
    """Whether the file starts as a zip archive does, whatever its name."""
    with file.open("rb") as stream:
        return stream.read(4) in (b"PK\x03\x04", b"PK\x05\x06")


@contextmanager
def open_archive(file: Path) -> Iterator[zipfile.ZipFile]:
    """The archive. Its stated sizes can be trusted, since zipfile reads no further than they say."""
    try:
        with zipfile.ZipFile(file) as archive:
            members = archive.infolist()
            ARCHIVE_MEMBERS.check(len(members))
            UNPACKED_BYTES.check(sum(member.file_size for member in members))
            if any(member.flag_bits & 1 for member in members):
                raise InputError("the archive has a password", "Unpack it first.")
            yield archive
    except (zipfile.BadZipFile, zlib.error, lzma.LZMAError, EOFError, NotImplementedError, OSError, UnicodeError):
        raise InputError("the file is damaged or incomplete", "Save or download it again.") from None


def unpack(file: Path, folder: Path) -> None:
    """Unpack into `folder` and nowhere else, as ordinary files, without the litter that macOS adds."""
    with open_archive(file) as archive:
        for member in archive.infolist():
            parts = [part for part in member.filename.replace("\\", "/").split("/") if part.strip(".")]
            if member.is_dir() or not parts or "__MACOSX" in parts or parts[-1].startswith("._"):
                continue
            target = folder.joinpath(*map(safe_name, parts))
            if target.exists():
                raise InputError(f"the archive holds two files named like '{target.name}'", "Pack one map only.")
            target.parent.mkdir(parents=True, exist_ok=True)
            with archive.open(member) as source, target.open("wb") as copy:
                shutil.copyfileobj(source, copy)
