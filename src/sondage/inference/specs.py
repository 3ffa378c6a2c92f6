"""What a fact may hold: its type, unit and bounds, and the words to ask for it."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass, field
from functools import cached_property
from pathlib import Path
from typing import Any

from sondage.errors import InputError, did_you_mean
from sondage.files.yaml import Node
from sondage.units import CANONICAL_UNITS, parse_quantity

NUMERIC_TYPES = ("integer", "number", "quantity")
TYPES = ("choice", "text", "boolean", *NUMERIC_TYPES, "path", "list", "record", "table", "either", "any", "object")
BOUNDS = ("at_least", "at_most", "above", "below")
_TEXTS = (
    "label",
    "question",
    "help",
    "unit",
    "complete",
    "offers",
    "candidates",
    "identifies",
    "values_in",
    "refers",
    "among",
    "unit_in",
    "missing",
    "rivals",
    "strictest",
)
_FLAGS = ("result", "ask", "percent", "recorded", "money")
_KEYS = (
    "type",
    *_TEXTS,
    *BOUNDS,
    *_FLAGS,
    "example",
    "follows",
    "choices",
    "of",
    "fields",
    "required",
    "for",
    "holds",
    "overrides",
)
_PARTS = {"choice": "choices", "list": "of", "table": "of", "either": "of", "record": "fields", "quantity": "unit"}
BOOLEANS = {"true": True, "yes": True, "y": True, "on": True, "false": False, "no": False, "n": False, "off": False}


@dataclass(frozen=True)
class Spec:
    """The type of a fact, or of a part of one. `of` is the item of a list or table; `options` are an either's."""

    type: str
    label: str = ""
    question: str = ""
    help: str = ""
    example: str = ""
    unit: str = ""
    bounds: Mapping[str, float] = field(default_factory=dict)
    choices: Mapping[str, str] = field(default_factory=dict)
    of: Spec | None = None
    options: tuple[Spec, ...] = ()
    fields: Mapping[str, Spec] = field(default_factory=dict)
    required: tuple[str, ...] = ()
    result: bool = False
    ask: bool = True
    percent: bool = True  # whether 5% may stand for 0.05; not where the unit of measurement can itself be %
    money: bool = False  # an amount in the currency of the case
    complete: str = ""
    offers: str = ""  # the fact that lists likely answers
    follows: tuple[str, ...] = ()  # the facts whose change makes an answer to this one meaningless
    candidates: str = ""
    each: str = ""  # the kind of item; the fact is then a table, with a value under each item's name
    identifies: str = ""  # the kind of item whose name it holds
    values_in: str = ""  # the fact that lists its numbers, where it is given as a map
    refers: str = ""  # in a library, the section of the knowledge whose entry a text names
    among: str = ""  # the library whose keys are the values of a text, or further entries of a table
    unit_in: str = ""  # the fact that names its unit
    missing: str = ""  # of a table whose entries come from the user's files, how one that is missing is supplied
    rivals: str = ""  # a name for the facts that answer the same question; a default gives way to any of them
    strictest: str = ""  # `highest` or `lowest`: the value that holds where several rules conclude one for an item
    holds: tuple[str, ...] = ()  # the entries that a result of type `any` can have
    recorded: bool = False  # a result that the program sets before the rules run
    overrides: tuple[str, ...] = ()  # of a table whose entries vary the case: the groups of facts that they may give
    file: str | Path | None = None
    line: int | None = None

    @cached_property
    def givable(self) -> bool:
        """Whether a case may state it."""
        return not self.result and self.type != "object"

    @cached_property
    def askable(self) -> bool:
        """Whether the consultation may put its question unprompted."""
        return self.givable and self.ask and bool(self.question)

    def variants(self) -> tuple[Spec, ...]:
        """The spec itself, or all that an either stands for."""
        return tuple(variant for option in self.options for variant in option.variants()) or (self,)

    def reach(self, dotted: str) -> tuple[tuple[str, ...], Spec] | None:
        """The keys that a dotted path stands for inside a value, and the spec there. A table's names may hold dots."""
        if not dotted:
            return (), self
        if self.type == "any":
            return tuple(dotted.split(".")), Spec("any")
        parts = dotted.split(".")
        for variant in self.variants():
            if variant.type == "any":
                return variant.reach(dotted)
            for count in range(1, len(parts) + 1):
                key = ".".join(parts[:count])
                inner = variant.of if variant.type == "table" else variant.fields.get(key)
                if inner is None or (count > 1 and inner.type == "record" and _misspelt(parts[count - 1], inner)):
                    continue
                if found := inner.reach(".".join(parts[count:])):
                    return (key, *found[0]), found[1]
        return None


