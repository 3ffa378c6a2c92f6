"""What a worked case expects of its results."""

from __future__ import annotations

import math
from collections.abc import Mapping
from dataclasses import dataclass
from difflib import get_close_matches
from typing import Any

from sondage.errors import InputError
from sondage.files.yaml import Node
from sondage.inference.data import is_number, lookup
from sondage.inference.knowledge import TRACE_KEYS, Knowledge
from sondage.inference.specs import BOOLEANS, BOUNDS
from sondage.inference.values import COMPARISONS
from sondage.units import canonical_unit, parse_number, parse_quantity, written_unit

__all__ = ["Check", "check", "lookup", "read_expect"]

NUMERIC_TESTS = ("near", "within", *BOUNDS)
TESTS = (*NUMERIC_TESTS, "one_of", "not", "contains", "lacks", "known")


@dataclass(frozen=True)
class Check:
    name: str
    expected: Any
    actual: Any
    passed: bool


def check(expect: Mapping[str, Any], result: Mapping[str, Any]) -> list[Check]:
    """Hold each expectation against the results.

    >>> check({"predicted.sd": {"near": 2, "within": "1%"}}, {"predicted": {"sd": 2.01}})[0].passed
    True
    """
    found = {name: lookup(result, name) for name in expect}
    return [Check(name, expected, found[name], _meets(found[name], expected)) for name, expected in expect.items()]


def read_expect(node: Node, knowledge: Knowledge, prefix: str = "") -> dict[str, Any]:
    """The expectations by dotted name. A faulty one is refused here, before any long computation."""
    expect: dict[str, Any] = {}
    for key, item in node.mapping("expect").items():
        name = prefix + key
        if isinstance(item.value, dict) and item.value and not item.value.keys() & set(TESTS):
            expect |= read_expect(item, knowledge, f"{name}.")
            continue
        if not knowledge.root(name) and name not in knowledge.groups:
            for close in get_close_matches(name, [*knowledge.facts, *TRACE_KEYS], n=1, cutoff=0.9):
                if name.partition(".")[0] not in (*TRACE_KEYS, "estimate", "verdict"):
                    raise item.error(f"unknown fact '{name}'", f"Did you mean '{close}'?")
        if isinstance(item.value, dict):
            _check_tests(item, name)
        expect[name] = item.data()
    return expect


def _check_tests(node: Node, name: str) -> None:
    tests = node.mapping(f"the expectation of {name}", TESTS)
    if ("near" in tests) != ("within" in tests):
        raise node.error("'near' and 'within' go together", "Write it like {near: 2.5, within: 1%}.")
    for test in NUMERIC_TESTS:
        if test in tests:
            try:
                _number(tests[test].text(test))
            except InputError as error:
                raise error.at(node.file, tests[test].line) from None


def _meets(actual: Any, expected: Any) -> bool:
    if isinstance(expected, dict) and expected.keys() & set(TESTS):
        return all(_passes(actual, test, expected) for test in expected if test != "within")
    if expected is None or actual is None:
        return actual is None and expected in (None, "unknown")
    if isinstance(expected, dict):
        return isinstance(actual, dict) and all(_meets(actual.get(key), item) for key, item in expected.items())
    if isinstance(expected, list):
        return isinstance(actual, list) and len(actual) == len(expected) and all(map(_meets, actual, expected))
    if isinstance(actual, bool):
        return actual is BOOLEANS.get(str(expected).lower())
    if is_number(actual) or is_number(expected):
        try:
            return math.isclose(_number(actual), _number(expected), rel_tol=1e-9, abs_tol=1e-12)
        except InputError:
            return False
    return bool(actual == expected)


def _passes(actual: Any, test: str, tests: Mapping[str, Any]) -> bool:
    operand = tests[test]
    operands = operand if isinstance(operand, list) else [operand]
    if test == "known":
        return _meets(actual is not None, operand)
    if actual is None:
        return False
    if test in ("one_of", "not"):
        return any(_meets(actual, item) for item in operands) == (test == "one_of")
    if test in ("contains", "lacks"):
        return all(_contains(actual, item) == (test == "contains") for item in operands)
    if not is_number(actual):
        return False
    limit = _number(operand)
    if test == "near":
        within = tests.get("within", 0)
        relative = canonical_unit(written_unit(within) or "") == "fraction"
        return abs(actual - limit) <= _number(within) * (abs(limit) if relative else 1) * (1 + 1e-9)
    return COMPARISONS[test](limit if math.isclose(actual, limit, rel_tol=1e-12) else actual, limit)


def _contains(actual: Any, wanted: Any) -> bool:
    """An item of a list, a key of a table or a piece of a text. An entry of the trace goes by its rule or fact."""
    if not isinstance(actual, list | dict):
        return str(wanted) in str(actual)
    return any(
        _meets(item, wanted) or (isinstance(item, dict) and wanted in (item.get("rule"), item.get("fact")))
        for item in actual
    )


def _number(value: Any) -> float:
    unit = canonical_unit(written_unit(value) or "")
    return parse_quantity(value, unit) if unit else parse_number(value)
