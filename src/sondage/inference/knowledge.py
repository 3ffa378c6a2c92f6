"""The knowledge that rules draw on: facts, thresholds, libraries, sources and the glossary."""

from __future__ import annotations

import re
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field, replace
from fnmatch import translate
from functools import cached_property
from os import PathLike
from pathlib import Path
from typing import Any

from sondage.errors import InputError, did_you_mean
from sondage.files.yaml import Node, read_shared_yaml, yaml_files
from sondage.inference.data import Facts, in_words, lookup
from sondage.inference.formats import without_format
from sondage.inference.problems import Problems
from sondage.inference.specs import Spec, read_spec
from sondage.inference.values import ValueReader
from sondage.units import canonical_unit, format_quantity, parse_number, parse_quantity, written_unit

PLACEHOLDER = re.compile(r"\{([A-Za-z_][\w.-]*)\}")
TRACE_KEYS = ("reasoning", "assumptions", "warnings")
_RESERVED = (*TRACE_KEYS, "format", "expect", "any", "all", "not", "warn", "suggest", "exclude", "run", "stop")
SECTIONS = ("facts", "types", "thresholds", "tables", "sources", "glossary")
_FACT_NAME = re.compile(r"[A-Za-z][\w-]*(\.[\w-]+)*")

Folder = str | PathLike[str]


@dataclass(frozen=True)
class Threshold:
    """A figure with its origin. One written in ha, min or % is held in m2, h or as a fraction, as facts are."""

    value: float
    unit: str = ""
    source: str = ""
    because: str = ""
    node: Node | None = field(default=None, repr=False, compare=False)
    section: str = ""


@dataclass(frozen=True)
class Source:
    citation: str
    short: str


@dataclass(frozen=True)
class Place:
    """A fact, or a part of one that a dotted name reaches."""

    fact: str
    keys: tuple[str, ...]
    spec: Spec


@dataclass(frozen=True, eq=False)
class Knowledge:
    facts: Mapping[str, Spec]
    thresholds: Mapping[str, Threshold]
    sources: Mapping[str, Source]
    glossary: Mapping[str, str]
    libraries: Mapping[str, Mapping[str, Any]]
    tables: Mapping[str, Node]  # as written, since a value is read as the type of the fact that takes it
    own: frozenset[str] = frozenset()  # the facts and thresholds that the user adds to those of the first folder

    def threshold(self, name: str) -> float:
        if name not in self.thresholds:
            raise InputError(f"unknown threshold '{name}'", did_you_mean(name, self.thresholds))
        return self.thresholds[name].value

    @cached_property
    def groups(self) -> frozenset[str]:
        """The beginnings of fact names, such as `predicted` and `predicted.cost`."""
        return frozenset(name[: dot.start()] for name in self.facts for dot in re.finditer(r"\.", name))

    @cached_property
    def default_candidate(self) -> str | None:
        """The fact that `suggest:` and `exclude:` are about when they name none."""
        return next((name for name, spec in self.facts.items() if spec.candidates == "default"), None)

    @cached_property
    def kinds(self) -> dict[str, str]:
        """Each kind of item, with the fact that holds the items' names."""
        return {spec.each: name for name, spec in self.facts.items() if spec.each and spec.each == spec.identifies}

    def links(self, kind: str) -> dict[str, str]:
        """The kinds of item that one of this kind lies in, each with the fact that says in which."""
        return {
            spec.identifies: name
            for name, spec in self.facts.items()
            if spec.each == kind and spec.identifies not in ("", kind)
        }

    def rivals(self, fact: str) -> list[str]:
        group = self.facts[fact].rivals
        return [name for name, spec in self.facts.items() if group and spec.rivals == group and name != fact]

    def root(self, name: str) -> str | None:
        """The fact that a dotted name is, or lies within."""
        while name and name not in self.facts:
            name = name.rpartition(".")[0]
        return name or None

    def locate(self, name: str, per_item: bool = False) -> Place:
        """Where a dotted name points. `per_item` is how a rule sees the fact of an item: as one item's value."""
        if name in self.facts and not (per_item and self.facts[name].each):
            return Place(name, (), self.facts[name])
        fact = self.root(name)
        if fact is None or (fact != name and fact in self.groups):
            raise InputError(f"unknown fact '{name}'", self._nearest(name))
        spec, rest = self.facts[fact], name[len(fact) + 1 :]
        if spec.overrides and (match := re.fullmatch(rf"(.+?)\.((?:{'|'.join(spec.overrides)})\..+)", rest)):
            inner = self.locate(match[2]).spec
            asked = replace(inner, question=f"For {match[1]}: {inner.question or f'Give the {inner.label}.'}")
            return Place(fact, (match[1], *match[2].split(".")), asked)
        spec = spec.of if per_item and spec.each and spec.of else spec
        if found := spec.reach(rest):
            return Place(fact, *found)
        parent, _, last = name.rpartition(".")
        above = spec.reach(parent[len(fact) + 1 :])
        fields = [key for variant in above[1].variants() for key in variant.fields] if above else []
        raise InputError(f"'{parent}' has no part '{last}'", did_you_mean(last, fields))

    def matching(self, pattern: str) -> list[str]:
        """The facts that a name or a pattern such as `costs.*` stands for. `library:NAME` is each entry's `fact`."""
        if pattern.startswith("library:"):
            entries = self.libraries[pattern.removeprefix("library:")].values()
            return [entry["fact"] for entry in entries if entry["fact"] in self.facts]
        if "*" in pattern:
            return list(filter(re.compile(translate(pattern)).match, self.facts))
        return [self.locate(pattern).fact]

    def label(self, name: str) -> str:
        return (self.facts[name].label if name in self.facts else "") or name

    def cite(self, source: str, section: str = "") -> str:
        """The short form of a source's key, and the place in it. Free text stands for itself."""
        return with_section(self.sources[source].short if source in self.sources else source, section)

    def fill(self, text: str, facts: Facts, missing: str = "unknown") -> str:
        """The text with each `{fact}` or `{threshold}` replaced by its value in words."""

        def value(match: re.Match[str]) -> str:
            if threshold := self.thresholds.get(match[1]):
                return format_quantity(threshold.value, threshold.unit if canonical_unit(threshold.unit) else "")
            place = self.locate(match[1], per_item=True)
            found = lookup(facts.get(place.fact), ".".join(place.keys))
            return missing if found is None else in_words(found, place.spec)

        return PLACEHOLDER.sub(value, text)

    def _nearest(self, name: str) -> str:
        group, _, last = name.rpartition(".")
        givable = [fact for fact, spec in self.facts.items() if spec.type != "object"]
        members = {fact[len(group) + 1 :]: fact for fact in givable if group and fact.startswith(f"{group}.")}
        if (mend := did_you_mean(last, members)).startswith("Did you mean '"):
            return mend.replace("'", f"'{group}.", 1)
        if elsewhere := [fact for fact in givable if fact.endswith(f".{last}")]:
            return f"Did you mean '{elsewhere[0]}'?"
        if members:
            return mend
        close = did_you_mean(name, [*givable, *sorted(self.groups)])
        tops = dict.fromkeys(fact.partition(".")[0] for fact in givable)
        return close if close.startswith("Did you mean") else did_you_mean(name, tops)