def _misspelt(word: str, record: Spec) -> bool:
    """In `strata.North.aera` the last part is a field gone wrong, not the end of a name."""
    return did_you_mean(word, record.fields).startswith("Did you mean")


def read_boolean(node: Node, what: str) -> bool:
    text = node.text(what)
    if text.lower() not in BOOLEANS:
        raise node.error(f"{what} must be yes or no, not '{text}'")
    return BOOLEANS[text.lower()]


def read_spec(node: Node, what: str, types: Mapping[str, Node], within: tuple[str, ...] = ()) -> Spec:
    """A spec from a knowledge file. `types` are the named ones, and `within` those being expanded."""
    entries = {"type": node} if isinstance(node.value, str) else node.mapping(what, _KEYS)
    if "type" not in entries:
        raise node.error(f"{what} has no type", f"Add 'type:' with one of {', '.join(TYPES)}.")
    inherited: set[str] = set()
    outer = within
    while (kind := entries["type"].text("type")) not in TYPES:
        if kind not in types:
            raise entries["type"].error(f"unknown type '{kind}'", did_you_mean(kind, [*TYPES, *types]))
        if kind in within:
            raise entries["type"].error(f"the type '{kind}' is defined by itself", "Write it out.")
        within = (*within, kind)
        named = types[kind]
        base = {"type": named} if isinstance(named.value, str) else named.mapping(f"the type '{kind}'", _KEYS)
        if "type" not in base:
            raise named.error(f"the type '{kind}' has no type", f"Add 'type:' with one of {', '.join(TYPES)}.")
        inherited |= base.keys() - entries.keys()
        entries = base | entries | {"type": base["type"]}
    if kind in _PARTS and not entries.get(_PARTS[kind], Node(None)).value:
        raise node.error(f"{what} is of type {kind}, but has no '{_PARTS[kind]}'", "Add it.")

    values: dict[str, Any] = {key: entries[key].text(key) for key in _TEXTS if key in entries}
    values |= {key: read_boolean(entries[key], key) for key in _FLAGS if key in entries}
    if kind == "quantity" and values["unit"] not in CANONICAL_UNITS:
        mend = f"Choose from {', '.join(CANONICAL_UNITS)}, or use the type number."
        raise entries["unit"].error(f"a quantity cannot be kept in '{values['unit']}'", mend)
    for key in ("follows", "holds", "overrides"):
        if key in entries:
            values[key] = tuple(item.text(key) for item in entries[key].sequence())
    if "example" in entries:
        values["example"] = _flow_text(entries["example"])
    unit = values["unit"] if kind == "quantity" else "fraction"
    values["bounds"] = {key: _bound(entries[key], unit) for key in BOUNDS if key in entries}
    values |= _parts(kind, entries, what, types, within if _PARTS.get(kind) in inherited else outer)
    spec = Spec(kind, file=node.file, line=node.line, **values)
    if "for" not in entries:
        return spec
    kept = ("label", "help", "result", "identifies", "missing", "strictest", "recorded", "file", "line")
    shared = {key: getattr(spec, key) for key in kept}
    return Spec("table", of=spec, each=entries["for"].text("for"), **shared)


def _parts(
    kind: str, entries: Mapping[str, Node], what: str, types: Mapping[str, Node], within: tuple[str, ...]
) -> dict[str, Any]:
    if kind == "choice":
        choices = entries["choices"]
        if isinstance(choices.value, list):
            return {"choices": {item.text("a choice"): "" for item in choices.value}}
        described = choices.mapping("choices").items()
        return {"choices": {key: item.text(f"the choice '{key}'") if item.value else "" for key, item in described}}
    if kind in ("list", "table"):
        return {"of": read_spec(entries["of"], what, types, within)}
    if kind == "either":
        return {"options": tuple(read_spec(item, what, types, within) for item in entries["of"].sequence())}
    if kind != "record":
        return {}
    fields = {
        key: read_spec(item, f"{what}.{key}", types, within) for key, item in entries["fields"].mapping(what).items()
    }
    required = tuple(item.text("required") for item in entries.get("required", Node(None)).sequence())
    for name in required:
        if name not in fields:
            raise entries["required"].error(f"{what} has no field '{name}'", did_you_mean(name, fields))
    return {"fields": fields, "required": required}


def _bound(node: Node, unit: str) -> float:
    try:
        text = node.text("a bound")
        return 0.0 if text == "0" else parse_quantity(text, unit)  # zero is zero in any unit, also for a speed
    except InputError as error:
        raise error.at(node.file, node.line) from None


def _flow_text(node: Node) -> str:
    if isinstance(node.value, dict):
        return "{" + ", ".join(f"{key}: {_flow_text(item)}" for key, item in node.value.items()) + "}"
    if isinstance(node.value, list):
        return "[" + ", ".join(map(_flow_text, node.value)) + "]"
    return (node.value or "").strip()
