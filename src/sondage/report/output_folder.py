"""The one way in which a command's output reaches a folder.

An input is never touched. Only a file that Sondage wrote, and that is still as it wrote it, is ever deleted; anything
else that must give way moves into a subfolder.
"""

from __future__ import annotations

import json
import logging
import os
import re
from collections import Counter
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from functools import cached_property
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any

from sondage.errors import InputError
from sondage.files.atomic import Content
from sondage.files.exchange import checksum, digest, exchange, held, unused_name
from sondage.files.in_use import refuse_if_open, side_files
from sondage.files.inputs import Inputs, check_reach, identity, is_within_reach
from sondage.files.json import to_json
from sondage.files.text import safe_name

ELSEWHERE = "Name another folder with --out."
_log = logging.getLogger(__name__)


class OutputFolder:
    """A folder as one command sees it. `record` is the hidden file with the checksums of what that command wrote."""

    def __init__(self, path: Path, record: str, inputs: Inputs) -> None:
        self.path, self.record, self.inputs = path, record, inputs

    @cached_property
    def recorded(self) -> dict[str, str]:
        """Empty if the record is absent, damaged or another program's."""
        found = stored_json(self.path / self.record)
        sound = isinstance(found, dict) and all(re.fullmatch("[0-9a-f]{64}", str(one)) for one in found.values())
        return found if sound else {}

    @property
    def false_record(self) -> list[str]:
        """The record's name, if that is taken by something else."""
        return [] if self.recorded or stored_json(self.path / self.record) == {} else self.present([self.record])

    def present(self, names: Iterable[str]) -> list[str]:
        """Those that exist, with their side files; each once, also where letter case is ignored."""
        found: dict[Any, str] = {}
        for name in (one for main in names for one in (main, *side_files(main))):
            if os.path.lexists(self.path / name):
                found.setdefault((name.casefold(), identity(self.path / name)), name)
        return list(found.values())

    def is_recorded(self, name: str) -> bool:
        return name.casefold() in map(str.casefold, self.recorded)

    def is_own(self, name: str) -> bool:
        """Whether Sondage wrote this file, and nobody has changed it."""
        sums = {summed for other, summed in self.recorded.items() if other.casefold() == name.casefold()}
        file = self.path / name
        return bool(sums) and file.is_file() and not file.is_symlink() and checksum(file) in sums

    def holds(self, name: str, content: Content | None) -> bool:
        file = self.path / name
        return content is not None and file.is_file() and checksum(file) == digest(content)

    def refuse_inputs(self, names: Iterable[str]) -> None:
        for name in names:
            if (file := self.path / name) in self.inputs:
                what = "folder holds" if file.is_dir() else "file is"
                raise InputError(f"this {what} an input, which the output would replace", ELSEWHERE, file)

    def refuse_strangers(self, names: Sequence[str], mend: str) -> None:
        if names:
            cause = f"the folder holds files that Sondage did not write, and needs their names ({', '.join(names)})"
            raise InputError(cause, f"{ELSEWHERE} {mend}", self.path)

    def replace(
        self, new: Mapping[str, Content], old: Iterable[str], *, keep: bool = False, stem: str = "earlier"
    ) -> str | None:
        """Put the `new` files in place of the `old`: all, or none. The last of the new is the first to go out.

        With `keep`, or if anything would be lost, the old move together into a subfolder, whose name is returned.
        """
        old = self.present([*reversed(list(new)), *old])
        same = {name for name in old if self.holds(name, new.get(name))}
        self.refuse_inputs(name for name in old if name not in same and (name in new or (self.path / name).is_dir()))
        inputs = {name for name in old if self.path / name in self.inputs}
        keep = keep or not all(name in same or self.is_own(name) for name in old)
        staying = inputs if keep else inputs | same
        leaving = [name for name in old if name not in staying]
        self._check_free(leaving, new)

        gone = {name.casefold() for name in old}
        checksums = {name: summed for name, summed in self.recorded.items() if name.casefold() not in gone}
        checksums |= {name: digest(content) for name, content in new.items()}
        listed = to_json(dict(sorted(checksums.items()))).encode()
        files: dict[str, Content] = {self.record: listed} if checksums else {}
        files |= {name: content for name, content in new.items() if name not in staying}
        record = self.present([self.record])
        self.refuse_inputs(record)
        if not (keep and old) and not self.false_record:
            exchange(self.path, files, {}, [*leaving, *record])
            return None
        earlier = unused_name(self.path, stem)
        # A link that is moved may lead nowhere, so its content is kept instead. What it led to is not touched.
        links = [name for name in leaving if (self.path / name).is_symlink() and (self.path / name).is_file()]
        for name in links:
            check_reach(self.path / name)
        copies: dict[str, Content] = {f"{earlier}/{name}": self.path / name for name in (*staying, *links)}
        moved = {name: f"{earlier}/{name}" for name in (*leaving, *record) if name not in links}
        exchange(self.path, copies | files, moved, links)
        return earlier

    def _check_free(self, leaving: Sequence[str], new: Mapping[str, Content]) -> None:
        for name in (*leaving, *new):
            for place in (self.path / part for part in (Path(name), *Path(name).parents[:-1])):
                if place.is_symlink() and place.is_dir():
                    raise InputError("this is a link to another folder, in which nothing is replaced", ELSEWHERE, place)
            if name in new and (self.path / name).is_dir():
                raise InputError("a folder is in the way of this file", "Move or rename it.", self.path / name)
        for place in (self.path / name for name in leaving):
            for file in filter(Path.is_file, place.rglob("*") if place.is_dir() else [place]):
                refuse_if_open(file)


