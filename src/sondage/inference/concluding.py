"""The values that a rule's conclusions come to."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass, field
from typing import Any

from sondage.errors import InputError
from sondage.files.yaml import Node
from sondage.hints import hinted
from sondage.inference.conditions import Scope, atoms, holds, without
from sondage.inference.data import Facts, in_words, is_number, named, same
from sondage.inference.items import Items
from sondage.inference.knowledge import Knowledge
from sondage.inference.lookup import Lookup
from sondage.inference.operands import Count, Reference
from sondage.inference.rule import Conclusion, Rule
from sondage.inference.values import ValueReader


@dataclass(frozen=True)
class Setting:
    """The facts in each scope, as one rule sees them. `gaps` collects what it could not work out for want of facts."""

    rule: Rule
    knowledge: Knowledge
    scopes: Mapping[Scope, Mapping[str, Any]]
    gaps: list[str] = field(default_factory=list)

    @property
    def items(self) -> Items:
        return Items(self.knowledge, self.rule.each, self.scopes["known"])

    def views(self, names: Sequence[str] | None = None) -> dict[str, dict[Scope, Facts]]:
        """The scopes of these items, or of all. A rule without `for` has one view, without a name."""
        if not self.rule.each:
            return {"": dict(self.scopes)}
        items = self.items
        return {
            name: {scope: items.view(name, facts) for scope, facts in self.scopes.items()}
            for name in (items.names if names is None else names)
        }

    def used(self, names: Sequence[str]) -> dict[str, Any]:
        """The known facts that its conditions test and its conclusions rest on."""
        rule, used = self.rule, {}
        read = [(one, atom.scope) for atom in atoms(rule.condition) for one in atom.references]
        read += [(one, "known") for operand in rule.operands for one in operand.references]
        for reference, scope in dict.fromkeys(read):
            facts = self.scopes[scope]
            if reference.fact in rule.item_facts:
                items = self.items
                column = ((name, reference.value(items.view(name, facts))) for name in names)
                value = {name: own for name, own in column if own is not None} or None
            else:
                value = reference.value(facts)
            if value is not None:
                used[reference.name] = value
        return used

    def general(self, conclusion: Conclusion, names: Sequence[str]) -> tuple[Any, str]:
        """The value of a fact of the whole case, and its working."""
        if conclusion.origin is None:
            return conclusion.value, ""
        if isinstance(conclusion.origin, Count):
            return len(names), ""
        views = [self.items.view(name) for name in names] or [self.scopes["known"]]
        value, *others = (value_of(conclusion, self.rule, self.knowledge, view) for view in views)
        if not all(same(value, other) for other in others):
            cause = f"the rule '{self.rule.id}' gives {conclusion.fact} another value for each {self.rule.each}"
            raise self.rule.error(cause, "Narrow its 'if'.")
        if value is None:
            self._note_gap(conclusion, self._missing(conclusion, views[0]))
            return None, ""
        return value, conclusion.origin.working(views[0])

    def column(self, conclusion: Conclusion, names: Sequence[str]) -> dict[str, Any]:
        """The value for each item. One that lacks what only the user can supply is refused, not passed over."""
        if conclusion.origin is None:
            return dict.fromkeys(names, conclusion.value)
        items, column, missing = self.items, {}, []
        for name in names:
            view = items.view(name)
            try:
                value = value_of(conclusion, self.rule, self.knowledge, view)
            except InputError as error:
                raise InputError(f"for {self.rule.each} {name}, {error.cause}", *error.args[1:]) from None
            if value is not None:
                column[name] = value
                continue
            missing = self._missing(conclusion, view)
            if (
                self.rule.user
                and missing
                and all(one.keys or self.knowledge.facts[one.fact].givable for one in missing)
            ):
                cause = f"the rule '{self.rule.id}' needs {missing[0].name} for {self.rule.each} {name}"
                raise self.rule.error(cause, "Supply it, or add an 'if' that tests whether it is known.")
        if not column:
            self._note_gap(conclusion, missing)
        return column

    def second_opinions(self, conclusion: Conclusion, names: Sequence[str]) -> dict[str, Any]:
        """As far as it has a value for items that others have settled."""
        items, column = self.items, {}
        for name in names:
            with suppress(InputError):
                column[name] = value_of(conclusion, self.rule, self.knowledge, items.view(name))
        return {name: value for name, value in column.items() if value is not None}

    def check_tests(self) -> None:
        """Raise the fault of a formula or table under `if`, where it alone keeps the rule from a fair trial."""
        trigger = self.rule.trigger
        computed = [atom for atom in atoms(trigger) if atom.other and not isinstance(atom.other, Reference)]
        for scopes in self.views().values() if computed else ():
            facts = scopes["known"]
            for atom in computed:
                try:
                    assert atom.other
                    atom.other.value(facts)
                except InputError:
                    rest = without(trigger, lambda one, _, atom=atom: one is atom)  # type: ignore[misc]
                    if atom.subject.value(facts) is not None and holds(rest, facts, scopes):
                        raise

    def _missing(self, conclusion: Conclusion, view: Facts) -> list[Reference]:
        assert conclusion.origin
        if isinstance(conclusion.origin, Lookup) and conclusion.origin.passes_over(view):
            return []
        return [one for one in conclusion.origin.references if one.value(view) is None]

    def _note_gap(self, conclusion: Conclusion, missing: list[Reference]) -> None:
        if self.rule.user and missing and not isinstance(conclusion.origin, Reference):
            wanted = named(one.name for one in missing)
            hint = f"The rule {self.rule.id} cannot work out {conclusion.fact} without {wanted}."
            self.gaps.append(lapse_warning(self.rule, self.knowledge, hint))


def value_of(conclusion: Conclusion, rule: Rule, knowledge: Knowledge, facts: Facts) -> Any:
    """None for want of facts. What a user's rule works out must be as valid as if the case had it."""
    if conclusion.origin is None:
        return conclusion.value
    value = conclusion.origin.value(facts)
    spec = knowledge.locate(conclusion.fact, per_item=True).spec
    if value is None or spec.type == "any" or not (rule.user or spec.type == "integer"):
        return value
    if not (is_number(value) or (spec.type == "choice" and isinstance(value, str))):
        return value
    node = Node(value if isinstance(value, str) else repr(value), rule.file, rule.line, canonical=True)
    try:
        return ValueReader.beside(node).read(node, spec, conclusion.fact)
    except InputError as error:
        origin = conclusion.origin.working(facts) or f"{conclusion.origin.name} is {in_words(value)}"
        mend = f"Correct the rule '{rule.id}', or its facts."
        mend = f"Check the values of the samples, and then the rule '{rule.id}'." if rule.each == "sample" else mend
        raise rule.error(f"{error.cause} ({origin})", mend) from None


def lapse_warning(rule: Rule, knowledge: Knowledge, hint: str) -> str:
    source = knowledge.cite(rule.source, rule.section)
    return hinted(f"A rule set for this survey ({source}) has not had its full effect. Have that checked.", hint)
