"""The rows of a table of earlier measurements, before any is judged."""

from __future__ import annotations

from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any

import numpy as np

from sondage.arrays import Bools, Floats
from sondage.errors import InputError
from sondage.files.cells import as_cell, is_missing, name_key
from sondage.files.tables.positions import coordinate_pairs, is_coordinate
from sondage.files.tables.table import Table, read_table
from sondage.frames.crs import Projection, is_degrees
from sondage.geostat.screening import COORDINATE_SLIPS
from sondage.inference.procedure import Inputs
from sondage.survey.analysis.sample_items import unique_names

#: Columns of the results sheet and of the admission rules, whose numbers are no measurements of a compound.
_BOOKKEEPING = frozenset(
    ("stratum", "cores", "draw", "weight", "composite", "year", "date", "toplayer", "toplayershare", "sampleddepth",
     "bedchanged", "disturbed")
)  # fmt: skip
#: A column with fewer different numbers holds classes, such as soil types.
_FEWEST_LEVELS = 4
#: Without a map, this share of the samples, those nearest their middle, shows where the area is.
BULK = 0.75


@dataclass(frozen=True, eq=False)
class Places:
    """Each row's position in working metres, NaN where it has none.

    `mended` holds the positions that each kind of slip in the file's own coordinates would have stood for.
    """

    xy: Floats
    mended: dict[str, Floats]
    projection: Projection


@dataclass(frozen=True, eq=False)
class Rows:
    """`determinations` has a column for each repeat. One that is `undetected` holds its limit, until rules say more."""

    table: Table
    column: str
    ids: list[str]
    places: Places
    determinations: Floats
    undetected: Bools
    compounds: dict[str, Floats]

    @cached_property
    def below_limit(self) -> Bools:
        return np.any(self.undetected, axis=1)

    @cached_property
    def names(self) -> list[str]:
        """The ids by which the rules know the rows."""
        return unique_names(self.ids, self.table.rows)

    @property
    def lowest(self) -> Floats:
        """The values with 0 for each undetected determination."""
        return replace(self, determinations=np.where(self.undetected, 0.0, self.determinations)).values

    def counted_as(self, values: Floats) -> Rows:
        """With these means. Where some determinations are undetected only those change, and else all in proportion."""
        old, lowest, own = self.values, self.lowest, self.determinations.copy()
        for row in np.flatnonzero(np.isfinite(values) & (values != old)):
            if lowest[row] < old[row] and lowest[row] <= values[row]:
                own[row, self.undetected[row]] *= round((values[row] - lowest[row]) / (old[row] - lowest[row]), 10)
            elif old[row] and np.isfinite(old[row]):
                own[row] *= values[row] / old[row]
            else:
                own[row] = [values[row], *[np.nan] * (own.shape[1] - 1)]
        return replace(self, determinations=own)

    @property
    def values(self) -> Floats:
        """The mean of each row's determinations."""
        found = np.isfinite(self.determinations).sum(axis=1)
        return np.nansum(self.determinations, axis=1) / np.where(found, found, np.nan)

    def words(self, column: str) -> list[str]:
        """A column's cells in lower case; all empty if the table has no such column."""
        cells = self.table.labels(column) if self.table.has(column) else [""] * len(self.ids)
        return ["" if is_missing(cell) else cell.casefold() for cell in cells]


def open_table(inputs: Inputs) -> Table:
    column = inputs.get("prior.data.column")
    return read_table(inputs["prior.data.file"], sheet=inputs.get("prior.data.sheet"), column=column)


def read(inputs: Inputs) -> dict[str, Any]:
    table = open_table(inputs)
    column = _value_column(inputs, table)
    repeats = table.repeats(column)
    read_columns = [_with_limits(table, name) for name in (column, *repeats)]
    values, below_limit = (np.column_stack(part) for part in zip(*read_columns, strict=True))
    if not np.isfinite(values).any():
        raise InputError(f"column '{column}' holds no measurements", "Fill it in, or name another.", table.path)
    for note in (*table.notes, *(note for name in (column, *repeats) for note in table.numbers(name).notes)):
        inputs.warn(note)
    identifier = next((one.name for one in table.data if one.is_identifier), None)
    names = table.labels(identifier) if identifier else [""] * len(table)
    ids = [name or f"row {row}" for name, row in zip(names, table.rows, strict=True)]
    places = locate(inputs, table, inputs["work.frame"].projection)
    compounds = _compounds(inputs, table, {column, *repeats})
    return {
        "work.rows": Rows(table, column, ids, places, values, below_limit, compounds),
        "analysis.column": column,
        "analysis.unit": table.units.get(column, inputs.get("aim.unit")),
        "analysis.rows": len(table),
        "analysis.other_unit": _other_unit(table.units.get(column), inputs.get("aim.unit")),
    }


def _other_unit(in_table: str | None, asked: str | None) -> bool:
    """Whether two stated units differ in more than a remark such as "dry matter"."""
    if not in_table or not asked:
        return False
    one, other = (
        name_key(unit.replace("µ", "u").replace("μ", "u").replace("ppm", "mg/kg")) for unit in (in_table, asked)
    )
    return not (one.startswith(other) or other.startswith(one))


def _value_column(inputs: Inputs, table: Table) -> str:
    if "prior.data.column" in inputs:
        return table.find(inputs["prior.data.column"])
    for name in (inputs.get("aim.variable"), "value"):
        if name and table.has(name):
            return table.find(name)
    options = _measured_columns(table)
    if len(options) != 1:
        mend = f"Set prior.data.column to one of: {', '.join(options[:15])}." if options else "It holds no numbers."
        raise inputs.error("prior.data.file", "it is not clear which column holds the measurements", mend)
    return options[0]


