"""What a run of the rules found, and the trace of how."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import asdict, dataclass, field
from typing import Any

from sondage.inference.case import Case
from sondage.inference.data import abbreviate, to_json


@dataclass(frozen=True)
class Firing:
    """One rule's turn. `overruled` holds what it would have concluded but for the user or a better-ranked rule."""

    rule: str
    because: str
    source: str
    used: Mapping[str, Any]
    concluded: Mapping[str, Any] = field(default_factory=dict)
    overruled: Mapping[str, Any] = field(default_factory=dict)
    suggested: Mapping[str, list[Any]] = field(default_factory=dict)
    excluded: Mapping[str, list[Any]] = field(default_factory=dict)
    procedure: str = ""


@dataclass(frozen=True)
class Assumption:
    fact: str
    value: Any
    because: str
    rule: str


@dataclass(frozen=True)
class Caution:
    """A warning to the user."""

    rule: str
    text: str
    because: str
    source: str


@dataclass(frozen=True)
class Outcome:
    """`suggested` and `excluded` map a fact to its candidate values, and each of those to the firing that decided.

    A value that is excluded is not among the suggested. `settled_by` has the firing behind each fact not given.
    """

    case: Case = field(repr=False)
    facts: Mapping[str, Any]
    firings: tuple[Firing, ...]
    assumptions: tuple[Assumption, ...]
    warnings: tuple[Caution, ...]
    suggested: Mapping[str, Mapping[Any, Firing]]
    excluded: Mapping[str, Mapping[Any, Firing]]
    settled_by: Mapping[str, Firing]

    @property
    def given(self) -> Mapping[str, Any]:
        return self.case.facts

    def to_dict(self) -> dict[str, Any]:
        """The facts as nested JSON data, with `reasoning`, `assumptions` and `warnings`."""
        result: dict[str, Any] = {}
        for name, spec in self.case.knowledge.facts.items():
            if name in self.facts and spec.type != "object":
                *groups, last = name.split(".")
                holder = result
                for group in groups:
                    holder = holder.setdefault(group, {})
                holder[last] = to_json(self.facts[name], self.case.written)
        result["reasoning"] = [self._step(firing) for firing in self.firings]
        result["assumptions"] = [to_json(vars(assumption), self.case.written) for assumption in self.assumptions]
        result["warnings"] = [asdict(warning) for warning in self.warnings]
        return result

    def _step(self, firing: Firing) -> dict[str, Any]:
        step: dict[str, Any] = {"rule": firing.rule, "because": firing.because, "source": firing.source}
        step |= {"used": self._brief(firing.used), "concluded": self._brief(firing.concluded)}
        extras = {"overruled": firing.overruled, "suggested": firing.suggested, "excluded": firing.excluded}
        return step | {key: self._brief(facts) for key, facts in extras.items() if facts}

    def _brief(self, facts: Mapping[str, Any]) -> dict[str, Any]:
        specs = self.case.knowledge.facts
        return {
            name: to_json(abbreviate(value), self.case.written)
            for name, value in facts.items()
            if name not in specs or specs[name].type != "object"
        }
