"""Which substances an estimate is of, each with its own view of the plan and of what the user gives."""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from contextlib import suppress
from dataclasses import dataclass, replace
from typing import Any

from sondage.errors import Choice, InputError, did_you_mean
from sondage.files.cells import split_unit
from sondage.hints import hinted
from sondage.inference.case import Case, entries_of
from sondage.inference.data import named
from sondage.survey.estimation.judging import judge_of
from sondage.survey.estimation.notes import Notes
from sondage.survey.estimation.receiving import Source
from sondage.survey.estimation.stored import StoredPlan
from sondage.survey.readings.delivery import Delivery
from sondage.survey.readings.sums import members_in, members_of
from sondage.survey.readings.vocabulary import vocabulary_of
from sondage.survey.several import VARIABLES, listed_in, own_answers

#: What is in the unit of one substance, with how it is given for each of many.
_FOR_ONE = {
    "aim.threshold": (
        "one limit",
        "Give each its own, as in --set variables.zinc.aim.threshold=140, or name a --pack.",
    ),
    "results.limit": ("one detection limit", "Write each in the table, like <0.5, or choose a substance with --value."),
    "aim.variable": ("one name", "Leave out aim.variable, or choose a column with --value."),
}


@dataclass(frozen=True, eq=False)
class Subject:
    """`value` is what is sought in the table. `planned` is None where the table must show if it is the plan's variable.

    One that is `required` stands in the way of a pass while it has no estimate.
    """

    name: str
    value: str
    plan: StoredPlan | None
    changes: Case
    planned: bool | None
    required: bool = True


@dataclass(frozen=True, eq=False)
class Request:
    """`given` has what `--set` gives, and `options` the facts of the other options."""

    value: str
    plan: StoredPlan | None
    given: Case
    options: Mapping[str, Any]

    @property
    def general(self) -> Case:
        """What holds for all substances."""
        return self._changes(None)

    @property
    def entries(self) -> list[str]:
        """The substances under `variables`."""
        entries = entries_of(self.given.nodes[VARIABLES]) if VARIABLES in self.given.facts else {}
        return [name for entry in entries for name in listed_in(entry, self.given.knowledge) or [entry]]

    def names(self, everything: bool) -> list[str] | None:
        """The substances that are asked for by name. None if it is about one only."""
        plan, said = self.plan, self.given.facts.get("aim.variable", "")
        if self.value != "value" and everything:
            raise InputError("--value chooses among the substances, and --all takes them all", "Leave out one of them.")
        if listed := listed_in(said if self.value == "value" else self.value, self.given.knowledge):
            return self._each_once(listed)
        if self.value != "value" or (said and not everything):
            return None
        planned = plan.variables or [plan.get("aim.variable", "value")] if plan else []
        names = self._each_once([*planned, *self.entries])
        return names if everything or len(names) > 1 or (plan and plan.variables) or (names and not plan) else None

    def subject(self, name: str, value: str | None = None, required: bool = True) -> Subject:
        """One of several. Whether it is the plan's is never guessed."""
        plan, planned = self._plan_of(name)
        if planned and self.plan and not self.plan.variables:
            planned, value = value is None, value or "value"
        changes = self._changes(name)
        facts = {fact: one for fact, one in changes.facts.items() if fact != "aim.variable"}
        facts |= {} if planned else {"aim.variable": name}
        return Subject(name, value or name, plan, replace(changes, facts=facts), planned, required)

    def only(self, notes: Notes) -> Subject:
        """The one column or substance that is asked for."""
        plan, identity = self.plan, vocabulary_of(self.given.knowledge).identity
        name = self.given.facts.get("aim.variable") or self.value
        name = plan.get("aim.variable", name) if plan and name == "value" else name
        if self.entries and identity(name) not in map(identity, self.entries):
            cause = f"what is given under variables is for {named(self.entries)}, and the estimate is of {name}"
            raise InputError(cause, did_you_mean(self.entries[0], [name]), "--set")
        if not (plan and plan.variables):
            return Subject(name, self.value, plan, self._changes(name), None)
        own, planned = self._plan_of(name)
        notes.warnings.append(f"The plan is for {named(plan.variables)}. This estimate speaks for {name} only.")
        return Subject(name, self.value, own, self._changes(name), planned)

    def refuse_what_is_for_one(self, known: Mapping[str, Any]) -> None:
        """`known` has the plan's facts too. Its aim is for its own variable, but how it reads the table is for all."""
        facts = {**{fact: one for fact, one in known.items() if fact.startswith("results.")}, **self.general.facts}
        for fact, (what, mend) in _FOR_ONE.items():
            if fact in facts and not (fact == "aim.variable" and listed_in(facts[fact], self.given.knowledge)):
                raise InputError(f"{what} cannot hold for several substances", mend)

    def _plan_of(self, name: str) -> tuple[StoredPlan | None, bool]:
        plan, identity = self.plan, vocabulary_of(self.given.knowledge).identity
        if not (plan and plan.variables):
            return plan, bool(plan and identity(plan.get("aim.variable", "value")) == identity(name))
        own = next((one for one in plan.variables if identity(one) == identity(name)), None)
        return plan.of(own or plan.variables[0]), own is not None

    def _changes(self, name: str | None) -> Case:
        """What is given for the substance itself outranks an option."""
        given, own = self.given, own_answers(self.given, name) if name else {}
        if VARIABLES in given.nodes:
            given = given.without([VARIABLES]).with_answers(own)
        return replace(
            given, facts={**given.facts, **{key: one for key, one in self.options.items() if key not in own}}
        )

    def _each_once(self, names: list[str]) -> list[str]:
        identity, first = vocabulary_of(self.given.knowledge).identity, dict[str, str]()
        for name in names:
            first.setdefault(identity(name), name)
        return list(first.values())


