"""Tables of measurements, from text files, workbooks, point layers and data frames."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, replace
from pathlib import Path
from typing import TYPE_CHECKING

import numpy as np
import shapely

from sondage.arrays import Floats
from sondage.errors import Choice, InputError
from sondage.files.cells import as_cell, find_name, label, listed, matching_names, name_key, split_unit
from sondage.files.layers.raw import read_layer
from sondage.files.layers.repair import is_usable, of_kind
from sondage.files.layers.sources import MAP_SUFFIXES
from sondage.files.limits import COLUMNS, TEXT_BYTES
from sondage.files.tables import positions
from sondage.files.tables.layout import Column, find_columns
from sondage.files.tables.numbers import Numbers, decimal_marks, is_value, read_numbers
from sondage.files.tables.sheets import Sheet, read_delimited
from sondage.files.tables.workbooks import is_workbook, read_workbook
from sondage.files.text import FilePath, existing_file
from sondage.frames.crs import LONLAT, Projection, is_degrees, within_degrees

if TYPE_CHECKING:
    from pandas import DataFrame

__all__ = ["TABLE_SUFFIXES", "Numbers", "Table", "read_table", "table_from_frame", "table_of"]

TABLE_SUFFIXES = frozenset((".csv", ".tsv", ".txt", ".xlsx", ".xlsm", ".xls", ".ods"))
_SHEET_OPTION = "prior.data.sheet"


@dataclass(frozen=True, eq=False)
class Table:
    """Cells as text, until someone asks for numbers. A point layer also has `points`, in the system `crs`.

    `captions` are the title and footnotes. A table that was turned has for `rows` the numbers of the file's columns.
    """

    data: tuple[Column, ...]
    path: Path | None = None
    notes: tuple[str, ...] = ()
    separator: str = ""
    points: Floats | None = None
    crs: str | None = None
    captions: tuple[str, ...] = ()
    hidden_rows: frozenset[int] = frozenset()
    turned: bool = False
    comments: tuple[str, ...] = ()
    rivals: tuple[str, ...] = ()  #: other sheets that hold what was asked for
    chosen: str = ""  #: the sheet that was read rather than those

    def __len__(self) -> int:
        return len(self.rows)

    @property
    def columns(self) -> list[str]:
        """The names of the columns, as the file spells them."""
        return [column.name for column in self.data]

    @property
    def units(self) -> dict[str, str]:
        """The unit of each column that states one."""
        return {column.name: column.unit for column in self.data if column.unit}

    @property
    def rows(self) -> list[int]:
        """Each row's number in the file."""
        return self.data[0].rows

    def place(self, rows: Iterable[int]) -> str:
        """Where these rows stand in the file, for a message."""
        return listed("column", (row % COLUMNS.most for row in rows)) if self.turned else listed("row", rows)

    def take(self, lines: Sequence[int]) -> Table:
        """The table with only the rows at these indices."""
        columns = (
            replace(one, cells=[one.cells[at] for at in lines], rows=[one.rows[at] for at in lines])
            for one in self.data
        )
        return replace(self, data=tuple(columns), points=None if self.points is None else self.points[list(lines)])

    def has(self, name: str) -> bool:
        """Whether a column goes by this name, apart from letter case, punctuation and a unit."""
        return bool(matching_names(name, self.columns))

    def find(self, name: str) -> str:
        """The name of the column that is meant, as the file spells it."""
        return find_name(name, self.columns, "column", self.path)

    def text(self, column: str) -> list[str]:
        """The cells as they were written; an empty one is ''."""
        return [str(cell) for cell in self._column(column).cells]

    def labels(self, column: str) -> list[str]:
        """The cells as names, spelt as a map's labels are: 1.0 becomes 1."""
        return [label(cell) for cell in self._column(column).cells]

    def numbers(self, column: str) -> Numbers:
        """The cells as numbers."""
        return self.numbers_of(self._column(column))

    def coordinates(
        self, projection: Projection, crs: str | int | None = None, x: str | None = None, y: str | None = None
    ) -> Floats:
        """Each row's place in the working metres of a map. `crs` is the table's system, if it is not the map's."""
        xy, system = self.positions(projection, crs, x, y)
        try:
            return projection.from_crs(xy, system)
        except InputError as error:
            raise error.at(self.path) from None

    def projection(self, crs: str | int | None = None, x: str | None = None, y: str | None = None) -> Projection:
        """A working system for the table's own points, for when there is no map."""
        try:
            return Projection.for_site(*self.positions(None, crs, x, y))
        except InputError as error:
            raise error.at(self.path) from None

    def positions(
        self, projection: Projection | None, crs: str | int | None = None, x: str | None = None, y: str | None = None
    ) -> tuple[Floats, str | None]:
        """The coordinates as the file has them, and their system: None for the map's own, or if it is unknown."""
        stated = None if crs is None else str(crs)
        faults = []
        for pair in self._coordinate_sources(projection, stated, x, y):
            try:
                return self._positions(pair, projection, stated)
            except InputError as error:
                faults.append(error.at(self.path))
        raise faults[0]

    def _column(self, name: str) -> Column:
        return self.data[self.columns.index(self.find(name))]

    def numbers_of(self, column: Column, place: Callable[[int], str] | None = None) -> Numbers:
        """Cells as numbers, with this table's evidence for the decimal mark."""

        def marks_elsewhere() -> set[str]:
            telling = (other for other in self.data if other.is_numeric and not other.is_identifier)
            return {mark for other in telling for mark in decimal_marks(other.cells)}

        place = place or (lambda at: f"row {column.rows[at]}, column {column.name}")
        try:
            return read_numbers(column.cells, place, marks_elsewhere, self.separator)
        except InputError as error:
            raise error.at(self.path) from None

    def _coordinate_sources(
        self, projection: Projection | None, crs: str | None, x: str | None, y: str | None
    ) -> list[tuple[str, str] | None]:
        """The pairs of columns to try, the most likely first. None stands for the points of a layer."""
        if x and y:
            return [(self.find(x), self.find(y))]
        if x or y:
            raise InputError("only one of the two coordinate columns is named", "Name both x and y.", self.path)
        if self.points is not None:
            return [None]
        pairs = positions.coordinate_pairs(self.columns)
        if not pairs:
            mend = f"Name two columns x and y, or lon and lat. Its columns are: {', '.join(self.columns[:15])}."
            raise InputError("the table has no coordinates", mend, self.path)
        # Degrees say what they are, whereas x and y of an unknown system may be feet or Web Mercator.
        degrees_first = is_degrees(crs) if crs else projection is None or projection.is_lonlat
        return list(reversed(pairs) if degrees_first else pairs)

    def _positions(
        self, pair: tuple[str, str] | None, projection: Projection | None, crs: str | None
    ) -> tuple[Floats, str | None]:
        if pair is None:
            xy, crs = np.asarray(self.points), crs or self.crs
        else:
            in_degrees = positions.is_longitude(pair[0]) or (crs is not None and is_degrees(crs))
            xy = np.column_stack([self.coordinate(name, in_degrees) for name in pair])
            # A stated grid describes x and y. It applies to columns named lon and lat only if they hold no degrees.
            if in_degrees and not (crs and (is_degrees(crs) or not within_degrees(xy))):
                crs = LONLAT
        if (blank := np.isnan(xy).any(axis=1)).any():
            place = listed("row", np.array(self.rows)[blank])
            raise InputError("a coordinate is missing", "Fill it in, or remove the row.", place=place)
        if projection is None:
            return xy, crs
        if crs is None:
            return xy, positions.unstated_system(xy, projection)
        if not positions.lies_near(xy, crs, projection) and positions.lies_near(xy[:, ::-1], crs, projection):
            raise positions.swapped()
        return xy, crs

    def coordinate(self, name: str, in_degrees: bool) -> Floats:
        """One coordinate of each row, as the file has it."""
        column = self._column(name)
        if in_degrees:
            column = replace(column, cells=[positions.as_degrees(cell) for cell in column.cells])
        numbers = self.numbers_of(column)
        return positions.signed(column.name, np.where(numbers.below_limit, np.nan, numbers.values))


