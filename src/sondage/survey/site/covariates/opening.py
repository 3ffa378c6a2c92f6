"""Which band, column or attribute of which file each covariate is, and where that file lies."""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field
from itertools import combinations
from pathlib import Path
from typing import Any

import numpy as np
import shapely

from sondage.arrays import Bools, Floats
from sondage.errors import InputError
from sondage.files import rasters
from sondage.files.cells import as_cell, find_name, is_missing, label, matching_names, name_key
from sondage.files.limits import CLASSES, COVARIATES
from sondage.files.maps.features import MapLayer, read_map
from sondage.files.maps.tabular import is_table
from sondage.files.tables import positions
from sondage.files.tables.layout import Column
from sondage.files.tables.numbers import is_value
from sondage.files.tables.table import Table, read_table
from sondage.frames.crs import Projection
from sondage.inference.procedure import Inputs
from sondage.survey.site.covariates.codes import far_codes
from sondage.survey.site.covariates.sources import Areas, Cells, Readings, Source, as_cells

_SHEET = "`sheet` beside `file`"
#: Metres by which two drawings of one border may differ.
_SHARED_BORDER = 0.5


@dataclass(frozen=True, eq=False)
class Opened:
    """`labels` are those of a column of words, whose values then count them from 0. `classes` is what is known."""

    name: str
    file: Path
    part: str  #: for people: which band or column
    source: Source
    classes: bool | None = None
    labels: tuple[str, ...] = ()


@dataclass(frozen=True)
class Opener:
    """Reads each table and map once, for however many of its columns."""

    inputs: Inputs
    projection: Projection
    _files: dict[Any, Table | MapLayer] = field(default_factory=dict)

    def all(self) -> list[Opened]:
        given = self.inputs["frame.covariates"]
        entries = dict(self._within(given)) if isinstance(given, Path) else given
        COVARIATES.check(len(entries))
        opened = [self._one(name, one if isinstance(one, Mapping) else {"file": one}) for name, one in entries.items()]
        for first, second in combinations(opened, 2):
            if (first.file, first.part, first.classes) == (second.file, second.part, second.classes):
                cause = f"the covariates '{first.name}' and '{second.name}' would both be {first.part}"
                raise InputError(cause, "Give each its own `band` or `column`, or remove one.", first.file)
        return opened

    def _within(self, file: Path) -> Iterator[tuple[str, dict[str, Any]]]:
        """A file alone stands for all bands of a raster, or for the one column of values of a table."""
        if not rasters.is_raster(file):
            names = _value_columns(self._attributes(self._file({"file": file})))
            if len(names) != 1:
                raise _which_column(file, names)
            yield names[0], {"file": file}
            return
        with rasters.open_raster(file) as raster:
            bands = rasters.band_names(raster)
        distinct = len(set(bands.values())) == len(bands)
        for number, name in bands.items():
            plain = file.stem if len(bands) == 1 else f"{name or file.stem} {number}"
            yield name if name and distinct else plain, {"file": file, "band": str(number)}

    def _one(self, name: str, entry: Mapping[str, Any]) -> Opened:
        file = entry["file"]
        is_raster = rasters.is_raster(file)
        for key in ("column", "x", "y", "sheet", "layer") if is_raster else ("band",):
            if key in entry:
                cause = f"the covariate '{name}' has `{key}`, which {'a raster' if is_raster else 'a table'} does not"
                raise self.inputs.error("frame.covariates", cause, f"Use `{'band' if is_raster else 'column'}`.")
        try:
            return self._band(name, entry) if is_raster else self._column(name, entry)
        except InputError as error:
            raise error.at(file) from None

    def _band(self, name: str, entry: Mapping[str, Any]) -> Opened:
        file = entry["file"]
        with rasters.open_raster(file) as raster:
            bands = rasters.band_names(raster)
            if "band" not in entry and len(bands) > 1 and not matching_names(name, list(bands.values())):
                listed = ", ".join(f"{number} ({own})" if own else str(number) for number, own in bands.items())
                raise InputError(f"it is not clear which band '{name}' is", f"Give `band`, one of: {listed}.")
            band = rasters.band_number(raster, entry.get("band", name if len(bands) > 1 else "1"))
            affine, shape = np.reshape(raster.transform[:6], (2, 3)), raster.shape
            crs = entry.get("crs") or (raster.crs.to_wkt() if raster.crs else None)
            classes = entry.get("classes", raster.colorinterp[band - 1].name == "palette" or None)
        if crs is None:
            self.inputs.warn(f"{file.name} states no coordinate system, and is taken to be in that of the map.")

        def read(window: tuple[int, int, int, int], by: int) -> tuple[Floats, Floats]:
            with rasters.open_raster(file) as opened:
                found = rasters.read_reduced(opened, band, window, by, entry.get("nodata"))
                codes = [] if "nodata" in entry else far_codes(self.inputs, name, found[1], classes)
                return rasters.read_reduced(opened, band, window, by, None, codes) if codes else found

        source = Cells(affine, shape, self._system(crs, file), self.projection, read)
        part = f"band {band}" + f" ({bands.get(band)})" * bool(bands.get(band))
        return Opened(name, file, part, source, classes)

    def _system(self, crs: str | None, file: Path) -> str | None:
        if crs is None or self.projection.has_earth:
            return crs
        try:
            self.projection.to_crs([(0, 0)], crs)
        except InputError as error:
            mend = f"{error.mend} If both are in the same grid, give the covariate crs: local."
            raise InputError(f"this file has a coordinate system, but {error.cause}", mend, file) from None
        return crs

    def _file(self, entry: Mapping[str, Any]) -> Table | MapLayer:
        file, inner, crs = key = entry["file"], entry.get("sheet") or entry.get("layer"), entry.get("crs")
        if file.suffix.lower() in rasters.OTHER_RASTERS:
            raise InputError("of rasters, only GeoTIFFs are read", rasters.EXPORT_IT, file)
        if key not in self._files:
            if is_table(file):
                self._files[key] = read_table(file, sheet=inner, option=_SHEET)
            else:
                self._files[key] = layer = read_map(file, layer=inner, crs=crs, projection=self.projection)
                if layer.kind == "lines":
                    raise InputError("lines give no value for an area", "Give a raster of the distance to them.", file)
            for note in self._files[key].notes:
                self.inputs.warn(f"{file.name}: {note}")
        return self._files[key]

    def _attributes(self, read: Table | MapLayer) -> Table:
        if isinstance(read, Table):
            return read
        rows = read.rows.tolist()
        columns = (Column(name, list(map(as_cell, cells)), rows) for name, cells in read.attributes.items())
        return Table(tuple(columns), read.path)

    def _column(self, name: str, entry: Mapping[str, Any]) -> Opened:
        file, read = entry["file"], self._file(entry)
        table = self._attributes(read)
        if "column" in entry or table.has(name):
            column = find_name(entry.get("column", name), table.columns, "column", file)
        elif len(names := _value_columns(table)) == 1:
            (column,) = names
        else:
            raise _which_column(file, names)
        values, labels = _values(table, column, entry)
        if not labels and "nodata" not in entry:
            values = np.where(
                np.isin(values, far_codes(self.inputs, name, values, entry.get("classes"))), np.nan, values
            )
        source: Source
        if isinstance(read, Table):
            xy, crs = read.positions(self.projection, entry.get("crs"), entry.get("x"), entry.get("y"))
            cells = as_cells(xy, values, self._system(crs, file), self.projection)
            source = cells or self._readings(self.projection.from_crs(xy, crs), values, file)
        elif read.kind == "points":
            xy = shapely.get_coordinates(shapely.centroid(read.geometries))
            own = self.projection.to_crs(xy)
            source = as_cells(own, values, None, self.projection) or self._readings(xy, values, file)
        else:
            inside = self._reaching_in(read.geometries)
            source = Areas(read.geometries[inside], values[inside])
        inner = entry.get("sheet") or entry.get("layer")
        part = f"column {column}" + f" of {inner}" * bool(inner)
        return Opened(name, file, part, source, bool(labels) or entry.get("classes"), labels)

    def _reaching_in(self, shapes: np.ndarray) -> Bools:
        """A polygon that only borders on the frame would leave slivers of its class in the cells along the edge."""
        ground = self.inputs["work.frame"].whole.geometry
        inner = ground.buffer(-_SHARED_BORDER)
        shapely.prepare(inner := ground if inner.is_empty else inner)
        return shapely.intersects(inner, shapes)

    def _readings(self, xy: Floats, values: Floats, file: Path) -> Readings:
        """Between few points a covariate is a guess, though it seems exact at earlier samples from those points."""
        order = np.lexsort((values, *xy.T))
        order = order[~np.isnan(values[order])]
        least, places = self.inputs.threshold("least_sensor_points"), len(np.unique(xy[order], axis=0))
        earlier = self.inputs.get("prior.data.file")
        mend = "Give a raster, a table of cells or a sensor's survey of the whole area."
        if earlier and earlier.exists() and earlier.samefile(file):
            raise InputError("what was measured on the earlier samples is not known between them", mend)
        if places < least:
            raise InputError(f"{places} scattered points do not map a covariate; that takes {least:.0f}", mend)
        return Readings(xy[order], values[order], self.inputs.threshold("sensor_reach"))