def with_all_others(subjects: list[Subject], request: Request, source: Source, notes: Notes) -> list[Subject]:
    """These, then the other substances of the table, and the sums that it has members of."""
    judge, knowledge = judge_of(source.rule_base), source.rule_base.knowledge
    delivery = source.open(judge.beforehand(request.plan, False, "value", request.general), request.plan)
    words, found, taken = delivery.words, list(subjects), set[str]()

    def made(name: str, value: str | None = None) -> Subject:
        one = request.subject(name, value)
        try:
            return replace(one, required=judge.has_limit(one.plan, False, name, one.changes))
        except InputError:  # it is told when the substance has its turn
            return one

    for one in subjects:
        try:
            taken.update(delivery.find(source.locate(one.value, one.plan, one.changes)[1]))
        except InputError:
            if one.name == "value" and one.plan and one.plan.get("aim.threshold") is None:
                found.remove(one)  # the plan names no substance and no limit, so nothing is missing
    listed = [name for names in knowledge.libraries["substance_lists"].values() for name in names]
    for name, column in _named(delivery, taken, listed):
        if words.identity(name) in {words.identity(one.name) for one in found}:
            # A second column of one substance must not pass unseen, and has the same limit if its name says so.
            name = column if column not in {one.name for one in found} else f"{column} (column)"
        found.append(made(name, column))
    for name in (name for name in words.sums if any(members_in(delivery, name).values())):
        own, others = set(members_of(words, name)), [set(members_of(words, one.name)) for one in found]
        is_new = all(members_in(delivery, name).values()) and all(map(own.isdisjoint, others))
        if own not in others and ((one := made(name)).required or is_new):
            found.append(one)
    present = {words.identity(one.name) for one in found}
    absent = [
        one for name in dict.fromkeys(listed) if words.identity(name) not in present if (one := made(name)).required
    ]
    hinted = [one for one in absent if _is_hinted_at(one.name, delivery)]
    if unseen := [one.name for one in absent if one not in hinted]:
        notes.warnings.append(f"The rules also have a limit for what the file does not hold: {named(unseen, 30)}.")
    if delivery.table.rivals:
        mend = "Put all results on one sheet, or choose one with --sheet."
        choice = Choice("results.sheet", delivery.table.rivals)
        raise InputError(
            f"the sheet {named(delivery.table.rivals)} holds results too", mend, delivery.table.path
        ).offering(choice)
    if not found:
        raise InputError("the table holds no results", "Check the file, and the sheet.", delivery.table.path)
    if idle := [name for name in delivery.names if name not in delivery.substances and name not in taken]:
        notes.assumptions.append(f"No ordinary sample has a result for {named(idle)}.")
    return [*found, *hinted]


def note_the_unjudged(subjects: list[Subject], request: Request, source: Source, notes: Notes) -> None:
    """A pass of the plan's substances must not be taken for one of all that the file holds."""
    if not source.rule_base.knowledge.libraries["substance_lists"]:
        return
    with suppress(InputError):  # what is wrong with the table is told when it is read in earnest
        others = [
            one.name
            for one in with_all_others(subjects, request, source, Notes())
            if one.required and one not in subjects and one.value != "value"
        ]
        if others:
            notes.warnings.append(
                hinted(
                    f"Not in the plan, but in the file and with a limit: {named(others, 30)}. They are not judged.",
                    "--all judges these too.",
                )
            )


def _is_hinted_at(name: str, delivery: Delivery) -> bool:
    """Whether the table seems to have it after all: empty, under a name such as 'zinc XRF', or as another sum."""
    words = delivery.words
    substance, members = words.substance(name), set(members_of(words, name))
    return any(
        own == substance or members.intersection(members_of(words, own))
        if (own := delivery.substance(column))
        else words.hints(column, substance) and column in delivery.substances
        for column in delivery.names
    )


def _named(delivery: Delivery, taken: set[str], listed: list[str]) -> Iterator[tuple[str, str]]:
    """Each substance by its name in the knowledge, or else in the table; and by that in the table."""
    meant = dict[str, str]()
    for name in listed:
        with suppress(InputError):
            meant |= dict.fromkeys(delivery.find(name), name)
    seen = set(taken)
    for column in delivery.substances:
        if column not in seen:
            with suppress(InputError):
                seen.update(delivery.find(column))
            yield delivery.substance(column) or meant.get(column) or split_unit(column)[0], column
