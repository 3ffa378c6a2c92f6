"""YAML as people save it, read into nodes that know their line.

Scalars stay text until the reader of a fact knows its type, so that a stratum may be called `no`, `007` or `1.10`.
"""

from __future__ import annotations

import re
from collections.abc import Collection, Iterator, Mapping
from dataclasses import dataclass, replace
from functools import lru_cache
from os import PathLike
from pathlib import Path
from typing import Any

import yaml

from sondage.errors import InputError, did_you_mean
from sondage.files.inputs import check_reach
from sondage.files.limits import MEGABYTE, Limit
from sondage.files.text import read_text

YAML_BYTES = Limit(2 * MEGABYTE, "bytes of YAML", "Check that this is the file you meant.")
MAX_DEPTH = 40
MAX_VALUES = 200_000  # counted with every alias written out

#: The folder in a plan's own that holds the rules with which it was made.
KEPT = "kept-rules"
LOADER = getattr(yaml, "CSafeLoader", yaml.SafeLoader)
_NULLS = ("", "~", "null", "Null", "NULL")
_NUMBER = re.compile(r"[+-]?(?:(?:0|[1-9][0-9]{0,30})(\.[0-9]*)?|(\.[0-9]+))([eE][+-]?[0-9]{1,2})?")
_QUOTED_PATH = re.compile(r'(?<=[ \t])"((?:[A-Za-z]:|\.{1,2})\\[^"\n]{0,500}|[^"\n:]{1,500}\.[A-Za-z]{2,7})"')
_LONE_BACKSLASH = re.compile(r"(?<!\\)\\(?!\\|u[0-9a-fA-F]{4}|x[0-9a-fA-F]{2})")
_MENDS = {
    "escape": "Write a path with forward slashes, or put it in single quotes.",
    "hexdecimal": "Write a path with forward slashes, or put it in single quotes.",
    "mapping values": "Check the indentation, and put text that holds ': ' in quotes.",
    "expected ':'": "Write each entry as 'name: value', with a space after the colon.",
    "expected ','": "Close the bracket, or put text that holds brackets or colons in quotes.",
    "end of stream": "Close the quotation mark.",
    "cannot start": "Indent with spaces only, and put text that starts with @, % or ` in quotes.",
    "tab": "Indent with spaces only.",
}


@dataclass(frozen=True, slots=True)
class Node:
    """Text, nothing, a list or a mapping, and where it was written. The value of a key has that key's line."""

    value: str | None | list[Node] | dict[str, Node]
    file: str | Path | None = None
    line: int | None = None
    quoted: bool = False
    canonical: bool = False  # a number that the program made, and so in the canonical unit

    def error(self, cause: str, mend: str = "") -> InputError:
        return InputError(cause, mend, self.file, self.line)

    def text(self, what: str) -> str:
        """The scalar, without the spaces round it."""
        if not isinstance(self.value, str):
            mend = "Put text that starts with a bracket or holds ': ' in quotes." if self.value else "Fill it in."
            raise self.error(f"{what} needs a single value, but has {self.shape()}", mend)
        return self.value.strip()

    def mapping(self, what: str, keys: Collection[str] | None = None) -> dict[str, Node]:
        """The entries, which may have only the given keys. Nothing counts as no entries."""
        if self.value is None:
            return {}
        if not isinstance(self.value, dict):
            mend = "Write each as 'name: value', with a space after the colon."
            raise self.error(f"{what} needs named entries, but has {self.shape()}", mend)
        for key, node in self.value.items():
            if keys is not None and key not in keys:
                raise node.error(f"unknown key '{key}' in {what}", did_you_mean(key, keys))
        return self.value

    def sequence(self) -> list[Node]:
        """The items of a list. A single value counts as a list of one, and nothing as an empty one."""
        if self.value is None:
            return []
        return self.value if isinstance(self.value, list) else [self]

    def shape(self) -> str:
        if isinstance(self.value, str):
            return f"'{self.value[:60]}'"
        return "nothing" if self.value is None else "a list" if isinstance(self.value, list) else "named entries"

    def data(self) -> Any:
        """Plain JSON data, for where no type is known. Only `true`, `false` and plain numbers stop being text."""
        if isinstance(self.value, dict):
            return {key: node.data() for key, node in self.value.items()}
        if isinstance(self.value, list):
            return [node.data() for node in self.value]
        if self.value is None or self.quoted:
            return self.value
        if match := _NUMBER.fullmatch(self.value):
            return float(self.value) if any(match.groups()) else int(self.value)
        return {"true": True, "false": False}.get(self.value.lower(), self.value)


