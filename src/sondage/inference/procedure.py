"""Procedures: the computations that rules call by name, and what they may see of a run."""

from __future__ import annotations

from collections.abc import Callable, Hashable, Iterator, Mapping, MutableMapping, Sequence
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

from sondage.errors import InputError
from sondage.inference.case import Case
from sondage.inference.data import lookup, native
from sondage.inference.knowledge import Knowledge

Cache = MutableMapping[Hashable, Any]


@dataclass(frozen=True)
class Procedure:
    """A function of facts. It runs once all `needs` are known, and sees only the facts that it declares.

    `uses` are optional inputs, and `asks` optional inputs that are worth a question. `uses` and `gives` take
    patterns such as "costs.*". `candidates` names the facts whose suggestions it reads. Of the facts in `hears` it
    sees only what the user gave, so it need not wait for the rules that conclude them.
    """

    name: str
    function: Callable[[Inputs], Mapping[str, Any]]
    needs: Sequence[str] = ()
    uses: Sequence[str] = ()
    gives: Sequence[str] = ()
    asks: Sequence[str] = ()
    candidates: Sequence[str] = ()
    hears: Sequence[str] = ()


@dataclass(frozen=True)
class Candidates:
    """The values of a fact that rules put forward, best first, and the reason against each that they ruled out."""

    admitted: tuple[Any, ...]
    excluded: tuple[tuple[Any, str], ...]


@dataclass
class Findings:
    """All that a procedure brought about, kept so that a later run need not repeat it."""

    inputs: Mapping[str, Any]  # keeps objects alive, since the cache knows them by their identity
    facts: dict[str, Any] = field(default_factory=dict)
    warnings: list[str] = field(default_factory=list)
    assumptions: list[tuple[str, Any, str]] = field(default_factory=list)
    consulted_given: dict[str, bool] = field(default_factory=dict)


class Inputs(Mapping[str, Any]):
    """The known facts among those that a procedure declares. A dotted name may reach into one."""

    def __init__(self, findings: Findings, case: Case, candidates: Mapping[str, Candidates]) -> None:
        self.knowledge: Knowledge = case.knowledge
        self._findings, self._case, self._candidates = findings, case, candidates

    def __getitem__(self, name: str) -> Any:
        value = lookup(self._findings.inputs, name)
        if value is None:
            raise KeyError(name)
        return value

    def __iter__(self) -> Iterator[str]:
        return iter(self._findings.inputs)

    def __len__(self) -> int:
        return len(self._findings.inputs)

    def threshold(self, name: str) -> float:
        return self.knowledge.threshold(name)

    def given(self, fact: str) -> bool:
        """Whether the user stated it."""
        return self._findings.consulted_given.setdefault(fact, _is_given(self._case, fact))

    def candidates(self, fact: str) -> list[Any]:
        """The values that are suggested and not excluded, those of the best-ranked and earliest rules first."""
        return list(self._candidates[fact].admitted)

    def excluded(self, fact: str) -> dict[Any, str]:
        """The reason against each value that is ruled out."""
        return dict(self._candidates[fact].excluded)

    def warn(self, text: str) -> None:
        self._findings.warnings.append(text)

    def assume(self, fact: str, value: Any, because: str) -> None:
        """List an assumption. To make it a fact as well, return it."""
        self._findings.assumptions.append((fact, native(value), because))

    def error(self, fact: str, cause: str, mend: str = "") -> InputError:
        """An error at the fact's line in the case file, to be raised."""
        return self._case.error(fact, cause, mend)


def call(
    procedure: Procedure, facts: Mapping[str, Any], case: Case, candidates: Mapping[str, Candidates], cache: Cache
) -> Findings:
    """Run a procedure on its inputs, unless the cache holds what it found for the same ones."""
    specs = case.knowledge.facts
    frozen = tuple((name, id(item) if specs[name].type == "object" else _frozen(item)) for name, item in facts.items())
    key = (procedure.name, procedure.function, case.knowledge, frozen, tuple(candidates.items()))
    earlier: Findings | None = cache.get(key)
    if earlier and all(_is_given(case, fact) == was for fact, was in earlier.consulted_given.items()):
        return earlier
    findings = Findings(facts)
    try:
        results = procedure.function(Inputs(findings, case, candidates)) or {}
    except InputError as error:
        if error.file or case.path is None:
            raise
        raise error.at(case.path) from error
    for name, value in results.items():
        if value is not None:
            findings.facts[name] = value if name in specs and specs[name].type == "object" else native(value)
    cache[key] = findings
    return findings


def _is_given(case: Case, fact: str) -> bool:
    return lookup(case.facts, fact) is not None


def _frozen(value: Any) -> object:
    if isinstance(value, dict):
        return dict, tuple((key, _frozen(item)) for key, item in value.items())
    if isinstance(value, list):
        return list, tuple(map(_frozen, value))
    return (type(value), value) if value is None or isinstance(value, str | int | float | Path) else id(value)
