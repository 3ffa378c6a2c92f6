"""Which samples are in the class, from all that tells of it. What one source leaves open, another may settle."""

from __future__ import annotations

from dataclasses import replace
from pathlib import Path
from typing import Any

from sondage.errors import Choice, InputError
from sondage.files.cells import id_key
from sondage.hints import hinted
from sondage.inference.case import Case
from sondage.inference.data import named
from sondage.inference.procedure import Inputs
from sondage.survey.estimation.classes.columns import Classed, by_marks, by_names, class_column, is_marked
from sondage.survey.estimation.classes.substances import by_limits, by_rules
from sondage.survey.estimation.classes.wanted import Wanted
from sondage.survey.estimation.counting import Results
from sondage.survey.estimation.judging import judge_of
from sondage.survey.estimation.notes import Notes
from sondage.survey.estimation.receiving import Source
from sondage.survey.estimation.tie import check_tie
from sondage.survey.readings.delivery import Delivery
from sondage.survey.readings.measured import Rows
from sondage.survey.readings.sums import members_in

_SEEKING = ("prior.quality", "aim.in_class", "results.class_by", "results.class_column", "results.class_file")
#: What is said of the thickness, and so does not hold for the substances.
_OF_THE_THICKNESS = ("results.limit", "results.tested", "results.undetected", "results.judged_by", "results.all")
_FOR_SUBSTANCES = {"results.unit": "", "results.class_by": "as-entered"}
#: And what is said of its table does not hold for another.
_FOR_ANOTHER_TABLE: dict[str, Any] = {
    **{f"results.{name}": {} for name in ("where", "columns", "names")},
    **{f"results.{name}": "" for name in ("sample_file", "id")},
    "results.sheet": None,
}
#: Why what was asked for may find nothing to go by.
_UNAPPLIED = {
    "aim.in_class": "the table has no column of classes, and no pack classes its substances",
    "aim.class_limits": "the table has no results for those substances",
    "results.class_column": "that column is empty, or aim.in_class does not say which of its classes count",
    "results.class_file": "neither aim.in_class nor aim.class_limits finds anything in that table",
}

_CLASS_BY = ("in_class", "class", "substances")


def read_classes(source: Source, changes: Case, inputs: Inputs) -> dict[str, Any]:
    """`source` holds the thicknesses, and `changes` are the facts that the user gives with them."""
    results: Results = inputs["work.results"]
    given = changes.without(
        fact for fact in changes.facts if fact in _OF_THE_THICKNESS or (fact[:4] == "aim." and fact != "aim.layers")
    )
    given, delivery = replace(given, facts={**given.facts, **_FOR_SUBSTANCES}), results.measured.delivery
    source = Source(source.table, source.rule_base, several=True)
    deliveries, notes = [delivery], Notes()
    if path := inputs.get("results.class_file"):
        source = Source(_located(Path(path), delivery), source.rule_base, several=True)
        given = replace(given, facts={**given.facts, **_FOR_ANOTHER_TABLE})
        facts = judge_of(source.rule_base).beforehand(results.plan, False, "value", given)
        deliveries.append(source.open(facts, results.plan))
        _check_of_the_plan(results, deliveries[-1], inputs.threshold("position_tolerance"), notes)
    is_sought = any(fact in inputs for fact in _SEEKING)
    column = class_column(deliveries[-1], inputs.get("results.class_column")) if is_sought else None
    sources = _sources(inputs, deliveries, column, source, given, notes)
    for text in dict.fromkeys(notes.warnings):
        inputs.warn(text)
    names = sorted(set(deliveries[-1].table.labels(column)) - {""}) if column else []
    told = [f"The class is from {' and '.join(one.source for one in sources)}."]
    return {
        "sample.read_in_class": _joined(sources, delivery),
        "results.class_read": [*told, *(text for one in sources for text in one.read)] if sources else None,
        "results.class_names": named(names) or None,
    }


def _located(path: Path, delivery: Delivery) -> Path:
    """A plan keeps the name as its case spelt it, so the file is also sought beside the results."""
    beside = Path(delivery.table.path or "").parent / path
    return beside if not path.exists() and beside.exists() else path