def from_data(data: Any, canonical: bool = False) -> Node:
    """Python data as nodes, so that it passes the same checks as a file."""
    if hasattr(data, "tolist"):
        data = data.tolist()
    if data is None or isinstance(data, Node):
        return data or Node(None)
    if isinstance(data, Mapping):
        return Node({str(key): from_data(value, canonical) for key, value in data.items()})
    if isinstance(data, list | tuple):
        return Node([from_data(value, canonical) for value in data])
    if isinstance(data, int | float):
        return Node(str(data).lower(), canonical=canonical)
    return Node(str(data), quoted=True)


def yaml_files(folder: str | PathLike[str]) -> list[Path]:
    """The YAML files in and below a folder, in the order of their names. Hidden ones and a plan's are left out."""
    root = Path(folder)
    check_reach(root)
    if root.is_file():
        return [root]
    if not root.is_dir():
        raise InputError("there is no such folder", "Check the path.", root)
    found = (path for path in root.rglob("*") if path.suffix.lower() in (".yaml", ".yml") and path.is_file())
    files = sorted(
        path for path in found if not any(part.startswith(".") or part == KEPT for part in path.relative_to(root).parts)
    )
    for file in files:
        check_reach(file)
    return files


def read_yaml(path: str | PathLike[str]) -> Node:
    """The one document in a file."""
    return parse_yaml(read_source(path), Path(path))


def read_shared_yaml(path: Path) -> Node:
    """For rules and knowledge, whose nodes nobody changes: a file is read each time, but the same text parsed once."""
    return _parsed_once(read_source(path), path)


@lru_cache(maxsize=512)
def _parsed_once(text: str, file: Path) -> Node:
    return parse_yaml(text, file)


def read_source(path: str | PathLike[str]) -> str:
    """The text of a YAML file, with tabs and quoted Windows paths mended line by line."""
    file = Path(path)
    text = read_text(file, YAML_BYTES).text
    if "\\" in text:
        text = _QUOTED_PATH.sub(lambda match: _LONE_BACKSLASH.sub("/", match[0]), text)
    return _without_tabs(text, file) if "\t" in text else text


def parse_yaml(text: str, file: str | Path | None = None) -> Node:
    """The one document in a text."""
    try:
        return _Composer(yaml.parse(text, LOADER), file).document()
    except yaml.MarkedYAMLError as error:
        problem = error.problem or "it cannot be read"
        unclosed = any(words in problem for words in ("expected ':'", "expected ','", "end of stream"))
        mark = (error.context_mark if unclosed else None) or error.problem_mark
        mend = next((mend for words, mend in _MENDS.items() if words in problem), "Check the indentation and quotes.")
        if mark and "\xa0" in "".join(text.splitlines()[max(mark.line - 1, 0) : mark.line + 1]):
            mend = "There is a no-break space here, as a word processor or web page makes. Type an ordinary one."
        raise InputError(f"this is not valid YAML: {problem}", mend, file, mark.line + 1 if mark else None) from None
    except (yaml.YAMLError, UnicodeError):
        raise InputError("the file holds characters that are not text", "Save it as plain text.", file) from None


def _without_tabs(text: str, file: Path) -> str:
    """Tabs alone show the nesting as clearly as spaces do; in a mixture it depends on the editor."""
    indents = list(re.finditer(r"^[ \t]+(?=[^\s#])", text, re.MULTILINE))
    tabbed = [indent for indent in indents if "\t" in indent[0]]
    if tabbed and any(" " in indent[0] for indent in indents):
        line = text.count("\n", 0, tabbed[0].start()) + 1
        raise InputError("tabs and spaces are mixed in the indentation", "Indent with spaces only.", file, line)
    return re.sub(r"^[ \t]+", lambda indent: indent[0].replace("\t", "  "), text, flags=re.MULTILINE)


