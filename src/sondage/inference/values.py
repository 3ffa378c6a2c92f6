"""Reads a written value as the type that its fact has."""

from __future__ import annotations

import operator
import os
import re
from collections.abc import Callable
from dataclasses import dataclass, field, replace
from functools import lru_cache
from pathlib import Path
from typing import Any

from sondage.errors import InputError, did_you_mean
from sondage.files.inputs import check_reach
from sondage.files.limits import LARGEST_NUMBER, SMALLEST_NUMBER
from sondage.files.text import tidy
from sondage.files.yaml import Node
from sondage.inference.specs import NUMERIC_TYPES, Spec, read_boolean
from sondage.measures import converted, factor, measure
from sondage.units import canonical_unit, format_quantity, other_reading, parse_number, parse_quantity, written_unit

COMPARISONS: dict[str, Callable[[Any, Any], bool]] = {
    "at_least": operator.ge,
    "at_most": operator.le,
    "above": operator.gt,
    "below": operator.lt,
}
_REMOTE = re.compile(r"[a-z][a-z0-9+.-]+://|^/*vsi[a-z0-9_]+[/?]|^//[.?]/", re.IGNORECASE)


@lru_cache(maxsize=16)
def _folder_of(file: str | Path | None) -> Path:
    return Path(file).parent if file else Path()


def is_unknown(node: Node) -> bool:
    """Whether the writer says "I don't know"."""
    return node.value is None or (isinstance(node.value, str) and node.value.strip().lower() == "unknown")


def read_number(node: Node, spec: Spec, what: str) -> float:
    """A number in the spec's unit, whatever its bounds."""
    text = node.text(what)
    try:
        if node.canonical and re.fullmatch(r"-?[0-9.]+(e[-+]?[0-9]+)?", text):
            return float(text)
        if spec.type == "quantity" and not node.canonical:
            return parse_quantity(text, spec.unit)
        unit = written_unit(text)
        if unit and unit == spec.unit and canonical_unit(unit) != "fraction":
            return parse_number(text.removesuffix(unit))
        if unit and spec.type != "integer" and spec.percent and canonical_unit(unit) == "fraction":
            return parse_quantity(text, "fraction")
        return parse_number(text)
    except InputError as error:
        raise node.error(f"{what}: {error.cause}", error.mend) from None


