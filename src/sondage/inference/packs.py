"""Packs: folders of rules and knowledge with a name and a version, and the ways in which they come to apply."""

from __future__ import annotations

import hashlib
import os
from collections.abc import Iterable, Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass, field
from difflib import get_close_matches
from pathlib import Path
from typing import Any

from sondage.errors import InputError, did_you_mean
from sondage.files.inputs import check_reach
from sondage.files.yaml import Node, read_yaml, yaml_files
from sondage.inference.case import PACKS
from sondage.inference.formats import without_format
from sondage.inference.knowledge import SECTIONS, Folder
from sondage.inference.specs import Spec
from sondage.inference.values import ValueReader
from sondage.resources import shipped

MANIFEST, SETTINGS = "pack.yaml", "sondage.yaml"
_APPLIES = "Its packs apply to the cases below it, so start `sondage serve` in the folder that holds it."
_PARTS = ("rules", "knowledge")


@dataclass(frozen=True)
class Pack:
    """`files` has the content of its rules and knowledge as they were read. A `loose` one is a bare folder."""

    name: str
    version: str
    source: str
    description: str = ""
    folder: Path = Path()
    rules: Path | None = None
    knowledge: Path | None = None
    loose: bool = False
    named_in: str = field(default="", compare=False)
    files: Mapping[str, bytes] = field(default_factory=dict, repr=False, compare=False)
    digest: str = ""

    @property
    def label(self) -> str:
        return f"{self.name} {self.version}".strip()

    def to_dict(self) -> dict[str, Any]:
        described = {key: text for key in ("name", "version", "source", "description") if (text := getattr(self, key))}
        return described | {"digest": self.digest}


def read_pack(folder: Path, named_in: str = "") -> Pack:
    manifest = folder / MANIFEST
    node = without_format(read_yaml(manifest))
    entries = {
        key: item.text(key)
        for key, item in node.mapping("a pack", ("name", "version", "source", "description")).items()
    }
    for key, mend in (("name", "a short name"), ("version", "a number or a date"), ("source", "its origin")):
        if not entries.get(key):
            raise InputError(f"the pack has no '{key}'", f"Add '{key}:' with {mend}.", manifest)
    _refuse_strays(folder)
    rules, knowledge = (folder / part if (folder / part).is_dir() else None for part in _PARTS)
    files = {MANIFEST: manifest.read_bytes(), **_contents(rules, knowledge)}
    name, version, source, description = (entries.get(key, "") for key in ("name", "version", "source", "description"))
    return Pack(name, version, source, description, folder, rules, knowledge, False, named_in, files, _digest(files))


def loose_pack(rules: Folder | None = None, knowledge: Folder | None = None) -> Pack:
    """A folder from `--rules` or `--knowledge`."""
    folder = Path(rules or knowledge or ".")
    if (folder / MANIFEST).is_file():
        raise InputError("this folder is a pack", "Name it with --pack.", folder)
    parts = folder if rules else None, folder if knowledge else None
    files = _contents(*parts)
    return Pack(folder.absolute().name, "", "", "", folder, *parts, True, files=files, digest=_digest(files))


def shipped_packs() -> list[Pack]:
    return [read_pack(file.parent) for file in sorted(shipped("knowledge").glob(f"packs/*/{MANIFEST}"))]


def find_pack(node: Node, folder: Path, named_in: str) -> Pack:
    """A folder as seen from `folder`, or else the shipped pack of that name."""
    name = node.text("a pack")
    path = ValueReader(folder).read(node, Spec("path"), "a pack")
    path = path.parent if path.name == MANIFEST else path
    if (path / MANIFEST).is_file():
        return read_pack(Path(os.path.normpath(path)), named_in)
    names = [file.parent.name for file in shipped("knowledge").glob(f"packs/*/{MANIFEST}")]
    if name in names:
        return read_pack(shipped("knowledge") / "packs" / name, named_in)
    if path.is_dir():
        raise node.error(f"the folder '{name}' has no {MANIFEST}", "Add one with name, version and source.")
    beside = [file.parent.name for file in path.parent.glob(f"*/{MANIFEST}")]
    raise node.error(f"there is no pack '{name}'", did_you_mean(path.name, sorted({*names, *beside})))


