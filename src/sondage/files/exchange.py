"""Several files of a folder change together, or none does, also if the program is killed on the way.

The renames are listed on the disk before the first is made. Whoever next holds the folder and finds such a list takes
them back. No rename ever lands on an existing file.
"""

from __future__ import annotations

import errno
import hashlib
import json
import logging
import os
import shutil
import sys
import time
from collections.abc import Iterable, Iterator, Mapping
from contextlib import contextmanager, suppress
from itertools import count
from pathlib import Path

from sondage.errors import InputError
from sondage.files.atomic import Content, create, explained
from sondage.files.inputs import check_reach

#: Inside the folder and not a temporary one, whose owner-only rights the files would keep on Windows.
_STAGE = ".sondage-writing"
_LIST = f"{_STAGE}/renames.json"
#: From, to, and the checksum of a file that is to be deleted at one end. Names are relative to the folder.
_Rename = tuple[str, str, str | None]

_log = logging.getLogger(__name__)


@contextmanager
def held(folder: Path) -> Iterator[None]:
    """The folder, whole, and with other runs waiting. One that is made for this and stays empty goes again."""
    check_reach(folder, writing=True)
    with explained(folder):
        if folder.exists() and not folder.is_dir():
            raise InputError("this is a file, where a folder was to be written", "Choose another name.", folder)
        real = Path(os.path.realpath(folder))
        made = [place for place in (real, *real.parents) if not place.exists()]
        real.mkdir(parents=True, exist_ok=True)
        try:
            with _locked(folder):
                if (folder / _STAGE).is_dir():
                    _recover(folder)
                yield
        finally:
            with suppress(OSError):
                for place in made:
                    place.rmdir()


def restore(folder: Path) -> None:
    """Before reading from a folder: take back what a killed run left half done there."""
    if os.path.isfile(folder / _LIST):
        with held(folder):
            pass


def exchange(folder: Path, new: Mapping[str, Content], moved: Mapping[str, str], deleted: Iterable[str]) -> None:
    """In a folder that is `held`: move some files or subfolders, delete other files, and add the new, in that order."""
    renames: list[_Rename] = [(name, place, None) for name, place in moved.items()]
    renames += [(name, f"{_STAGE}/old/{name}", checksum(folder / name)) for name in deleted]
    renames += [(f"{_STAGE}/new/{name}", name, digest(content)) for name, content in new.items()]
    try:
        for name, content in new.items():
            create(folder / _STAGE / "new" / name, content)
        create(folder / _LIST, json.dumps(renames).encode())
        for source, target, _ in renames:
            with explained(folder / (target if source.startswith(_STAGE) else source)):
                _rename(folder, source, target)
    except BaseException:
        _take_back(folder, renames if (folder / _LIST).exists() else [])
        raise
    _clear(folder, (source for source, _, _ in renames))


def checksum(file: Path) -> str:
    check_reach(file)
    with explained(file), file.open("rb") as stream:
        return hashlib.file_digest(stream, "sha256").hexdigest()


def digest(content: Content) -> str:
    return checksum(content) if isinstance(content, Path) else hashlib.sha256(content).hexdigest()


def unused_name(folder: Path, stem: str) -> str:
    """The first of `stem-1`, `stem-2`... that the folder does not have."""
    return next(name for number in count(1) if not os.path.lexists(folder / (name := f"{stem}-{number}")))


def _rename(folder: Path, source: str, target: str) -> None:
    if os.path.lexists(folder / target):
        raise FileExistsError(errno.EEXIST, "something else of this name is in the way")
    (folder / target).parent.mkdir(parents=True, exist_ok=True)
    os.replace(folder / source, folder / target)


def _recover(folder: Path) -> None:
    renames = _listed(folder)
    if not renames:
        _clear(folder, ())
    elif not os.path.lexists(folder / renames[-1][0]):
        places = sorted({Path(target).parts[0] for _, target, summed in renames if summed is None})
        _clear(folder, (source for source, _, _ in renames))
        for place in places:
            _log.warning(f"An earlier run was interrupted as it ended. What it replaced is kept in {folder / place}.")
    elif _take_back(folder, renames):
        _log.warning(f"An earlier run was interrupted while writing to {folder}. The files are restored as they were.")


def _listed(folder: Path) -> list[_Rename]:
    """Nothing if the list was not finished, for then no rename was made."""
    try:
        renames = [(source, target, summed) for source, target, summed in json.loads((folder / _LIST).read_bytes())]
    except (FileNotFoundError, ValueError):
        renames = []
    real = folder.resolve()
    # A folder may come from someone else, and its list must not reach outside it.
    files = [real / name for rename in renames for name in rename[:2]]
    inside = all(file.name != ".." and file.parent.resolve().is_relative_to(real) for file in files)
    if not inside or (folder / _STAGE).is_symlink():
        raise InputError("an interrupted run cannot be taken back", "Move this folder elsewhere.", folder / _STAGE)
    return renames


def _take_back(folder: Path, renames: list[_Rename]) -> bool:
    """Whether all is as before. If someone has worked in the folder since, the user is told what lies where."""
    whole = True
    for source, target, summed in reversed(renames):
        if not os.path.lexists(folder / target):
            continue
        is_new = source.startswith(_STAGE)
        if os.path.lexists(folder / source):
            if not is_new:
                whole = False
                if summed is None:
                    _log.warning(f"An interrupted run has left the earlier {source} in {(folder / target).parent}.")
            continue
        with explained(folder / target):
            _rename(folder, target, source)
    # Told from the files and not from the renames above, since taking back can be interrupted too.
    staged = [(folder / source, summed) for source, _, summed in renames if source.startswith(_STAGE)]
    if any(file.exists() and (not file.is_file() or checksum(file) != summed) for file, summed in staged):
        whole = False
    if not whole:
        place = folder / unused_name(folder, "interrupted")
        os.replace(folder / _STAGE, place)
        _log.warning(f"Files were changed after a run was interrupted. They and the files of that run are in {place}.")
    _clear(folder, (target for _, target, _ in renames))
    return whole


def _clear(folder: Path, vacated: Iterable[str]) -> None:
    """Remove the stage, and the subfolders that these files have left empty."""
    for place in sorted({parent for name in vacated for parent in Path(name).parents[:-1]}, reverse=True):
        with suppress(OSError):
            (folder / place).rmdir()
    # The list goes first: beside a half-deleted stage it would tell of renames that were never made.
    (folder / _LIST).unlink(missing_ok=True)
    shutil.rmtree(folder / _STAGE, ignore_errors=True)


@contextmanager
def _locked(folder: Path) -> Iterator[None]:
    """A lock that ends with its process, however that ends."""
    if sys.platform == "win32":
        descriptor = _vanishing_file(folder / ".sondage-lock")
    else:
        import fcntl

        descriptor = os.open(folder, os.O_RDONLY)
        with suppress(OSError):  # some network drives have no locks
            fcntl.flock(descriptor, fcntl.LOCK_EX)
    try:
        yield
    finally:
        os.close(descriptor)


def _vanishing_file(file: Path) -> int:
    """Windows deletes it when it is closed."""
    for _ in range(300):
        with suppress(FileExistsError):
            return os.open(file, os.O_CREAT | os.O_EXCL | os.O_RDWR | getattr(os, "O_TEMPORARY", 0))
        time.sleep(0.1)
    raise InputError("another run is writing in this folder", "Wait for it. If there is none, delete this file.", file)