def with_section(source: str, section: str) -> str:
    """A source and the place in it. Only a bare number needs the word "section".

    >>> with_section("Smith 1990", "2.1, table 4"), with_section("Smith 1990", "2.1, 3")
    ('Smith 1990, section 2.1, table 4', 'Smith 1990, sections 2.1, 3')
    """
    word = "sections " if re.match(r"\d[\d.]*(, ?| and |-)\d", section) else "section " * section[:1].isdecimal()
    return ", ".join(filter(None, (source, word + section)))


def files_outside_packs(folder: Folder) -> list[Path]:
    """The YAML files in and below a folder, less those of the packs in its `packs`, which apply only when named."""
    packs = [file.parent for file in Path(folder).glob("packs/*/pack.yaml")]
    return [file for file in yaml_files(folder) if not any(map(file.is_relative_to, packs))]


def load_knowledge(folders: Iterable[Folder]) -> Knowledge:
    """Read every YAML file under the folders. A later folder replaces what an earlier one says under the same key."""
    problems = Problems()
    knowledge = read_knowledge(folders, problems)
    problems.raise_first()
    return knowledge


def read_knowledge(folders: Iterable[Folder], problems: Problems) -> Knowledge:
    """All that can be read, with the faults noted in `problems`."""
    sections: dict[str, dict[str, Node]] = {name: {} for name in SECTIONS}
    first: set[str] = set()
    for folder in folders:
        for name, entries in _read_folder(folder, problems).items():
            sections.setdefault(name, {}).update(entries)
        first = first or {*sections["facts"], *sections["thresholds"]}
    types = sections["types"]

    def each(section: str, read: Any) -> dict[str, Any]:
        result = {}
        for key, node in sections.get(section, {}).items():
            with problems.noted():
                result[key] = read(node, key)
        return result

    def library(name: str, spec: Spec) -> dict[str, Any]:
        return each(f"library {name}", lambda node, key: ValueReader.beside(node).read(node, spec, f"{name}.{key}"))

    specs = each("libraries", lambda node, name: read_spec(node, f"the library '{name}'", types))
    for section, entries in sections.items():
        name = section.removeprefix("library ")
        if name not in (section, *sections.get("libraries", ())) and entries:
            mend = f"{did_you_mean(name, specs)} A new library needs 'of:' with the type of its entries.".strip()
            problems.append(next(iter(entries.values())).error(f"unknown library '{name}'", mend))
    knowledge = Knowledge(
        facts=each("facts", lambda node, name: _read_fact(node, name, types)),
        thresholds=each("thresholds", _read_threshold),
        sources=each("sources", _read_source),
        glossary=each("glossary", lambda node, term: node.text(f"the term '{term}'")),
        libraries={name: library(name, spec) for name, spec in specs.items()},
        tables=sections["tables"],
        own=frozenset({*sections["facts"], *sections["thresholds"]} - first),
    )
    for name, spec in specs.items():
        for key, entry in knowledge.libraries[name].items():
            for part, inner in spec.fields.items():
                known = sections.get(inner.refers)
                if known is not None and isinstance(entry.get(part), str) and entry[part] not in known:
                    cause = f"'{entry[part]}' is not among the {inner.refers}"
                    problems.append(sections[f"library {name}"][key].error(cause, did_you_mean(entry[part], known)))
    for name, spec in knowledge.facts.items():
        if name in knowledge.groups and spec.type != "object":
            cause = f"'{name}' is a fact, and also the start of other facts' names"
            problems.append(InputError(cause, "Rename one, or make them fields of a record.", spec.file, spec.line))
        for other in filter(None, (spec.offers, spec.values_in, *spec.follows)):
            if other not in knowledge.facts:
                mend = did_you_mean(other, knowledge.facts)
                problems.append(InputError(f"{name} names the unknown fact '{other}'", mend, spec.file, spec.line))
        if spec.each and spec.each not in knowledge.kinds:
            mend = did_you_mean(spec.each, knowledge.kinds)
            problems.append(InputError(f"{name} is for the unknown '{spec.each}'", mend, spec.file, spec.line))
    return knowledge


