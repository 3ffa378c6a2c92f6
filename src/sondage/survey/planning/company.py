"""The substances of one survey, as the procedure that makes its design sees them.

The rules run twice for each. The first time that procedure only takes note of its inputs; the second time it gives each
its view of the one design, which is made once from all those inputs.
"""

from __future__ import annotations

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from typing import Any, TypeVar

from sondage.inference.procedure import Inputs

_Found = TypeVar("_Found")


def _highest_each(tables: list[dict[str, int]]) -> dict[str, int]:
    return {name: max(table.get(name, 0) for table in tables) for table in tables for name in table}


#: How the substances' values of a fact about the design become one.
_STRICTEST: dict[str, Callable[[list[Any]], Any]] = {
    **dict.fromkeys(("design.least_draws", "design.wanted_freedom", "laboratory.determinations"), max),
    **dict.fromkeys(
        ("constraints.estimable_variance", "constraints.power", "constraints.points", "design.points"), max
    ),
    **dict.fromkeys(("design.type", "design.compositing", "design.estimator", "design.most_cores"), min),
    "design.prefers_regression": max,
    "prior.structured": min,
    "stratum.least_points": _highest_each,
}


@dataclass(eq=False)
class Company:
    """`heard` has the inputs of each substance, by its name; while `gathering`, they are still coming in."""

    heard: dict[str, Inputs] = field(default_factory=dict)
    gathering: bool = True
    _made: dict[str, Any] = field(default_factory=dict)

    def once(self, what: str, make: Callable[[], _Found]) -> _Found:
        if what not in self._made:
            self._made[what] = make()
        return self._made[what]


class Jointly(Inputs):
    """The inputs of the first substance, with the strictest of what all of them ask of the design."""

    def __init__(self, each: list[Inputs]) -> None:
        vars(self).update(vars(each[0]))
        self.each = each

    def __getitem__(self, name: str) -> Any:
        if name in _STRICTEST and (values := [one[name] for one in self.each if name in one]):
            return _STRICTEST[name](values)
        return self.each[0][name]

    def candidates(self, fact: str) -> list[Any]:
        others = [one.candidates(fact) for one in self.each[1:]]
        return [value for value in self.each[0].candidates(fact) if all(value in own for own in others)]

    def excluded(self, fact: str) -> dict[Any, str]:
        return {value: why for one in reversed(self.each) for value, why in one.excluded(fact).items()}


class _Supposed(Inputs):
    def __init__(self, inputs: Inputs, facts: Mapping[str, Any]) -> None:
        vars(self).update(vars(inputs))
        self._supposed = facts

    def __getitem__(self, name: str) -> Any:
        return self._supposed[name] if name in self._supposed else super().__getitem__(name)


def supposing(inputs: Inputs, facts: Mapping[str, Any]) -> Inputs:
    """The inputs, had these facts been otherwise."""
    each: list[Inputs] = [_Supposed(one, facts) for one in each_of(inputs)]
    return Jointly(each) if isinstance(inputs, Jointly) else each[0]


def each_of(inputs: Inputs) -> list[Inputs]:
    return inputs.each if isinstance(inputs, Jointly) else [inputs]


def is_heard(inputs: Inputs) -> bool:
    """Whether this turn was only to take note of the inputs."""
    company: Company | None = inputs.get("work.company")
    if company and company.gathering:
        company.heard[inputs["aim.variable"]] = inputs
    return bool(company and company.gathering)


def made_jointly(inputs: Inputs, what: str, make: Callable[[Inputs], _Found]) -> tuple[_Found, int]:
    """What `make` gives for all the substances, and the position of this one among them."""
    if not (company := inputs.get("work.company")):
        return make(inputs), 0
    found = company.once(what, lambda: make(Jointly(list(company.heard.values()))))
    inputs.adopt(company.heard[inputs["aim.variable"]])
    return found, list(company.heard).index(inputs["aim.variable"])
