"""Opens a delivery, with the table about its samples if that is a file of its own."""

from __future__ import annotations

import re
from collections import Counter
from contextlib import suppress
from dataclasses import replace
from os import PathLike
from pathlib import Path
from typing import TYPE_CHECKING

from sondage.errors import InputError
from sondage.files.cells import id_key, is_missing, label
from sondage.files.tables.layout import Column
from sondage.files.tables.table import Table, read_table, table_from_frame
from sondage.files.text import FilePath
from sondage.inference.knowledge import Knowledge
from sondage.survey.readings.columns import IDS
from sondage.survey.readings.delivery import Delivery
from sondage.survey.readings.measured import Measured
from sondage.survey.readings.options import Options
from sondage.survey.readings.sums import members_of
from sondage.survey.readings.turning import arrange, arrange_frame
from sondage.survey.readings.vocabulary import Vocabulary, vocabulary_of

if TYPE_CHECKING:
    from pandas import DataFrame


def open_delivery(source: FilePath | DataFrame, knowledge: Knowledge, options: Options, *wanted: str) -> Delivery:
    """`wanted` are the names under which the results may be found, the likeliest first; with none, any."""
    words = vocabulary_of(knowledge)

    def holds(table: Table) -> bool:
        try:
            delivery = Delivery(table, words, replace(options, columns={}))
            if not wanted:
                return any(map(delivery.substance, delivery.names))
            return any(delivery.find(one) for name in wanted for one in (name, *members_of(words, name)))
        except InputError:
            return True

    if isinstance(source, str | PathLike):
        option = "--sheet" if options.group == "results" else f"{options.group}.sheet"
        table = read_table(
            source, sheet=options.sheet, option=option, holds=holds, arrange=lambda one: arrange(one, words)
        )
    else:
        table = arrange_frame(table_from_frame(source), words)
    if listing := options.sample_file or _esdat_samples(table.path):
        table = _joined(table, read_table(listing, option="a file that holds only that table"), words)
    return Delivery(table, words, options, next(iter(wanted), ""))


def check_sheets(measured: Measured, knowledge: Knowledge) -> None:
    """Another sheet with results for the same samples and substance may be a revision, so the user must choose."""
    delivery, table = measured.delivery, measured.delivery.table
    if not table.path:
        return
    ours, same = set(map(id_key, measured.ids)), []
    wanted = [delivery.substance(one.name) or one.name for one in (measured, *measured.members)]
    for sheet in table.rivals:
        options = replace(delivery.options, sheet=sheet, columns={}, where={}, names={})
        with suppress(InputError):  # a sheet that is no table of results
            other = open_delivery(table.path, knowledge, options, *wanted)
            names = [name for one in (*wanted, measured.name) for name in other.find(one)]
            if any(id_key(other.samples.ids[at]) in ours for name in names for at in other.lines_with_results([name])):
                same.append(sheet)
    if same:
        sheets = [table.chosen, *same]
        cause = f"several sheets hold results for {measured.name} in the same samples: {', '.join(sheets)}"
        mend = "Put the results that hold on one sheet, or name the one to use with --sheet."
        raise InputError(cause, mend, table.path).offering(delivery.options.choice("sheet", *sheets))


def _esdat_samples(path: Path | None) -> Path | None:
    """ESdat delivers the results in one file, and which samples they are of in another."""
    other = path and path.with_name(re.sub(r"(?i)Chemistry(?=(2e|4)\.csv$)", "Sample", path.name))
    return other if other and other != path and other.is_file() else None


def _joined(table: Table, listing: Table, words: Vocabulary) -> Table:
    """With the columns of a table that has a row for each sample or place, by the names that the two share."""

    def naming(one: Table) -> list[Column]:
        return [column for column in one.data if words.role(column.name) in IDS] or [one.data[0]]

    def keys(column: Column) -> list[str]:
        return ["" if is_missing(cell) else id_key(label(cell)) for cell in column.cells]

    def merit(pair: tuple[Column, Column]) -> tuple[int, bool]:
        theirs = set(keys(pair[1])) - {""}
        return sum(key in theirs for key in keys(pair[0])), pair[0].key == pair[1].key

    ours, theirs = max(((one, other) for one in naming(table) for other in naming(listing)), key=merit)
    if not merit((ours, theirs))[0]:
        mend = f"Give it a column with the names that {table.path or 'the results'} has in '{ours.name}'."
        raise InputError("it names none of the samples", mend, listing.path)
    lines, used = dict(zip(keys(theirs), range(len(listing)), strict=True)), set(keys(ours)) - {""}
    rows = {(key, *(column.cells[at] for column in listing.data)) for at, key in enumerate(keys(theirs)) if key in used}
    if twice := [key for key, times in Counter(row[0] for row in rows).items() if times > 1]:
        place = f"column {theirs.name}"
        raise InputError(f"'{theirs.cells[lines[twice[0]]]}' stands in two rows", "Keep one.", listing.path, place)
    found = [lines.get(key) if key else None for key in keys(ours)]
    added = [
        replace(column, cells=["" if at is None else column.cells[at] for at in found], rows=table.rows)
        for column in listing.data
        if column is not theirs and column.key not in {one.key for one in table.data if any(one.cells)}
    ]
    kept = [column for column in table.data if column.key not in {one.key for one in added}]
    note = f"What is known of the samples is taken from {Path(listing.path or '').name}, by '{theirs.name}'."
    table = replace(table, data=(*kept, *added), notes=(*table.notes, note, *listing.notes))
    if listing.points is None:
        return table
    points = listing.points[[at or 0 for at in found]]
    points[[at is None for at in found]] = float("nan")
    return replace(table, points=points, crs=listing.crs)
