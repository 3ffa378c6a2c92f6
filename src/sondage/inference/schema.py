"""JSON Schemas of case and rule files, with which an editor completes names and marks mistakes while typing."""

from __future__ import annotations

import re
from collections.abc import Iterable, Mapping
from typing import Any

from sondage.inference.case import PACKS
from sondage.inference.condition_reader import OPERATORS
from sondage.inference.expect import TESTS
from sondage.inference.formats import FORMAT
from sondage.inference.knowledge import Knowledge
from sondage.inference.specs import BOOLEANS, BOUNDS, NUMERIC_TYPES, Spec

Schema = dict[str, Any]

_DIALECT = "http://json-schema.org/draft-07/schema#"  # the one that editors support best
_BOUND_KEYS = {"at_least": "minimum", "at_most": "maximum", "above": "exclusiveMinimum", "below": "exclusiveMaximum"}
_TEXT: Schema = {"type": "string"}
_SCALAR: Schema = {"type": ["string", "number", "boolean"]}  # to a YAML editor, 2020 and true are not text
_BOOLEAN: Schema = {"enum": [True, False, *BOOLEANS, "Yes", "No"]}
_UNKNOWN: Schema = {"enum": ["unknown", None]}
_FORMAT: Schema = {"type": "integer", "minimum": 1, "maximum": FORMAT}


def case_schema(knowledge: Knowledge) -> Schema:
    """The schema of a case file, whose keys may be nested or dotted."""
    givable = {name: spec for name, spec in knowledge.facts.items() if spec.givable}
    groups = sorted(group for group in knowledge.groups if any(name.startswith(f"{group}.") for name in givable))

    def members(prefix: str) -> Schema:
        inside = [name for name in (*givable, *groups) if name.startswith(prefix)]
        schema = _object({name.removeprefix(prefix): _reference(name) for name in inside})
        return schema | _parts({name.removeprefix(prefix): givable[name] for name in inside if name in givable})

    definitions = {name: _described(spec, _any_of(_value(spec), _UNKNOWN)) for name, spec in givable.items()}
    definitions |= {group: _any_of(members(f"{group}."), _UNKNOWN) for group in groups}
    root = members("")
    expectation: Schema = {"properties": {test: {} for test in TESTS}}
    root["properties"].setdefault(PACKS, _some(_TEXT))
    root["properties"] |= {"format": _FORMAT, "expect": {"type": "object", "additionalProperties": expectation}}
    return {"$schema": _DIALECT, "title": "Sondage case", **root, "definitions": definitions}


