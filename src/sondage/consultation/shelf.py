"""What a consultation can start from: the shipped examples, and the cases and files of a folder."""

from __future__ import annotations

import os
from collections.abc import Iterator
from contextlib import suppress
from itertools import count, islice
from pathlib import Path

from sondage.errors import InputError, did_you_mean
from sondage.files.atomic import write_bytes
from sondage.files.inputs import is_within_reach
from sondage.files.yaml import read_yaml
from sondage.inference.data import leaves
from sondage.inference.packs import MANIFEST
from sondage.resources import shipped

CASE_SUFFIXES = (".yaml", ".yml")
_MOST_FILES, _DEEPEST = 3000, 3
#: A file with none of these entries is something else than a case.
_OF_A_CASE = {"title", "seed", "frame", "aim", "prior", "variables"}


def examples() -> dict[str, dict]:
    """The content of each shipped case, by its name."""
    import yaml

    loader = getattr(yaml, "CSafeLoader", yaml.SafeLoader)
    return {file.stem: yaml.load(file.read_bytes(), loader) for file in sorted(shipped("cases").glob("*.yaml"))}


def copy_example(name: str, to: Path) -> list[str]:
    """Gives the names of the files, the case first. Nothing is replaced."""
    folder, cases = shipped("cases"), examples()
    if name not in cases:
        raise InputError(f"there is no example '{name}'", did_you_mean(name, cases))
    texts = {leaf for leaf in leaves(cases[name]) if isinstance(leaf, str)}  # among them the files that the case names
    names = [f"{name}.yaml", *sorted(text for text in texts if len(text) < 100 and (folder / text).is_file())]
    contents = {to / each: (folder / each).read_bytes() for each in names}
    missing = {file: content for file, content in contents.items() if not os.path.lexists(file)}
    for file, content in contents.items():
        if file not in missing and not (is_within_reach(file) and file.is_file() and file.read_bytes() == content):
            raise NameTaken(
                "a different file of this name is already here", "Rename it, or work in another folder.", file
            )
    for file, content in missing.items():
        write_bytes(file, content)
    return names


class NameTaken(InputError):
    """An example would replace a file."""


def unused(folder: Path, stem: str, suffix: str = ".yaml") -> Path:
    names = (folder / f"{stem}{f'-{number}' * (number > 1)}{suffix}" for number in count(1))
    return next(name for name in names if not os.path.lexists(name))


def files_in(folder: Path) -> list[Path]:
    """The user's own files in and not far below a folder: no hidden ones, and none of a plan or a pack."""

    def walk() -> Iterator[Path]:
        for name, folders, files in os.walk(folder):
            place = Path(name)
            if place != folder and {"plan.json", MANIFEST} & set(files):
                folders[:], files = [one for one in folders if one == "cases"], []
            is_deep = len(place.relative_to(folder).parts) >= _DEEPEST
            folders[:] = [] if is_deep else sorted(one for one in folders if not one.startswith("."))
            yield from (place / one for one in folders if one.lower().endswith(".gdb"))
            yield from (place / one for one in sorted(files) if not one.startswith((".", "~$")))

    return [file for file in islice(walk(), _MOST_FILES) if is_within_reach(file) and file.exists()]


def cases_in(folder: Path) -> dict[Path, str]:
    """Each with its title, the latest first. One that cannot be read is listed too, so that opening it tells why."""
    found = {}
    for file in (file for file in files_in(folder) if file.suffix.lower() in CASE_SUFFIXES):
        found[file] = ""
        with suppress(InputError):
            entries = read_yaml(file).value
            if not isinstance(entries, dict) or not _OF_A_CASE & {key.partition(".")[0] for key in entries}:
                del found[file]
            elif "title" in entries:
                found[file] = entries["title"].text("title")
    return dict(sorted(found.items(), key=lambda item: -item[0].stat().st_mtime))