@contextmanager
def output_folder(path: Path, record: str, inputs: Inputs) -> Iterator[OutputFolder]:
    """No other run writes in the folder between looking at it and replacing its files."""
    with held(path):
        yield OutputFolder(path, record, inputs)


def rendered(write: Callable[[Path], object]) -> dict[str, bytes]:
    """The content of the files that `write` puts in an empty folder, by name."""
    with TemporaryDirectory() as name:
        write(Path(name))
        return {file.name: file.read_bytes() for file in sorted(Path(name).iterdir())}


def record_of(kind: str) -> str:
    return f".{kind}-checksums.json"


def store_report(
    files: Mapping[str, bytes], names: Sequence[str], path: Path, kind: str, inputs: Inputs, keep: bool = False
) -> None:
    """Replace an estimate or an analysis, which can be made again. `names` are all that its files can have."""
    with output_folder(path, record_of(kind), inputs) as folder:
        present = folder.present(names)
        folder.refuse_inputs(name for name in present if name in files and not folder.holds(name, files[name]))
        # The first release kept no checksums of these, so they are known by their JSON and may have been edited.
        older = any(not folder.is_recorded(name) and is_report(path / name) for name in present)
        old = [name for name in present if older or folder.is_recorded(name) or folder.holds(name, files.get(name))]
        folder.refuse_strangers([name for name in present if name in files and name not in old], "Or rename them.")
        earlier = folder.replace(files, old, keep=keep, stem=f"earlier-{kind}")
    if earlier:
        why = "is of other results" if keep else "may have been edited"
        _log.warning(f"The earlier {kind} {why}, and is kept in {path / earlier}.")


def is_report(file: Path) -> bool:
    """Whether this is the JSON of a plan, an estimate or an analysis."""
    found = stored_json(file) if file.suffix == ".json" else None
    return isinstance(found, dict) and found.keys() >= {"format", "assumptions", "warnings"}


def stored_json(file: Path) -> Any:
    """None if the file is absent or damaged."""
    try:
        return json.loads(file.read_bytes()) if is_within_reach(file) and file.is_file() else None
    except (OSError, ValueError, RecursionError):
        return None


def folder_names(names: Sequence[str]) -> dict[str, str]:
    """A folder for each name, distinct also where the system ignores letter case.

    >>> list(folder_names(["a/1", "A:1", "../b"]).values())
    ['a-1', 'A-1~2', 'b']
    """
    seen: Counter[str] = Counter()
    folders = {}
    for name in names:
        safe = safe_name(name)
        seen[safe.casefold()] += 1
        number = seen[safe.casefold()]
        folders[name] = safe + (f"~{number}" if number > 1 else "")
    return folders