def table_of(sheet: Sheet) -> Table:
    """The table on a sheet, with the names of its columns in one row."""
    columns, notes, captions = find_columns(sheet)
    return Table(
        tuple(columns),
        notes=(*sheet.notes, *notes),
        separator=sheet.separator,
        captions=(sheet.name, *captions),
        hidden_rows=sheet.hidden_rows,
        comments=sheet.comments,
    )


def read_table(
    path: FilePath,
    *,
    sheet: str | None = None,
    option: str = _SHEET_OPTION,
    holds: Callable[[Table], bool] = lambda table: False,
    arrange: Callable[[Sheet], Table] = table_of,
) -> Table:
    """Read a table. Of several sheets (or layers), `sheet` names one; or else it is the one that `holds` the data.

    `option` is how the user gives `sheet`, for the message that asks for it.
    """
    is_map = Path(path).suffix.lower() in MAP_SUFFIXES - {".tab"}
    try:
        if is_map:
            return _from_layer(path, sheet, option)
        file = existing_file(path, TEXT_BYTES)
        if not is_workbook(file):
            return replace(arrange(read_delimited(file)), path=file)
        sheets = read_workbook(file)
        if sheet is None:
            table = _likeliest(sheets, holds, arrange, option)
        else:
            names = [one.name for one in sheets]
            table = arrange(sheets[names.index(find_name(sheet, names, "sheet"))])
        return replace(table, path=file, captions=(*table.captions, *_loose_text(sheets)))
    except InputError as error:
        raise error.at(path) from None


