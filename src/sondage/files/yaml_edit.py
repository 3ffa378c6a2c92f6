"""Changes one entry of a YAML text and leaves every other character as it was.

A load and dump would respell what it does not understand, such as the decimal comma in `{area: 1,5 ha}`. So the
parser only says where things are, and the text is cut there. The text must have passed `parse_yaml`.
"""

from __future__ import annotations

import json
import re
from collections.abc import Iterator
from dataclasses import dataclass
from itertools import accumulate
from typing import Any

import yaml

from sondage.files.yaml import LOADER, Node, parse_yaml

_INDENT = "  "


def flow_text(node: Node) -> str:
    """The value as YAML on one line, with no more quotes than it needs.

    >>> flow_text(Node({"area": Node("1,5 ha"), "soils": Node([Node("clay"), Node("007")])}))
    "{area: '1,5 ha', soils: [clay, 007]}"
    """
    value = node.value
    if isinstance(value, dict):
        return "{" + ", ".join(f"{flow_text(Node(key))}: {flow_text(item)}" for key, item in value.items()) + "}"
    if isinstance(value, list):
        return "[" + ", ".join(map(flow_text, value)) + "]"
    if value is None:
        return "null"
    if re.fullmatch(r"-?[\w./](?:[\w ./%+()-]*[\w./%+()-])?", value) and _reads_back(value, node):
        return value
    if value.isprintable():
        return "'" + value.replace("'", "''") + "'"
    return json.dumps(value)


def _reads_back(plain: str, node: Node) -> bool:
    return bool(parse_yaml(f"[{plain}]").data() == [node.data()])


def with_entry(text: str, name: str, value: str, comment: str = "") -> str:
    """The text with the dotted name set to a one-line value. A new entry joins its group, under the comment."""
    while part := _Document(text).first(f"{name}.", whole=False):
        text = _Document(text).cut(part, "")
    document = _Document(text)
    if entry := document.first(name):
        return document.replace(entry, value)
    groups = [entry for entry in document.entries if name.startswith(f"{entry.name}.") and entry.takes_entries]
    return document.add(max(groups, key=lambda entry: len(entry.name), default=None), name, value, comment)


def without_entry(text: str, name: str, comment: str = "") -> str:
    """The text without the dotted name or its parts. Of the comments, only the given one goes with it."""
    while entry := (document := _Document(text)).first(name) or document.first(f"{name}.", whole=False):
        text = document.cut(entry, comment)
    while name := name.rpartition(".")[0]:
        group = (document := _Document(text)).first(name)
        if group and not group.value.value:
            text = document.cut(group, "")
    return text


@dataclass(frozen=True)
class _Entry:
    name: str
    key: Any
    value: Any
    parent: Any

    @property
    def takes_entries(self) -> bool:
        return isinstance(self.value, yaml.MappingNode) or (self.value.value == "" and not self.parent.flow_style)


