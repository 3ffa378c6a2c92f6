"""GeoTIFFs. GDAL sees the one file, as a TIFF, and nothing beside it or named in it."""

from __future__ import annotations

import warnings
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from pathlib import Path
from typing import TYPE_CHECKING

import numpy as np

from sondage.arrays import Floats
from sondage.errors import InputError
from sondage.files.cells import find_name
from sondage.files.layers.sources import is_address
from sondage.files.limits import RASTER_BLOCK_BYTES, RASTER_BYTES
from sondage.files.text import FilePath, existing_file, tidy

if TYPE_CHECKING:
    from rasterio import DatasetReader

RASTER_SUFFIXES = frozenset((".tif", ".tiff", ".gtif", ".geotiff"))
OTHER_RASTERS = frozenset((".vrt", ".asc", ".img", ".jp2", ".nc", ".hdf", ".ecw", ".sdat", ".png", ".jpg", ".grd"))
EXPORT_IT = "Save it from your GIS as a GeoTIFF."
#: What programs write for "no value", often without saying so.
_NO_VALUE = (-9999.0, -32767.0, -32768.0, -99999.0, -999999.0, -2147483647.0, -2147483648.0)
_HUGE = 1e30
_STARTS = (b"II*\0", b"MM\0*", b"II+\0", b"MM\0+")
_CELLS_AT_ONCE = 4_000_000
_OPTIONS = {
    "CPL_VSIL_CURL_ALLOWED_FILENAME": "none",
    "GDAL_CACHEMAX": 128_000_000,
    "GDAL_DISABLE_READDIR_ON_OPEN": "EMPTY_DIR",
    "GDAL_PAM_ENABLED": "NO",
    "PROJ_NETWORK": "OFF",
}


def is_raster(path: FilePath) -> bool:
    return Path(path).suffix.lower() in RASTER_SUFFIXES


@contextmanager
def open_raster(path: FilePath) -> Iterator[DatasetReader]:
    """A GeoTIFF that holds its own position. Whatever goes wrong within the block names the file."""
    import rasterio

    if is_address(path):
        raise InputError("rasters are read only from ordinary files", "Download it, and name that file.", path)
    file = existing_file(path, RASTER_BYTES)
    with file.open("rb") as stream:
        if stream.read(4) not in _STARTS:
            raise InputError("this is no GeoTIFF, whatever its name", EXPORT_IT, path)
    try:
        with rasterio.Env(**_OPTIONS), warnings.catch_warnings():
            warnings.simplefilter("ignore", rasterio.errors.NotGeoreferencedWarning)
            with rasterio.open(file.absolute(), driver="GTiff", GEOREF_SOURCES="INTERNAL") as raster:
                _check(raster)
                yield raster
    except rasterio.errors.RasterioError:
        raise InputError("the GeoTIFF is damaged or cut short", f"Copy it again. Or: {EXPORT_IT}", path) from None
    except InputError as error:
        raise error.at(path) from None


def _check(raster: DatasetReader) -> None:
    if raster.tags(ns="OVERVIEWS"):
        raise InputError("the GeoTIFF refers to another file", EXPORT_IT)
    if raster.transform.is_identity or raster.transform.is_degenerate or not np.isfinite(raster.transform).all():
        mend = f"A world file or control points are not read. {EXPORT_IT}"
        raise InputError("the file itself does not say where its cells lie", mend)
    if "complex" in raster.dtypes[0]:
        raise InputError("the raster holds complex numbers", "Save their size, or another real quantity.")
    bands = raster.count if raster.profile.get("interleave") == "pixel" else 1
    rows, columns = raster.block_shapes[0]
    RASTER_BLOCK_BYTES.check(rows * columns * bands * np.dtype(raster.dtypes[0]).itemsize)


def band_names(raster: DatasetReader) -> dict[int, str]:
    """By their numbers, from 1; '' for one without a name. Transparency is no band of values."""
    return {
        number: tidy(name or "")
        for number, name, colour in zip(raster.indexes, raster.descriptions, raster.colorinterp, strict=True)
        if colour.name != "alpha"
    }


def band_number(raster: DatasetReader, band: str) -> int:
    """Of the band with this number or name."""
    names = band_names(raster)
    if band.isdecimal() and int(band) in raster.indexes:
        return int(band)
    if band.isdecimal() and band not in names.values() or not any(names.values()):
        raise InputError(f"there is no band '{band}'", f"Give a number from 1 to {raster.count}.")
    found = find_name(band, [name for name in dict.fromkeys(names.values()) if name], "band")
    numbers = [number for number, name in names.items() if name == found]
    if len(numbers) > 1:
        raise InputError(f"several bands are called '{found}'", f"Give its number: {', '.join(map(str, numbers))}.")
    return numbers[0]


def read_reduced(
    raster: DatasetReader,
    band: int,
    window: tuple[int, int, int, int],
    by: int,
    nodata: float | None,
    codes: Sequence[float] = (),
) -> tuple[Floats, Floats]:
    """The mean of each square of `by` by `by` cells, and one value from each. NaN where there is none.

    `window` is (first row, end row, first column, end column). Only a few million cells are in memory at once.
    `nodata` is a number as the file stores it, and `codes` are further ones as they are read.
    """
    top, bottom, left, right = window
    shape = (-(-(bottom - top) // by), -(-(right - left) // by))
    sums, counts, picked = np.zeros(shape), np.zeros(shape, np.int32), np.full(shape, np.nan)
    tall, wide = raster.block_shapes[band - 1]
    width = min(right - left, max(wide, _CELLS_AT_ONCE // tall), _CELLS_AT_ONCE)
    height = max(_CELLS_AT_ONCE // width, 1)
    for row in range(top, bottom, height):
        for column in range(left, right, width):
            piece = ((row, min(row + height, bottom)), (column, min(column + width, right)))
            values = _values(raster, band, piece, nodata)
            values[np.isin(values, codes)] = np.nan
            down, across = (np.arange(*span) - start for span, start in zip(piece, (top, left), strict=True))
            starts = [np.flatnonzero(np.diff(steps // by, prepend=-1)) for steps in (down, across)]
            place = np.ix_(down[starts[0]] // by, across[starts[1]] // by)
            known = ~np.isnan(values)
            for total, part in ((sums, np.where(known, values, 0.0)), (counts, known.astype(np.int32))):
                total[place] += np.add.reduceat(np.add.reduceat(part, starts[1], axis=1), starts[0], axis=0)
            picked[place] = np.where(np.isnan(picked[place]), values[np.ix_(*starts)], picked[place])
    return np.divide(sums, counts, out=np.full(shape, np.nan), where=counts > 0), picked


def _values(raster: DatasetReader, band: int, window: tuple[tuple[int, int], ...], nodata: float | None) -> Floats:
    cells = raster.read(band, window=window, masked=True)
    absent = np.ma.getmaskarray(cells)
    for code in (*_NO_VALUE, *([] if nodata is None else [nodata])):
        absent |= cells.data == float(code)
    values = cells.data.astype(float)
    values[absent | ~(np.abs(values) < _HUGE)] = np.nan
    return values * raster.scales[band - 1] + raster.offsets[band - 1]
