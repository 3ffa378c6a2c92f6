"""Procedures: the computations that rules call by name, and what they may see of a run."""

from __future__ import annotations

from collections.abc import Callable, Hashable, Iterator, Mapping, MutableMapping, Sequence
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any, Protocol

from sondage.errors import InputError
from sondage.hints import hinted
from sondage.inference.data import lookup, native
from sondage.inference.knowledge import Knowledge

Cache = MutableMapping[Hashable, Any]


@dataclass(frozen=True)
class Procedure:
    """A function of facts. It runs once all `needs` are known, and sees only the facts that it declares.

    `uses` are optional inputs, and `asks` optional inputs that are worth a question. `uses` and `gives` take
    patterns such as "costs.*". `candidates` names the facts whose suggestions it reads. Of the facts in `hears` it
    sees only what the case or the user's own rules state, so it need not wait for the built-in rules.

    A rule may conclude those results in its place that it only `advises`. Those that it `amends` are wishes, of which
    it returns what became; None if nothing did. A fact of items comes and goes as a dictionary by their names.
    """

    name: str
    function: Callable[[Inputs], Mapping[str, Any]]
    needs: Sequence[str] = ()
    uses: Sequence[str] = ()
    gives: Sequence[str] = ()
    asks: Sequence[str] = ()
    candidates: Sequence[str] = ()
    hears: Sequence[str] = ()
    advises: Sequence[str] = ()
    amends: Sequence[str] = ()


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
    void: set[str] = field(default_factory=set)  # returned as None
    consulted: dict[tuple[str, Any], Any] = field(default_factory=dict)


class Context(Protocol):
    """The run, as far as a procedure may consult it."""

    knowledge: Knowledge

    def candidates(self, fact: str) -> Candidates: ...

    def reasons(self, fact: str) -> dict[str, str]: ...

    def parts_read(self, fact: str) -> tuple[str, ...]: ...

    def if_refused(self, facts: tuple[str, str]) -> list[Any]: ...

    def error(self, fact: str, cause: str, mend: str = "") -> InputError: ...


class Inputs(Mapping[str, Any]):
    """The known facts among those that a procedure declares. A dotted name may reach into one."""

    def __init__(self, findings: Findings, context: Context) -> None:
        self.knowledge: Knowledge = context.knowledge
        self._findings, self._context = findings, context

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

    def candidates(self, fact: str) -> list[Any]:
        """The values that are suggested and not excluded, those of the best-ranked and earliest rules first."""
        return list(self._consult("candidates", fact).admitted)

    def excluded(self, fact: str) -> dict[Any, str]:
        """The reason against each value that is ruled out."""
        return dict(self._consult("candidates", fact).excluded)

    def reasons(self, fact: str) -> dict[str, str]:
        """For each item of which a rule concluded the fact, that rule's reason."""
        return self._consult("reasons", fact)

    def parts_read(self, fact: str) -> tuple[str, ...]:
        """The entries of a fact that any rule names, so that no others need be worked out."""
        return self._consult("parts_read", fact)

    def if_refused(self, consent: str, proposal: str) -> list[Any]:
        """What the rules propose when `consent` is no, for a proposal that changes the very facts that it rests on."""
        return self._consult("if_refused", (consent, proposal))

    def _consult(self, question: str, fact: Hashable) -> Any:
        consulted = self._findings.consulted
        if (question, fact) not in consulted:
            consulted[question, fact] = getattr(self._context, question)(fact)
        return consulted[question, fact]

    def warn(self, text: str, hint: str = "") -> None:
        """`text` says what it means and what to do, for a client. Settings and commands go in the `hint`."""
        self._findings.warnings.append(hinted(text, hint))

    def assume(self, fact: str, value: Any, because: str) -> None:
        """List an assumption. To make it a fact as well, return it."""
        self._findings.assumptions.append((fact, native(value), because))

    def adopt(self, other: Inputs) -> None:
        """Take over the warnings and assumptions of another call."""
        own, found = self._findings, other._findings
        own.warnings += [text for text in found.warnings if text not in own.warnings]
        own.assumptions += [one for one in found.assumptions if one not in own.assumptions]

    def error(self, fact: str, cause: str, mend: str = "") -> InputError:
        """An error at the fact's line in the case file, or at the rule that states it, to be raised."""
        return self._context.error(fact, cause, mend)


def call(procedure: Procedure, facts: Mapping[str, Any], context: Context, cache: Cache) -> Findings:
    """Run a procedure on its inputs, unless the cache holds what it found for the same ones."""
    specs = context.knowledge.facts
    frozen = tuple((name, id(item) if specs[name].type == "object" else _frozen(item)) for name, item in facts.items())
    kept: list[Findings] = cache.setdefault((procedure.name, procedure.function, context.knowledge, frozen), [])
    for earlier in kept:
        if all(getattr(context, question)(fact) == was for (question, fact), was in earlier.consulted.items()):
            return earlier
    findings = Findings(facts)
    for name, value in (procedure.function(Inputs(findings, context)) or {}).items():
        if value is None:
            findings.void.add(name)
        else:
            findings.facts[name] = value if name in specs and specs[name].type == "object" else native(value)
    kept.append(findings)
    return findings


def _frozen(value: Any) -> object:
    if isinstance(value, dict):
        return dict, tuple((key, _frozen(item)) for key, item in value.items())
    if isinstance(value, list):
        return list, tuple(map(_frozen, value))
    return (type(value), value) if value is None or isinstance(value, str | int | float | Path) else id(value)