class _Document:
    def __init__(self, text: str) -> None:
        self.text = text if text.endswith("\n") or not text else f"{text}\n"
        self.starts = [0, *accumulate(map(len, self.text.splitlines(keepends=True)))]
        self.root = next((node for node in yaml.compose_all(self.text, LOADER) if node.value != ""), None)
        self.entries = list(self._walk(self.root, ""))

    def first(self, name: str, whole: bool = True) -> _Entry | None:
        return next((one for one in self.entries if (one.name == name if whole else one.name.startswith(name))), None)

    def replace(self, entry: _Entry, value: str) -> str:
        start, end = self._at(entry.key.end_mark), self._end(entry)
        kept = self._comments(entry)
        if kept and entry.parent.flow_style:
            return f"{self.text[:start]}:\n{kept}{self._margin(entry)} {value}{self.text[end:]}"
        line_end = self._line_end(end)
        return f"{self.text[:start]}: {value}{self.text[end:line_end]}{kept}{self.text[line_end:]}"

    def cut(self, entry: _Entry, comment: str) -> str:
        start, end = self._at(entry.key.start_mark), self._end(entry)
        if entry.parent.flow_style:
            before, after = self.text[:start], self.text[end:]
            if comma := re.match(r"\s*, *", after):
                return before + after[comma.end() :]
            return before.removesuffix(", ") + after
        before, line_end = self.text[: self.starts[entry.key.start_mark.line]], self._line_end(end)
        beside = self.text[end:line_end].strip()
        kept = self._comments(entry) + (f"{self._margin(entry)}{beside}\n" if beside else "")
        before = before.removesuffix(f"{self._margin(entry)}# {comment}\n")
        after = kept + self.text[line_end:]
        return (before[:-1] if before.endswith("\n\n") and after[:1] in ("", "\n") else before) + after

    def add(self, group: _Entry | None, name: str, value: str, comment: str) -> str:
        holder: Any = group.value if group else self.root
        rest = name[len(group.name) + 1 :] if group else name
        siblings = [entry for entry in self.entries if entry.parent is holder]
        if getattr(holder, "flow_style", False):
            at = self._end(siblings[-1]) if siblings else self._at(holder.end_mark) - 1
            return f"{self.text[:at]}{', ' if siblings else ''}{rest}: {value}{self.text[at:]}"
        margin = self._margin(siblings[0]) if siblings else self._margin(group) + _INDENT if group else ""
        # A group that exists but cannot be entered, as in `costs: unknown`, must not be opened a second time.
        taken = any(name.startswith(f"{entry.name}.") for entry in siblings)
        *groups, last = [rest] if taken else rest.split(".")
        lines = [f"{_INDENT * depth}{key}:" for depth, key in enumerate(groups)]
        lines += [_INDENT * len(groups) + line for line in (f"# {comment}", f"{last}: {value}") if line != "# "]
        added = "".join(f"{margin}{line}\n" for line in lines)
        last_entry = siblings[-1] if siblings else group
        at = self._line_end(self._end(last_entry)) if last_entry else len(self.text)
        gap = "\n" if group is None and groups and at else ""
        return self.text[:at] + gap + added + self.text[at:]

    def _walk(self, node: Any, prefix: str) -> Iterator[_Entry]:
        for key, value in node.value if isinstance(node, yaml.MappingNode) else ():
            yield _Entry(prefix + key.value.strip(), key, value, node)
            yield from self._walk(value, f"{prefix}{key.value.strip()}.")

    def _at(self, mark: Any) -> int:
        return self.starts[mark.line] + mark.column

    def _line_end(self, at: int) -> int:
        return self.text.index("\n", at) + 1

    def _margin(self, entry: _Entry) -> str:
        return " " * entry.key.start_mark.column

    def _end(self, entry: _Entry) -> int:
        """Where the value ends. The parser's own end of a block lies beyond the comments that follow it."""
        node = entry.value
        while not isinstance(node, yaml.ScalarNode) and not node.flow_style:
            node = node.value[-1][1] if isinstance(node, yaml.MappingNode) else node.value[-1]
        end = len(self.text[: self._at(node.end_mark)].rstrip())
        if entry.parent.flow_style and (decimals := re.match(r"(?:,[0-9][^,:}\n]*(?=[,}]))+", self.text[end:])):
            return end + decimals.end()
        return end

    def _comments(self, entry: _Entry) -> str:
        """The comments within an entry, each on a line of its own."""
        at, gaps = self._at(entry.key.end_mark), []
        for scalar in _scalars(entry.value):
            gaps.append(self.text[at : self._at(scalar.start_mark)])
            at = self._at(scalar.end_mark)
        gaps.append(self.text[at : self._end(entry)])
        return "".join(f"{self._margin(entry)}{found}\n" for gap in gaps for found in re.findall("#.*", gap))


def _scalars(node: Any) -> Iterator[Any]:
    if isinstance(node, yaml.ScalarNode):
        yield node
        return
    for item in node.value:
        for part in item if isinstance(item, tuple) else (item,):
            yield from _scalars(part)
