"""Maps of square cells as GeoTIFFs, in the coordinate system of the user's own map."""

from __future__ import annotations

import math
from collections.abc import Mapping
from itertools import product
from pathlib import Path
from typing import TYPE_CHECKING

import numpy as np
from numpy.typing import ArrayLike

from sondage.arrays import Floats, Ints
from sondage.files.text import printable
from sondage.frames.crs import Projection

if TYPE_CHECKING:
    from pandas import DataFrame

#: Where the user's system bends the grid, so many pixels go on a cell's side. Its centre then always shows its value.
_FINER = 2
#: West, north, and the width and height of a pixel.
_Raster = tuple[float, float, float, float]


def bands_of(cells: DataFrame, unit: str) -> dict[str, tuple[ArrayLike, str]]:
    """The columns of numbers in a table of cells, other than its coordinates, under their own names."""
    numbers = cells.drop(columns=["x", "y"]).select_dtypes(["number", "bool"])
    units = {"prediction": unit, "sd": unit, "class": "", "within_reach": ""}
    return {name: (numbers[name].astype(float).to_numpy(), units.get(name, "probability")) for name in numbers}


def write_geotiff(
    path: Path, xy: Floats, side: float, bands: Mapping[str, tuple[ArrayLike, str]], projection: Projection
) -> None:
    """`xy` are the centres of cells of one grid, in working metres. A band has a value for each, and a unit."""
    from rasterio.crs import CRS
    from rasterio.io import MemoryFile
    from rasterio.transform import Affine

    raster, pixels, cells = (_as_they_are if projection.centre is None else _resampled)(xy, side, projection)
    (west, north, width, height), (columns, rows) = raster, pixels.max(axis=0) + 1
    layout = {
        "width": int(columns),
        "height": int(rows),
        "transform": Affine(width, 0, west, 0, -height, north),
        "crs": projection.own_crs and CRS.from_wkt(projection.own_crs),
    }
    storage = {"dtype": "float32", "nodata": math.nan, "compress": "deflate", "interleave": "band"}
    with MemoryFile() as memory:
        with memory.open(driver="GTiff", count=len(bands), **layout, **storage) as file:
            for number, (name, (values, unit)) in enumerate(bands.items(), 1):
                image = np.full((rows, columns), np.nan, dtype=np.float32)
                most = np.finfo(np.float32).max
                image[pixels[:, 1], pixels[:, 0]] = np.clip(np.asarray(values, dtype=float), -most, most)[cells]
                file.write(image, number)
                file.set_band_description(number, printable(name))
                file.set_band_unit(number, printable(unit))
        path.write_bytes(memory.read())


def _steps(xy: Floats, corner: Floats, side: float | Floats) -> Ints:
    """The column and the row of each point, from a north-west corner."""
    return np.floor((xy - corner) / side * (1, -1)).astype(np.intp)


def _north_west(xy: Floats, margin: float | Floats) -> Floats:
    return np.array([xy[:, 0].min(), xy[:, 1].max()]) + np.array([-1, 1]) * margin


def _as_they_are(xy: Floats, side: float, projection: Projection) -> tuple[_Raster, Ints, Ints]:
    corner, size = _north_west(xy, side / 2), side / projection.metres_per_unit
    west, north = projection.to_map(corner)[0]
    return (west, north, size, size), _steps(xy, corner, side), np.arange(len(xy))


def _resampled(xy: Floats, side: float, projection: Projection) -> tuple[_Raster, Ints, Ints]:
    """Each pixel takes the value of the cell in which its centre lies."""
    from scipy.spatial import KDTree

    centres, *beside = (projection.to_crs(xy + step) for step in ((0, 0), (side, 0), (0, side)))
    if wrapped := projection.is_lonlat and np.ptp(np.vstack([centres, *beside])[:, 0]) > 180:
        for one in (centres, *beside):
            one[:, 0] %= 360
    stretch = np.hypot(*(one - centres for one in beside))
    size = stretch.min(axis=0) / _FINER
    reach = math.ceil((stretch.max(axis=0) / size).max())
    corner = _north_west(centres, (reach + 0.5) * size)
    around = np.array(list(product(range(-reach, reach + 1), repeat=2)))
    near = np.unique((_steps(centres, corner, size)[:, None] + around) @ [1, 1j])
    pixels = np.column_stack([near.real, near.imag]).astype(np.intp)
    places = corner + (pixels + 0.5) * size * (1, -1)
    if wrapped:
        places[:, 0] = (places[:, 0] + 180) % 360 - 180
    apart, cells = KDTree(xy).query(projection.from_crs(places), p=math.inf)
    inside = apart <= side / 2
    return (corner[0], corner[1], size[0], size[1]), pixels[inside], cells[inside]