def _check_of_the_plan(results: Results, delivery: Delivery, tolerance: float, notes: Notes) -> None:
    """As the table of the thicknesses is. Where a reserve stood in, the bag does not have the plan's position."""
    if not (plan := results.plan):
        return
    samples, table = delivery.samples, delivery.table
    lines = [line for line, own in enumerate(samples.selected) if own and samples.kinds[line][0] == "sample"]
    replaced, known = set(map(id_key, results.work.replaced)), set(map(id_key, plan.sample_ids))
    unmoved = [line for line in lines if id_key(samples.ids[line]) not in replaced]
    check_tie(Rows(delivery, unmoved), plan, tolerance, notes, "take it out of the table")
    if unknown := [line for line in lines if samples.ids[line] and id_key(samples.ids[line]) not in known]:
        cause = "the plan has no sample " + named(dict.fromkeys(f"'{samples.ids[line]}'" for line in unknown))
        mend = "Check that results.class_file is of this plan. If it is, mend those ids or take their rows out."
        raise InputError(cause, mend, table.path, table.place(table.rows[line] for line in unknown))


def _sources(
    inputs: Inputs, deliveries: list[Delivery], column: str | None, source: Source, given: Case, notes: Notes
) -> list[Classed]:
    results, only = inputs["work.results"], inputs.get("results.class_by")
    wanted, applied = None, set[str]()
    if "aim.in_class" in inputs:
        highest = inputs.threshold("highest_class_number")
        wanted = Wanted.of(inputs["aim.in_class"], inputs.get("aim.outside_class", ()), highest)
    found = [by_marks(results, one) for one in deliveries if only in (None, "in_class") and is_marked(one)]
    if column and wanted and only in (None, "class"):
        found.append(by_names(results, deliveries[-1], column, wanted, notes))
        applied |= {"aim.in_class", "results.class_column"}
    if only in (None, "substances"):
        if limits := inputs.get("aim.class_limits"):
            if not found or any(_has_results(deliveries[-1], name) for name in limits):
                found.append(by_limits(results, source, given, limits, notes))
                applied.add("aim.class_limits")
        elif wanted and not applied and (not found or _has_substances(deliveries[-1])):
            ruled = by_rules(results, source, given, wanted, notes)
            found += [ruled] if ruled else []
            applied |= {"aim.in_class"} if ruled else set()
    if applied or is_marked(deliveries[-1]):
        applied.add("results.class_file")
    for fact in _UNAPPLIED if found and not only else ():
        if inputs.get(fact) and fact not in applied:
            _not_applied(inputs, fact, found, notes)
    return found


def _not_applied(inputs: Inputs, fact: str, found: list[Classed], notes: Notes) -> None:
    """The plan's own sheet asks for yes or no to the plan's class. Any other class is not answered by that."""
    results: Results = inputs["work.results"]
    cause = f"{fact} is not applied, as {_UNAPPLIED[fact]}"
    instead = " and ".join(one.source for one in found)
    if not results.plan or results.plan.get(fact) != inputs[fact]:
        mend = f"Add what it needs. To go by {instead} alone, use --set results.class_by=in_class, class or substances."
        raise InputError(cause, mend, results.table.path)
    notes.warnings.append(
        hinted(
            "The table lacks what the plan tells the class by, so the class is taken as entered, unchecked.",
            f"The plan's {cause}. The class is taken from {instead}.",
        )
    )


def _has_results(delivery: Delivery, name: str) -> bool:
    names = delivery.find(name)
    return bool(names and delivery.lines_with_results(names)) or any(members_in(delivery, name).values())


def _has_substances(delivery: Delivery) -> bool:
    return any(map(delivery.substance, delivery.substances))


def _joined(sources: list[Classed], delivery: Delivery) -> dict[str, bool]:
    found: dict[str, bool] = {}
    for at, one in enumerate(sources):
        for other in sources[:at]:
            if apart := [name for name, answer in one.found.items() if other.found.get(name, answer) != answer]:
                cause = f"{other.source} and {one.source} disagree on the class of {named(apart)}"
                mend = "Mend the table, or say which holds with --set results.class_by=in_class, class or substances."
                choice = Choice("results.class_by", _CLASS_BY)
                raise InputError(cause, mend, delivery.table.path).offering(choice)
        found |= one.found
    return found