def table_from_frame(frame: DataFrame) -> Table:
    """A data frame as a table. Its rows are counted from 1."""
    if frame.empty:
        raise InputError("the table is empty", "Give at least one row and one column.")
    rows = list(range(1, len(frame) + 1))
    columns = []
    for name, series in frame.items():
        cells = ["" if absent else as_cell(value) for value, absent in zip(series.array, series.isna(), strict=True)]
        columns.append(_plain_column(str(name), cells, rows))
    return Table(tuple(columns))


def _plain_column(name: str, cells: list[str], rows: list[int]) -> Column:
    return Column(name.strip(), cells, rows, split_unit(name.strip())[1])


def _likeliest(
    sheets: list[Sheet], holds: Callable[[Table], bool], arrange: Callable[[Sheet], Table], option: str
) -> Table:
    tables, faults = {}, []
    for sheet in (sheet for sheet in sheets if sheet.rows and not sheet.hidden):
        try:
            tables[sheet.name] = arrange(sheet)
        except InputError as error:
            faults.append(error)
    if not tables:
        raise faults[0] if faults else InputError("the workbook is empty", "Check that the right file was saved.")
    holding = [name for name in tables if len(tables) > 1 and holds(tables[name])]
    fitting = holding or list(tables)
    for fits in (
        lambda name: name_key(name) == "results",
        lambda name: any(other.is_numeric for other in tables[name].data),
        lambda name: len(tables[name]) > 2,
    ):
        fitting = list(filter(fits, fitting)) or fitting
    if len(fitting) > 1:
        mend = f"Say which one to use, with {option}."
        choice = Choice("results.sheet" if option == "--sheet" else option, fitting)
        raise InputError(f"the workbook has several tables: {', '.join(fitting)}", mend).offering(choice)
    table, others = tables[fitting[0]], [sheet.name for sheet in sheets if sheet.rows and sheet.name != fitting[0]]
    note = f"Of the sheets in the workbook, '{fitting[0]}' was read, and not {', '.join(others[:8])}."
    rivals = tuple(name for name in holding if name != fitting[0])
    table = replace(table, rivals=rivals, chosen=fitting[0])
    return replace(table, notes=(note, *table.notes)) if len(tables) + len(faults) > 1 else table


def _loose_text(sheets: list[Sheet]) -> list[str]:
    """What a cover or a sheet of notes says may hold for every table."""
    short = (sheet for sheet in sheets if len(sheet.rows) < 100 and not sheet.hidden)
    pages = (sheet for sheet in short if all(sum(map(bool, row.cells)) < 3 for row in sheet.rows))
    texts = (sheet for sheet in pages if sum(any(map(is_value, row.cells)) for row in sheet.rows) < len(sheet.rows) / 2)
    return [" ".join(filter(None, row.cells)) for sheet in texts for row in sheet.rows]


def _from_layer(path: FilePath, name: str | None, option: str) -> Table:
    layer = read_layer(path, name, "points", option)
    shapes = of_kind(layer.geometries, "points")
    single = is_usable(shapes) & (shapely.get_num_coordinates(shapes) == 1)
    if not single.any():
        raise InputError("the layer holds no single points", "Give a table, or a layer with a point for each sample.")
    points = np.full((len(shapes), 2), np.nan)
    points[single] = shapely.get_coordinates(shapes[single])
    rows = list(range(1, len(shapes) + 1))
    columns = [_plain_column(name, list(map(as_cell, values)), rows) for name, values in layer.attributes.items()]
    place = [Column(f"{axis} (point)", list(map(as_cell, points[:, at])), rows) for at, axis in enumerate("xy")]
    return Table(tuple(columns or place), Path(path), layer.notes, points=points, crs=layer.crs)