def _read_folder(folder: Folder, problems: Problems) -> dict[str, dict[str, Node]]:
    sections: dict[str, dict[str, Node]] = {}

    def add(section: str, entries: Mapping[str, Node]) -> None:
        for key, node in entries.items():
            first = sections.setdefault(section, {}).setdefault(key, node)
            if first is not node:
                cause = f"'{key}' is defined twice, first at {first.file}:{first.line}"
                problems.append(node.error(cause, "Keep one of them."))

    for path in files_outside_packs(folder):
        with problems.noted():
            document = without_format(read_shared_yaml(path))
            for section, node in document.mapping("a knowledge file", (*SECTIONS, "libraries")).items():
                if section != "libraries":
                    add(section, node.mapping(section))
                    continue
                for name, library in node.mapping(section).items():
                    parts = library.mapping(f"the library '{name}'", ("of", "entries"))
                    add("libraries", {name: parts["of"]} if "of" in parts else {})
                    add(f"library {name}", parts.get("entries", Node(None)).mapping("entries"))
    return sections


def _read_fact(node: Node, name: str, types: Mapping[str, Node]) -> Spec:
    if not _FACT_NAME.fullmatch(name) or name.partition(".")[0] in _RESERVED:
        raise node.error(f"'{name}' cannot be the name of a fact", "Use words joined by dots, such as site.access.")
    return read_spec(node, name, types)


def _read_threshold(node: Node, name: str) -> Threshold:
    entries = node.mapping(f"the threshold '{name}'", ("value", "unit", "source", "section", "because"))
    texts = {key: item.text(key) for key, item in entries.items()}
    if "value" not in texts:
        raise node.error(f"the threshold '{name}' has no value", "Add 'value:' with a number.")
    text, unit = texts.pop("value"), texts.pop("unit", "")
    own_unit = written_unit(text)
    canonical = canonical_unit(unit) or canonical_unit(own_unit or "")
    try:
        if canonical is None:
            return Threshold(parse_number(text), unit, node=node, **texts)
        value = parse_quantity(text if own_unit else f"{text} {unit}", canonical)
        return Threshold(value, canonical, node=node, **texts)
    except InputError as error:
        raise error.at(node.file, entries["value"].line) from None


def _read_source(node: Node, key: str) -> Source:
    what = f"the source '{key}'"
    entries = {"citation": node} if isinstance(node.value, str) else node.mapping(what, ("citation", "short"))
    if "citation" not in entries:
        raise node.error(f"{what} has no citation", "Add 'citation:' with author, year and title.")
    return Source(entries["citation"].text(what), entries.get("short", entries["citation"]).text(what))
