"""After a run: where a rule of the user's has not done what it says, though nothing in it is wrong as such."""

from __future__ import annotations

from collections.abc import Collection, Iterator, Mapping
from dataclasses import dataclass, replace
from typing import Any

from sondage.hints import hinted
from sondage.inference.concluding import Setting, lapse_warning
from sondage.inference.conditions import Atom, Scope, atoms, holds, without
from sondage.inference.data import Facts, in_words, named, same
from sondage.inference.knowledge import PLACEHOLDER
from sondage.inference.lookup import Lookup
from sondage.inference.operands import Reference
from sondage.inference.outcome import Caution, Outcome
from sondage.inference.rule import Rule
from sondage.inference.rule_base import RuleBase
from sondage.inference.values import COMPARISONS
from sondage.measures import same_unit

#: Of a kind of item, only those that have this fact are missed by a rule that cannot be tried on them.
_SUBSTANCE = {"sample": "sample.result"}


#: Stands where a warning has its rule, for one about how a number is written.
_DOUBT = "number-in-doubt"


@dataclass(frozen=True)
class Lapse:
    """A `grave` one stops the run."""

    cause: str
    mend: str
    grave: bool = False


def audited(
    rule_base: RuleBase, outcome: Outcome, rules: Collection[Rule] | None = None, decisive: Collection[Rule] = ()
) -> Outcome:
    """The outcome of a run of these rules, with a warning for each lapse. Any lapse of a `decisive` rule is grave."""
    knowledge = rule_base.knowledge
    warnings = [
        Caution(
            _DOUBT, hinted(f"The {knowledge.label(knowledge.root(name) or name)}: {text}", f"That is {name}."), "", ""
        )
        for name, text in outcome.case.doubts.items()
    ]
    warnings += outcome.warnings
    for rule in rule_base.rules:
        if not rule.user or (rule.replaces and not rule.computes) or (rules is not None and rule not in rules):
            continue
        for lapse in _Audit(rule, rule_base, outcome, rule in decisive).lapses():
            if lapse.grave:
                raise rule.error(f"the rule '{rule.id}' {lapse.cause}", lapse.mend)
            text = lapse_warning(rule, rule_base.knowledge, f"The rule {rule.id} {lapse.cause}. {lapse.mend}".strip())
            warnings.append(Caution(rule.id, text, "", rule.source, rule.section))
    return replace(outcome, warnings=tuple(warnings))