def packs_of_folder(folder: Path, but: Path | None = None) -> list[Pack]:
    """Those that each `sondage.yaml` in or above a folder lists, the outermost first; and that whose cases it holds."""
    folder = Path(os.path.abspath(folder))
    packs = []
    for place in reversed([folder, *folder.parents]):
        file = place / SETTINGS
        if os.path.isfile(file) and not (but and but.exists() and file.samefile(but)):
            check_reach(file, mend=_APPLIES)
            packs += [find_pack(item, place, str(file)) for item in _listed(file)]
        if os.path.isfile(place / MANIFEST) and folder.is_relative_to(place / "cases"):
            packs.append(read_pack(place, "its own cases"))
    return packs


def packs_of_case(path: Path, document: Node | None = None) -> list[Pack]:
    """Those of its folder, and then its own."""
    folder = path.absolute().parent
    listed = document.value.get(PACKS) if document and isinstance(document.value, dict) else None
    own = listed.sequence() if listed else []
    return [*packs_of_folder(folder, but=path), *(find_pack(item, folder, str(path)) for item in own)]


def packs_of_option(names: Iterable[Folder]) -> list[Pack]:
    return [find_pack(Node(os.fspath(name), "--pack"), Path.cwd(), "--pack") for name in names]


def each_once(packs: Sequence[Pack]) -> tuple[Pack, ...]:
    """A pack that is named twice keeps its later place. Two different ones of one name are refused."""
    by_name: dict[str, Pack] = {}
    for pack in packs:
        if (first := by_name.pop(pack.name.casefold(), pack)).digest != pack.digest:
            cause = f"two different packs are called '{pack.name}': this one, and {first.folder} from {first.named_in}"
            raise InputError(cause, "Name only one of them, or rename one.", pack.folder)
        by_name[pack.name.casefold()] = pack
    return tuple(by_name.values())


def _listed(file: Path) -> list[Node]:
    """A case that happens to have this name lists nothing."""
    entries = without_format(read_yaml(file)).mapping(SETTINGS)
    if not get_close_matches(PACKS, entries, cutoff=0.75):
        return []
    return Node(entries, file).mapping(SETTINGS, (PACKS,))[PACKS].sequence()


def _refuse_strays(folder: Path) -> None:
    """Rules and knowledge in the wrong place would be passed over."""
    for file in (file for part in _PARTS for file in sorted((folder / part).rglob("*.[yY]*[lL].[tT][xX][tT]"))):
        raise InputError("this file would not be read", "Take '.txt' off its name, or move it out of the pack.", file)
    for file in yaml_files(folder):
        parts = file.relative_to(folder).parts
        if parts[0] in (*_PARTS, "cases", MANIFEST, SETTINGS):
            continue
        content = None
        with suppress(InputError):
            content = without_format(read_yaml(file)).value
        keys = set(content) if isinstance(content, dict) else set()
        if isinstance(content, list) or keys & {"id", "rules"}:
            raise InputError("these rules lie outside the pack's folder 'rules'", "Move them there.", file)
        if keys & {*SECTIONS, "libraries"}:
            raise InputError("this knowledge lies outside the pack's folder 'knowledge'", "Move it there.", file)


def _contents(*folders: Path | None) -> dict[str, bytes]:
    return {
        f"{part}/{file.relative_to(folder).as_posix() if folder.is_dir() else file.name}": file.read_bytes()
        for part, folder in zip(_PARTS, folders, strict=True)
        if folder
        for file in yaml_files(folder)
    }


def _digest(files: Mapping[str, bytes]) -> str:
    """The same whatever the line ends, which a copy to another system may change."""
    digest = hashlib.sha256()
    for name, content in sorted(files.items()):
        for part in (name.encode(), content.replace(b"\r\n", b"\n")):
            digest.update(len(part).to_bytes(8) + part)
    return digest.hexdigest()[:16]
