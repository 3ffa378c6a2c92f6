"""Telling what Sondage wrote from what someone has typed since, so that the latter is never lost."""

from __future__ import annotations

import hashlib
import json
from collections.abc import Iterable
from dataclasses import dataclass
from itertools import count
from pathlib import Path
from typing import Any

from sondage.files.atomic import write_text
from sondage.files.json import to_json


@dataclass(frozen=True)
class Checksums:
    """A hidden file with the checksums of the files in which results may be entered, by hand or with a field app."""

    name: str
    watched: tuple[str, ...]
    precious: tuple[str, ...]  #: those that count as changed if the checksums are gone

    def record(self, folder: Path) -> None:
        checksums = {name: _checksum(folder / name) for name in present(folder, self.watched)}
        write_text(folder / self.name, to_json(checksums))

    def changed(self, folder: Path) -> list[str]:
        recorded = stored_json(folder / self.name)
        if not isinstance(recorded, dict):
            return present(folder, self.precious)
        return [name for name in present(folder, self.watched) if recorded.get(name) != _checksum(folder / name)]


def present(folder: Path, names: Iterable[str]) -> list[str]:
    return [name for name in names if (folder / name).is_file()]


def unused_subfolder(folder: Path) -> str:
    """A name under which earlier work can be kept."""
    return next(name for number in count(1) if not (folder / (name := f"earlier-{number}")).exists())


def stored_json(file: Path) -> Any:
    """None if the file is absent or damaged."""
    try:
        return json.loads(file.read_bytes())
    except (OSError, ValueError):
        return None


def _checksum(file: Path) -> str:
    with file.open("rb") as stream:
        return hashlib.file_digest(stream, "sha256").hexdigest()