def _values(table: Table, column: str, entry: Mapping[str, Any]) -> tuple[Floats, tuple[str, ...]]:
    """Numbers; or, for a column of words or one that the user calls classes, the place of each among its labels."""
    cells = table.text(column)
    present = [cell for cell in cells if not is_missing(cell)]
    if not present:
        raise InputError(f"the column {column} is empty", "Name another with `column`.")
    some = present[:: max(len(present) // 500, 1)]
    if not entry.get("classes", sum(map(is_value, some)) <= len(some) / 2):
        numbers = table.numbers(column)
        return np.where(numbers.values == entry.get("nodata"), np.nan, numbers.values), ()
    absent = label(entry["nodata"]) if "nodata" in entry else None
    spelt: dict[str, str] = {}
    for text in sorted(set(map(label, present)) - {absent}):
        spelt.setdefault(text.casefold(), text)
    if len(spelt) > len(present) / 2 > CLASSES.most:
        raise InputError(f"nearly every row has its own {column}, so that is no set of classes", "Name another column.")
    places = {key: place for place, key in enumerate(spelt)}
    codes = {cell: places.get(label(cell).casefold(), np.nan) for cell in set(present)}
    return np.array([codes.get(cell, np.nan) for cell in cells], dtype=float), tuple(spelt.values())


def _value_columns(table: Table) -> list[str]:
    plain = (name for name in table.columns if not positions.is_coordinate(name))
    return [name for name in plain if name_key(name) not in ("id", "fid", "objectid", "pointid", "cell")]


def _which_column(file: Path, names: list[str]) -> InputError:
    if not names:
        return InputError("the file holds positions, and no values", "Add a column with the covariate.", file)
    example = ", ".join(f"{name}: {file.name}" for name in names[:2])
    mend = f"Name those to use, as in {{{example}}}. It has: {', '.join(names[:15])}."
    return InputError("it is not clear which columns are covariates", mend, file)