class _Audit:
    def __init__(self, rule: Rule, rule_base: RuleBase, outcome: Outcome, decisive: bool) -> None:
        self.rule, self.rule_base, self.outcome, self.decisive = rule, rule_base, outcome, decisive
        self.knowledge, self.facts = rule_base.knowledge, outcome.facts
        self.firing = next((one for one in outcome.firings if one.rule == rule.id), None)
        scopes: dict[Scope, Mapping[str, Any]] = {"known": self.facts, "given": outcome.given, "stated": outcome.stated}
        self.views = Setting(rule, self.knowledge, scopes).views()

    def lapses(self) -> Iterator[Lapse]:
        yield from self._other_units()
        yield from self._tables_in_other_units()
        yield from self._absent_names()
        if self._matters():
            yield from self._untried()
        if self.firing:
            yield from self._forestalled()
            yield from self._blank_instructions()

    def _matters(self) -> bool:
        """Whether it would change anything to fire, or to fire for further items."""
        rule = self.rule
        settled = (
            one.assumed or one.fact in self.outcome.given or self.firing or same(self.facts.get(one.fact), one.value)
            for one in rule.conclusions
            if not self.knowledge.facts[one.fact].each or one.assumed
        )
        for_items = any(self.knowledge.facts[one.fact].each and not one.assumed for one in rule.conclusions)
        acts = rule.stop or rule.instruct or rule.proposes or (rule.warn and rule.computes)
        return for_items or not all(settled) or bool(acts and not self.firing)

    def _untried(self) -> Iterator[Lapse]:
        """All of its `if` holds, but for tests of what only the user can supply."""
        tests = [atom for atom in atoms(self.rule.trigger) if atom.scope == "known" and atom.operator != "known"]
        suppliable = {atom: {one for one in atom.references if self._suppliable(one, atom)} for atom in tests}
        tests = [atom for atom in tests if suppliable[atom]]
        wanted: dict[Reference, None] = {}
        names = []
        for name, scopes in self.views.items() if tests else ():
            facts = scopes["known"]
            missing = {atom: lacking for atom in tests if (lacking := _lacking(atom, facts))}
            open_ = {atom for atom, lacking in missing.items() if suppliable[atom].issuperset(lacking)}
            if not open_ or (self.rule.each in _SUBSTANCE and facts.get(_SUBSTANCE[self.rule.each]) is None):
                continue
            rest = without(self.rule.trigger, lambda atom, _, open_=open_: atom in open_)  # type: ignore[misc]
            if holds(rest, facts, scopes) and not holds(self.rule.trigger, facts, scopes):
                wanted |= dict.fromkeys(one for atom in missing if atom in open_ for one in missing[atom])
                names.append(name)
        if not wanted:
            return
        cause = f"cannot be tried without {named(one.name for one in wanted)}"
        if of_items := [one for one in wanted if self.knowledge.facts[one.fact].each]:
            supply = self.knowledge.facts[of_items[0].fact].missing or "Supply it"
            mend = f"{supply}, or let the rule test that it is known."
            yield Lapse(f"{cause} for {self.rule.each} {named(names)}", mend, self.decisive)
        elif all(one.fact in self.outcome.case.unknown for one in wanted):
            yield Lapse(cause, "It is not applied.")
        else:
            # One without a question is a switch, which most cases are meant to leave alone.
            asked = any(self.knowledge.facts[one.fact].question for one in wanted)
            grave, first = self.decisive and (asked or self.rule.computes), next(iter(wanted)).name
            mend = f"Give it, as with --set {first}=VALUE" + ", or =unknown to do without the rule" * grave
            yield Lapse(cause, f"{mend}.", grave)

    def _suppliable(self, reference: Reference, atom: Atom) -> bool:
        """Whether its absence is a gap. That of a mark, or of what another rule concludes at times, is an answer."""
        spec, computed = self.knowledge.facts[reference.fact], not isinstance(atom.other, Reference | None)
        written = reference.fact in self.rule_base.written_by_user
        if spec.each:
            if not ((spec.missing and reference.keys) or (spec.givable and not written)):
                return False
            held = (scopes["known"].get(reference.fact) for scopes in self.views.values())
            anywhere = any(one is not None and (not reference.keys or reference.keys[0] in one) for one in held)
            return atom.operator in COMPARISONS or not anywhere
        if not spec.givable or (reference.keys and reference.fact in self.facts):
            return False
        if computed and reference != atom.subject:
            return True
        if reference.fact in self.knowledge.own:
            return bool(spec.question) or (self.decisive and not written)
        return bool(spec.question) and (self.decisive or bool(self.rule.each))

    def _absent_names(self) -> Iterator[Lapse]:
        for atom in atoms(self.rule.condition):
            kind = self.knowledge.facts[atom.subject.fact].identifies
            names = list(self.facts.get(self.knowledge.kinds[kind], ())) if kind == "stratum" else []
            if not (names and atom.operator in ("is", "is_not") and holds(self.rule.general_trigger, self.facts)):
                continue
            absent = [value for value in atom.values if not any(same(value, name) for name in names)]
            for value in absent:
                if pieces := [name for name in names if same(value, name.partition(" / ")[0])]:
                    mend = "Name those, or give the limit for the whole of it in constraints.by_stratum."
                    yield Lapse(f"names the {kind} '{value}', which is cut into {named(pieces)}", mend, True)
            if absent and len(absent) == len(atom.values):
                yield Lapse(f"names the {kind} {named(absent)}, which is not here", f"There is: {named(names)}.")

    def _forestalled(self) -> Iterator[Lapse]:
        """The case and a higher rank are meant to overrule it; the order of the files is not."""
        assert self.firing
        for fact, value in self.firing.overruled.items():
            spec, final = self.knowledge.facts[fact], self.facts.get(fact)
            if self.rule.writes[fact] or spec.strictest:
                continue
            if spec.type == "table" and not spec.each and (lost := [key for key in value if key not in (final or ())]):
                cause = f"gives {fact} for {named(lost)}, but the {fact} that outranks it has none"
                yield Lapse(cause, "Add it there.")
            for other in self.outcome.firings:
                rival = self.rule_base.by_id[other.rule]
                if rival.procedure or rival.rank > self.rule.rank:
                    continue
                if spec.each and (names := [name for name in value if name in other.concluded.get(fact, ())]):
                    where = f"for {spec.each} {named(names)}"
                elif not spec.each and self.outcome.settled_by.get(fact) is other:
                    where = f"at {in_words(final, spec)}"
                else:
                    continue
                peer = rival.rank == self.rule.rank
                mend = "Give one of them a higher 'priority'." if peer else "It must not rest on that fact."
                grave = self.decisive or self.rule.computes
                yield Lapse(f"comes too late: '{rival.id}' has settled {fact} {where}", mend, grave)

    def _other_units(self) -> Iterator[Lapse]:
        """A measured value is a bare number, which would pass for one in whatever unit the survey has."""
        rule, thresholds = self.rule, self.knowledge.thresholds
        units = {one.fact: one.value for one in rule.conclusions if isinstance(one.value, str)}
        used = [
            (one.fact, one.threshold) for one in rule.conclusions if self.firing and one.fact in self.firing.concluded
        ]
        used += [(atom.subject.name, atom.threshold) for atom in atoms(rule.condition) if self._decides(atom)]
        for fact, threshold in used:
            holder = self.knowledge.locate(fact, per_item=True).spec.unit_in
            if not (actual := self.facts.get(holder)):
                continue
            written = thresholds[threshold].unit if threshold else ""
            for meant in (units.get(holder), written if "/" in written and "/" in actual else None):
                if meant and not same_unit(meant, actual):
                    cause = f"has {threshold or fact} in {meant}, but {holder} is {actual}"
                    yield Lapse(cause, "Use one unit for both.", True)

    def _tables_in_other_units(self) -> Iterator[Lapse]:
        for one in self.rule.conclusions:
            if isinstance(table := one.origin, Lookup) and self.firing and one.fact in self.firing.concluded:
                holder = self.knowledge.locate(one.fact, per_item=True).spec.unit_in
                if table.unit and (actual := self.facts.get(holder)) and not same_unit(table.unit, actual):
                    cause = f"has {table.name} in {table.unit}, but {holder} is {actual}"
                    yield Lapse(cause, f"Give {holder} as {table.unit}, or leave it out.", True)

    def _decides(self, atom: Atom) -> bool:
        """Whether it is a test against a threshold, and all else holds."""
        if not atom.threshold:
            return False
        rest = without(self.rule.trigger, lambda one, _: one is atom)
        return any(holds(rest, scopes["known"], scopes) for scopes in self.views.values())

    def _blank_instructions(self) -> Iterator[Lapse]:
        assert self.firing
        for name in PLACEHOLDER.findall(" ".join(self.rule.instruct)):
            if name not in self.knowledge.thresholds:
                place = self.knowledge.locate(name, per_item=True)
                views = (self.views[item]["known"] for item in self.firing.items or [""])
                if any(Reference(place.fact, place.keys).value(view) is None for view in views):
                    mend = "Give it, or let the rule test that it is known."
                    yield Lapse(f"cannot instruct the crew without {name}", mend, True)


def _lacking(atom: Atom, facts: Facts) -> list[Reference]:
    """Text where a number is compared counts as missing."""
    numeric = atom.operator in COMPARISONS and isinstance(atom.other, Reference | None)
    values = ((one, one.value(facts)) for one in atom.references)
    return [one for one, value in values if value is None or (numeric and isinstance(value, str) and one.keys)]