def _measured_columns(table: Table) -> list[str]:
    return [
        one.name
        for one in table.data
        if one.is_numeric and not (one.is_identifier or is_coordinate(one.name) or one.key in _BOOKKEEPING)
    ]


def _with_limits(table: Table, column: str) -> tuple[Floats, Bools]:
    """The values, and which are only a detection limit. Where a result states none, the lowest number serves."""
    numbers = table.numbers(column)
    stated = numbers.values[numbers.below_limit if numbers.below_limit.any() else numbers.values > 0]
    values = np.where(numbers.not_detected, stated.min() if stated.size else np.nan, numbers.values)
    return values, numbers.below_limit | numbers.not_detected


def _with_stand_ins(inputs: Inputs, table: Table, column: str) -> Floats:
    """Of another compound, a result under the detection limit counts as a share of it."""
    values, below = _with_limits(table, column)
    return np.where(below, values * inputs.threshold("share_of_detection_limit"), values)


def _compounds(inputs: Inputs, table: Table, own: set[str]) -> dict[str, Floats]:
    """The other measured columns. One that the user did not name is passed over if it cannot be read as numbers."""
    if "prior.data.compounds" in inputs:
        names = [table.find(name) for name in inputs["prior.data.compounds"]]
        return {name: _with_stand_ins(inputs, table, name) for name in names if name not in own}
    found, measured = {}, _measured_columns(table)
    repeats = {repeat for name in measured for repeat in table.repeats(name)}
    for name in measured:
        if name in own or name in repeats:
            continue
        try:
            values = _with_stand_ins(inputs, table, name)
        except InputError:
            continue
        if len(np.unique(values[np.isfinite(values)])) >= _FEWEST_LEVELS:
            found[name] = values
    return found


def locate(inputs: Inputs, table: Table, projection: Projection | None) -> Places:
    """The rows' positions in a map's working system, or without a map in one of their own."""
    crs, x, y = (inputs.get(f"prior.data.{name}") for name in ("crs", "x", "y"))
    pairs = [(table.find(x), table.find(y))] if x and y else coordinate_pairs(table.columns)
    table = _at_reserves(table, [name for pair in pairs for name in pair])
    if table.points is not None and not (x and y):
        placed: Bools = np.all(np.isfinite(table.points), axis=1)
    else:
        filled = [_filled(table, east) & _filled(table, north) for east, north in pairs]
        placed = max(filled, key=np.count_nonzero, default=np.ones(len(table), dtype=bool))
    if not placed.any():
        raise InputError("no sample has a position", "Composites cannot show a pattern; give single cores.", table.path)
    part = _only(table, placed)
    if projection is None:  # of the bulk only, so that one stray point cannot stretch it over a continent
        written = part.positions(None, crs, x, y)[0]
        distance = from_middle(written, written)
        projection = _only(part, distance <= np.quantile(distance, BULK)).projection(crs, x, y)
    written, system = part.positions(projection, crs, x, y)

    def converted(xy: Floats) -> Floats:
        result = np.full((len(table), 2), np.nan)
        result[placed] = _converted(projection, xy, system)
        return result

    mended = {name: converted(undo(written)) for name, undo in COORDINATE_SLIPS.items()}
    return Places(converted(written), mended, projection)


def from_middle(xy: Floats, samples: Floats) -> Floats:
    """The distance of each point to the samples' median position."""
    return np.hypot(*(xy - np.median(samples, axis=0)).T)


def _filled(table: Table, column: str) -> Bools:
    return np.array([not is_missing(cell) for cell in table.text(column)])


def _converted(projection: Projection, xy: Floats, system: str | None) -> Floats:
    """Working coordinates; infinite for a position that cannot exist, so that it does not stop the others."""
    possible = np.ones(len(xy), dtype=bool)
    if projection.is_lonlat if system is None else is_degrees(system):
        possible = np.all(np.abs(xy) <= [360, 90], axis=1)
    result = np.full(xy.shape, np.inf)
    if possible.any():
        result[possible] = projection.from_crs(xy[possible], system)
    return result


def _only(table: Table, wanted: Bools) -> Table:
    rows = np.flatnonzero(wanted)
    columns = (
        replace(one, cells=[one.cells[row] for row in rows], rows=[one.rows[row] for row in rows]) for one in table.data
    )
    return replace(table, data=tuple(columns), points=None if table.points is None else table.points[rows])


def _at_reserves(table: Table, coordinates: list[str]) -> Table:
    """A results sheet with each replaced point at its reserve's position, or at none if that cannot be found."""
    if not table.has("reserve") or table.path is None:
        return table
    reserves = [name.casefold() for name in table.labels("reserve")]
    statuses = table.text("status") if table.has("status") else [""] * len(table)
    moved = [row for row, name in enumerate(reserves) if name or statuses[row].casefold() == "replaced"]
    if not moved:
        return table
    listing = table.path.with_name("points.csv")
    points = read_table(listing) if listing.is_file() else None
    columns = []
    for column in table.data:
        cells = list(column.cells)
        if column.name in coordinates:
            known = {}
            if points and points.has("id") and points.has(column.name):
                known = dict(
                    zip(map(str.casefold, points.labels("id")), points.numbers(column.name).values, strict=True)
                )
            for row in moved:
                cells[row] = as_cell(known.get(reserves[row]))
        columns.append(replace(column, cells=cells))
    return replace(table, data=tuple(columns))
