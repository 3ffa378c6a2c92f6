"""Results as JSON."""

from __future__ import annotations

import json
from collections.abc import Iterable, Iterator, Mapping
from textwrap import indent
from typing import Any


def to_json(data: Any) -> str:
    """Strict JSON in ASCII, so that it survives any terminal and code page."""
    return json.dumps(data, indent=2, allow_nan=False) + "\n"


def to_json_in_parts(heading: Mapping[str, Any], key: str, items: Iterable[Any]) -> Iterator[str]:
    """As `to_json`, of entries that end in a list which may be too long for the memory.

    >>> "".join(to_json_in_parts({"a": 1}, "b", [{"c": [2]}, 3])) == to_json({"a": 1, "b": [{"c": [2]}, 3]})
    True
    """
    yield to_json({**heading, key: []}).removesuffix("]\n}\n")
    for number, item in enumerate(items):
        yield (",\n" if number else "\n") + indent(to_json(item).rstrip(), "    ")
    yield "\n  ]\n}\n"
