"""Values of facts as plain data: looking into them, comparing them, and showing them in JSON and in words."""

from __future__ import annotations

import math
from collections.abc import Iterable, Iterator, Mapping
from pathlib import Path
from typing import Any, Protocol

from sondage.inference.specs import Spec
from sondage.units import format_number, format_quantity

_SHORT_ITEMS = 8


class Facts(Protocol):
    """Values by the names of their facts: a dictionary, or what one item sees of it."""

    def get(self, name: str, /) -> Any: ...


def is_number(value: object) -> bool:
    return isinstance(value, int | float) and not isinstance(value, bool)


def same(first: Any, second: Any) -> bool:
    """Equality in which `True` is not 1, and neither letter case nor rounding noise counts."""
    if is_number(first) and is_number(second):
        return first == second or (float in (type(first), type(second)) and math.isclose(first, second, rel_tol=1e-12))
    if isinstance(first, str) and isinstance(second, str):
        return first.casefold() == second.casefold()
    if isinstance(first, list) and isinstance(second, list):
        return len(first) == len(second) and all(map(same, first, second))
    if isinstance(first, dict) and isinstance(second, dict):
        return first.keys() == second.keys() and all(same(first[key], second[key]) for key in first)
    return type(first) is type(second) and bool(first == second)


def lookup(data: Any, dotted: str) -> Any:
    """What a dotted name points at in nested or flat data, or None. Keys may hold dots themselves.

    In a list, a number picks an item and a name picks that entry of every item.

    >>> lookup({"strata": {"1.10": {"points": 4}}}, "strata.1.10.points")
    4
    >>> lookup({"warnings": [{"rule": "a"}, {"rule": "b"}]}, "warnings.rule")
    ['a', 'b']
    """
    if not dotted:
        return data
    if isinstance(data, list):
        head, _, rest = dotted.partition(".")
        if head.isdecimal():
            return lookup(data[int(head)], rest) if int(head) < len(data) else None
        return [found for item in data if (found := lookup(item, dotted)) is not None]
    if isinstance(data, Mapping):
        parts = dotted.split(".")
        for count in range(len(parts), 0, -1):
            key = ".".join(parts[:count])
            if key in data and (found := lookup(data[key], ".".join(parts[count:]))) is not None:
                return found
    return None


def leaves(value: Any) -> Iterator[Any]:
    """Every single value, at any depth."""
    if isinstance(value, dict | list):
        for item in value.values() if isinstance(value, dict) else value:
            yield from leaves(item)
    else:
        yield value


def native(value: Any) -> Any:
    """The value with arrays, tuples and numpy's scalars turned into Python's own lists and numbers."""
    if hasattr(value, "tolist"):
        value = value.tolist()
    if isinstance(value, Mapping):
        return {str(key): native(item) for key, item in value.items()}
    return [native(item) for item in value] if isinstance(value, list | tuple) else value


def to_json(value: Any, written: Mapping[Path, str]) -> Any:
    """Data that strict JSON can hold, with each path as the user wrote it."""
    if isinstance(value, dict):
        return {key: to_json(item, written) for key, item in value.items()}
    if isinstance(value, list):
        return [to_json(item, written) for item in value]
    if isinstance(value, Path):
        return written.get(value, value.as_posix())
    if isinstance(value, float) and not math.isfinite(value):
        return None
    return value if value is None or isinstance(value, str | int | float) else str(value)


def abbreviate(value: Any) -> Any:
    """The value, or only its size if it is too large for a line of the trace."""
    if isinstance(value, dict | list) and _size(value) > 2 * _SHORT_ITEMS:
        if isinstance(value, dict) and len({repr(item) for item in value.values()}) == 1 < len(value):
            return f"({len(value)} entries, each {in_words(next(iter(value.values())))})"
        return f"({len(value)} {'entry' if len(value) == 1 else 'entries'})"
    return value


def in_words(value: Any, spec: Spec | None = None) -> str:
    """A value for people, with its unit.

    >>> in_words({"area": 24000.0, "wet": True}, Spec("record", fields={"area": Spec("quantity", unit="m2")}))
    'area 2.4 ha, wet yes'
    """
    variants = spec.variants() if spec else ()
    if value is None:
        return "unknown"
    if spec and spec.type == "object":
        return "worked out"
    if isinstance(value, bool):
        return "yes" if value else "no"
    if is_number(value):
        unit = next((variant.unit for variant in variants if variant.unit), "")
        return format_quantity(value, unit) if unit else format_number(value)
    if isinstance(value, list):
        item_spec = next((variant.of for variant in variants if variant.type == "list"), None)
        return _listed([_nested(item, item_spec) for item in value])
    if isinstance(value, dict):
        reached = {key: spec.reach(key) if spec else None for key in value}
        return _listed([f"{key} {_nested(value[key], found[1] if found else None)}" for key, found in reached.items()])
    return value.name if isinstance(value, Path) else str(value)


def _nested(value: Any, spec: Spec | None) -> str:
    return f"({in_words(value, spec)})" if isinstance(value, dict | list) else in_words(value, spec)


def named(names: Iterable[str], most: int = 12) -> str:
    """
    >>> named(["P01", "P02", "P03"], 2)
    'P01, P02 and 1 more'
    """
    items = list(names)
    return ", ".join(items[:most]) + (f" and {len(items) - most:,} more" if len(items) > most else "")


def _listed(items: list[str]) -> str:
    return named(items, _SHORT_ITEMS) or "none"


def _size(value: Any) -> int:
    if isinstance(value, dict | list):
        return sum(map(_size, value.values() if isinstance(value, dict) else value))
    return 1