@dataclass(frozen=True)
class ValueReader:
    """Paths are resolved against `folder`, and `written` remembers how each was spelt.

    Where there are `units`, a measured value may carry its own. It is converted to the one of the fact that its spec
    names, or else becomes that; and its name is added to `carried`. `doubts` are of numbers such as 1.500.
    """

    folder: Path
    written: dict[Path, str] = field(default_factory=dict)
    units: dict[str, str] | None = None
    carried: set[str] = field(default_factory=set)
    doubts: dict[str, str] = field(default_factory=dict)

    @classmethod
    def beside(cls, node: Node) -> ValueReader:
        return cls(_folder_of(node.file))

    def read(self, node: Node, spec: Spec, what: str) -> Any:
        if spec.type in NUMERIC_TYPES:
            return self._number(node, spec, what)
        match spec.type:
            case "text":
                return tidy(node.text(what))  # as maps and tables are read, so that names match theirs
            case "boolean":
                return read_boolean(node, what)
            case "choice":
                return self._choice(node, spec, what)
            case "path":
                return self._path(node, what)
            case "list":
                assert spec.of
                return [self.read(item, spec.of, what) for item in node.sequence()]
            case "record":
                return self._record(node, spec, what)
            case "table":
                return self._table(node, spec, what)
            case "either":
                return self._either(node, spec, what)
            case "any":
                return node.data()
        raise node.error(f"{what} is worked out by the program and cannot be written down", "Remove it.")

    def _number(self, node: Node, spec: Spec, what: str) -> float:
        is_measured = self.units is not None and spec.unit_in and written_unit(node.text(what))
        number = self._measured(node, spec, what) if is_measured else read_number(node, spec, what)
        thousandfold = (COMPARISONS[bound](1000 * number, limit) for bound, limit in spec.bounds.items())
        if not node.canonical and (doubt := other_reading(node.value)) and all(thousandfold):
            self.doubts[what] = doubt
        for bound, limit in spec.bounds.items():
            if not COMPARISONS[bound](number, limit):
                shown = format_quantity(limit, spec.unit if spec.type == "quantity" else "")
                is_share = limit <= 1 or spec.example.endswith("%")
                meant_percent = is_share and 1 < number <= 100 and bound in ("at_most", "below")
                mend = f"For a percentage, write {number:g}%." if meant_percent else "Correct the value."
                raise node.error(f"{what} must be {bound.replace('_', ' ')} {shown}, but is {node.value}", mend)
        if spec.type != "integer":
            if number and not SMALLEST_NUMBER <= abs(number) <= LARGEST_NUMBER:
                size = "large" if abs(number) > 1 else "small"
                raise node.error(f"{what} is {node.value}, which is too {size} to compute with", "Correct the value.")
            return number
        if not number.is_integer():
            raise node.error(f"{what} must be a whole number, but is {node.value}", "Correct the value.")
        text = node.text(what)
        return int(text) if text.isdecimal() and len(text) < 400 else int(number)  # a float would round a long seed

    def _measured(self, node: Node, spec: Spec, what: str) -> float:
        assert self.units is not None
        text = node.text(what).strip()
        written = str(written_unit(text))
        # 30% is rather a share of the mean or of the area, unless the measurements themselves are in %.
        may_be_new = measure(written) and "%" not in written
        unit = self.units.setdefault(spec.unit_in, written) if may_be_new else self.units.get(spec.unit_in, "")
        by = factor(written, unit) if "%" not in written or "%" in unit else None
        if by is None:
            cause = (
                f"{what}: '{text}' cannot be converted to {unit}" if unit else f"{what}: '{text}' is not a plain number"
            )
            raise node.error(cause, f"Write the number alone{f', in {unit}' if unit else ''}.")
        self.carried.add(what)
        return converted(read_number(replace(node, value=text.removesuffix(written)), spec, what), by)

    def _choice(self, node: Node, spec: Spec, what: str) -> str:
        text = node.text(what)
        if text in spec.choices:
            return text
        for choice in spec.choices:
            if _loose(choice) == _loose(text):
                return choice
        raise node.error(f"{what} cannot be '{text}'", did_you_mean(text, spec.choices))

    def _path(self, node: Node, what: str) -> Path:
        text = node.text(what)
        name = text.replace("\\", "/")
        if _REMOTE.search(name):
            raise node.error(f"{what}: '{text}' is not a local file", "Copy the file to this computer and name it.")
        if not name or re.search(r"[\x00-\x1f]", name):
            raise node.error(f"{what}: {text!r} is not a file name", "Write the path with forward slashes.")
        if os.name != "nt" and re.match("[A-Za-z]:/|//", name):
            mend = "Put the file beside the case file and give only its name."
            raise node.error(f"{what}: '{text}' is a path on a Windows computer", mend)
        joined = self.folder / os.path.expanduser(name)
        path = Path(os.path.realpath(joined.parent)) / joined.name  # a link keeps its own name, and so its suffix
        try:
            check_reach(path)
        except InputError as error:
            raise node.error(f"{what}: '{text}' {error.cause.removeprefix('this ')}", error.mend) from None
        self.written[path] = text
        return path

    def _record(self, node: Node, spec: Spec, what: str) -> dict[str, Any]:
        entries = node.mapping(what, spec.fields)
        record = {
            key: self.read(entries[key], inner, f"{what}.{key}")
            for key, inner in spec.fields.items()
            if key in entries and not is_unknown(entries[key])
        }
        if missing := [key for key in spec.required if key not in record]:
            raise node.error(f"{what} lacks {' and '.join(missing)}", f"Add '{missing[0]}:' with its value.")
        return record

    def _table(self, node: Node, spec: Spec, what: str) -> dict[str, Any]:
        assert spec.of
        table = {}
        for key, item in node.mapping(what).items():
            # An entry without a value is refused: to drop it would silently drop a stratum or a selection.
            if item.value is None and spec.of.type not in ("record", "any"):
                raise item.error(f"{what}.{key} has no value", "Fill it in, or remove the entry.")
            if (name := tidy(key)) in table:
                raise item.error(f"'{what}.{name}' is given twice", "Keep one of them.")
            table[name] = self.read(item, spec.of, f"{what}.{name}")
        return table

    def _either(self, node: Node, spec: Spec, what: str) -> Any:
        shapes: dict[str, type] = {"record": dict, "table": dict, "list": list}
        variants = spec.variants()
        fitting = [one for one in variants if one.type == "any" or isinstance(node.value, shapes.get(one.type, str))]
        errors = []
        for variant in fitting or variants:
            try:
                return self.read(node, variant, what)
            except InputError as error:
                unit = written_unit(node.value) if variant.type == "quantity" else None
                if unit is not None and (not unit or canonical_unit(unit)):
                    raise  # '-3 m' is a faulty length, not the name of an attribute
                errors.append(error)
        # The reading that got furthest into the value is the one that the writer most likely meant.
        raise max(errors, key=lambda error: not error.cause.startswith("unknown key"))


def _loose(text: str) -> str:
    return re.sub(r"[\s_-]+", "-", text.casefold())
