"""The class of each sample as a table states it: yes or no in `in_class`, or by name in a column of classes."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Callable, Iterator
from dataclasses import dataclass

from sondage.errors import Choice, InputError
from sondage.files.cells import id_key, is_missing, label, name_key
from sondage.hints import hinted
from sondage.inference.data import named
from sondage.survey.estimation.classes.wanted import Wanted, class_key
from sondage.survey.estimation.counting import Results
from sondage.survey.estimation.notes import Notes
from sondage.survey.readings.delivery import Delivery
from sondage.survey.readings.layers import layer_of

IN_CLASS = "in_class"
_CLASS_COLUMNS = ("class", "qualityclass", "klasse", "kwaliteitsklasse")


@dataclass(frozen=True)
class Classed:
    """Whether each sample is in the class, by its name among the results; one that is in doubt is absent."""

    source: str  #: in words
    found: dict[str, bool]
    read: tuple[str, ...] = ()


def ids_of(results: Results) -> Iterator[tuple[str, list[str]]]:
    """Each sample, with the ids that it may have elsewhere: a reserve goes into the bag of the point it replaces."""
    work = results.work
    other = {**work.bags, **{old: new for new, old in work.bags.items()}}
    for name, own in zip(results.names, work.samples["sample"], strict=True):
        yield name, [own, *([other[own]] if own in other else [])]


def class_column(delivery: Delivery, said: str | None) -> str | None:
    """The column with the names of the classes, if there is one and it holds any."""
    table = delivery.table
    names = [table.find(said)] if said else [name for name in table.columns if name_key(name) in _CLASS_COLUMNS]
    filled = [name for name in names if not all(map(is_missing, table.text(name)))]
    if len(filled) > 1:
        mend = "Name one with --set results.class_column=NAME."
        choice = Choice("results.class_column", filled)
        raise InputError(f"each of the columns {named(filled)} may hold the class", mend, table.path).offering(choice)
    return next(iter(filled), None)


def is_marked(delivery: Delivery) -> bool:
    return delivery.table.has(IN_CLASS) and not all(map(is_missing, delivery.table.text(IN_CLASS)))


def by_marks(results: Results, delivery: Delivery) -> Classed:
    def answer(cell: str) -> bool:
        if (found := delivery.words.yes(cell)) is None:
            raise InputError(f"'{cell}' is neither yes nor no", "Leave the cell empty if the class is not known.")
        return found

    return Classed(f"the column {IN_CLASS}", _read(results, delivery, delivery.table.find(IN_CLASS), answer))


def by_names(results: Results, delivery: Delivery, column: str, wanted: Wanted, notes: Notes) -> Classed:
    """A text is never outside the class merely because it matches nothing."""
    table, cells = delivery.table, delivery.table.text(column)
    lines = sorted({line for own in _lines(results, delivery).values() for line in own if not is_missing(cells[line])})
    answers = {name: wanted.holds(name) for name in (label(cells[line]) for line in lines)}
    sides = {side: [name for name, answer in answers.items() if answer is side] for side in (True, False, None)}
    if sides[None]:
        cause = "it is not known whether these are in the class: " + named((f"'{name}'" for name in sides[None]), 30)
        mend = (
            "List each in aim.in_class if it counts, or in aim.outside_class if it does not, as with --set "
            '"aim.outside_class=[first, second]". Empty the cell where the class is not known.'
        )
        place = table.place(table.rows[line] for line in lines if label(cells[line]) == sides[None][0])
        raise InputError(cause, mend, table.path, f"{place}, column {column}")
    present = set(map(class_key, sides[True]))
    if absent := [f"'{key}'" for key in wanted.named if key not in present]:
        notes.warnings.append(
            hinted(f"No sample has the class {named(absent)}. Check how the table names it.", "It is in aim.in_class.")
        )
    found = _read(results, delivery, column, lambda cell: bool(answers[cell]))
    told = (
        f"Counted as {words} the class: {', '.join(sorted(sides[side]))}."
        for side, words in ((True, "in"), (False, "outside"))
        if sides[side]
    )
    return Classed(f"the column {column}", found, (" ".join(told),))


def _read(results: Results, delivery: Delivery, column: str, answer: Callable[[str], bool]) -> dict[str, bool]:
    table, found = delivery.table, {}
    cells = table.text(column)
    for name, lines in _lines(results, delivery).items():
        filled = [line for line in lines if not is_missing(cells[line])]
        try:
            answers = {answer(label(cells[line])) for line in filled}
            if len(answers) > 1:
                raise InputError(f"{name} is in the class in one row, and not in another", "Give it one class.")
        except InputError as error:
            raise error.at(table.path, f"{table.place(table.rows[line] for line in filled)}, column {column}") from None
        if answers:
            found[name] = answers.pop()
    return found


def _lines(results: Results, delivery: Delivery) -> dict[str, list[int]]:
    """Where each sample stands: in the rows of its thickness, or else wherever the table has its id."""
    samples = delivery.samples
    if delivery is results.measured.delivery and not samples.is_long:
        line_of = {row: line for line, row in enumerate(delivery.table.rows)}
        rows = zip(results.names, results.work.samples["rows"], strict=True)
        return {name: [line_of[row] for row in own] for name, own in rows}
    layer, lines = layer_of(delivery.options.layer or ""), defaultdict[str, list[int]](list)
    for line, own in enumerate(samples.ids):
        if samples.selected[line] and samples.kinds[line][0] == "sample":
            lines[id_key(own)] += [line] * (not layer or layer.is_same(samples.layers[line]))
    return {name: [line for own in ids for line in lines[id_key(own)]] for name, ids in ids_of(results)}