class _Composer:
    """Builds nodes from the parser's events. libyaml's own composer has no limits and crashes on deep nesting."""

    def __init__(self, events: Iterator[Any], file: str | Path | None) -> None:
        self.events, self.file = events, file
        self.anchors: dict[str, tuple[Node, int, int]] = {}  # the node, its number of values and its depth
        self.count = self.deepest = 0

    def document(self) -> Node:
        documents = [
            self.node(next(self.events), 0) for event in self.events if isinstance(event, yaml.DocumentStartEvent)
        ]
        filled = [document for document in documents if document.value is not None]
        if len(filled) > 1:
            raise filled[1].error("a second document starts here", "Remove the line '---', or use two files.")
        return filled[0] if filled else Node(None, self.file, 1)

    def node(self, event: Any, depth: int, line: int | None = None) -> Node:
        line = line or event.start_mark.line + 1
        if isinstance(event, yaml.AliasEvent):
            if event.anchor not in self.anchors:
                mend = "Put text that starts with * in quotes."
                raise InputError(f"'*{event.anchor}' refers to nothing above it", mend, self.file, line)
            node, count, height = self.anchors[event.anchor]
            self.spend(count, depth + height, line)
            return replace(node, line=line)
        if event.tag:
            mend = "Remove it, or put text that starts with ! in quotes."
            raise InputError(f"the tag '{event.tag}' is not allowed", mend, self.file, line)
        before = self.count
        self.spend(1, depth, line)
        if isinstance(event, yaml.ScalarEvent):
            empty = not event.style and event.value in _NULLS
            node = Node(None if empty else event.value, self.file, line, bool(event.style))
        elif isinstance(event, yaml.SequenceStartEvent):
            node = Node([self.node(item, depth + 1) for item in self.until(yaml.SequenceEndEvent)], self.file, line)
        else:
            node = Node(self.entries(depth + 1), self.file, line)
        if event.anchor:
            self.anchors[event.anchor] = (node, self.count - before, self.deepest - depth)
        return node

    def entries(self, depth: int) -> dict[str, Node]:
        entries: dict[str, Node] = {}
        last_key, last_end = "", -2
        for event in self.until(yaml.MappingEndEvent):
            line, start, end = event.start_mark.line + 1, event.start_mark.index, event.end_mark.index
            if not isinstance(event, yaml.ScalarEvent) or event.tag:
                raise InputError("a name is expected here", "Put text that holds brackets in quotes.", self.file, line)
            key, value = event.value.strip(), next(self.events)
            node = self.node(value, depth, line)
            if node.value is None and key[:1].isdigit() and start == last_end + 1:
                # In {area: 1,5 ha} YAML sees a second key, '5 ha', where the writer meant a decimal comma.
                entries[last_key] = replace(entries[last_key], value=f"{entries[last_key].value},{key}")
                last_end = end
                continue
            if key in entries:
                cause = f"'{key}' is given twice, first on line {entries[key].line}"
                raise InputError(cause, "Keep one of them, or join their entries.", self.file, line)
            entries[key], last_key = node, key
            ends_in_digit = isinstance(node.value, str) and node.value[-1:].isdigit() and not node.quoted
            last_end = value.end_mark.index if ends_in_digit else -2
        for merged in entries.pop("<<", Node(None)).sequence():
            entries = merged.mapping("'<<'") | entries
        return entries

    def until(self, end: type) -> Iterator[Any]:
        while not isinstance(event := next(self.events), end):
            yield event

    def spend(self, count: int, depth: int, line: int) -> None:
        self.count += count
        self.deepest = max(self.deepest, depth)
        if depth > MAX_DEPTH:
            raise InputError(f"the nesting is deeper than {MAX_DEPTH} levels", "Check the brackets.", self.file, line)
        if self.count > MAX_VALUES:
            cause = f"the file holds more than {MAX_VALUES:,} values once its aliases are written out"
            raise InputError(cause, "Use fewer aliases, or split the file.", self.file, line)