def rule_schema(knowledge: Knowledge, procedures: Iterable[str]) -> Schema:
    """The schema of a rule file."""
    facts = {name: knowledge.locate(name, per_item=True).spec for name in knowledge.facts}
    values = {name: _reference(f"value.{name}") for name in facts}
    tests = {
        name: _described(spec, _any_of(_some(values[name]), _reference("tests"), _UNKNOWN))
        for name, spec in facts.items()
    }
    nested = dict.fromkeys(("all", "any", "not"), _some(_reference("condition")))
    named = {"threshold": knowledge.thresholds, "table": knowledge.tables, "count": knowledge.kinds}
    origin = _any_of(
        _object({"fact": _TEXT}),
        _object({"formula": _SCALAR}),
        *(_object({key: {"enum": list(names)}}) for key, names in named.items() if names),
    )
    conclusions = {name: _any_of(values[name], _reference("origin")) for name in facts}
    shorthand = [_some(values[knowledge.default_candidate])] if knowledge.default_candidate else []
    candidates = _any_of(_object({name: _some(values[name]) for name in facts}), *shorthand)
    actions = {"warn": _some(_TEXT), "instruct": _some(_TEXT), "stop": _TEXT, "run": {"enum": list(procedures)}}
    actions |= dict.fromkeys(("suggest", "exclude"), _reference("candidates"))
    questions = _some({"enum": [name for name, spec in facts.items() if spec.givable]})
    example = _object({"given": _object(values) | _parts(facts), "fires": _BOOLEAN, "concludes": {"type": "object"}})
    rule = _object(
        {
            "id": _TEXT,
            "for": {"enum": list(knowledge.kinds)} if knowledge.kinds else _TEXT,
            "if": _some(_reference("condition")),
            "then": _object(conclusions | actions),
            "assume": _object(conclusions),
            "because": _TEXT,
            "hint": _TEXT | {"description": "The setting or command that goes with the warning; not in reports."},
            "source": _TEXT | {"examples": list(knowledge.sources)},
            "section": _SCALAR | {"description": "Where in the source: a number such as 2.1, a heading or a table."},
            "priority": {"type": "integer"},
            "ask": _any_of(_BOOLEAN, questions),
            "pipe": _BOOLEAN,
            "skip": questions,
            "examples": _some(example),
            **actions,
        }
    )
    definitions = {f"value.{name}": _value(spec) for name, spec in facts.items()} | {
        "tests": _object({operator: _limit(knowledge) if operator in BOUNDS else {} for operator in OPERATORS}),
        "condition": _object(tests | nested) | _parts(facts),
        "origin": origin,
        "candidates": candidates,
        "rule": rule | {"required": ["id", "because", "source"]},
    }
    rules = _some(_reference("rule"))
    layouts = _any_of(rules, _object({"format": _FORMAT, "rules": rules}))
    return {"$schema": _DIALECT, "title": "Sondage rules", **layouts, "definitions": definitions}


def _value(spec: Spec) -> Schema:
    if spec.type in NUMERIC_TYPES:
        kinds = ["integer" if spec.type == "integer" else "number", "string"]
        bounds = {_BOUND_KEYS[bound]: limit for bound, limit in spec.bounds.items()}
        return {"type": "string" if spec.unit == "m/h" else kinds, "pattern": r"^\s*[+-]?[.,]?[0-9]", **bounds}
    if spec.type == "choice":
        return {"anyOf": [{"const": choice, "description": text} for choice, text in spec.choices.items()]}
    if spec.type == "record":
        fields = {key: _described(inner, _any_of(_value(inner), _UNKNOWN)) for key, inner in spec.fields.items()}
        return _object(fields) | ({"required": list(spec.required)} if spec.required else {})
    if spec.of:
        return (
            _some(_value(spec.of))
            if spec.type == "list"
            else {"type": "object", "additionalProperties": _value(spec.of)}
        )
    if spec.type == "either":
        return _any_of(*map(_value, spec.options))
    return {"text": _SCALAR, "path": _TEXT, "boolean": _BOOLEAN}.get(spec.type, {})


def _limit(knowledge: Knowledge) -> Schema:
    return {"type": ["number", "string", "object"], "examples": list(knowledge.thresholds)}


def _parts(facts: Mapping[str, Spec]) -> Schema:
    """Leave room for dotted keys that reach into a fact."""
    holders = [
        name for name, spec in facts.items() if any(one.type in ("record", "table", "any") for one in spec.variants())
    ]
    return {"patternProperties": {rf"^{re.escape(name)}\.": {} for name in holders}}


def _described(spec: Spec, schema: Schema) -> Schema:
    text = " ".join(filter(None, (spec.question or spec.label, spec.help, spec.example and f"Example: {spec.example}")))
    return schema | ({"description": text} if text else {})


def _object(properties: Mapping[str, Schema]) -> Schema:
    return {"type": "object", "properties": dict(properties), "additionalProperties": False}


def _some(item: Schema) -> Schema:
    return _any_of(item, {"type": "array", "items": item})


def _any_of(*options: Schema) -> Schema:
    return {"anyOf": list(options)}


def _reference(name: str) -> Schema:
    return {"$ref": f"#/definitions/{name}"}
